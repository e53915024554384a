using System.Runtime.CompilerServices;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving.Access;

/// <summary>The sequences of steps that move bytes between the host and the cells. A subclass has those of its bus.</summary>
internal abstract class ArrayAccess(DriverSteps steps, EngineTransfers? engine)
{
    private readonly Features _features = steps.Features;

    public PageCoder Coder { get; } = new(steps.Plan, engine);

    /// <summary>The driver's own buffer, which any access may overwrite.</summary>
    public byte[] RawPage => Coder.RawPage;

    public abstract ReplyBit ProgramFailed { get; }

    public abstract ReplyBit EraseFailed { get; }

    /// <summary>Whether a program of a locked OTP area is sure to fail, and the lock then shows in its register.</summary>
    public abstract bool ReportsOtpLock { get; }

    protected EngineTransfers? Engine { get; } = engine;

    /// <summary>Selects a block's target, with on-die ECC as the raw operations need it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrepareRaw(int block)
    {
        _features.UseTargetOf(block);
        _features.UseEcc(false);
    }

    /// <summary>Selects a block's target, with on-die ECC as reads and programs with correction need it.</summary>
    public void PrepareCorrected(int block)
    {
        _features.UseTargetOf(block);
        _features.UseEcc(Coder.CorrectsOnDie);
    }

    public abstract void ReadRaw(Place page, Span<byte> buffer, int column);

    public abstract void ReadOtpRaw(int otpPage, Span<byte> buffer, int column);

    /// <summary>Reads a page from a column to its end into <see cref="RawPage"/>, for the coder to decode.</summary>
    /// <returns>What on-die ECC found, on a part that uses it.</returns>
    public abstract EccResult Fetch(Place page, int column = 0);

    public abstract EccResult FetchOtp(int otpPage);

    /// <summary>Programs bytes as they are.</summary>
    /// <returns>The status that ended the program.</returns>
    public abstract byte Store(Place page, ReadOnlySpan<byte> data, int column);

    /// <summary>Programs <see cref="RawPage"/>, in which the coder has encoded these sectors.</summary>
    /// <returns>The status that ended the program.</returns>
    public abstract byte StoreEncoded(Place page, SectorRange sectors);

    public abstract byte StoreOtp(int otpPage, ReadOnlySpan<byte> data, int column);

    public abstract byte Erase(int block);

    public abstract byte LockOtp();
}
