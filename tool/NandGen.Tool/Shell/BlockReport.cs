namespace NandGen.Tool.Shell;

/// <summary>
/// What became of each block, as a map, as lists and as JSON. It keeps only the blocks of which there is something to say.
/// </summary>
internal sealed partial class BlockReport
{
    private const int MapWidth = 64;
    private const int MaxListedLines = 64;
    private const int MaxPlausibleSkips = 4;

    private static readonly (char Sign, string Meaning, ConsoleColor Colour)[] Legend =
    [
        ('.', "good", ConsoleColor.DarkGreen),
        ('c', "corrected", ConsoleColor.Cyan),
        ('w', "worn", ConsoleColor.Yellow),
        ('?', "doubtful", ConsoleColor.Yellow),
        ('B', "bad", ConsoleColor.Magenta),
        ('F', "failed", ConsoleColor.Red),
        ('U', "uncorrectable", ConsoleColor.Red),
    ];

    private readonly SortedDictionary<int, BlockResult> _notable = [];
    private int _first = int.MaxValue;

    /// <summary>The highest block so far, or -1.</summary>
    public int LastBlock { get; private set; } = -1;

    public int? LastFinishedBlock { get; private set; }

    public int[] BlocksThatLookUsed => Where(block => block.LooksUsed);

    public int UnsteadyPages => _notable.Values.Sum(block => block.UnsteadyPages.Count);

    public int MostUnsteadyBits => _notable.Values.Select(block => block.UnsteadyBits).DefaultIfEmpty().Max();

    public int UncorrectableCount => _notable.Values.Sum(block => block.UncorrectablePages.Count);

    public int[] BadBlocks => Where(block => block.State != BlockState.Good && block.Outcome != BlockOutcome.Failed);

    /// <summary>
    /// Whether so many blocks were left out as bad that the markers are more likely data, and the output is not to be trusted.
    /// </summary>
    public bool HasSkippedMost =>
        Where(block => block.Outcome == BlockOutcome.Skipped).Length > Math.Max(MaxPlausibleSkips, (LastBlock - _first + 1) / 2);

    private int[] FailedBlocks => Where(block => block.Outcome == BlockOutcome.Failed);

    private int[] DoubtfulBlocks => Where(block => block.State == BlockState.Doubtful);

    private int[] CorrectedBlocks => Where(block => block.Ecc.BitFlips > 0);

    private int MostFlips => _notable.Values.Select(block => block.Ecc.BitFlips).DefaultIfEmpty().Max();

    public void Add(BlockResult block)
    {
        _first = Math.Min(_first, block.Block);
        LastBlock = Math.Max(LastBlock, block.Block);
        LastFinishedBlock = block.Outcome == BlockOutcome.Done ? block.Block : LastFinishedBlock;
        if (SignOf(block) != '.' || block.IsMarkedByImage || block.IsOverrun
            || block.UnsteadyPages.Count + block.UnvouchedPages.Count + block.DroppedColumns.Count > 0)
        {
            _notable[block.Block] = block;
        }
    }

    public void WarnOfSurprises(Terminal terminal)
    {
        Warn(DoubtfulBlocks, "the marker has a single zero bit. That counts as bad, but may be a flip in a block that holds data. "
            + "A table made earlier (--bad-blocks) settles it.");
        Warn(FailedBlocks, "failed, and will not be used again.");
        Warn(Where(block => block.IsMarkedByImage), "the image has zeros in the bad-block marker, so a scan now finds a good block bad.");
        Warn(
            Where(block => block.IsOverrun), "held other data, and was overwritten because a block before it failed and the rest moved on. "
            + "If that data was wanted, write it again, after this.");
        Warn(Where(block => block.UnvouchedPages.Count > 0 && block.State == BlockState.Good), "the chip's ECC cannot correct some pages, "
            + "so they are saved as they read. Unless the board uses an ECC of its own, they are damaged, and a restore would hide that.");
        int[] dropped = [.. _notable.Values.SelectMany(block => block.DroppedColumns).Distinct().Order()];
        Warn(Where(
            block => block.DroppedColumns.Count > 0), $"columns {Numbers.Runs(dropped)} cannot be stored with ECC. --raw stores them.");
        if (HasSkippedMost)
        {
            terminal.Warn(
                "Most blocks look bad, and were passed over. The board may keep data where the markers are; --bb dumpbad reads them.");
        }

        void Warn(int[] blocks, string what)
        {
            if (blocks.Length > 0)
            {
                terminal.Warn($"{(blocks.Length == 1 ? "Block" : "Blocks")} {Numbers.Runs(blocks)}: {what}");
            }
        }
    }

