using NandGen.Driving.Plans;

namespace NandGen.Driving.Access;

/// <summary>Reads, programs and erases as a parallel part takes them.</summary>
internal sealed class ParallelArray(ParallelSteps steps) : ArrayAccess(steps, EngineOf(steps))
{
    public ParallelSteps Steps { get; } = steps;

    public override ReplyBit ProgramFailed => Steps.Plan.Status.Failed;

    public override ReplyBit EraseFailed => Steps.Plan.Status.Failed;

    public override bool ReportsOtpLock => false;

    public override void ReadRaw(Place page, Span<byte> buffer, int column)
    {
        ParallelSteps steps = Steps;
        steps.StartRead(page, column);
        steps.WaitReady();
        steps.ReadData(buffer);
    }

    public override void ReadOtpRaw(int otpPage, Span<byte> buffer, int column)
    {
        Steps.StartOtpRead(otpPage, column);
        Steps.WaitReady();
        Steps.ReadData(buffer);
    }

    public override EccResult Fetch(Place page, int column = 0)
    {
        Steps.StartRead(page, column);
        return FinishFetch(column);
    }

    public override EccResult FetchOtp(int otpPage)
    {
        Steps.StartOtpRead(otpPage, 0);
        return FinishFetch(0);
    }

    public override byte Store(Place page, ReadOnlySpan<byte> data, int column)
    {
        Steps.BeginProgram(page, column);
        Steps.WriteData(data);
        return ConfirmProgram();
    }

    public override byte StoreEncoded(Place page, SectorRange sectors)
    {
        Steps.BeginProgram(page, 0);
        WriteEncoded(sectors);
        return ConfirmProgram();
    }

    public override byte StoreOtp(int otpPage, ReadOnlySpan<byte> data, int column)
    {
        Steps.BeginOtpProgram(otpPage, column);
        Steps.WriteData(data);
        return ConfirmProgram();
    }

    public override byte Erase(int block)
    {
        Steps.BeginErase(block);
        Steps.ConfirmErase();
        return FinishWrite();
    }

    public override byte LockOtp()
    {
        Steps.StartOtpLock();
        return FinishWrite();
    }

    /// <summary>Sends the raw page that the coder has made, as the data of an open program.</summary>
    public void WriteEncoded(SectorRange sectors)
    {
        if (Engine is null)
        {
            Steps.WriteData(RawPage);
        }
        else
        {
            Engine.Write(RawPage, sectors);
        }
    }

    /// <summary>Carries out an open program.</summary>
    /// <returns>Its status.</returns>
    public byte ConfirmProgram()
    {
        Steps.ConfirmProgram();
        return FinishWrite();
    }

    /// <summary>Waits for a program or erase.</summary>
    /// <returns>Its status.</returns>
    public byte FinishWrite()
    {
        Steps.WaitReady();
        byte status = Steps.ReadStatus();
        if (Steps.Plan.Status.IsReady.In(status))
        {
            return status;
        }

        // The fail bit of a busy chip is clear, and it would ignore the next write too.
        const string Cause = "R/B# shows ready but the status does not. Check the wiring.";
        Steps.Guard.RecordBusy(Steps.Guard.BusyNanoseconds);
        NandContext context = Steps.Guard.AtLastAddress(status);
        if (status == 0)
        {
            throw new NandContactException(context, Cause);
        }

        throw new NandException(context, Cause);
    }

    private static EngineTransfers? EngineOf(ParallelSteps steps) =>
        steps.EccEngine is { } engine ? new EngineTransfers(steps, engine) : null;

    private EccResult FinishFetch(int column)
    {
        Steps.WaitReady();
        EccResult onDie = default;
        if (Coder.CorrectsOnDie)
        {
            onDie = Steps.ReadEccResult(Steps.ReadStatus());
            Steps.ResumeRead();
        }

        // A read from a later column is for free bytes, which no engine covers.
        if (Engine is not null && column == 0)
        {
            Engine.Read(RawPage);
        }
        else
        {
            Steps.ReadData(RawPage.AsSpan(column));
        }

        return onDie;
    }
}
