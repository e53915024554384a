namespace NandGen.Simulator.Tests.Captures;

public class TimingTests
{
    private static readonly CaptureOptions Gigahertz = new() { SampleRateHertz = 1e9 };

    // The limits are those of the datasheets of MX30UF2G18AB and FM25G02BI3.
    [Theory]
    [InlineData("tWP", 12)]
    [InlineData("tCLS", 10)]
    [InlineData("tCLH", 5)]
    [InlineData("tALS", 10)]
    [InlineData("tALH", 5)]
    [InlineData("tDS", 10)]
    [InlineData("tDH", 5)]
    [InlineData("tCS", 20)]
    [InlineData("tCH", 5)]
    [InlineData("tWHR", 80)]
    [InlineData("tRHW", 60)]
    [InlineData("tRP", 12)]
    [InlineData("tREH", 10)]
    public void ParallelTime_PassesAtItsLimit_AndFailsBelow(string name, int limit)
    {
        Captured kept = Captured.Check(Mx, Scope.Parallel(name, limit).ToCsv(), Gigahertz);
        Assert.Empty(kept.Messages);
        Assert.Equal(["StartReset", "R/B# low", "ReadStatus E0", "ReadId C2 AA"], kept.Listing);

        string message = Assert.Single(Captured.Check(Mx, Scope.Parallel(name, limit - 1).ToCsv(), Gigahertz).Messages);
        Assert.EndsWith($" {limit - 1} ns, but {name} is {limit} ns.", message);
    }

    [Theory]
    [InlineData("tCL1", 5, 3)]
    [InlineData("tSLCH", 5, 4)]
    [InlineData("tCHSH", 5, 4)]
    [InlineData("tSHSL", 20, 19)]
    [InlineData("tDVCH", 2, 1)]
    [InlineData("tCHDX", 3, 2)]
    [InlineData("tSHCH", 5, 4)]
    [InlineData("tCHSL", 5, 4)]
    [InlineData("tWHSL", 20, 19)]
    [InlineData("tSHWL", 100, 99)]
    public void SpiTime_PassesAtItsLimit_AndFailsBelow(string name, int kept, int broken)
    {
        Assert.Empty(Captured.Check(Spi, Scope.Spi(name, kept).ToCsv(), Gigahertz).Messages);
        Assert.Contains($" {broken} ns, but {name} is",
            Assert.Single(Captured.Check(Spi, Scope.Spi(name, broken).ToCsv(), Gigahertz).Messages));
    }

    [Theory]
    [InlineData("tWHSL")]
    [InlineData("tSHWL")]
    public void WriteProtect_MayMoveCloseToAFrameThatSetsNoRegister(string name) =>
        Assert.Empty(Captured.Check(Spi, Scope.Spi(name, 2, lastOpcode: 0x0F).ToCsv(), Gigahertz).Messages);

    [Theory]
    [InlineData(0x0F, true)]
    [InlineData(0x6B, false)]
    public void WriteProtect_IsHeldIntoTheNextFrame_UnlessThatMakesItALane(int opcode, bool isBroken)
    {
        Captured check = Captured.Check(Spi, Scope.Spi("tSHWL", 60, nextFrame: [opcode, 0xC0, 0x00]).ToCsv(), Gigahertz);

        Assert.Equal(isBroken, check.Messages.Any(message => message.EndsWith("60 ns, but tSHWL is 100 ns.", StringComparison.Ordinal)));
    }

    [Fact]
    public void WriteProtect_MustNotMoveWithinASetFeature() => Assert.EndsWith(
        "but tWHSL is 20 ns.", Assert.Single(Captured.Check(Spi, Scope.Spi("tSHWL", -300).ToCsv(), Gigahertz).Messages));

    [Fact]
    public void ClockThatIsTooFast_IsFoundFromSeveralPeriods_ThoughOneCannotTell()
    {
        // 108 MHz is 9.26 ns, and the samples are 4 ns apart.
        Captured check = Captured.Check(Spi, Scope.Spi(period: 8).ToCsv(4));
        Assert.Equal("The clock runs at 125 MHz, but the part allows 108.", Assert.Single(check.Messages));
        Assert.Equal("spi-clock", Assert.Single(check.Rules));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BothSpiModes_Decode(bool isMode3) =>
        Assert.Equal(["StartReset", "ReadStatus 00"], Captured.Check(Spi, Scope.Spi(isMode3: isMode3).ToCsv()).Listing);

    [Fact]
    public void SlowAnalyzer_RaisesNoAlarmForWhatItCannotSee_AndSaysSo()
    {
        Captured check = Captured.Check(Mx, Scope.Parallel("tDH", 5).ToCsv(1000 / 41.5));

        Assert.Empty(check.Messages);
        Assert.InRange(check.Report.ResolutionNanoseconds, 24, 25.1);
        Assert.Contains(check.Report.Notes, note => note.EndsWith("cannot tell whether tDH is kept.", StringComparison.Ordinal));
        Assert.Equal(["StartReset", "R/B# low", "ReadStatus E0", "ReadId C2 AA"], check.Listing);
    }

    [Fact]
    public void LegalHost_IsNeverAccused_AtAnySampleRate()
    {
        var random = new Random(17);
        for (int run = 0; run < 60; run++)
        {
            (string name, int limit) = new[] { ("tDH", 5), ("tCLH", 5), ("tWHR", 80), ("tRHW", 60), ("tCH", 5) }[run % 5];
            double sample = 2 + (22 * random.NextDouble());
            var stated = new CaptureOptions { SampleRateHertz = 1e9 / sample };
            Assert.Empty(Captured.Check(Mx, Scope.Parallel(name, limit).ToCsv(sample), run % 2 == 0 ? stated : null).Messages);
        }
    }

    [Fact]
    public void SlowAnalyzer_StillFindsAGrossBreach() =>
        Assert.Contains(Captured.Check(Mx, Scope.Parallel("tWHR", 55).ToCsv(10)).Messages, message => message.Contains("tWHR is 80 ns"));

    [Fact]
    public void PowerUpDelay_IsCheckedOnlyIfTheCaptureBeginsThere()
    {
        string capture = Scope.Parallel().ToCsv();
        Assert.Empty(Captured.Check(Mx, capture).Rules);
        Assert.Contains("power-up-delay", Captured.Check(Mx, capture, new() { BeginsAtPowerUp = true }).Rules);
    }
}
