using NandGen.Description;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

/// <summary>A fact that is assumed or disputed gives a warning that says so, and the chip acts as most sources have it.</summary>
public sealed class GuessTests
{
    private const string TwoDies = "FMND8G08U3F";
    private const string EraseInFirstDie = $"C 60 | {Block5} | C D0";
    private const string Buffered = "1F a:B0 w:1=18";
    private const string Write = $"{Unlock} | 06 | 02 a:0000 w:2048 | 10 a:000140 | poll";
    private const string QuadWrite = $"{Unlock} | 06 | 32 a:0000 w:2048/4 | 10 a:000140 | poll";

    [Theory]
    [InlineData("W25N01GV", "A5", "undefined-command", "'commands' is only assumed")]
    [InlineData("W25N01GV", "0F a:E8 r:1", "feature-address", "'registers' is only assumed")]
    [InlineData("MT29F4G01ADAGD", "1F a:D0 w:1=20", "feature-reserved-bits", "'reservedBits' is only assumed")]
    [InlineData("MX35LF2GE4AD", "1F a:70 w:1=06", "feature-value", "'reservedBits' is only assumed")]
    [InlineData("K9F1G08U0E", "C FF | wait | C 90 | A 30", "id-address", "'commands' is only assumed")]
    [InlineData("MT29F2G08ABAEA", "C FF | wait | C EC | A 00 | wait | R 2048", "info-read-length", "'info-read-length' is only assumed")]
    [InlineData(Dos, $"C 80 | {B5P1} | W 4 | {Finish} | C 80 | {B5P1} | W 4 | {Finish}", "partial-program-count", "'programsPerPage'")]
    [InlineData(Dos, "C F2", "undefined-command", "'F2h' is only assumed: Table 5 lists it")]
    [InlineData(Mx, "C EC | A 00 | wait | R 2049", "info-read-length", "'parameterPage' is only assumed")]
    [InlineData(Fsn, "C EC | A 00 | wait | R 2049", "info-read-length", "'parameterPage' is only assumed")]
    [InlineData("FM25G01B", $"{Fetch} | 03 a:C000 d:8 r:8", "column-range", "'address' is only assumed")]
    [InlineData("W25N01GV", "06 | !04", "bus-delays", "'tSHSL' is only assumed")]
    [InlineData("W25N04KV", $"{Buffered} | {Fetch} | 03 a:0000 d:8 r:8", "plane-mismatch", "'planes' is disputed: Linux gives two")]
    [InlineData("XT26G02D", QuadWrite, "quad-needs-qe", "'quadEnable' is disputed")]
    [InlineData("EM73C044SNB", $"{Fetch} | 03 a:0000 d:8 r:2176", "transfer-past-page-end", "'spare' is disputed")]
    [InlineData("FM25S01A", $"{Fetch} | EB a:0000/4 d:6 r:8/4", "spi-frame-shape", "'EBh' is disputed")]
    [InlineData("AS5F31G04SND", $"1F a:B0 w:1=00 | {Write} | {Write}", "partial-program-count", "'programsPerPage' is only assumed")]
    [InlineData("AS5F31G04SND", "13 a:000140 | delay 100000 | 03 a:0000 d:8 r:8", "spi-command-while-busy", "'tR' is only assumed")]
    [InlineData("MT29F2G01ABAGD", $"{SpiOtp} | 13 a:00000D", "otp-page-range", "'otp-page-range' is disputed")]
    [InlineData("MX35LF2GE4AD", "1F a:60 w:1=02", "status-read-only", "'OneTimeConfiguration' is only assumed")]
    [InlineData("K9F1G08U0E", "C FF | wait | C 70 | delay 60 | !R 1", "bus-delays", "'tWHR' is only assumed")]
    [InlineData("K9F1G08U0E", "C FF | wait | C 00 | A 00 00 40 02 00 | C 30", "address-cycle-count", "'address' is only assumed")]
    public void ABreachOfAGuess_IsAWarningThatSaysSo_AndAnErrorIfStrict(string part, string script, string rule, string doubt)
    {
        RawHost host = ForeignHost.On(part).Run(script);
        RawHost strict = ForeignHost.On(part, new SimulatorOptions { IsStrict = true });

        Assert.Equal([rule], host.WarnedRules());
        Assert.Contains($"The fact {doubt}", host.MessageOf(rule), StringComparison.Ordinal);
        Assert.Equal(RuleBasis.Assumed, host.Chip.Warnings.First(warning => warning.Rule == rule).Basis);
        Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => strict.Run(script)).Rule);
    }

    [Theory]
    [InlineData(Dos, "C F4", "undefined-command")]
    [InlineData(Mx, "C ED | A 00 | wait | R 513", "info-read-length")]
    [InlineData(TwoDies, $"{EraseInFirstDie} | C 60 | {Block4} | C D0", "command-while-busy")]
    [InlineData(TwoDies, $"C 00 | {B5P0} | C 30 | C 00 | R 8", "data-while-busy")]
    [InlineData(Fm29, $"{EraseInFirstDie} | C 60", "command-while-busy")]
    [InlineData(Spi, "3D a:805000 r:1", "lock-address-format")]
    [InlineData(Spi, "A5", "undefined-command")]
    [InlineData(Spi, "0F a:E8 r:1", "feature-address")]
    [InlineData(Mx, "C FF | wait | C 00 | A 00 00 40 02 00 00 | C 30", "address-cycle-count")]
    [InlineData("MT29F2G01ABAGD", $"{Fetch} | 03 a:0000 d:8 r:8", "plane-mismatch")]
    [InlineData("GD5F1GQ5UExxG", QuadWrite, "quad-needs-qe")]
    [InlineData("GD5F1GQ5UExxG", $"{Fetch} | EB a:0000/4 d:6 r:8/4", "spi-frame-shape")]
    [InlineData("GD5F1GQ4xA", $"{Fetch} | 03 a:0000 d:8 r:2176", "transfer-past-page-end")]
    [InlineData("AS5F31G04SND", "13 a:000140 | 03 a:0000 d:8 r:8", "spi-command-while-busy")]
    [InlineData("K9F1G08U0E", "C FF | wait | C 70 | delay 59 | !R 1", "bus-delays")]
    [InlineData("AS5F31G04SND", "A5 | D8 a:000140", "write-enable-missing")]
    [InlineData("K9F1G08U0E", "C FF | wait | C 00 | A 00 00 40 02 01 | C 30", "address-cycle-count")]
    public void ABreachOfWhatIsStatedOrAgreed_IsAnError(string part, string script, string rule) =>
        Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => ForeignHost.On(part).Run(script)).Rule);

    [Fact]
    public void TheTestsOfOurOwnCode_AreStrict() => Assert.True(new SimulatorOptions().IsStrict);

    [Theory]
    [InlineData("W25N04KV", $"{Buffered} | {Write}", "plane-mismatch")]
    [InlineData("XT26G02D", QuadWrite, "quad-needs-qe")]
    [InlineData("F50L1G41LB", "1F a:A0 w:1=83 | 06 | 02 a:0000 w:2048 | 10 a:000140 | poll", "block-locked")]
    public void AHostThatSidesWithTheMajority_KeepsItsData(string part, string write, string rule)
    {
        RawHost host = ForeignHost.On(part).Run($"{write} | 13 a:000000 | poll | {Fetch} | 03 a:0000 d:8 r:2048");

        Assert.Equal(RawHost.Filler(2048), host.LastRead);
        Assert.Equal([rule], host.WarnedRules());
    }

    [Fact]
    public void AHostThatSidesWithTheMinority_IsWarned_AndLosesItsData()
    {
        RawHost host = ForeignHost.On("PN26G01A").Run(QuadWrite);

        Assert.True(IsErased(host.Chip.PeekPage(5, 0).AsSpan(0, 2048)));
        Assert.Contains("'quadEnable' is disputed", host.MessageOf("quad-needs-qe"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("C 78 | A 00 01 02 | R 1 = E0")]
    public void TwoDiesAtOnce_BothDoTheirWork_WhereItIsOnlyAssumedThatTheyCannot(string look)
    {
        RawHost host = ForeignHost.On(TwoDies);
        host.Chip.PokePage(5, 0, new byte[8]);

        host.Run($"{EraseInFirstDie} | {look} | C 80 | A 00 00 00 01 02 | W 8 | {Finish}");

        Assert.True(IsErased(host.Chip.PeekPage(5, 0)));
        Assert.Equal(RawHost.Filler(8), host.Chip.PeekPage(2052, 0)[..8]);
        Assert.Equal(["one-die-at-a-time"], host.WarnedRules().Except(["status-not-checked"]));
    }

    [Fact]
    public void AStatusReadThatIsListedButNotDescribed_MayComeWhileTheChipIsBusy() =>
        Assert.Contains("'F3h'", ForeignHost.On(Dos).Run($"{EraseInFirstDie} | C F3 | R 1").MessageOf("data-while-busy"));

    [Fact]
    public void ARuleThatIsOnlyAssumed_SaysSo() => Assert.EndsWith(
        "The rule is only assumed.",
        ForeignHost.On("W25N01GV").Run(Load).MessageOf("write-enable-before-load"),
        StringComparison.Ordinal);

    [Fact]
    public void AFeatureThatOnlyTheDefinitionLacks_KeepsItsValue() =>
        Assert.Equal([0x5A], ForeignHost.On("W25N01GV").Run("1F a:E8 w:1=5A | 0F a:E8 r:1").LastRead);

    [Fact]
    public void AnOtpAreaThatOnlyTheDefinitionLacks_IsKeptOutOfTheArray()
    {
        RawHost host = ForeignHost.On("EM73C044VCF-0H");

        host.Run($"{Unlock} | 1F a:B0 w:1=50 | 06 | {Load} | 10 a:000002 | poll | 13 a:000002 | poll | 03 a:0000 d:8 r:2048");

        Assert.Equal(RawHost.Filler(2048), host.LastRead);
        Assert.True(IsErased(host.Chip.PeekPage(0, 2)));
        Assert.Equal(["undefined-command"], host.WarnedRules());
    }

    [Theory]
    [InlineData("PN26G01A", QuadWrite, "execute-without-load", "quadEnable")]
    [InlineData("TC58CVG0S3HRAIG", QuadWrite, "execute-without-load", "commands")]
    [InlineData("W25N01GV", $"{Unlock} | {Load} | {Execute}", "execute-without-load", "write-enable-before-load")]
    [InlineData("AS5F31G04SND", "13 a:000140 | delay 30000 | 06 | poll | D8 a:000140", "write-enable-missing", "tR")]
    public void WhatFollowsFromACommandIgnoredOnAGuess_CannotConvictEither(string part, string script, string rule, string fact) =>
        Assert.Contains($"The fact '{fact}'", ForeignHost.On(part).Run(script).MessageOf(rule), StringComparison.Ordinal);

    [Fact]
    public void WhatFollowsAnUnknownCommand_IsExcused_UntilTheNextOperation()
    {
        RawHost host = ForeignHost.On("K9F1G08U0E").Run("C FF | wait | C 7A | R 4");

        Assert.Equal(["undefined-command", "data-out-without-read"], host.WarnedRules());
        host.Run("C 00 | A 00 00 40 02 | C 30 | wait");
        Assert.Equal("data-in-without-program", Assert.Throws<NandRuleViolationException>(() => host.Run("W 4")).Rule);
    }

    [Theory]
    [InlineData("GD5F1GQ4xA", "0804", false)]
    [InlineData("GD5F1GQ4xA", "0808", true)]
    [InlineData("W25N01GV", "0808", false)]
    public void DataLostToParity_IsWarnedOf_WhereTheParitysPlaceIsDisputed(string part, string column, bool isWarned)
    {
        RawHost host = ForeignHost.On(part).Run($"{Unlock} | 06 | 02 a:{column} w:4 | 10 a:000140 | poll");

        Assert.Equal(isWarned, host.WarnedRules().Contains("ecc-parity-area"));
    }

    [Fact]
    public void TheReservedBitsOfAUsersOwnRegister_Convict()
    {
        const string Yaml =
            "format: 1\nname: Mine\nextends: W25N01GV\nregisters: { Drive: { address: D0, fields: { Level: { bits: 5 } } } }";
        var host = new RawHost(NandCatalogue.BuiltIn.With(Yaml, "mine.nand.yaml").Find("Mine"), ForeignHost.Lenient);

        Assert.Equal("feature-reserved-bits", Assert.Throws<NandRuleViolationException>(() => host.Run("1F a:D0 w:1=01")).Rule);
    }

    [Theory]
    [InlineData("facts: { planes: stated }")]
    [InlineData("geometry: { planes: 2 }")]
    [InlineData("rules: { plane-mismatch: { basis: stated } }")]
    public void WhatAUserStates_Convicts(string keys)
    {
        ChipInfo mine = NandCatalogue.BuiltIn.With($"format: 1\nname: Mine\nextends: W25N04KV\n{keys}", "mine.nand.yaml").Find("Mine");
        RawHost host = new RawHost(mine, ForeignHost.Lenient).Run($"{Buffered} | {Fetch}");

        Assert.Equal("plane-mismatch", Assert.Throws<NandRuleViolationException>(() => host.Run("03 a:0000 d:8 r:8")).Rule);
    }
}
