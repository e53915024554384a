using System.Text;

namespace NandGen.Tool.Tests;

/// <summary>The commands on chips with Linux's bad-block table. The tables' bytes are those that Linux 6.12 wrote to nandsim.</summary>
public sealed class LinuxTableCommandTests : CommandTest
{
    private const string Parts = """
        format: 1
        name: BCH4
        extends: onfi-1.0
        lacks: [parameter-page]
        id: 20 A2 00 15
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 32 }
        variants:
          - { name: ONE }
          - { name: BCH8, hostEcc: { strength: 8 } }
          - { name: TWO, geometry: { blocks: 64, targets: 2 } }
        """;

    private static readonly Table Bch4Bad5And12 = new("fffbfffe", Behind: "03", ParityAt: 36, "3d654ef27feaef");
    private static readonly Table Bch8Bad5And12 = new("fffbfffe", Behind: "", ParityAt: 12, "55b2b66b00882fc317d6c6b5ad");
    private static readonly Table HammingBad5And12 = new("fffbfffe", Behind: "03", ParityAt: 40, "fff3cf");
    private static readonly Table Bch4Bad20 = new("fffffffffffe", Behind: "02", ParityAt: 36, "142cb5a9316f0f");
    private static readonly Table Bch4Bad2 = new("ef", Behind: "02", ParityAt: 36, "5aed38a60875ef");

    private readonly byte[] _data;

    public LinuxTableCommandTests()
    {
        Folder.Write("parts.nand.yaml", Parts);
        _data = Save("data", RandomBytes(3 * Block));
    }

    [Fact]
    public void ABlockThatFails_ReachesLinuxsTable_BesideTheUsersOwn()
    {
        Save("chip", Bch4Bad5And12.OnBlankChip());
        Run(0, $"scan {On("ONE")} -o ~/table");

        Run(0, $"write ~/data {On("ONE")},fail=1 --blocks 0-20 --bad-blocks ~/table -y");

        Assert.All([30, 31], block => Assert.Equal("fbfbfffe", CodesIn(block)));
        Assert.Contains("\n1 marked", File.ReadAllText(Folder.PathOf("table")));
        AssertSame(_data, Read("ONE", "-l 384K"));
    }

    [Fact]
    public void ABlockThatOnlyOneTableCallsBad_IsPassedOver_AndTheOtherLearnsOfIt()
    {
        Save("chip", Bch4Bad5And12.OnBlankChip());
        new BadBlockTable(NandCatalogue.BuiltIn.With(Parts, "parts").Find("ONE")) { [6] = BlockState.Unmarked, [16] = BlockState.Doubtful }
            .Save(Folder.PathOf("table"));

        Run(0, $"write ~/data {On("ONE")} --blocks 4-10 --bad-blocks ~/table -y");

        // Block 16 is another partition's, where the board may be using it.
        Assert.Equal("ffebfffeff", CodesIn(31, bytes: 5));
        AssertSame(_data, Read("ONE", "--blocks 4-10 -l 384K"));
    }

    [Fact]
    public void EachChipEnable_HasATableOfItsOwn()
    {
        Save("chip", [.. Bch4Bad20.OnBlankChip(), .. Bch4Bad2.OnBlankChip()]);

        Assert.Equal([20, 34], Numbers(Run(0, $"scan {On("TWO")} --json").Json, "badBlocks"));
        Assert.Equal(54, Run(0, $"erase {On("TWO")} -y --json").Json.GetProperty("erasedBlocks").GetInt32());
        Run(0, $"write ~/data {On("TWO")},fail=33 --blocks 27-40 -y");

        Assert.All([30, 31], block => Assert.Equal("fffffffffffe", CodesIn(block, bytes: 6)));
        Assert.All([62, 63], block => Assert.Equal("ebffffffffff", CodesIn(block, bytes: 6)));
        AssertSame(_data.AsSpan(Block, Page), Load("chip").AsSpan(32 * RawBlock, Page));
        AssertSame(_data, Read("TWO", "--blocks 27-40 -l 384K"));
    }

    [Fact]
    public void WhereParityHasTakenTheVersionsByte_TheTableIsStillUpdated()
    {
        Save("chip", Bch8Bad5And12.OnBlankChip());

        Run(0, $"write ~/data {On("BCH8")},fail=1 --blocks 0-20 -y");
        Run(0, $"erase {On("BCH8")},fail=9 --blocks 8-10 -y");

        Assert.Equal("fbfbfbfe", CodesIn(31));
        Assert.Equal("1tbB", Encoding.ASCII.GetString(Load("chip"), (30 * RawBlock) + Page + 8, 4));
        Assert.Equal([1, 5, 9, 12], Numbers(Run(0, $"scan {On("BCH8")} --json").Json, "badBlocks"));
    }

