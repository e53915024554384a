namespace NandGen.Driver.Tests;

public sealed class BadBlockTests
{
    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void OneZeroBitCountsOnExactlyTheMarkerPages(string part)
    {
        var bench = new Bench(part);
        int[] pages = [0, 1, 2, 63];
        foreach (int page in pages)
        {
            bench.Simulator.FlipBit(block: 10 + page, page, column: bench.Facts.Page + bench.Facts.BytesPerCycle - 1, bit: 4);
        }

        Assert.Equal(bench.Facts.Family == PartFacts.Spi ? [0] : [0, 1], pages.Where(page => bench.Chip.IsBadBlock(10 + page)));
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AFactoryMarkSurvivesEverythingButForce(string part)
    {
        var bench = new Bench(part);
        bench.Simulator.MarkFactoryBad(7);

        Assert.Throws<NandBadBlockException>(() => bench.Chip.EraseBlock(7));
        bench.Chip.MarkBadBlock(7);
        Assert.Equal((0, 0), (bench.Simulator.EraseCount, bench.Simulator.ProgramCount));

        bench.Simulator.Relax("bad-block-write");
        bench.Chip.EraseBlock(7, force: true);
        Assert.Equal(1, bench.Simulator.EraseCount);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void MarkingAUsedBlockChangesOnlyItsMarkers(string part)
    {
        var bench = new Bench(part);
        bench.Chip.ProgramPages(5, 0, bench.Data(pages: 3));
        byte[][] expected = [.. Enumerable.Range(0, 3).Select(page => bench.Simulator.PeekPage(5, page))];
        foreach (byte[] page in expected.Take(bench.Facts.Family == PartFacts.Spi ? 1 : 2))
        {
            page.AsSpan(bench.Facts.Page, bench.Facts.BytesPerCycle).Clear();
        }

        bench.Chip.MarkBadBlock(5);

        Assert.Equal(expected, Enumerable.Range(0, 3).Select(page => bench.Simulator.PeekPage(5, page)));
        Assert.True(bench.Chip.IsBadBlock(5));
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void OnlyAMarkThatDoesNotReadBackIsAFailure(string part)
    {
        var bench = new Bench(part);
        bench.Simulator.Faults.FailBlock(5, canBeMarked: true);
        bench.Simulator.Faults.FailBlock(6, canBeMarked: false);

        Assert.Equal(5, Assert.Throws<NandEraseException>(() => bench.Chip.EraseBlock(5)).Block);
        bench.Chip.MarkBadBlock(5);

        Assert.True(bench.Chip.IsBadBlock(5));
        Assert.Equal("MarkBadBlock", Assert.Throws<NandProgramException>(() => bench.Chip.MarkBadBlock(6)).Operation);
    }
}
