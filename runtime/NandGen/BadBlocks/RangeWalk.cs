using static System.FormattableString;

namespace NandGen;

/// <summary>One operation's way through a range: what it knows of the blocks, what it has done, and whom it tells.</summary>
internal sealed class RangeWalk(BlockRange range, string operation, IProgress<BlockProgress>? progress, CancellationToken cancellation)
{
    private readonly Dictionary<int, BlockState> _markers = [];
    private readonly List<BlockResult> _results = [];
    private long _doneBytes;

    public BlockRange Range => range;

    public INandChip Chip => range.Chip;

    public ChipInfo Info => range.Chip.Info;

    public int EndBlock => range.FirstBlock + range.BlockCount;

    public long BlockBytes => (long)Info.PagesPerBlock * Info.PageBytes;

    public long? TotalBytes { get; set; }

    /// <summary>Whether a marker that shows no mark is read again, as it must be before an erase or in a read that verifies.</summary>
    public bool LooksTwice { get; init; } = true;

    /// <summary>Whether a marked block that seems to be in use stops the operation.</summary>
    public bool DoubtsMarks { get; init; }

    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    public NandContext At(int? block = null, int? page = null) => new(Info.Name, operation, block, page);

    public BlockState StateOf(int block) => range.Table?[block] ?? MarkersOf(block);

    /// <summary>
    /// The state of a block that is about to be changed. A table overrules one flipped marker bit, but not a whole mark: that was made
    /// after the table was, and an erase would destroy it.
    /// </summary>
    public BlockState StateBeforeChange(int block)
    {
        if (range.Table?[block] == BlockState.Good && MarkersOf(block) == BlockState.Marked)
        {
            range.Table[block] = BlockState.Marked;
        }

        return StateOf(block);
    }

    public void SetState(int block, BlockState state)
    {
        _markers[block] = state;
        range.Table?[block] = state;
    }

    /// <summary>Checks the options' offset and length, and finds the page that the offset names.</summary>
    public (int Block, int Page) FindStart(RangeOptions options)
    {
        if (options.Offset < 0 || options.Offset % Info.PageBytes != 0 || options.Offset > range.BlockCount * BlockBytes)
        {
            string limit =
                Invariant($"a multiple of the page size, {Info.PageBytes}, within the range's {range.BlockCount * BlockBytes} bytes");
            throw new ArgumentException(Invariant($"The offset, {options.Offset}, must be {limit}."), nameof(options));
        }

        if (options.Length < 0)
        {
            throw new ArgumentException(Invariant($"The length, {options.Length}, is negative."), nameof(options));
        }

        int block = range.FirstBlock;
        for (long toPass = options.Offset / BlockBytes; toPass > 0; block++)
        {
            ThrowIfCancelled();
            if (block == EndBlock)
            {
                throw new NandOutOfBlocksException(At(), Invariant($"the range's good blocks end before the offset, {options.Offset}."));
            }

            toPass -= options.OffsetSkipsBadBlocks && StateOf(block) != BlockState.Good ? 0 : 1;
        }

        return (block, (int)(options.Offset % BlockBytes / Info.PageBytes));
    }

    /// <summary>The data bytes that are wanted, or without a wish all there are, from a page on in the blocks that count.</summary>
    public long Reserve((int Block, int Page) start, long? wantedBytes, Func<int, bool> counts)
    {
        long bytes = -(long)start.Page * Info.PageBytes;
        for (int block = start.Block; block < EndBlock && bytes < (wantedBytes ?? long.MaxValue); block++)
        {
            ThrowIfCancelled();
            bytes += counts(block) ? BlockBytes : 0;
        }

        bytes = Math.Max(bytes, 0);
        return bytes < wantedBytes
            ? throw new NandOutOfBlocksException(
                At(), Invariant($"{wantedBytes} bytes do not fit: from block {start.Block} on, the range has room for {bytes}."))
            : wantedBytes ?? bytes;
    }

    public void Record(BlockResult result, long dataBytes = 0)
    {
        _results.Add(result);
        _doneBytes += dataBytes;
        progress?.Report(new BlockProgress(_doneBytes, TotalBytes, result));
    }

    public void RecordSkipped(int block, long dataBytes = 0) =>
        Record(new BlockResult(block, BlockOutcome.Skipped, StateOf(block)), dataBytes);

    public RangeReport Finish() => new(_doneBytes, _results);

    private BlockState MarkersOf(int block)
    {
        if (!_markers.TryGetValue(block, out BlockState state))
        {
            state = Marks.Read(Chip.AsPageDevice(), block, LooksTwice);
            if (state != BlockState.Good && DoubtsMarks && range.Table is null && Marks.AreData(Chip.AsPageDevice(), block))
            {
                throw new NandFalseMarkException(At(block));
            }

            _markers[block] = state;
        }

        return state;
    }
}