    [Fact]
    public void ATableInAnotherLayout_IsReachedWithLayout_AndWithoutItNothingGoesWrongInSilence()
    {
        byte[] chip = Save("chip", HammingBad5And12.OnBlankChip());

        Assert.Contains("--layout", Run(2, $"write ~/data {On("ONE")} -y").Error);
        AssertSame(chip, Load("chip"));
        Assert.Contains("board's layout", Run(1, $"erase {On("ONE")},fail=9 --blocks 0-20 -y").Error);
        Run(0, $"erase {On("ONE")} --layout linux-hamming -y");

        Assert.Equal("fffbfbfe", CodesIn(31));
        Assert.Equal([5, 9, 12], Numbers(Run(0, $"scan {On("ONE")} --layout linux-hamming --json").Json, "badBlocks"));
    }

    [Fact]
    public void ARead_LeavesTheTablesBlocksOut_AsNanddumpDoes_AndCanBeWrittenBack()
    {
        Save("chip", Bch4Bad5And12.OnBlankChip());
        Run(0, $"write ~/data {On("ONE")} --blocks 25-27 -y");

        Assert.Equal(3_407_872, Read("ONE", "").Length);
        Run(0, $"write ~/read {On("ONE")} -y");
        AssertSame([.. _data, .. Erased(4 * Block)], Read("ONE", "--blocks 25-31 --bb padbad"));
        AssertSame(Load("chip").AsSpan(30 * RawBlock), Read("ONE", "--blocks 30-31 --raw --bb dumpbad"));
    }

    [Fact]
    public void ALengthToThePartitionsEnd_GivesItsGoodBlocks_ButNoShorterLengthFallsShort()
    {
        Save("chip", Bch4Bad5And12.OnBlankChip());

        Assert.Equal(14 * Block, Read("ONE", "--blocks 0-15 -l 2M").Length);
        Assert.Contains("do not fit", Run(1, $"read {On("ONE")} --blocks 0-15 -l 1920K -o ~/short").Error);
    }

    [Fact]
    public void AWriteInGroups_MayBeginWithinOne()
    {
        Save("chip", Bch4Bad2.OnBlankChip());

        Run(0, $"write ~/data {On("ONE")} -b 2 -s 128K --blocks 0-27 -y");

        AssertSame(_data.AsSpan(0, Block), Read("ONE", "--blocks 1-1"));
        AssertSame([.. Erased(Block), .. _data[Block..]], Read("ONE", "--blocks 3-5"));
    }

    [Fact]
    public void AnotherChipsTable_IsNeverCopied()
    {
        Save("chip", Bch4Bad5And12.OnBlankChip());
        Run(0, $"write ~/data {On("ONE")} --blocks 4-7 -y");
        Read("ONE", "--raw --bb dumpbad");
        const string Other = "--definitions ~/parts.nand.yaml -c ONE -P sim:~/other";

        Assert.Contains("bad block 20", Run(2, $"write ~/read --raw --keep-offsets {Other},bad=20 -y").Error);
        Run(0, $"write ~/read --partitions mtdparts=nand:512k(a),1m(b),-(c) {Other} -y");

        Assert.Equal(-1, Load("other").AsSpan().IndexOf("Bbt0"u8));
        Run(0, $"read {Other} --blocks 4-6 -o ~/back");
        AssertSame(_data, Load("back"));
    }

    private static string On(string part) => $"--definitions ~/parts.nand.yaml -c {part} -P sim:~/chip";

    private string CodesIn(int block, int bytes = 4) => Convert.ToHexStringLower(Load("chip").AsSpan(block * RawBlock, bytes));

    private byte[] Read(string part, string options)
    {
        Run(0, $"read {On(part)} -o ~/read --force {options}");
        return Load("read");
    }

    /// <summary>The first page of a copy: its codes, what follows the name in the spare, and the first sector's parity.</summary>
    private sealed record Table(string Codes, string Behind, int ParityAt, string Parity)
    {
        // The bad blocks have no marks, so that only the table knows them.
        public byte[] OnBlankChip()
        {
            byte[] chip = Erased(32 * RawBlock);
            foreach ((int block, string name) in new[] { (31, "Bbt0"), (30, "1tbB") })
            {
                Span<byte> page = chip.AsSpan(block * RawBlock, RawPage);
                Convert.FromHexString(Codes).CopyTo(page);
                Encoding.ASCII.GetBytes(name).CopyTo(page[(Page + 8)..]);
                Convert.FromHexString(Behind).CopyTo(page[(Page + 12)..]);
                Convert.FromHexString(Parity).CopyTo(page[(Page + ParityAt)..]);
            }

            return chip;
        }
    }
}