    public JsonObject ToJson()
    {
        LostPages[] lost = [.. Unreadable().Select(block => new LostPages(block.Block, block.UncorrectablePages))];
        return Json.Section(new Lists(BadBlocks, DoubtfulBlocks, FailedBlocks, CorrectedBlocks, MostFlips, lost), BlockJson.Default);
    }

    public void Print(Terminal terminal)
    {
        PrintMap(terminal);
        terminal.Facts(
            ("Bad blocks", Numbers.Runs(BadBlocks)),
            ("Failed blocks", Numbers.Runs(FailedBlocks)),
            ("Corrected", MostFlips == 0
                ? null
                : $"{Numbers.Counted(CorrectedBlocks.Length, "block")}, at most {Numbers.Counted(MostFlips, "flip")} in an ECC sector"),
            ("Uncorrectable", UncorrectableCount == 0 ? null : $"{Numbers.Counted(UncorrectableCount, "page")}, passed on as read"));
        PrintSome(terminal, [.. Unreadable()], block => terminal.Line(
            $"  block {block.Block}, {(block.UncorrectablePages.Count == 1 ? "page" : "pages")} {Numbers.Runs(block.UncorrectablePages)}"
            + (block.State == BlockState.Good ? "" : " (a bad block)")));
    }

    private static char SignOf(BlockResult block) => block switch
    {
        { Outcome: BlockOutcome.Failed } => 'F',
        { State: BlockState.Doubtful } => '?',
        { State: not BlockState.Good } => 'B',
        { UncorrectablePages.Count: > 0 } => 'U',
        { Ecc.ShouldRewrite: true } => 'w',
        { Ecc.BitFlips: > 0 } => 'c',
        _ => '.',
    };

    private static ConsoleColor? ColourOf(char sign) =>
        Legend.Where(entry => entry.Sign == sign).Select(entry => (ConsoleColor?)entry.Colour).FirstOrDefault();

    private static void PrintSome<T>(Terminal terminal, T[] items, Action<T> print)
    {
        Array.ForEach(items[..Math.Min(items.Length, MaxListedLines)], print);
        if (items.Length > MaxListedLines)
        {
            terminal.Line($"  and {Numbers.Counted(items.Length - MaxListedLines, "more line")}; --json gives everything");
        }
    }

    // Rows in which every block is good are left out.
    private void PrintMap(Terminal terminal)
    {
        int[] rows = [.. _notable.Keys.Select(block => block / MapWidth * MapWidth).Distinct()];
        PrintSome(terminal, rows, row =>
            terminal.Line($"{row,7}  {string.Concat(Enumerable.Range(row, MapWidth).Select(SignAt))}".TrimEnd(), ColourOf));
        if (rows.Length > 0)
        {
            HashSet<char> used = ['.', .. _notable.Values.Select(SignOf)];
            IEnumerable<string> keys = Legend.Where(entry => used.Contains(entry.Sign)).Select(entry => $"{entry.Sign} {entry.Meaning}");
            terminal.Line($"{"",9}{string.Join("   ", keys)}");
        }

        char SignAt(int block) =>
            block < _first || block > LastBlock ? ' ' : _notable.TryGetValue(block, out BlockResult? result) ? SignOf(result) : '.';
    }

    private IEnumerable<BlockResult> Unreadable() => _notable.Values.Where(block => block.UncorrectablePages.Count > 0);

    private int[] Where(Func<BlockResult, bool> test) => [.. _notable.Values.Where(test).Select(block => block.Block)];

    private sealed record LostPages(int Block, IReadOnlyList<int> Pages);

    private sealed record Lists(
        int[] BadBlocks, int[] DoubtfulBlocks, int[] FailedBlocks, int[] CorrectedBlocks, int MaxBitFlips, LostPages[] Uncorrectable);

    [JsonSerializable(typeof(Lists))]
    private sealed partial class BlockJson : JsonSerializerContext;
}
