namespace NandGen.Driver.Tests;

public sealed class CopyTests
{
    [Theory]
    [InlineData("FSNS8A001G", 9, 2, true)]
    [InlineData("FSNS8A001G", 9, 3, false)]
    [InlineData("FMND4G16U3F", 9, 2, true)]
    [InlineData("FMND4G08U3F", 9, 3, false)]
    [InlineData("FM29F08I3", 9, 3, true)]
    [InlineData("FM29F08I3", 2048, 2, false)]
    [InlineData("MX30UF2G18AB", 9, 2, false)]
    [InlineData("FM25G02BI3", 9, 3, true)]
    public void ACopyIsCorrectedAndStaysOnTheChipWhereItMay(string part, int block, int page, bool isOnChip)
    {
        var bench = new Bench(part, new() { MaxLanes = 1 });
        bench.Chip.ProgramPage(5, 0, bench.Data(), freeSpare: [1, 2, 3]);
        byte[] asWritten = bench.Simulator.PeekPage(5, 0);
        bench.Flip(5, 0, 4);
        bench.Bus.Log.Clear();

        EccResult result = bench.Chip.CopyPage(5, 0, block, page);

        Assert.Equal(4, result.BitFlips);
        Assert.Equal(asWritten, bench.Simulator.PeekPage(block, page));
        Assert.Equal(isOnChip, !bench.Bus.Cycles.Any(cycle => cycle == "C 80" || cycle.StartsWith("02 ", StringComparison.Ordinal)));
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void APatchTakesThePlaceOfTheSourcesBytes(string part)
    {
        var bench = new Bench(part);
        byte[] expected = bench.Data();
        byte[] read = new byte[expected.Length];
        bench.Chip.ProgramPage(5, 0, expected);

        bench.Flash.CopyPage((5, 0), (9, 2), 511, new byte[] { 1, 2, 3 });

        (expected[511], expected[512], expected[513]) = (1, 2, 3);
        Assert.Equal(0, bench.Chip.ReadPage(9, 2, read).BitFlips);
        Assert.Equal(expected, read);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AnUncorrectableSourceIsNotCopied(string part)
    {
        var bench = new Bench(part);
        bench.Chip.ProgramPage(5, 0, bench.Data());
        bench.Flip(5, 0, bench.Facts.Strength + 1);

        Assert.Equal(5, Assert.Throws<NandUncorrectableException>(() => bench.Chip.CopyPage(5, 0, 9, 2)).Block);
        Assert.Equal(1, bench.Simulator.ProgramCount);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void ABadBlocksMarkIsNotCopied(string part)
    {
        var bench = new Bench(part);
        bench.Chip.ProgramPage(5, 0, bench.Data());
        bench.Chip.MarkBadBlock(5);

        bench.Chip.CopyPage(5, 0, 9, 0);

        Assert.False(bench.Chip.IsBadBlock(9));
        Assert.Equal(bench.Data(), bench.Read(9, 0));
    }
}
