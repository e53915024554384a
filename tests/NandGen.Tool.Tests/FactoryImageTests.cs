using System.Text.Json;

namespace NandGen.Tool.Tests;

public sealed class FactoryImageTests : CommandTest
{
    private const string Board = """
        format: 1
        board: Logger
        chips: [W25N01GV, GD5F1GQ5UExxG]
        partitions:
          boot:     { blocks: 0-15, file: boot.bin, locked: true }
          firmware: { offset: 2MiB, size: 1MiB, file: app.bin }
          data:     { blocks: 24-63, volume: disk.img }

        """;

    private readonly byte[] _app;
    private readonly byte[] _disk;

    public FactoryImageTests()
    {
        Folder.Write("logger.board.yaml", Board);
        Save("boot.bin", RandomBytes(3000));
        _app = Save("app.bin", RandomBytes(Block + 1, seed: 2));
        _disk = Save("disk.img", RandomBytes(10 * Page, seed: 3));
    }

    [Fact]
    public void EachPartitionLiesAtItsOffset_AndTheTableSaysHowMuchIsUsed()
    {
        JsonElement report = Run(0, "image ~/logger.board.yaml -o ~/factory.bin --table ~/factory.csv --json").Json;
        Run(0, "image ~/logger.board.yaml -o ~/again.bin --table ~/factory.mbn");
        Run(0, "volume unpack ~/factory.bin --chip GD5F1GQ5UExxG -o ~/out.img");

        byte[] image = Load("factory.bin");
        Assert.Equal((60, 60 * Block), (report.GetProperty("imageBlocks").GetInt32(), image.Length));
        AssertSame(_app, image.AsSpan(2 << 20, _app.Length));
        AssertSame(_disk, Load("out.img").AsSpan(0, _disk.Length));
        Assert.Equal(
            ["partition,start,end,used", "boot,0,15,1", "firmware,16,23,2", "data,24,63,36"],
            File.ReadAllLines(Folder.PathOf("factory.csv")));
        Assert.Equal("100000001700000002000000", Convert.ToHexString(Load("factory.mbn"), 16, 12));
    }

    [Theory]
    [InlineData("app.bin", "missing.bin", "missing.bin: there is no such file")]
    [InlineData("size: 1MiB", "size: 128KiB", "app.bin has 131073 bytes")]
    [InlineData("24-63", "23-63", "logger.board.yaml(7,")]
    [InlineData("chips: [W25N01GV, GD5F1GQ5UExxG]", "", "lists no chips")]
    public void AFaultIsNamed_AndLeavesNoFile(string right, string wrong, string words)
    {
        Folder.Write("logger.board.yaml", Board.Replace(right, wrong));

        Assert.Contains(words, Run(2, "image ~/logger.board.yaml -o ~/factory.bin --table ~/factory.mbn").Error);
        Assert.DoesNotContain(FileNames(), name => name.StartsWith("factory", StringComparison.Ordinal));
    }

    [Fact]
    public void AFileOfTheBoardIsNeverReplacedByTheImage()
    {
        Run(2, "image ~/logger.board.yaml -o ~/app.bin --force");

        AssertSame(_app, Load("app.bin"));
    }
}
