using System.Collections.Concurrent;
using NandGen.Ecc;
using NandGen.Simulation;

namespace NandGen.Dumps.Tests.Images;

/// <summary>A simulated chip of 64 short blocks with its driver, which a test can also look into page by page.</summary>
internal sealed class SmallChip
{
    /// <summary>A parallel chip whose ECC is the host's.</summary>
    public const string Host = "HOST";

    /// <summary>An SPI chip whose own parity lies in the spare.</summary>
    public const string OnDie = "ON-DIE";

    public const int PageBytes = 2048;
    public const int PagesPerBlock = 8;
    public const int BlockBytes = PagesPerBlock * PageBytes;
    public const int Blocks = 64;

    private static readonly NandCatalogue Catalogue = NandCatalogue.BuiltIn.With(
        """
        format: 1
        name: HOST
        extends: onfi-1.0
        id: 7F F1
        ecc: { strength: 4, step: 512 }
        geometry: { page: 2048, spare: 64, pagesPerBlock: 8, blocks: 64 }
        ---
        format: 1
        name: ON-DIE
        extends: MT29F2G01ABAGD
        geometry: { pagesPerBlock: 8 }
        """,
        "small.nand.yaml");

    private static readonly ConcurrentDictionary<string, CataloguePart> Parts = [];

    private readonly int[] _bad;

    /// <param name="part">The part.</param>
    /// <param name="bad">Its bad blocks.</param>
    /// <param name="layout">The family of the layout that its driver uses, if not the part's own.</param>
    public SmallChip(string part, int[] bad, string? layout = null)
    {
        CataloguePart found = Parts.GetOrAdd($"{part} {layout}", _ => layout is null
            ? Catalogue.FindPart(part)
            : Catalogue.FindPart(part).With(new BoardEcc { Named = LayoutCatalogue.BuiltIn.Choose(layout) }));
        _bad = bad;
        Simulator = NandSimulator.Create(found.Info);
        Array.ForEach(bad, Simulator.MarkFactoryBad);
        Driver = Simulator is ISpiNandBus spi ? found.Open(spi) : found.Open((IParallelNandBus)Simulator);
        Driver.Initialize();
        Driver.UnlockAll();
    }

    public NandSimulator Simulator { get; }

    public INandChip Driver { get; }

    public BlockRange Range => new(Driver);

    public bool IsUntouched => Simulator.EraseCount + Simulator.ProgramCount == 0;

    public static byte[] Blank(int count) => [.. Enumerable.Repeat((byte)0xFF, count)];

    public static byte[] RandomBytes(Random random, int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    public int[] GoodBlocks(int first, int count) => [.. Enumerable.Range(first, count).Except(_bad)];

    /// <summary>Programs whole blocks of data into the good blocks from one on, as a board would. Blank pages stay erased.</summary>
    public void Put(int first, byte[] data)
    {
        foreach ((byte[] pages, int block) in data.Chunk(BlockBytes).Zip(GoodBlocks(first, Blocks - first)))
        {
            foreach ((int page, byte[] bytes) in pages.Chunk(PageBytes).Index().Where(page => page.Item.Any(value => value != 0xFF)))
            {
                Driver.ProgramPage(block, page, bytes);
            }
        }
    }

    /// <summary>The data of some blocks through a board's host ECC, or without one through the driver's.</summary>
    public byte[] Get(IEnumerable<int> blocks, PageLayout? layout = null)
    {
        PageCodec? codec = layout is { HasHostCode: true } ? new PageCodec(layout) : null;
        List<byte> data = [];
        byte[] bytes = new byte[PageBytes];
        foreach (int block in blocks)
        {
            for (int page = 0; page < PagesPerBlock; page++)
            {
                EccResult result = codec?.Decode((block * PagesPerBlock) + page, Simulator.PeekPage(block, page), bytes)
                    ?? Driver.ReadPage(block, page, bytes);
                Assert.False(result.IsUncorrectable, $"Page {page} of block {block} cannot be corrected.");
                data.AddRange(bytes);
            }
        }

        return [.. data];
    }

    /// <summary>The raw pages of some blocks, as a reader gives them.</summary>
    public byte[] Dump(IEnumerable<int> blocks) =>
        [.. blocks.SelectMany(block => Enumerable.Range(0, PagesPerBlock).SelectMany(page => Simulator.PeekPage(block, page)))];
}
