using System.Text;

namespace NandGen.Core.Tests.BadBlocks;

public class BadBlockTableTests
{
    // The checksum is zlib's crc32 of the five lines above it.
    private const string Text = """
        # MX30UF2G18AB
        nandgen-bad-blocks 1
        geometry 2048 64 64 2048
        5 marked
        17 doubtful
        2047 unmarked
        crc32 6f2febe8

        """;

    private static readonly BadBlockTable Table = new(MX30UF2G18AB.Info)
    {
        [2047] = BlockState.Unmarked,
        [5] = BlockState.Marked,
        [17] = BlockState.Doubtful,
    };

    [Theory]
    [MemberData(nameof(Bench.BothBuses), MemberType = typeof(Bench))]
    public void Scan_TellsMarksFromSingleFlips(string part)
    {
        Bench bench = Bench.Of(part);
        bench.Chip.MarkFactoryBad(2047);
        bench.FlipMarker(9);
        bench.FlipMarker(11, bit: 0);
        bench.FlipMarker(11, bit: 7);
        BlockProgress last = default;

        BadBlockTable table = BadBlockTable.Scan(bench.Flash, new Watcher(progress => last = progress));

        Assert.Equal([(9, BlockState.Doubtful), (11, BlockState.Marked), (2047, BlockState.Marked)], States(table));
        Assert.Equal((32L << 20, 32L << 20, BlockState.Marked), (last.DoneBytes, last.TotalBytes, last.Latest.State));
    }

    // https://github.com/bbogush/nand_programmer/commit/070ccb424e0c
    [Theory]
    [InlineData(Bench.Parallel, new[] { 3 })]
    [InlineData(Bench.Spi, new int[0])]
    public void Scan_IgnoresData_AndReadsTheSecondPageWhereThePartMarksIt(string part, int[] expected)
    {
        Bench bench = Bench.Of(part);
        bench.Range().Write(new byte[2 * Bench.BlockBytes]);
        bench.Flash.ProgramPageRaw(3, 1, [0x00], Bench.PageBytes);

        Assert.Equal(expected, BadBlockTable.Scan(bench.Flash).BadBlocks);
    }

    [Fact]
    public void Scan_ReadsTheLastPageWhereThePartMarksIt()
    {
        var bench = new Bench(LastPageMarkedFlash.Part);
        bench.Flash.ProgramPageRaw(2, 63, [0x00], Bench.PageBytes);
        bench.Flash.ProgramPageRaw(4, 62, [0x00], Bench.PageBytes);

        Assert.Equal([(2, BlockState.Marked)], States(BadBlockTable.Scan(bench.Flash)));
    }

    [Fact]
    public void Save_WritesTheDocumentedText_InThePlaceOfTheOldFile()
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("chip.bbt", new string('x', 1000));

        Table.Save(path);

        Assert.Equal(Encoding.ASCII.GetBytes(Text), File.ReadAllBytes(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void SaveThatFails_LeavesNoFile()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder.PathOf("taken"));

        Assert.ThrowsAny<SystemException>(() => Table.Save(folder.PathOf("taken")));

        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void FileAsAnEditorLeavesIt_ReadsTheSame()
    {
        using var folder = new TemporaryFolder();
        string edited =
            Text.ToUpperInvariant().Replace("17 D", "\n0x11\t D").Replace("5 MARKED", " 005 MARKED # factory").Replace("\n", " \r\n");
        foreach (Encoding encoding in new[] { Encoding.ASCII, Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(folder.PathOf("chip.bbt"), edited, encoding);
            Assert.Equal(States(Table), States(BadBlockTable.Load(folder.PathOf("chip.bbt"), MX30UF2G18AB.Info)));
        }
    }

    [Theory]
    [InlineData("nandgen-bad-blocks 1", "UBI#", "t(2): this is no bad-block table")]
    [InlineData("blocks 1", "blocks 2", "t(2): the table has format 2")]
    [InlineData("2048 64 64 2048", "2048 64 64 1024", "t(3): the table is for another part")]
    [InlineData("2048 64 64 2048", "2048 64", "t(3): expected 'geometry'")]
    [InlineData("5 marked", "5 good", "t(4): expected a block's number")]
    [InlineData("5 marked", "-5 marked", "t(4): expected a block's number")]
    [InlineData("17 doubtful", "5 doubtful", "t(5): block 5 is listed twice")]
    [InlineData("2047 unmarked", "2048 unmarked", "t(6): there is no block 2048")]
    [InlineData("17 doubtful\n", "", "t(6): the table is damaged")]
    [InlineData("crc32 6f2febe8\n", "", "t(6): the table is cut short")]
    [InlineData("6f2febe8\n", "6f2febe8\n6 marked", "t(8): nothing may follow")]
    public void Fault_IsNamedWithItsLine(string original, string replacement, string expected) =>
        Assert.StartsWith(expected, Assert.Throws<InvalidDataException>(() => Read(Text.Replace(original, replacement))).Message);

    [Fact]
    public void HugeText_IsRefused() =>
        Assert.Contains("larger than 4 MiB", Assert.Throws<InvalidDataException>(() => Read(new string('\n', 5 << 20))).Message);

    [Fact]
    public void NoFlipAndNoCut_GivesAnotherTable()
    {
        IEnumerable<string> flipped = Enumerable.Range(0, 8 * Text.Length)
            .Select(bit => Text[..(bit / 8)] + (char)(Text[bit / 8] ^ (1 << (bit % 8))) + Text[((bit / 8) + 1)..]);
        Assert.All(flipped.Concat(Enumerable.Range(0, Text.Length).Select(length => Text[..length])), text =>
            Assert.True(Record.Exception(() => Assert.Equal(States(Table), States(Read(text)))) is null or InvalidDataException));
    }

    [Fact]
    public void TableOfAnotherGeometry_IsRefusedByARange() =>
        Assert.Throws<ArgumentException>(() => Bench.Of(Bench.Spi).Range(table: Table));

    private static BadBlockTable Read(string text) => BadBlockTable.Read(new StringReader(text), MX30UF2G18AB.Info, "t");

    private static (int, BlockState)[] States(BadBlockTable table) => [.. table.BadBlocks.Select(block => (block, table[block]))];
}
