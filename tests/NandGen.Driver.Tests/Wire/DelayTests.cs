using NandGen.Description;

namespace NandGen.Driver.Tests;

public sealed class DelayTests
{
    // tWHR, tADL, tCCS, tRHW and the power-up time. Every part has tWB 100 and tRR 20. Where tCCS is not given, 500 stands in.
    public static TheoryData<string, int, int, int, int, int> Delays => new()
    {
        { "FMND4G08S3F", 60, 100, 500, 100, 5_000_000 },
        { "FMND4G08L3F", 60, 70, 500, 100, 5_000_000 },
        { "FMND4G16U3F", 60, 70, 500, 100, 5_000_000 },
        { "FSNS8A001G", 60, 70, 60, 100, 1_000_000 },
        { "FM29F08I3", 60, 70, 500, 100, 2_000_000 },
        { "FM29LF08I3", 60, 100, 500, 100, 2_000_000 },
        { "MX30UF2G18AB", 80, 70, 80, 60, 1_000_000 },
    };

    [Theory]
    [MemberData(nameof(Delays))]
    public void EachDelayFallsInItsPlace(string part, int whr, int adl, int ccs, int rhw, int powerUp)
    {
        var bench = new Bench(part);
        dynamic flash = bench.Flash;

        flash.ReadPageRaw((5, 0), new byte[16]);
        flash.ChangeReadColumn(32);
        flash.ReadData(new byte[16]);
        AssertShape(bench, $"C A C ~100 wait ~20 R ~{rhw} C A C ~{Math.Max(ccs, whr)} R ~{rhw}");

        flash.BeginProgram((5, 0));
        flash.WriteData(new byte[16]);
        flash.ChangeWriteColumn(32);
        flash.WriteData(new byte[16]);
        flash.ConfirmProgram();
        flash.WaitReady();
        flash.ReadStatus();
        AssertShape(bench, $"C A ~{adl} W C A ~{Math.Max(ccs, adl)} W C ~100 wait ~20 C ~{whr} R ~{rhw}");

        flash.ReadId();
        AssertShape(bench, $"C A ~{whr} R ~{rhw}");

        bench.Chip.Initialize();
        Assert.Equal($"~{powerUp}", bench.Bus.Log[0]);
    }

    [Fact]
    public void TheSpiDriverWaitsForTheFirstWriteAndKeepsChipSelectHigh()
    {
        var bench = new Bench("FM25G02BI3");

        bench.Chip.Initialize();

        Assert.Equal(["~12000000", "FF", "~20"], bench.Bus.Log.Take(3));
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void TheSlowestChipNeverTimesOut(string part)
    {
        var bench = new Bench(part, new() { UsesWorstCaseTimes = true, HasReadyPin = false });
        byte[] data = bench.Data(pages: 3);
        byte[] read = new byte[data.Length];

        bench.Chip.EraseBlock(5);
        bench.Chip.ProgramPages(5, 0, data);
        bench.Chip.ReadPages(5, 0, read);

        Assert.Equal(data, read);
    }

    [Fact]
    public void TimingsAndSupplyAreTypedData()
    {
        Assert.Equal(new Timing("tREA", null, null, 22), MX30UF2G18AB.Timings.tREA);
        Assert.Equal(new Timing("tBERS", null, 1_000_000, 3_500_000), MX30UF2G18AB.Timings.tBERS);
        Assert.Equal(40_000, FM29LF08I3.Timings.tR.MaxNanoseconds);
        Assert.True(FM29F08I3.Timings.tCCS.IsAssumed);
        Assert.Equal(4.5, FM25G02BI3.Info.FindTiming("tCH1")!.MinNanoseconds);
        Assert.Equal(108_000_000, FM25G02BI3.Info.Spi!.MaxClockHertz);
        Assert.Equal(new SupplyRange(2.5, 3.0), FMND4G16L3F.Info.Supply);
    }

    private static void AssertShape(Bench bench, string expected)
    {
        Assert.Equal(expected, string.Join(' ', bench.Bus.Log.Select(entry => entry.Split(' ')[0])));
        bench.Bus.Log.Clear();
    }
}
