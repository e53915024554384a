using static System.FormattableString;

namespace NandGen;

/// <summary>
/// Blocks that have failed in a row and are not marked yet. A mark can spoil the pages beside it under on-die ECC, so it waits until
/// they have moved; and it cannot be undone, so it waits until it is clear that not every block fails.
/// </summary>
internal sealed class FailedBlocks(RangeWalk walk)
{
    private readonly List<int> _blocks = [];

    public void Add(int block, NandException failure)
    {
        Contact.ThrowIfLost(walk.Pages, failure);
        _blocks.Add(block);
        if (_blocks.Count >= walk.Range.MaxFailuresInARow)
        {
            string cause =
                Invariant($"{_blocks.Count} blocks in a row failed, from block {_blocks[0]} on, so none of them was marked bad.");
            _blocks.Clear();
            throw new NandException(walk.At(block), $"{cause} Check the supply, the wiring and the part's name.", failure);
        }
    }

    /// <summary>Leaves a block unmarked because it still holds the only copy of some pages.</summary>
    public void Spare(int block) => _blocks.Remove(block);

    /// <summary>Marks the blocks, last first: if power fails between, a reader still finds the earlier pages in the first.</summary>
    public void Retire()
    {
        int[] blocks = [.. _blocks.OrderDescending()];
        _blocks.Clear();
        NandProgramException? unmarked = null;
        foreach (int block in blocks)
        {
            // A mark that power cuts short may spoil the page and still not read as a mark, so the table must know first.
            walk.States.Set(block, BlockState.Unmarked);
            BlockState state = BlockState.Marked;
            try
            {
                walk.Pages.MarkBadBlock(block);
            }
            catch (NandProgramException)
            {
                Contact.Require(walk.Pages);
                state = BlockState.Unmarked;
                unmarked = new NandProgramException(
                    walk.At(block), "the block failed and takes no bad-block mark, so a read would not skip it. Use a bad-block table.");
            }

            walk.States.Set(block, state);
            walk.Record(new BlockResult(block, BlockOutcome.Failed, state));
        }

        if (unmarked is not null && !walk.States.HasTable)
        {
            throw unmarked;
        }
    }
}
