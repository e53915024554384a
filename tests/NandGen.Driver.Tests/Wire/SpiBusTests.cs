using static NandGen.TestParts.FM25G02BI3;

namespace NandGen.Driver.Tests;

public sealed class SpiBusTests
{
    private const string Part = "FM25G02BI3";

    [Theory]
    [InlineData(1, "02", "03", false)]
    [InlineData(2, "02", "BB", false)]
    [InlineData(4, "32", "EB", true)]
    public void TheWidestLanesOfTheBusAreUsed(int lanes, string load, string read, bool isQuadEnabled)
    {
        var bench = new Bench(Part, new() { MaxLanes = lanes });

        bench.Chip.ProgramPage(5, 0, bench.Data());

        Assert.Equal(bench.Data(), bench.Read(5, 0));
        Assert.Equal([load, read], bench.Bus.Cycles.Where(frame => frame.Contains(":2176")).Select(frame => frame[..2]));
        Assert.Equal(isQuadEnabled, ((FM25G02BI3)bench.Chip).GetConfiguration().QuadEnable);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(1024)]
    public void LongTransfersAreSplitToFitTheBus(int limit)
    {
        var bench = new Bench(Part, new() { MaxLanes = 1, MaxDataBytes = limit });

        bench.Chip.ProgramPage(5, 0, bench.Data());

        IEnumerable<string> expected = Enumerable.Range(0, (2176 + limit - 1) / limit)
            .Select(index => $"{(index == 0 ? "02" : "84")} a:{index * limit:X4} w:{Math.Min(limit, 2176 - (index * limit))}");
        Assert.Equal(expected, bench.Bus.Cycles.TakeWhile(frame => frame != "06").Select(frame => frame.Split('=')[0]));
        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    [Theory]
    [InlineData(CacheWrap.At16, 16, 37)]
    [InlineData(CacheWrap.At64, 64, 2170)]
    [InlineData(CacheWrap.At2048, 2048, 2040)]
    [InlineData(CacheWrap.At2176, 2176, 2170)]
    public void ASplitReadWrapsAsAWholeOneWould(CacheWrap wrap, int window, int column)
    {
        var bench = new Bench(Part, new() { MaxDataBytes = 9 });
        var flash = (FM25G02BI3)bench.Chip;
        byte[] raw = Bench.RandomBytes(2176);
        raw[2048] = 0xFF;
        flash.ProgramPageRaw(new(5, 0), raw);
        flash.ReadPageRaw(new(5, 0), new byte[1]);
        byte[] read = new byte[100];

        flash.ReadFromCache(column, read, ReadFromCacheForm.Plain, wrap);

        int start = column / window * window;
        Assert.Equal(Enumerable.Range(0, 100).Select(index => raw[start + ((column - start + index) % window)]), read);
    }

    [Fact]
    public void FourLanesAreNotUsedOnceQuadEnableIsCleared()
    {
        var bench = new Bench(Part, new() { MaxLanes = 4 });
        var flash = (FM25G02BI3)bench.Chip;
        flash.SetConfiguration(flash.GetConfiguration() with { QuadEnable = false });

        flash.ReadPage(new(5, 0), new byte[2048]);

        Assert.StartsWith("BB", bench.Bus.Cycles.Last(), StringComparison.Ordinal);
        Assert.Equal(
            "quad-needs-qe", Assert.Throws<NandSequenceException>(() => flash.ReadFromCache(0, new byte[4], ReadFromCacheForm.X4)).Rule);
    }

    [Fact]
    public void OperationsLeaveEccAsTheUserSetIt()
    {
        var bench = new Bench(Part);
        var flash = (FM25G02BI3)bench.Chip;
        flash.SetEccConfiguration(new() { EccEnable = false });

        flash.ProgramPage(new(5, 0), bench.Data());
        bench.Flip(5, 0, 2);

        Assert.Equal(bench.Data(), bench.Read(5, 0));
        Assert.False(flash.GetEccConfiguration().EccEnable);
    }
}
