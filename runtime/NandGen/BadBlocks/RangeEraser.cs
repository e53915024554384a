namespace NandGen;

/// <summary>Carries out <see cref="BlockRange.Erase"/>.</summary>
internal static class RangeEraser
{
    public static RangeReport Erase(RangeWalk walk, bool includeBadBlocks)
    {
        walk.TotalBytes = walk.Reserve((walk.Range.FirstBlock, 0), wantedBytes: null, IsToBeErased);
        var failed = new FailedBlocks(walk);
        try
        {
            for (int block = walk.Range.FirstBlock; block < walk.EndBlock; block++)
            {
                walk.ThrowIfCancelled();
                if (!IsToBeErased(block))
                {
                    walk.RecordSkipped(block);
                }
                else if (TryErase(walk, block, failed))
                {
                    Contact.Require(walk.Chip.AsPageDevice());
                    walk.SetState(block, BlockState.Good);
                    failed.Retire();
                    walk.Record(new BlockResult(block, BlockOutcome.Done, BlockState.Good), walk.BlockBytes);
                }
            }
        }
        catch (Exception stop) when (stop is OperationCanceledException or NandProtectedException)
        {
            failed.Retire();
            throw;
        }

        failed.Retire();
        return walk.Finish();

        bool IsToBeErased(int block) => includeBadBlocks || walk.StateBeforeChange(block) == BlockState.Good;
    }

    private static bool TryErase(RangeWalk walk, int block, FailedBlocks failed)
    {
        try
        {
            // The markers have been weighed already, and a table may have overruled them.
            walk.Chip.EraseBlock(block, force: true);
            return true;
        }
        catch (NandEraseException failure)
        {
            failed.Add(block, failure);
            return false;
        }
    }
}
