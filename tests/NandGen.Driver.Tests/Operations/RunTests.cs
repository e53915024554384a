namespace NandGen.Driver.Tests;

public sealed class RunTests
{
    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void ARunCrossesBlocksAndEndsAtTheLastPage(string part)
    {
        var bench = new Bench(part);
        int block = bench.Facts.Blocks - 2;
        byte[] data = bench.Data(pages: 67);
        byte[] read = new byte[data.Length];

        bench.Chip.ProgramPages(block, 61, data);
        bench.Flip(block + 1, 7, bench.Facts.Strength);

        Assert.Equal(bench.Facts.Strength, bench.Chip.ReadPages(block, 61, read).BitFlips);
        Assert.Equal(data, read);
        Assert.Equal(data[^bench.Facts.Page..], bench.Read(block + 1, 63));
    }

    [Theory]
    [InlineData("FMND4G08U3F", true)]
    [InlineData("FMND4G16S3F", false)]
    [InlineData("MX30UF2G18AB", true)]
    [InlineData("MX30UF2G18AB", false)]
    [InlineData("FSNS8A001G", true)]
    [InlineData("FM25G02BI3", false)]
    public void AFailureIsLaidOnThePageThatFailed(string part, bool hasReadyPin)
    {
        for (int failing = 0; failing < 4; failing++)
        {
            var bench = new Bench(part, new() { HasReadyPin = hasReadyPin });
            byte[] data = bench.Data(pages: 4);
            bench.Simulator.Faults.FailPage(5, failing);

            NandProgramException failure = Assert.Throws<NandProgramException>(() => bench.Chip.ProgramPages(5, 0, data));

            Assert.Equal(("ProgramPages", 5, failing), (failure.Operation, failure.Block, failure.Page));
            Assert.Equal(data[..(failing * bench.Facts.Page)], Enumerable.Range(0, failing).SelectMany(page => bench.Read(5, page)));
        }
    }

    [Theory]
    [InlineData("FMND4G08U3F", 1)]
    [InlineData("MX30UF2G18AB", 3)]
    [InlineData("FM25G02BI3", 1)]
    public void AnUncorrectablePageEndsTheRunAndLeavesTheChipIdle(string part, int worn)
    {
        var bench = new Bench(part);
        bench.Chip.ProgramPages(5, 0, bench.Data(pages: 4));
        bench.Flip(5, worn, bench.Facts.Strength + 1);

        Assert.Equal(
            worn, Assert.Throws<NandUncorrectableException>(() => bench.Chip.ReadPages(5, 0, new byte[4 * bench.Facts.Page])).Page);
        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    // In microseconds: one page on the bus, tR and tPROG as the simulator takes them (typical, or else the maximum),
    // and the cache commands' own busy times where the part has them.
    [Theory]
    [InlineData("FMND4G08U3F", 4352 * 0.020, 25, 200, 3.5, 3.5)]
    [InlineData("FMND4G16S3F", 2176 * 0.030, 25, 200, 3.5, 3.5)]
    [InlineData("MX30UF2G18AB", 2112 * 0.025, 25, 320, 2.0, 5.0)]
    [InlineData("MX30UF2G16AB", 1056 * 0.025, 25, 320, 2.0, 5.0)]
    [InlineData("FSNS8A001G", 2112 * 0.025, 25, 350, null, null)]
    [InlineData("FM29LF08I3", 4352 * 0.030, 40, 400, null, null)]
    [InlineData("FM25G02BI3", 2176 * 2 / 108.0, 240, 800, null, null)]
    public void ABlockTakesWithinFivePercentOfWhatTheDatasheetAllows(
        string part, double transfer, double read, double program, double? cacheRead, double? cacheProgram)
    {
        double readLimit = cacheRead is null ? 64 * (read + transfer) : read + (64 * (cacheRead.Value + Math.Max(transfer, read)));
        double programLimit = cacheProgram is null
            ? 64 * (transfer + program)
            : transfer + (64 * Math.Max(program, transfer + cacheProgram.Value));
        var bench = new Bench(part);
        byte[] data = bench.Data(pages: 64);

        Assert.InRange(Microseconds(() => bench.Chip.ProgramPages(5, 0, data)) / programLimit, 0.99, 1.05);
        Assert.InRange(Microseconds(() => bench.Chip.ReadPages(5, 0, data)) / readLimit, 0.99, 1.05);

        double Microseconds(Action act)
        {
            TimeSpan start = bench.Simulator.Elapsed;
            act();
            return (bench.Simulator.Elapsed - start).TotalMicroseconds;
        }
    }
}
