using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.CompilerServices;
using NandGen.Driving.Access;
using NandGen.Driving.Operations;
using NandGen.Driving.Plans;

namespace NandGen.Driving;

/// <summary>
/// The operations of one chip, over its steps. A generated driver forwards to one of these, and the catalogue hands one out.
/// It checks the arguments, and passes each call to the class that holds the algorithm.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChipDriver : INandChip
{
    private readonly DriverSteps _steps;
    private readonly Arguments _check;
    private readonly OperationSet _operations;

    // The raw read is the quickest operation, so it goes to these two directly.
    private readonly Lifecycle _lifecycle;
    private readonly ArrayAccess _array;

    /// <summary>Makes the operations. Nothing is sent.</summary>
    /// <param name="steps">The chip's steps.</param>
    /// <param name="replaced">The operations that the user has replaced.</param>
    public ChipDriver(DriverSteps steps, Replacements? replaced = null)
    {
        ArgumentNullException.ThrowIfNull(steps);
        _steps = steps;
        _check = new Arguments(Info);
        _operations = OperationSet.For(steps, replaced ?? new Replacements());
        _lifecycle = _operations.Lifecycle;
        _array = _operations.Array;
    }

    /// <inheritdoc/>
    public ChipInfo Info => _steps.Plan.Part;

    /// <inheritdoc/>
    public NandAbilities Abilities
    {
        get
        {
            NandAbilities abilities = _steps.Plan.Abilities;
            if (_steps.HasWriteProtectPin)
            {
                abilities |= NandAbilities.WriteProtectPin;
            }

            if (_operations.Programs.IsReplaced)
            {
                abilities &= ~NandAbilities.EccSectors;
            }

            return abilities;
        }
    }

    /// <inheritdoc/>
    public void Initialize() => _lifecycle.Initialize();

    /// <inheritdoc/>
    public void CheckContact() => _lifecycle.CheckContact();

    /// <inheritdoc/>
    public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0)
    {
        Place place = _check.Page(block, page);
        _check.RawBytes(column, buffer.Length, nameof(buffer));
        RequireRawAccess(column);
        using OperationScope scope = _lifecycle.Begin(Operation.ReadPageRaw);
        _array.PrepareRaw(block);
        _array.ReadRaw(place, buffer, column);
    }

    /// <inheritdoc/>
    public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0)
    {
        _check.RawData(column, data);
        RequireRawAccess(column);
        _operations.Programs.ProgramPageRaw(_check.Page(block, page), data, column);
    }

    /// <inheritdoc/>
    public EccResult ReadPage(int block, int page, Span<byte> data, Span<byte> freeSpare = default)
    {
        _check.PageData(data, freeSpare);
        return _operations.Reads.ReadPage(_check.Page(block, page), data, freeSpare);
    }

    /// <inheritdoc/>
    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare = default)
    {
        _check.PageData(data, freeSpare);
        result = _operations.Reads.TryReadPage(_check.Page(block, page), data, freeSpare);
        return !result.IsUncorrectable;
    }

    /// <summary>As <see cref="TryReadPage"/>, but by the user's own method if there is one.</summary>
    public bool TryReadPageAsReplaced(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare)
    {
        _check.PageData(data, freeSpare);
        result = _operations.Reads.TryReadPageAsReplaced(_check.Page(block, page), data, freeSpare);
        return !result.IsUncorrectable;
    }

    /// <inheritdoc/>
    public EccResult ReadFreeSpare(int block, int page, Span<byte> freeSpare)
    {
        _check.FreeSpare(freeSpare);
        return _operations.Reads.ReadFreeSpare(_check.Page(block, page), freeSpare);
    }

    /// <inheritdoc/>
    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare = default)
    {
        _check.PageData(data, freeSpare);
        _operations.Programs.ProgramPage(_check.Page(block, page), data, freeSpare);
    }

    /// <inheritdoc/>
    public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result)
    {
        Require.Length(dataAndSpare.Length, Info.RawPageBytes, Info.RawPageBytes, nameof(dataAndSpare));
        result = _operations.Spare.Read(_check.Page(block, page), dataAndSpare);
        return !result.IsUncorrectable;
    }

    /// <inheritdoc/>
    public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare)
    {
        Require.Length(dataAndSpare.Length, Info.RawPageBytes, Info.RawPageBytes, nameof(dataAndSpare));
        _operations.Spare.Program(_check.Page(block, page), dataAndSpare);
    }

    /// <inheritdoc/>
    public EccResult ReadSteps(int block, int page, int firstStep, Span<byte> data, Span<byte> protectedSpare = default) =>
        _operations.Reads.ReadSectors(_check.Page(block, page), _check.Sectors(firstStep, data, protectedSpare), data, protectedSpare);

    /// <inheritdoc/>
    public void ProgramSteps(int block, int page, int firstStep, ReadOnlySpan<byte> data, ReadOnlySpan<byte> protectedSpare = default) =>
        _operations.Programs.ProgramSectors(
            _check.Page(block, page), _check.Sectors(firstStep, data, protectedSpare), data, protectedSpare);

    /// <inheritdoc/>
    public EccResult ReadPages(int block, int page, Span<byte> data)
    {
        _check.Run(_check.Page(block, page), data);
        return _operations.Runs.ReadPages(new(block, page), data);
    }

    /// <inheritdoc/>
    public void ProgramPages(int block, int page, ReadOnlySpan<byte> data)
    {
        _check.Run(_check.Page(block, page), data);
        _operations.Runs.ProgramPages(new(block, page), data);
    }

    /// <inheritdoc/>
    public EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage) =>
        CopyPage(sourceBlock, sourcePage, targetBlock, targetPage, 0, default);

    /// <summary>Copies a page, with some bytes of its data replaced.</summary>
    public EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage, int offset, ReadOnlySpan<byte> patch) =>
        _operations.Copy.CopyPage(_check.Page(sourceBlock, sourcePage), _check.Page(targetBlock, targetPage), offset, patch);

    /// <inheritdoc/>
    public void EraseBlock(int block, bool force = false) => _operations.Blocks.EraseBlock(_check.Block(block), force);

    /// <inheritdoc/>
    public bool IsBadBlock(int block) => _operations.Blocks.IsBadBlock(_check.Block(block));

    /// <inheritdoc/>
    public void MarkBadBlock(int block) => _operations.Blocks.MarkBadBlock(_check.Block(block));

    /// <inheritdoc/>
    public void ProgramTwoPlanes(
        int firstBlock, int firstPage, ReadOnlySpan<byte> firstData, int secondBlock, int secondPage, ReadOnlySpan<byte> secondData) =>
        Planes().Program(_check.Page(firstBlock, firstPage), firstData, _check.Page(secondBlock, secondPage), secondData);

    /// <inheritdoc/>
    public void EraseTwoPlanes(int first, int second, bool force = false) =>
        Planes().Erase(_check.Block(first, nameof(first)), _check.Block(second, nameof(second)), force);

    /// <inheritdoc/>
    public void UnlockAll() => _operations.Locks.UnlockAll();

    /// <inheritdoc/>
    public bool IsLocked(int block) => Locks(NandAbilities.IsLocked).IsLocked(_check.Block(block));

    /// <inheritdoc/>
    public void LockAll() => Locks(NandAbilities.LockAll).LockAll();

    /// <inheritdoc/>
    public void LockBlocks(int first, int last)
    {
        _check.Blocks(first, last);
        Locks(NandAbilities.LockBlocks).LockBlocks(first, last);
    }

    /// <inheritdoc/>
    public void UnlockBlocks(int first, int last)
    {
        _check.Blocks(first, last);
        Locks(NandAbilities.UnlockBlocks).UnlockBlocks(first, last);
    }

    /// <inheritdoc/>
    public void LockBlock(int block) => Locks(NandAbilities.PerBlockLocks).SetBlockLock(_check.Block(block), isLocked: true);

    /// <inheritdoc/>
    public void UnlockBlock(int block) => Locks(NandAbilities.PerBlockLocks).SetBlockLock(_check.Block(block), isLocked: false);

    /// <inheritdoc/>
    public void FreezeLocks() => Locks(NandAbilities.FreezeLocks).Freeze();

    /// <inheritdoc/>
    public void SetWriteProtect(bool protect) => _steps.SetWriteProtect(protect);

    /// <inheritdoc/>
    public void ReadOtpPageRaw(int otpPage, Span<byte> buffer, int column = 0)
    {
        _check.RawBytes(column, buffer.Length, nameof(buffer));
        Otp(NandAbilities.Otp).ReadRaw(otpPage, buffer, column);
    }

    /// <inheritdoc/>
    public void ProgramOtpPageRaw(int otpPage, ReadOnlySpan<byte> data, int column = 0)
    {
        _check.RawData(column, data);
        Otp(NandAbilities.Otp).ProgramRaw(otpPage, data, column);
    }

    /// <inheritdoc/>
    public EccResult ReadOtpPage(int otpPage, Span<byte> data)
    {
        _check.PageData(data);
        return Otp(NandAbilities.Otp).Read(otpPage, data);
    }

    /// <inheritdoc/>
    public void ProgramOtpPage(int otpPage, ReadOnlySpan<byte> data)
    {
        _check.PageData(data);
        Otp(NandAbilities.Otp).Program(otpPage, data);
    }

    /// <inheritdoc/>
    public void LockOtp(OtpLockConsent consent) => Otp(NandAbilities.LockOtp).Lock(consent);

    /// <inheritdoc/>
    public bool IsOtpLocked() => Otp(NandAbilities.IsOtpLocked).IsLocked();

    /// <inheritdoc/>
    public ParameterPage ReadParameterPage()
    {
        if (Info.ParameterPage is null)
        {
            throw new NotSupportedException($"{Info.Name} has no parameter page.");
        }

        return _operations.Identity.ReadParameterPage();
    }

    /// <inheritdoc/>
    public byte[] ReadUniqueId()
    {
        RequireAbility(NandAbilities.UniqueId, nameof(ReadUniqueId));
        return _operations.Identity.ReadUniqueId();
    }

    /// <inheritdoc/>
    public override string ToString() => Info.Name;

    private LockOperations Locks(NandAbilities needed, [CallerMemberName] string operation = "")
    {
        RequireAbility(needed, operation);
        return _operations.Locks;
    }

    private OtpOperations Otp(NandAbilities needed, [CallerMemberName] string operation = "")
    {
        RequireAbility(needed, operation);
        return _operations.Otp;
    }

    private TwoPlaneOperations Planes([CallerMemberName] string operation = "")
    {
        RequireAbility(NandAbilities.TwoPlanes, operation);
        return _operations.Planes!;
    }

    private void RequireAbility(NandAbilities needed, string operation)
    {
        if (!_steps.Plan.Can(needed))
        {
            throw new NotSupportedException($"{Info.Name} has no {operation}.");
        }
    }

    // The spare stays within reach, since the bad-block marks lie there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireRawAccess(int column)
    {
        if (_lifecycle.Features.IsEccStuckOn && column < Info.PageBytes)
        {
            throw EccStuckOn();
        }
    }

    private NotSupportedException EccStuckOn() =>
        new($"The ECC of this {Info.Name} cannot be switched off, so its data cannot be read or programmed raw. Use pages with ECC.");
}
