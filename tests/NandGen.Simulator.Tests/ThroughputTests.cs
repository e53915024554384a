using Xunit.Abstractions;

namespace NandGen.Simulator.Tests;

/// <summary>The drivers' time for a block on the virtual clock, against the least that the datasheet's figures allow.</summary>
public sealed class ThroughputTests(ITestOutputHelper output)
{
    /// <summary>The datasheets' figures: a cycle in nanoseconds, then typical (or else longest) times in microseconds.</summary>
    [Theory]
    [InlineData(Dos, 20, 25, 200, 3.5, 3.5)]
    [InlineData("FMND4G16S3F", 30, 25, 200, 3.5, 3.5)]
    [InlineData(Mx, 25, 25, 320, 2.0, 5.0)]
    [InlineData(Mx16, 25, 25, 320, 2.0, 5.0)]
    [InlineData(Fsn, 25, 25, 350, null, null)]
    [InlineData(Fm29, 25, 30, 400, null, null)]
    [InlineData("FM29LF08I3", 30, 40, 400, null, null)]
    [InlineData(Spi, 2 * 1000 / 108.0, 240, 800, null, null)]
    public void ABlock_TakesWithinFivePercentOfTheLimit(string part, double cycle, double tR, double tPROG, double? tRCBSY, double? tCBSY)
    {
        (NandSimulator chip, INandChip flash) = Start(part);
        ChipInfo info = chip.Info;
        int pages = info.PagesPerBlock;
        byte[] data = RandomBytes(pages * info.PageBytes);
        chip.Delay(12_000_000);

        // With on-die ECC only the data need cross the bus. A cache hides the shorter of transfer and array time.
        double transfer = (info.Ecc.IsOnDie ? info.PageBytes : info.RawPageBytes) * 8.0 / info.BusWidth * cycle / 1000;
        double programLimit = tCBSY is null ? pages * (transfer + tPROG) : transfer + (pages * Math.Max(tPROG, transfer + tCBSY.Value));
        double readLimit = tRCBSY is null ? pages * (tR + transfer) : tR + (pages * Math.Max(tR, transfer + tRCBSY.Value));
        double program = Time(() => flash.ProgramPages(5, 0, data)) / programLimit;
        double read = Time(() => flash.ReadPages(5, 0, data)) / readLimit;

        output.WriteLine($"{part}: program {program:0.000}, read {read:0.000} times the limit");
        Assert.InRange(program, 1, 1.05);
        Assert.InRange(read, 1, 1.05);

        double Time(Action operation)
        {
            TimeSpan start = chip.Elapsed;
            operation();
            return (chip.Elapsed - start).TotalMicroseconds;
        }
    }
}
