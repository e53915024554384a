using NandGen.Driving.Plans;

namespace NandGen.Driving.Access;

/// <summary>Where things stand after a page has been handed to the chip.</summary>
internal enum QueueState
{
    /// <summary>The array is still programming it, and the page before it is stored.</summary>
    Queued,

    /// <summary>The page before it failed. The array is idle.</summary>
    PreviousFailed,

    /// <summary>The array is idle, and the status is this page's.</summary>
    Finished,
}

/// <summary>Hands pages to a parallel chip one after another, by cache program where the part has it.</summary>
internal sealed class ProgramQueue(ParallelArray array)
{
    private readonly ParallelSteps _steps = array.Steps;
    private readonly StatusBits _bits = array.Steps.Plan.Status;
    private readonly long _programNanoseconds = array.Steps.Plan.BusyNanoseconds("tPROG");

    public bool IsCached { get; } = HasCacheProgram(array.Steps.Plan);

    public void Load(Place page, ReadOnlySpan<byte> data)
    {
        array.Coder.Encode(page, data);
        _steps.BeginProgram(page, 0);
        array.WriteEncoded(array.Coder.AllSectors);
    }

    public QueueState Confirm(bool isFirst, bool isLast, out byte status)
    {
        if (isLast || !IsCached)
        {
            _steps.ConfirmProgram();
        }
        else
        {
            _steps.ConfirmCacheProgram();
        }

        status = array.FinishWrite();
        if (!IsCached)
        {
            return QueueState.Finished;
        }

        bool isRefused = _bits.IsWriteProtected.In(status);
        if (!isFirst && !isRefused && _bits.PreviousFailed.In(status))
        {
            WaitForArray();
            return QueueState.PreviousFailed;
        }

        if (_bits.IsArrayReady.In(status))
        {
            return QueueState.Finished;
        }

        if (!isLast && !isRefused)
        {
            return QueueState.Queued;
        }

        status = WaitForArray();
        return QueueState.Finished;
    }

    private static bool HasCacheProgram(DriverPlan plan) =>
        plan.Has(CommandNames.ConfirmCacheProgram) && plan.Status.PreviousFailed.Exists && plan.Status.IsArrayReady.Exists;

    // R/B# shows only that the cache is free, so this must poll.
    private byte WaitForArray() => _steps.PollUntil(_bits.IsArrayReady, _programNanoseconds);
}
