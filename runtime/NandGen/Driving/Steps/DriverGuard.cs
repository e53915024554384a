using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.Description;
using NandGen.Driving.Contracts;
using NandGen.Driving.Plans;
using NandGen.Driving.Steps;

namespace NandGen.Driving;

/// <summary>
/// What a driver knows of its chip's state. It refuses a call that the part's rules forbid, before any cycle is sent. Other classes tell
/// it what has happened, and only it changes the state.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class DriverGuard
{
    private const int NoThread = 0;

    // One flag for the present value of each state variable, and the failure marks.
    private ulong _state;

    // The last address sent, and whether that was a page, a block, or is of no account any more.
    private Place _previous;
    private AddressEffect _addressed = AddressEffect.Forgets;

    // The thread that is inside the driver.
    private int _thread = NoThread;

    internal DriverGuard(DriverPlan plan)
    {
        Plan = plan;
        _state = plan.Flags.AtPowerUp;
        BusyNanoseconds = plan.BusyNanoseconds("tBERS");
        SectorPrograms = new SectorPrograms(plan.Part.Blocks);
    }

    internal DriverPlan Plan { get; }

    /// <summary>The outermost operation under way, for messages.</summary>
    internal Operation Operation { get; private set; }

    /// <summary>The datasheet's longest time for what the chip is busy with. Until that is known, it may be an erase.</summary>
    internal long BusyNanoseconds { get; private set; }

    /// <summary>Whether a wait has timed out since the last reset.</summary>
    internal bool HasTimedOut { get; private set; }

    internal SectorPrograms SectorPrograms { get; }

    internal bool IsReady
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Is(Plan.Ready);
    }

    internal bool IsInOtpMode
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Is(Plan.OtpMode);
    }

    /// <summary>Whether the bus threw in the middle of a step.</summary>
    internal bool IsInterrupted => Is(FailureMarks.Interrupted);

    internal bool AreModesInDoubt => Is(FailureMarks.ModeInDoubt);

    /// <summary>The last address sent, if the chip is still at work there.</summary>
    private protected Place? Addressed => _addressed == AddressEffect.Forgets ? null : _previous;

    /// <summary>Records what a step's reply shows of the chip's state.</summary>
    /// <param name="step">The step.</param>
    /// <param name="reply">The byte that the chip returned.</param>
    /// <returns>The same byte.</returns>
    public byte Answer(StepPlan step, byte reply)
    {
        foreach (Proof proof in step.Proofs)
        {
            _state = proof.AppliedTo(_state, reply);
        }

        return reply;
    }

    /// <summary>Makes the driver this thread's, or refuses the call if it is another's. A refusal changes nothing.</summary>
    /// <returns>Whether the claim is new, so that the caller must release it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool ClaimThread(string call)
    {
        int current = Environment.CurrentManagedThreadId;
        if (_thread == current)
        {
            return false;
        }

        if (Interlocked.CompareExchange(ref _thread, current, NoThread) != NoThread)
        {
            throw InUse(call);
        }

        return true;
    }

    internal void ReleaseThread() => Volatile.Write(ref _thread, NoThread);

    /// <summary>Refuses a call that the state forbids, or that comes while another thread is inside the driver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Check(CallPlan call, Place place = default)
    {
        int inside = _thread;
        if (inside != NoThread && inside != Environment.CurrentManagedThreadId)
        {
            throw InUse(call.Name);
        }

        if (MayRefuse(call))
        {
            CheckRules(call, place);
        }
    }

    /// <summary>The quick half of <see cref="Check"/>: one mask test, which is false for nearly every call.</summary>
    internal bool MayRefuse(CallPlan call) => Is(call.RiskyStates);

    internal bool WouldBreakRule(CallPlan call) => call.Rules.FirstBroken(_state, address: null, _previous, Plan.Part) is not null;

    /// <summary>Refuses a breach of one of the part's rules, if that rule binds this part.</summary>
    internal void Forbid(string rule, string call)
    {
        if (Plan.BindingRule(rule) is { } broken)
        {
            throw Refusal(broken, call);
        }
    }

    internal void RecordOperation(Operation operation) => Operation = operation;

    /// <summary>What a call that begins in the present state leaves, for <see cref="RecordChange"/> at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Change ChangeBy(CallPlan call) => call.ChangeFrom(_state);

    internal void RecordChange(Change change) => _state = change.AppliedTo(_state);

    /// <summary>Records a call that sends no cycles of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void RecordCall(CallPlan call) => RecordChange(ChangeBy(call));

    /// <summary>Records that cycles are about to go out. Should the bus throw, the guard is left interrupted.</summary>
    internal void BeginCycles() => _state |= FailureMarks.Interrupted;

    internal void EndCycles() => _state &= ~FailureMarks.Interrupted;

    /// <summary>Records that a step's cycles are out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void RecordStep(StepPlan step, Place place)
    {
        _state = ChangeBy(step).AppliedTo(_state) & ~FailureMarks.Interrupted;
        if (step.LeavesBusy)
        {
            BusyNanoseconds = step.BusyNanoseconds;
        }

        if (step.AddressEffect == AddressEffect.SetsPage)
        {
            _previous = place;
            _addressed = AddressEffect.SetsPage;
        }
        else if (step.AddressEffect != AddressEffect.Keeps)
        {
            MoveAddress(step, place);
        }
    }

    internal void RecordBusy(long longestNanoseconds)
    {
        BusyNanoseconds = longestNanoseconds;
        RecordChange(Plan.ToBusy);
    }

    internal void RecordArrayMode() => RecordChange(Plan.ToArrayMode);

    internal void DoubtModes() => _state |= FailureMarks.ModeInDoubt;

    /// <summary>Lets through the steps that find out or set the modes. Whoever calls it doubts them again if those fail.</summary>
    internal void TrustModes() => _state &= ~FailureMarks.ModeInDoubt;

    /// <summary>The refusal under a rule whose test is the driver's own, with the part's source for it if it gives one.</summary>
    internal NandSequenceException Refusal(string rule, string fault, string remedy, string call = "")
    {
        string source = Plan.Part.Rules.FirstOrDefault(known => known.Name == rule)?.Source ?? "";
        return Refusal(new RuleInfo(rule, RuleBasis.Stated, source) { Fault = fault, Remedy = remedy }, call);
    }

    /// <summary>Records a timeout, and words it.</summary>
    internal NandTimeoutException TimedOut(long busyNanoseconds, byte? status, string call)
    {
        HasTimedOut = true;
        return new NandTimeoutException(AtLastAddress(status, call), PollTimer.Timeout(busyNanoseconds));
    }

    /// <summary>Records a loss of contact, and words it. Any command may have been lost, so nothing is known of the modes.</summary>
    internal NandContactException LostContact(string? cause = null)
    {
        DoubtModes();
        NandContext context = Context(nameof(Operation.CheckContact));
        if (cause is null)
        {
            return new NandContactException(context);
        }

        return new NandContactException(context, $"{cause} Check the clip, the wiring and the supply, then initialize the chip again.");
    }

    /// <summary>Names the operation under way, or else this call.</summary>
    internal NandContext Context(string call = "") => new(Plan.Part.Name, Operation == Operation.None ? call : Plan.For(Operation).Name);

    internal NandContext At(Place page, byte? status = null) => Context() with { Block = page.Block, Page = page.Page, Status = status };

    internal NandContext At(int block, byte? status = null) => Context() with { Block = block, Status = status };

    internal NandContext AtLastAddress(byte? status, string call = "") => Context(call) with
    {
        Block = Addressed?.Block,
        Page = _addressed == AddressEffect.SetsPage ? _previous.Page : null,
        Status = status,
    };

    /// <summary>Whether any of these flags is set.</summary>
    private protected bool Is(ulong flags) => (_state & flags) != 0;

    // The operation under way is the other thread's, so the message names this call.
    private NandSequenceException InUse(string call) => new(
        new NandContext(Plan.Part.Name, call),
        "one-thread",
        "the driver is used from two threads at once, and this call was not made; let the threads take turns, as under a lock.");

    private NandSequenceException Refusal(RuleInfo rule, string call)
    {
        string title = Plan.Part.Source.Length > 0 ? $"{Plan.Part.Source}, " : "";
        string source = rule.Source.Length > 0 ? $" ({title}{rule.Source})" : "";
        return new NandSequenceException(Context(call), rule.Name, $"{rule.Fault}{source}; {rule.Remedy}.");
    }

    private void CheckRules(CallPlan call, Place place)
    {
        if (IsInterrupted)
        {
            throw Refusal("interrupted", "an earlier failure left the chip's state unknown", "call Initialize", call.Name);
        }

        if (Is(call.BarringMarks))
        {
            throw Refusal("mode-in-doubt", "an earlier failure may have left a mode on", "call Initialize", call.Name);
        }

        Place address = call is StepPlan { HasAddress: true } ? place : _previous;
        if (call.Rules.FirstBroken(_state, address, _previous, Plan.Part) is { } rule)
        {
            throw Refusal(rule, call.Name);
        }
    }

    private void MoveAddress(StepPlan step, Place place)
    {
        if (step.AddressEffect == AddressEffect.MovesOn)
        {
            Place next = _previous.Plus(1, Plan.Part);
            if (next.Block < Plan.Part.Blocks)
            {
                _previous = next;
            }

            return;
        }

        _addressed = step.AddressEffect;
        if (step.AddressEffect == AddressEffect.SetsBlock)
        {
            _previous = place;
        }

        if (step.Command.Resets)
        {
            HasTimedOut = false;
        }

        if (step.Erases)
        {
            SectorPrograms.RecordErase(place.Block);
        }
    }
}
