using System.Numerics;
using NandGen.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Access;
using NandGen.Driving.Plans;

namespace NandGen.Driving.Operations;

/// <summary>The reads, programs and lock of the OTP area. The operation's scope leaves OTP mode on every path.</summary>
internal sealed class OtpOperations(Lifecycle lifecycle, DriverSteps steps, ArrayAccess array, WriteResults results)
{
    private readonly ChipInfo _part = steps.Plan.Part;
    private readonly byte[] _stored = new byte[steps.Plan.Part.Otp is null ? 0 : steps.Plan.Part.RawPageBytes];
    private readonly byte[] _wanted = new byte[steps.Plan.Part.Otp is null ? 0 : steps.Plan.Part.RawPageBytes];
    private readonly RegisterSetting? _lockBits = ModeBits.OtpLock(steps.Plan.Part);
    private readonly OtpContents _contents = new(steps.Plan.Part);

    public void ReadRaw(int otpPage, Span<byte> buffer, int column)
    {
        using OperationScope scope = Begin(Operation.ReadOtpPageRaw, otpPage);
        array.PrepareRaw(0);
        steps.EnterOtpMode();
        array.ReadOtpRaw(otpPage, buffer, column);
        steps.Features.CheckOtpMode(isEntered: true);
    }

    public void ProgramRaw(int otpPage, ReadOnlySpan<byte> data, int column)
    {
        using OperationScope scope = Begin(Operation.ProgramOtpPageRaw, otpPage);
        if (NeedsProgram(otpPage, data, column, usesEcc: false))
        {
            array.PrepareRaw(0);
            Store(otpPage, data, column);
        }
    }

    public EccResult Read(int otpPage, Span<byte> data)
    {
        RefuseIfEngineCorrects();
        using OperationScope scope = Begin(Operation.ReadOtpPage, otpPage);
        array.PrepareCorrected(0);
        steps.EnterOtpMode();
        EccResult onDie = array.FetchOtp(otpPage);
        steps.Features.CheckOtpMode(isEntered: true);
        EccResult result = array.Coder.Decode(new Place(0, otpPage), onDie, data);
        return result.IsUncorrectable ? throw new NandUncorrectableException(At(otpPage), "the page cannot be corrected.") : result;
    }

    public void Program(int otpPage, ReadOnlySpan<byte> data)
    {
        RefuseIfEngineCorrects();
        using OperationScope scope = Begin(Operation.ProgramOtpPage, otpPage);
        array.Coder.Encode(new Place(0, otpPage), data);
        array.RawPage.CopyTo(_wanted, 0);
        if (NeedsProgram(otpPage, _wanted, 0, usesEcc: true))
        {
            array.PrepareCorrected(0);
            Store(otpPage, _wanted, 0);
        }
    }

    public void Lock(OtpLockConsent consent)
    {
        if (consent != OtpLockConsent.LockPermanently)
        {
            throw new ArgumentOutOfRangeException(nameof(consent), "Locking is permanent, so it takes OtpLockConsent.LockPermanently.");
        }

        using OperationScope scope = lifecycle.Begin(Operation.LockOtp);
        steps.Features.UseTargetOf(0);
        steps.EnterOtpLockMode();

        // Outside that mode, the same cycles would program the first page of the array.
        steps.Features.CheckOtpMode(isEntered: true);
        if (ModeBits.OtpLockMode(_part) is { } mode && !steps.Features.Holds(mode))
        {
            throw lifecycle.Guard.LostContact("the chip has not entered the mode that locks the OTP area.");
        }

        Check(array.LockOtp(), otpPage: null);
    }

    public bool IsLocked()
    {
        using OperationScope scope = lifecycle.Begin(Operation.IsOtpLocked);
        steps.Features.UseTargetOf(0);
        return steps.Features.Holds(_lockBits!);
    }

    private OperationScope Begin(Operation operation, int otpPage)
    {
        Require.InRange(otpPage, _part.Otp!.FirstPage, _part.Otp.LastPage);
        return lifecycle.Begin(operation);
    }

    // A program is weighed against the page beforehand, for which it needs its parity, and an engine gives that only in passing.
    private void RefuseIfEngineCorrects()
    {
        if (array.Coder.UsesEngine)
        {
            throw new NotSupportedException("OTP pages cannot pass through the bus's ECC engine. Use the raw OTP operations.");
        }
    }

    private NandContext At(int? otpPage, byte? status = null) => lifecycle.Guard.Context() with { Page = otpPage, Status = status };

    /// <summary>Enters OTP mode and looks at the page, since what a program spoils there is lost for good.</summary>
    private bool NeedsProgram(int otpPage, ReadOnlySpan<byte> data, int column, bool usesEcc)
    {
        array.PrepareRaw(0);
        steps.EnterOtpMode();
        array.ReadOtpRaw(otpPage, _stored, 0);
        steps.Features.CheckOtpMode(isEntered: true);
        OtpVerdict verdict = usesEcc ? _contents.Weigh(_stored, data) : _contents.WeighRaw(_stored, data, column, HasHiddenParity(otpPage));
        if (verdict == OtpVerdict.Destroys)
        {
            throw new NandProtectedException(
                At(otpPage), "the OTP page holds other data, which this program would spoil for good. Nothing was written.");
        }

        return verdict == OtpVerdict.Adds;
    }

    // Parity that lies outside the raw page shows only in that the chip finds the page right.
    private bool HasHiddenParity(int otpPage)
    {
        if (!_part.HidesParity || !_stored.AsSpan().ContainsAnyExcept((byte)0xFF))
        {
            return false;
        }

        array.PrepareCorrected(0);
        return !array.FetchOtp(otpPage).IsUncorrectable;
    }

    private void Store(int otpPage, ReadOnlySpan<byte> data, int column)
    {
        Check(array.StoreOtp(otpPage, data, column), otpPage);
        if (!array.ReportsOtpLock)
        {
            ReadBack(otpPage, data, column);
        }
    }

    private void Check(byte status, int? otpPage)
    {
        bool hasFailed = array.ProgramFailed.In(status);
        bool isLocked = hasFailed && otpPage is not null && ShowsLock();
        if (isLocked || results.IsRefused(status, array.ProgramFailed, 0))
        {
            throw new NandProtectedException(At(otpPage, status), "the OTP area is locked, or the chip is write-protected.");
        }

        if (hasFailed)
        {
            throw new NandProgramException(At(otpPage, status), "the chip reports that the program failed.");
        }
    }

    // The bit that asks for the lock stays set once the area is locked.
    private bool ShowsLock() => array.ReportsOtpLock && ModeBits.OtpLockMode(_part) is { } locking && steps.Features.Holds(locking);

    // A locked area need not say so in the status. Only the bits that were to change count, and a few flips are no refusal.
    private void ReadBack(int otpPage, ReadOnlySpan<byte> data, int column)
    {
        array.ReadOtpRaw(otpPage, array.RawPage.AsSpan(0, data.Length), column);
        int wanted = 0;
        int missing = 0;
        for (int index = 0; index < data.Length; index++)
        {
            uint zeros = (data[index] ^ 0xFFu) & _stored[column + index];
            wanted += BitOperations.PopCount(zeros);
            missing += BitOperations.PopCount(zeros & array.RawPage[index]);
        }

        if (4 * missing > wanted)
        {
            throw new NandProtectedException(At(otpPage), "the data does not read back: the OTP area is locked.");
        }
    }
}
