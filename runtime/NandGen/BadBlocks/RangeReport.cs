namespace NandGen;

/// <summary>What became of one block.</summary>
public enum BlockOutcome
{
    /// <summary>It was scanned, read, written or erased.</summary>
    Done,

    /// <summary>It was bad already, or is kept for Linux's table, and was left alone.</summary>
    Skipped,

    /// <summary>A program or erase failed, and it was retired. What it was to hold went to a later block.</summary>
    Failed,
}

/// <summary>One block's share of a scan, read, write or erase: a cell of a block map.</summary>
/// <param name="Block">The block.</param>
/// <param name="Outcome">What became of it.</param>
/// <param name="State">Its state afterwards.</param>
public sealed record BlockResult(int Block, BlockOutcome Outcome, BlockState State)
{
    /// <summary>The worst that ECC found while the block was read or verified.</summary>
    public EccResult Ecc { get; init; }

    /// <summary>Whether it is a good block that was passed over because it is kept for Linux's bad-block table.</summary>
    public bool IsReserved { get; init; }

    /// <summary>The pages that could not be corrected.</summary>
    public IReadOnlyList<int> UncorrectablePages { get; init; } = [];

    /// <summary>
    /// Whether the spare bytes of a raw write put a zero in the marker, so that a scan now takes this good block for bad.
    /// </summary>
    public bool IsMarkedByImage { get; init; }

    /// <summary>
    /// In a scan: whether the block's mark is more likely data, as on a chip whose controller scrambles or interleaves pages.
    /// </summary>
    public bool LooksUsed { get; init; }

    /// <summary>
    /// In a write: whether the block held data, and was erased only because an earlier block failed and the rest moved on.
    /// </summary>
    public bool IsOverrun { get; init; }

    /// <summary>In a read that verifies: the pages whose two reads differed, and were settled by a third.</summary>
    public IReadOnlyList<int> UnsteadyPages { get; init; } = [];

    /// <summary>In a read that verifies: the most bits in which two reads of one page differed.</summary>
    public int UnsteadyBits { get; init; }

    /// <summary>
    /// In a raw read of a part that hides its parity or always corrects: the pages that its ECC could not correct. They are damaged,
    /// unless their board leaves that ECC off. A restore gives them new parity, which hides the damage.
    /// </summary>
    public IReadOnlyList<int> UnvouchedPages { get; init; } = [];

    /// <summary>
    /// In a write with ECC and spare bytes: the columns that held something besides FFh and parity, and could not be stored.
    /// </summary>
    public IReadOnlyList<int> DroppedColumns { get; init; } = [];
}

/// <summary>How far a long operation has come. It is reported once for each block, on the operation's own thread.</summary>
/// <param name="DoneBytes">The data bytes dealt with.</param>
/// <param name="TotalBytes">The data bytes in all, if that is known.</param>
/// <param name="Latest">The block just dealt with.</param>
public readonly record struct BlockProgress(long DoneBytes, long? TotalBytes, BlockResult Latest);

/// <summary>What a read, write or erase of a <see cref="BlockRange"/> did.</summary>
public sealed class RangeReport
{
    internal RangeReport(long dataBytes, IEnumerable<BlockResult> blocks) => (DataBytes, Blocks) = (dataBytes, [.. blocks.OrderBy(Number)]);

    /// <summary>The data bytes that were read, written or erased, without spare bytes or a last page's padding.</summary>
    public long DataBytes { get; }

    /// <summary>Every block that was met, in rising order.</summary>
    public IReadOnlyList<BlockResult> Blocks { get; }

    /// <summary>The blocks that were bad already.</summary>
    public IReadOnlyList<int> SkippedBlocks => BlocksThatWere(BlockOutcome.Skipped);

    /// <summary>The blocks that failed and were retired.</summary>
    public IReadOnlyList<int> FailedBlocks => BlocksThatWere(BlockOutcome.Failed);

    /// <summary>The pages whose data is wrong in the stream.</summary>
    public IReadOnlyList<(int Block, int Page)> UncorrectablePages =>
        [.. Blocks.SelectMany(result => result.UncorrectablePages.Select(page => (result.Block, page)))];

    /// <summary>The most flips that were corrected in any step.</summary>
    public int BitFlips => Blocks.Select(result => result.Ecc.BitFlips).DefaultIfEmpty().Max();

    private static int Number(BlockResult result) => result.Block;

    private int[] BlocksThatWere(BlockOutcome outcome) =>
        [.. Blocks.Where(result => result.Outcome == outcome && !result.IsReserved).Select(Number)];
}
