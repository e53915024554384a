using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving;

/// <summary>Waits for a parallel chip, on R/B# or else by polling its status.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ReadyWait
{
    private readonly IParallelNandBus _bus;
    private readonly ParallelGuard _guard;
    private readonly CallPlan _wait;
    private readonly StepPlan _readStatus;
    private readonly int _readyToRead;
    private readonly int _writeToRead;
    private readonly int _readToWrite;
    private readonly byte[] _polled = new byte[1];

    internal ReadyWait(IParallelNandBus bus, ParallelGuard guard)
    {
        DriverPlan plan = guard.Plan;
        _bus = bus;
        _guard = guard;
        _wait = plan.Wait;
        _readStatus = plan.Step(CommandNames.ReadStatus);
        _readyToRead = plan.Delay("tRR");
        _writeToRead = plan.Delay("tWHR");
        _readToWrite = plan.Delay("tRHW");
    }

    /// <summary>The <c>WaitReady</c> step.</summary>
    /// <exception cref="NandTimeoutException">The chip stays busy.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UntilReady()
    {
        ParallelGuard guard = _guard;
        guard.Check(_wait);
        if (guard.MayRefuse(_readStatus) && guard.IsReady && guard.WouldBreakRule(_readStatus))
        {
            return; // Polling would break the open sequence.
        }

        guard.BeginCycles();
        bool isReady = Await(guard.BusyNanoseconds);
        guard.EndCycles();
        if (!isReady)
        {
            throw TimedOut(guard.BusyNanoseconds, _wait);
        }

        guard.RecordCall(_wait);
    }

    /// <summary>Waits between two phases of one step.</summary>
    /// <param name="step">The step.</param>
    /// <param name="busyNanoseconds">The datasheet's longest time.</param>
    /// <exception cref="NandTimeoutException">The chip stays busy.</exception>
    public void WithinStep(StepPlan step, long busyNanoseconds)
    {
        _guard.RecordStatusOutput(false);
        if (!Await(busyNanoseconds))
        {
            throw TimedOut(busyNanoseconds, step);
        }
    }

    private NandTimeoutException TimedOut(long busyNanoseconds, CallPlan call) =>
        _guard.TimedOut(busyNanoseconds, _bus.HasReadyPin ? null : _polled[0], call.Name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Await(long busyNanoseconds)
    {
        if (!_bus.HasReadyPin)
        {
            return Poll(busyNanoseconds);
        }

        bool isReady = _bus.WaitReady(PollTimer.Timeout(busyNanoseconds));
        _bus.DelayIfAny(_readyToRead);
        return isReady;
    }

    private bool Poll(long busyNanoseconds)
    {
        foreach (PhasePlan phase in _readStatus.Forms[0].Phases)
        {
            if (phase.Kind == PhaseKind.Opcode)
            {
                _bus.Command(phase.Opcode);
            }
        }

        _bus.DelayIfAny(_writeToRead);
        _guard.RecordStatusOutput(true);

        ReplyBit isReady = _guard.Plan.Status.IsReady;
        _bus.Read(_polled, DataWidth.Byte);
        var timer = new PollTimer(busyNanoseconds);
        while (!isReady.In(_polled[0]) && !timer.HasRunOut)
        {
            _bus.Delay(timer.NextDelay());
            _bus.Read(_polled, DataWidth.Byte);
        }

        _bus.DelayIfAny(_readToWrite);
        return isReady.In(_polled[0]);
    }
}
