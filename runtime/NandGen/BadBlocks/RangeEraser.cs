namespace NandGen;

/// <summary>Carries out <see cref="BlockRange.Erase"/>, and erases what a write leaves of its range.</summary>
internal sealed class RangeEraser(RangeWalk walk, CleanMarker? cleanMarker = null)
{
    private readonly FailedBlocks _failed = new(walk);

    public RangeReport EraseAll()
    {
        walk.RequireChangeable();
        walk.TotalBytes = walk.Reserve(new RangePlace(walk.Range.FirstBlock, 0), wantedBytes: null, walk.States.IsUsable);
        EraseFrom(walk.Range.FirstBlock, walk.Info.BlockBytes);
        return walk.Finish();
    }

    /// <summary>Erases to the range's end. Each block adds so many bytes to the report.</summary>
    public void EraseFrom(int firstBlock, long countedBytes)
    {
        try
        {
            for (int block = firstBlock; block < walk.Range.EndBlock; block++)
            {
                walk.ThrowIfCancelled();
                if (!walk.States.IsUsable(block))
                {
                    walk.Record(walk.PassOver(block));
                }
                else if (TryErase(block))
                {
                    Contact.Require(walk.Pages);
                    walk.States.Set(block, BlockState.Good);
                    _failed.Retire();
                    walk.Record(new BlockResult(block, BlockOutcome.Done, BlockState.Good), countedBytes);
                }
            }
        }
        catch (Exception stop) when (stop is OperationCanceledException or NandProtectedException)
        {
            _failed.Retire();
            throw;
        }

        _failed.Retire();
    }

    private bool TryErase(int block)
    {
        try
        {
            // The markers have been weighed already, and a table may have overruled them.
            walk.Pages.EraseDespiteMark(block);
            cleanMarker?.Program(block);
            return true;
        }
        catch (NandException failure) when (failure is NandEraseException or NandProgramException)
        {
            _failed.Add(block, failure);
            return false;
        }
    }
}
