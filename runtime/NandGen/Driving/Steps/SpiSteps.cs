using System.ComponentModel;
using NandGen.Driving.Steps;

namespace NandGen.Driving;

/// <summary>The steps of an SPI part.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class SpiSteps : DriverSteps
{
    private readonly ISpiNandBus _bus;

    /// <summary>Makes the steps for a chip that is taken to have just been powered up. Nothing is sent.</summary>
    /// <param name="part">The part.</param>
    /// <param name="bus">The bus that the chip is on.</param>
    public SpiSteps(ChipInfo part, ISpiNandBus bus)
        : base(part)
    {
        ArgumentNullException.ThrowIfNull(bus);
        if (part.Bus != NandBusKind.Spi)
        {
            throw new ArgumentException($"{part.Name} is a parallel part.", nameof(bus));
        }

        _bus = bus;
        StateGuard = new DriverGuard(Plan);
        Frames = new SpiFrames(bus, this);
    }

    internal sealed override DriverGuard StateGuard { get; }

    internal sealed override bool HasWriteProtectPin => _bus.HasWriteProtectPin;

    internal sealed override bool HasFourLanes => _bus.MaxLanes >= 4;

    // An SPI part's reset reaches all its targets.
    internal sealed override int ChipEnables => 1;

    internal SpiFrames Frames { get; }

    /// <summary>The <c>WaitReady</c> step.</summary>
    public virtual byte WaitReady() => PollUntilReady();

    /// <summary>The <c>WriteEnable</c> step.</summary>
    public virtual void WriteEnable() => Run(CommandNames.WriteEnable);

    /// <summary>The <c>WriteDisable</c> step.</summary>
    public virtual void WriteDisable() => Run(CommandNames.WriteDisable);

    /// <summary>The <c>StartRead</c> step.</summary>
    public virtual void StartRead(Place page) => Run(CommandNames.StartRead, new(page));

    /// <summary>The <c>StartProgram</c> step.</summary>
    public virtual void StartProgram(Place page) => Run(CommandNames.StartProgram, new(page));

    /// <summary>The <c>StartErase</c> step.</summary>
    public virtual void StartErase(int block) => Run(CommandNames.StartErase, OfBlock(block));

    /// <summary>The <c>ReadFromCache</c> step.</summary>
    public virtual void ReadFromCache(int column, Span<byte> buffer) =>
        Run(Plan.Step(CommandNames.ReadFromCache), new(Column: column), read: buffer);

    /// <summary>The <c>ProgramLoad</c> step.</summary>
    public virtual void ProgramLoad(int column, ReadOnlySpan<byte> data, int plane) =>
        Run(Plan.Step(CommandNames.ProgramLoad), new(Column: column, Plane: plane), write: data);

    /// <summary>The <c>ProgramLoadRandom</c> step.</summary>
    public virtual void ProgramLoadRandom(int column, ReadOnlySpan<byte> data) =>
        Run(Plan.Step(CommandNames.ProgramLoadRandom), new(Column: column), write: data);

    /// <summary>The <c>StartOtpRead</c> step.</summary>
    public virtual void StartOtpRead(int otpPage) => Run(CommandNames.StartOtpRead, new(OtpPage: otpPage));

    /// <summary>The <c>StartOtpProgram</c> step.</summary>
    public virtual void StartOtpProgram(int otpPage) => Run(CommandNames.StartOtpProgram, new(OtpPage: otpPage));

    /// <summary>Polls status until the chip is ready, whether or not <see cref="WaitReady"/> is overridden.</summary>
    /// <returns>The last status.</returns>
    /// <exception cref="NandTimeoutException">The chip stays busy.</exception>
    public byte PollUntilReady()
    {
        using var claim = new ThreadClaim(StateGuard, Plan.Wait.Name);
        if (_bus.CanPoll && PollOnBus() is byte status)
        {
            return status;
        }

        return PollUntil(Plan.Status.IsReady, StateGuard.BusyNanoseconds);
    }

    internal SpiBatch Batch() => new(Frames);

    internal sealed override void Wait() => WaitReady();

    internal sealed override void Delay(int nanoseconds) => _bus.DelayIfAny(nanoseconds);

    internal sealed override void EnableChip(int target)
    {
    }

    private protected sealed override void DriveWriteProtect(bool protect) => _bus.SetWriteProtect(protect);

    private protected sealed override void ChooseTarget(int target)
    {
        if (Plan.Part.Spi!.TargetSelect is not { } select)
        {
            Run(Plan.Step(CommandNames.SelectTarget), arguments: stackalloc int[] { target });
            return;
        }

        StateGuard.Check(TargetChange);
        Features.CheckTargetChange();
        Features.WriteTarget(select, target);
        StateGuard.RecordCall(TargetChange);
        Features.RecordTarget(target);
    }

    private protected sealed override void Send(
        StepPlan step, in StepOperands operands, ReadOnlySpan<int> arguments, ReadOnlySpan<byte> write, Span<byte> read) =>
        Frames.Run(step, operands, arguments, write, read);

    // The poll takes the place of the frame inside ReadStatus, so that a user's own ReadStatus still sees the status that ends the wait.
    private byte? PollOnBus()
    {
        Frames.PollsNextStatus = true;
        try
        {
            byte status = ReadStatus();
            if (Plan.Status.IsReady.In(status))
            {
                return status;
            }

            // The user's ReadStatus sent no frame that the bus could repeat, so the driver must poll.
            if (Frames.PollsNextStatus)
            {
                return null;
            }

            throw StateGuard.TimedOut(StateGuard.BusyNanoseconds, status, Plan.Wait.Name);
        }
        finally
        {
            Frames.PollsNextStatus = false;
        }
    }
}
