using static System.FormattableString;

namespace NandGen;

/// <summary>A page of a range, by its block's number on the device.</summary>
internal readonly record struct RangePlace(int Block, int Page);

/// <summary>One operation's way through a range: where it begins, what it has done, and whom it tells.</summary>
internal sealed class RangeWalk(BlockStates states, IProgress<BlockProgress>? progress, CancellationToken cancellation)
{
    private readonly List<BlockResult> _results = [];
    private long _doneBytes;

    public BlockStates States => states;

    public BlockRange Range => states.Range;

    public IPageDevice Pages => Range.Pages;

    public PageDeviceInfo Info { get; } = states.Range.Pages.Device;

    public long? TotalBytes { get; set; }

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public NandContext At(int? block = null, int? page = null) => Info.At(states.Operation, block, page);

    /// <summary>Refuses a write or erase that the device cannot take.</summary>
    public void RequireChangeable()
    {
        if (Info.IsReadOnly)
        {
            throw new NandProtectedException(At(), "the device is read-only.");
        }

        if (states.IgnoresMarks && Pages.Find<IMarkedBlocks>() is null)
        {
            throw new NotSupportedException($"{Info.Name} keeps its own list of bad blocks, so they cannot be erased or written.");
        }
    }

    /// <summary>Checks the options' offset and length, and finds the page that the offset names.</summary>
    public RangePlace FindStart(RangeOptions options)
    {
        long rangeBytes = Range.BlockCount * Info.BlockBytes;
        if (options.Offset < 0 || options.Offset % Info.PageBytes != 0 || options.Offset > rangeBytes)
        {
            string limit = Invariant($"a multiple of the page size, {Info.PageBytes}, within the range's {rangeBytes} bytes");
            throw new ArgumentException(Invariant($"The offset, {options.Offset}, must be {limit}."), nameof(options));
        }

        if (options.Length < 0)
        {
            throw new ArgumentException(Invariant($"The length, {options.Length}, is negative."), nameof(options));
        }

        int block = Range.FirstBlock;
        for (long toPass = options.Offset / Info.BlockBytes; toPass > 0; block++)
        {
            ThrowIfCancelled();
            if (block == Range.EndBlock)
            {
                throw new NandOutOfBlocksException(At(), Invariant($"the range's good blocks end before the offset, {options.Offset}."));
            }

            if (!options.OffsetSkipsBadBlocks || (!states.IsReserved(block) && states.Of(block) == BlockState.Good))
            {
                toPass--;
            }
        }

        return new RangePlace(block, (int)(options.Offset % Info.BlockBytes / Info.PageBytes));
    }

    /// <summary>The data bytes that are wanted, or without a wish all there are, from a page on in the blocks that count.</summary>
    public long Reserve(RangePlace start, long? wantedBytes, Func<int, bool> counts)
    {
        long bytes = -(long)start.Page * Info.PageBytes;
        for (int block = start.Block; block < Range.EndBlock && bytes < (wantedBytes ?? long.MaxValue); block++)
        {
            ThrowIfCancelled();
            if (counts(block))
            {
                bytes += Info.BlockBytes;
            }
        }

        bytes = Math.Max(bytes, 0);
        if (bytes < wantedBytes)
        {
            int first = Info.FirstBlock + start.Block;
            throw new NandOutOfBlocksException(
                At(), Invariant($"{wantedBytes} bytes do not fit: from block {first} on, the range has room for {bytes}."));
        }

        return wantedBytes ?? bytes;
    }

    public void Record(BlockResult result, long dataBytes = 0)
    {
        _results.Add(result);
        _doneBytes += dataBytes;
        progress?.Report(new BlockProgress(_doneBytes, TotalBytes, result));
    }

    /// <summary>The result for a block that is left alone.</summary>
    public BlockResult PassOver(int block)
    {
        states.NotePassedOver(block);
        BlockState state = states.Of(block);
        return new BlockResult(block, BlockOutcome.Skipped, state) { IsReserved = state == BlockState.Good && states.IsReserved(block) };
    }

    public RangeReport Finish()
    {
        if (states.MissingFromLinux.Count > 0)
        {
            throw new NandException(
                At(states.MissingFromLinux.Min),
                "the block is bad, but Linux's bad-block table cannot be updated in this page layout, so the board would take it for "
                + "good. Do this again with the board's layout.");
        }

        return new RangeReport(_doneBytes, _results);
    }
}
