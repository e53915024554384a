using NandGen.Description;

namespace NandGen.Simulation;

internal enum Activity
{
    None,
    Read,
    ParameterRead,
    Program,
    Erase,
    Reset,
    Other,
}

/// <summary>
/// When a chip is ready, and apart from that when the host can be sure of it: once it has seen ready, or waited the datasheet's maximum.
/// In a cache operation the array works on after the interface is ready again.
/// </summary>
internal sealed class BusyPeriod(Chip chip)
{
    // No chip is so many times faster than the usual time that stands in for its own.
    private const int MostSpeedUp = 10;

    private BusyTime _time;
    private long _mayBeReadyAt;
    private long _sureAt;
    private long _arraySureAt;
    private long _backgroundMax;

    public long ReadyAt { get; private set; }

    public long ArrayReadyAt { get; private set; }

    /// <summary>What the latest period is, or was, for.</summary>
    public Activity Activity { get; private set; }

    public bool IsReady => chip.Now >= ReadyAt;

    public bool IsArrayReady => chip.Now >= ArrayReadyAt;

    public bool IsSurelyReady => IsReady && chip.Now >= _sureAt;

    public bool IsArraySurelyReady => IsArrayReady && chip.Now >= _arraySureAt;

    /// <summary>The guessed time that alone says the chip is busy. A host that has hardly waited is wrong whatever the true time.</summary>
    public FactInfo? Doubt => chip.Now >= _mayBeReadyAt && ReadyAt < Picoseconds.Never ? _time.Doubt : null;

    /// <summary>Why the host may not yet use the chip, to end a sentence.</summary>
    public string Reason => IsReady
        ? "the chip may be busy: the host has neither seen it ready nor waited the datasheet's maximum."
        : "the chip is busy.";

    /// <summary>Work that begins once the array is free.</summary>
    public void Start(Activity activity, BusyTime time) =>
        Set(activity, time, Math.Max(chip.Now, ArrayReadyAt) + time.Actual, Math.Max(chip.Now, _arraySureAt) + time.Max, default);

    /// <summary>A hand-over between cache and array, whose time includes the wait for the array, and then work in the background.</summary>
    public void StartCached(Activity activity, BusyTime time, BusyTime background) =>
        Set(activity, time, Math.Max(chip.Now + time.Actual, ArrayReadyAt), Math.Max(chip.Now + time.Max, _arraySureAt), background);

    /// <summary>A short period that leaves the array alone, as between the halves of a two-plane write.</summary>
    public void Pause(BusyTime time)
    {
        Activity = IsArrayReady ? Activity.Other : Activity;
        NoteBusy(time);
        (ReadyAt, _sureAt) = (chip.Faults.TakeHang() ? Picoseconds.Never : chip.Now + time.Actual, chip.Now + time.Max);
        (ArrayReadyAt, _arraySureAt) = (Math.Max(ArrayReadyAt, ReadyAt), Math.Max(_arraySureAt, _sureAt));
    }

    public void Reset()
    {
        Activity interrupted = IsArrayReady ? Activity.None : Activity;
        if (interrupted == Activity.Reset && ReadyAt < Picoseconds.Never && chip.Rules.Holds(Rule.ResetDuringReset))
        {
            return;
        }

        (ArrayReadyAt, _arraySureAt) = (0, 0);
        Start(Activity.Reset, chip.Times.Reset(interrupted));
    }

    public void Clear() => (ReadyAt, ArrayReadyAt, _sureAt, _arraySureAt, Activity) = (0, 0, 0, 0, Activity.None);

    public void SeeReady() => (_sureAt, _arraySureAt) = (0, Math.Min(_arraySureAt, chip.Now + _backgroundMax));

    /// <summary>What a status read shows. In a replay the captured answer stands, since that chip kept its own times.</summary>
    public (bool IsReady, bool IsArrayReady) Observe(BitField? readyBit, BitField? arrayBit)
    {
        (bool ready, bool arrayReady) = (IsReady, IsArrayReady);
        if (chip.Replayed is { FirstByte: var captured })
        {
            // Where the trace omits the answer, the read stands for a whole poll.
            ready = captured is null || readyBit.HoldsIn(captured.Value);
            arrayReady = ready && (captured is null || (arrayBit ?? readyBit).HoldsIn(captured.Value));
            chip.PassUntil(arrayReady ? ArrayReadyAt : ready ? ReadyAt : 0);

            // A chip that is seen to outstay its datasheet can no longer be waited out.
            _sureAt = !ready && chip.Now >= _sureAt ? Picoseconds.Never : _sureAt;
        }

        if (ready)
        {
            SeeReady();
            _arraySureAt = arrayReady ? 0 : _arraySureAt;
        }
        else
        {
            NoteBusy(_time);
        }

        return (ready, arrayReady);
    }

    private void NoteBusy(BusyTime time) => (_time, _mayBeReadyAt) = (time, chip.Now + (time.Actual / MostSpeedUp));

    private void Set(Activity activity, BusyTime time, long readyAt, long sureAt, BusyTime background)
    {
        NoteBusy(time);
        (Activity, _sureAt, _backgroundMax) = (activity, sureAt, background.Max);
        ReadyAt = chip.Faults.TakeHang() ? Picoseconds.Never : readyAt;
        (ArrayReadyAt, _arraySureAt) = (ReadyAt + background.Actual, sureAt + background.Max);
    }
}
