namespace NandGen.Driver.Tests;

/// <summary>Files as the first release wrote them. They must open in every later one, so they are never written anew.</summary>
public sealed class StoredFormatTests
{
    [Theory]
    [InlineData("FSNS8A001G")]
    [InlineData("FM25G02BI3")]
    public void AnImageReadsCleanlyInItsPartsDefaultLayout(string part)
    {
        using var folder = new TemporaryFolder();
        File.Copy(Stored($"{part}.bin"), folder.PathOf("chip.bin"));
        using var image = new NandImageFile(folder.PathOf("chip.bin"));
        byte[] read = new byte[2048];

        Assert.Equal(default, new Bench(part, new() { Image = image }).Chip.ReadPage(0, 0, read));
        Assert.Equal(Enumerable.Range(0, 2048).Select(index => (byte)(index % 251)), read);
    }

    [Fact]
    public void ATraceReplays()
    {
        var chip = new ParallelNandSimulator(FSNS8A001G.Info);
        using StreamReader trace = File.OpenText(Stored("FSNS8A001G.trace"));

        Assert.Empty(BusTrace.Replay(trace, chip));
        Assert.Equal([1, 2, 3, 4, 0xFF], chip.PeekPage(5, 0)[..5]);
    }

    [Fact]
    public void ABadBlockTableLoads()
    {
        var table = BadBlockTable.Load(Stored("FSNS8A001G.bbt"), FSNS8A001G.Info);

        Assert.Equal([BlockState.Marked, BlockState.Good, BlockState.Doubtful], new[] { table[7], table[8], table[9] });
    }

    private static string Stored(string name) => Repository.PathOf($"tests/NandGen.Driver.Tests/StoredFormats/format-1/{name}");
}
