using NandGen.Driving.Access;

namespace NandGen.Driving.Operations;

/// <summary>A parallel part's cache read and cache program, for consecutive pages of one block.</summary>
internal sealed class CachedRuns(ParallelArray array, PageReads reads, WriteResults results)
{
    private readonly ParallelSteps _steps = array.Steps;
    private readonly ChipInfo _part = array.Steps.Plan.Part;
    private readonly ProgramQueue _queue = new(array);

    public bool CanRead { get; } = array.Coder.CorrectsInSoftware
        && array.Steps.Plan.Has(CommandNames.StartCacheReadNext)
        && array.Steps.Plan.Has(CommandNames.StartCacheReadEnd);

    public bool CanProgram => _queue.IsCached && !array.Coder.CorrectsOnDie;

    public EccResult Read(Place first, Span<byte> data)
    {
        array.PrepareCorrected(first.Block);
        _steps.StartRead(first, 0);
        _steps.WaitReady();

        var worst = new EccResult { IsErased = true };
        int pages = data.Length / _part.PageBytes;
        for (int index = 0; index < pages; index++)
        {
            Place page = first.Plus(index, _part);
            Span<byte> rest = data[(index * _part.PageBytes)..];
            bool isLast = index == pages - 1;
            MoveToCache(isLast);
            _steps.ReadData(array.RawPage);
            EccResult result = array.Coder.Decode(page, onDie: default, rest[.._part.PageBytes]);
            if (result.IsUncorrectable)
            {
                if (!isLast)
                {
                    MoveToCache(isLast: true);
                }

                return worst.Combine(ReadRestWithRetry(page, rest));
            }

            worst = worst.Combine(result);
        }

        return worst;
    }

    public void Program(Place first, ReadOnlySpan<byte> data)
    {
        array.PrepareCorrected(first.Block);
        int pages = data.Length / _part.PageBytes;
        for (int index = 0; index < pages; index++)
        {
            Place page = first.Plus(index, _part);
            _queue.Load(page, data.Slice(index * _part.PageBytes, _part.PageBytes));
            QueueState state = _queue.Confirm(isFirst: index == 0, isLast: index == pages - 1, out byte status);
            if (state == QueueState.PreviousFailed)
            {
                throw new NandProgramException(_steps.Guard.At(page with { Page = page.Page - 1 }, status));
            }

            if (state == QueueState.Finished)
            {
                results.CheckProgram(status, page);
            }
        }
    }

    /// <summary>Makes the fetched page ready for output. Unless it is the last, the chip starts to fetch the next.</summary>
    private void MoveToCache(bool isLast)
    {
        if (isLast)
        {
            _steps.StartCacheReadEnd();
        }
        else
        {
            _steps.StartCacheReadNext();
        }

        _steps.WaitReady();
    }

    // The read level cannot change within a cache read, so the failed page and those after it are read one by one.
    private EccResult ReadRestWithRetry(Place failed, Span<byte> data)
    {
        if (!reads.Retries)
        {
            throw new NandUncorrectableException(_steps.Guard.At(failed));
        }

        var worst = new EccResult { IsErased = true };
        for (int index = 0; index < data.Length / _part.PageBytes; index++)
        {
            Span<byte> pageData = data.Slice(index * _part.PageBytes, _part.PageBytes);
            worst = worst.Combine(reads.ReadPage(failed.Plus(index, _part), pageData, default));
        }

        return worst;
    }
}
