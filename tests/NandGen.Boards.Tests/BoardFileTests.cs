using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

public class BoardFileTests
{
    private const string Logger = """
        format: 1
        board: Logger
        chips: [W25N01GV, GD5F1GQ5UExxG]
        partitions:
          boot:     { blocks: 0-15, file: boot.bin, locked: true }
          firmware: { offset: 2MiB, size: 8MiB, file: app.bin }
          data:     { blocks: 80-1023, volume: disk.img }
        """;

    [Fact]
    public void ABoard_HasItsPartitionsOnEachChip()
    {
        var board = BoardDefinition.Parse(Logger, "logger.board.yaml");

        Assert.Equal("Logger", board.Name);
        Assert.Equal(["W25N01GV", "GD5F1GQ5UExxG"], board.Chips.Select(chip => chip.Name));
        PartitionMap map = board.PlaceOn(PageDeviceInfo.Of(board.Chips[1]));
        Assert.Equal("boot 0-15, firmware 16-79, data 80-1023", map.Areas.Spell());
        Assert.Equal((2L << 20, 8L << 20, "app.bin"), (map.Find("FIRMWARE").Offset, map.Find("firmware").Size, map.Find("firmware").File));
        Assert.Equal([true, false, false], map.Partitions.Select(partition => partition.IsLocked));
        Assert.Equal("disk.img", map.Find("data").Volume);
        Assert.Contains("It has: boot, firmware, data", Assert.Throws<ArgumentException>(() => map.Find("kernel")).Message);
    }

    [Theory]
    [InlineData("offset: 2MiB, size: 8MiB")]
    [InlineData("offset: 0x200000, size: 0X80_0000")]
    [InlineData("offset: 2097152, size: 8 MiB")]
    [InlineData("offset: 2048k, size: 8M")]
    [InlineData("offset: 200000h, size: 8MB")]
    [InlineData("size: 8mib")]
    [InlineData("blocks: 0x10 - 79")]
    public void APlace_MayBeSpeltInManyWays(string place)
    {
        string text = "\uFEFF" + Logger.Replace("offset: 2MiB, size: 8MiB", place).ReplaceLineEndings("\r\n");
        var board = BoardDefinition.Parse(text, "b");
        Assert.Equal("boot 0-15, firmware 16-79, data 80-1023", board.PlaceOn(PageDeviceInfo.Of(board.Chips[0])).Partitions.Spell());
    }

    [Theory]
    [InlineData("size: 8MiB", "size: 9MiB", 7, "overlaps 'firmware' (blocks 16-87)")]
    [InlineData("offset: 2MiB", "offset: 2100KiB", 6, "no multiple of the 128 KiB blocks of W25N01GV")]
    [InlineData("size: 8MiB", "size: 8000KiB", 6, "is not aligned")]
    [InlineData("80-1023", "80-1024", 7, "the last block of W25N01GV is 1023")]
    [InlineData("0-15", "0-7", 5, "GD5F1GQ5UExxG to lock blocks 0-7")]
    [InlineData("volume: disk.img", "locked: true", 7, "leaves unlocked blocks")]
    [InlineData("size: 8MiB", "size: 8Mb", 6, "must be a size")]
    [InlineData("size: 8MiB", "size: 0", 6, "must be a size")]
    [InlineData("size: 8MiB", "size: 131.072", 6, "must be a size")]
    [InlineData("size: 8MiB", "size: 0xFFFFFFFFFFFFFFFF", 6, "must be a size")]
    [InlineData(", size: 8MiB", "", 6, "size' is missing")]
    [InlineData("offset: 2MiB", "blocks: 16-79", 6, "cannot stand beside")]
    [InlineData("file: app.bin", "file: a, volume: b", 6, "one or the other")]
    [InlineData("file: app.bin", "fiel: app.bin", 6, "Did you mean 'file'?")]
    [InlineData("80-1023", "1023-80", 7, "a rising range")]
    [InlineData("  data: ", "  BOOT: ", 7, "only in letter case")]
    [InlineData("{ blocks: 80-1023, volume: disk.img }", "null", 7, "Say where it lies")]
    [InlineData("W25N01GV,", "W25N01GX,", 3, "W25N01GX")]
    [InlineData("format: 1", "format: 2", 1, "Update NandGen")]
    [InlineData("format: 1", "format: one", 1, "'format' must be")]
    [InlineData("board: Logger", "", 1, "'board' is missing")]
    public void AFault_IsOneErrorOnItsLine(string right, string wrong, int line, string cause)
    {
        var failure =
            Assert.Throws<NandDefinitionException>(() => BoardDefinition.Parse(Logger.Replace(right, wrong), "logger.board.yaml"));

        DefinitionProblem problem = Assert.Single(failure.Problems);
        Assert.Equal(("logger.board.yaml", line), (problem.File, problem.Line));
        Assert.Contains(cause, problem.Cause);
    }

    [Fact]
    public void TheEnd_IsCheckedOnEveryChip_AndTheRestFollowsEach()
    {
        const string Two = "format: 1\nboard: B\nchips: [W25N02KV, W25N01GV]\npartitions:\n  a: { size: 1MiB }\n  b: { size: rest }";
        var board = BoardDefinition.Parse(Two, "b");

        Assert.Equal(
            ["a 0-7, b 8-2047", "a 0-7, b 8-1023"], board.Chips.Select(chip => board.PlaceOn(PageDeviceInfo.Of(chip)).Areas.Spell()));
        var failure = Assert.Throws<NandDefinitionException>(() => BoardDefinition.Parse(Two.Replace("rest", "200MiB"), "b"));
        Assert.Contains("W25N01GV", failure.Message);
    }

    [Fact]
    public void BlockNumbers_AreRefusedOnAChipWithOtherBlocks()
    {
        var device = new PageDeviceInfo { Name = "Other", PageBytes = 4096, PagesPerBlock = 64, Blocks = 1024 };
        var board = BoardDefinition.Parse(Logger.Replace("0-15, file: boot.bin, locked: true", "0-7"), "b");
        Assert.Contains("counts in the 128 KiB blocks", Assert.Throws<ArgumentException>(() => board.PlaceOn(device)).Message);
    }

    [Fact]
    public void AnyMap_IsWrittenAsABoardFileThatReadsBack()
    {
        const string Names = "nand:1m@0(ALL),16k@0(0:SBL1),16k(it's #1),16k(null),16k(a),16k(A),16k(),32k@256k(Clone),16k(x\ny),16k(a-2)";
        PartitionMap map = PartitionSource.FromMtdparts(Names).PlaceOn(Blank());

        PartitionMap again = BoardDefinition.Parse(map.ToYaml("my: board"), "b").PlaceOn(Blank().Device);

        Assert.Equal(
            "0:SBL1 0-0, it's #1 1-1, null 2-2, a 3-3, A-2 4-4, unnamed 5-5, Clone-2 16-17, x?y 18-18, a-2-2 19-19",
            again.Partitions.Spell());
    }
}
