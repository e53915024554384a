using NandGen.Description;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

/// <summary>What other drivers send and real chips take, though our own driver never sends it.</summary>
public sealed class ToleranceTests
{
    private const string Buffered = "1F a:B0 w:1=18";

    [Theory]
    [InlineData("W25N01GV", $"{Buffered} | {Fetch} | 0B a:1000 d:8 r:2048", 5, "column-range")]
    [InlineData("W25M02GV", $"C2 w:1=01 | {Buffered} | 13 a:010140 | poll | 03 a:0000 d:8 r:2048", 1029, "block-range")]
    [InlineData(Spi, "13 a:FE0140 | poll | 03 a:0000 d:8 r:2048", 5, "block-range")]
    public void AddressBitsThatAChipIgnores_OnlyWarn(string part, string read, int block, string rule)
    {
        RawHost host = WithPage(ForeignHost.On(part), block).Run(read);
        RawHost strict = ForeignHost.On(part, new SimulatorOptions { IsStrict = true });

        Assert.Equal(DataOf(block), host.LastRead);
        Assert.Equal([rule], host.WarnedRules());
        Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => strict.Run(read)).Rule);
    }

    [Theory]
    [InlineData("1F a:B0 w:1=20 | 39 a:005FFF | poll | 3D a:005FFF r:1=00 | 3D a:004000 r:1=01", "lock-address-format")]
    [InlineData($"{SpiOtp} | {Load} | 06 | 10 a:000001 | poll | 13 a:FE0001 | poll | 03 a:0001 d:8 r:2=0102", "block-range")]
    [InlineData("1F a:B0 w:1=C0 | 06 | 10 a:000005 | poll | power-cycle | delay 12000000 | 0F a:B0 r:1=80", "otp-lock-sequence")]
    public void BitsThatADatasheetLeavesFree_OnlyWarn(string script, string rule) =>
        Assert.Equal([rule], ForeignHost.On(Spi).Run(script).WarnedRules().Except(["otp-page-order"]));

    [Fact]
    public void AnEraseWithTheDiesBitInItsRow_IsCarriedOut()
    {
        RawHost host = WithPage(ForeignHost.On("W25M02GV"), 2047).Run($"C2 w:1=01 | {Buffered} | {Unlock} | 06 | D8 a:01FFC0 | poll");

        Assert.True(IsErased(host.Chip.PeekPage(2047, 0)));
    }

    [Theory]
    [InlineData("W25N01GV", "13 a:010140", "block-range")]
    [InlineData("W25M02GV", "13 a:010140", "block-range")]
    [InlineData("W25N01GV", $"{Buffered} | {Fetch} | 03 a:0840 d:8 r:1", "column-range")]
    [InlineData("TC58CVG0S3HRAIG", "02 a:0000 w:2177", "transfer-past-page-end")]
    public void AnAddressThatIsMiscounted_IsStillAnError(string part, string script, string rule) =>
        Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => ForeignHost.On(part).Run(script)).Rule);

    [Fact]
    public void ALeadingDummyByte_MayHoldAnything_OrBeClocks()
    {
        RawHost host = WithPage(ForeignHost.On("GD5F1GQ4UFxxG"), 5).Run($"{Fetch} | 03 a:FF0004 r:4");
        var chip = (SpiNandSimulator)host.Chip;
        byte[] clocked = new byte[4];

        chip.Delay(1000);
        chip.Select();
        chip.Exchange([0x03], []);
        chip.Dummy(8);
        chip.Exchange([0x00, 0x04], []);
        chip.Exchange([], clocked);
        chip.Deselect();

        Assert.Equal(DataOf(5)[4..8], host.LastRead);
        Assert.Equal(DataOf(5)[4..8], clocked);
        Assert.Empty(chip.Warnings);
    }

    [Fact]
    public void AnId_GoesOnPastTheBytesThatOurDriverMatches() =>
        Assert.Equal([0x98, 0xE2, 0x40], ForeignHost.On("TC58CVG0S3HRAIJ").Run("9F d:8 r:3").LastRead);

    [Fact]
    public void AFifthAddressCycleOfZero_IsIgnored() => Assert.Equal(
        DataOf(5), WithPage(ForeignHost.On("K9F1G08U0E"), 5).Run($"C FF | wait | {Read} | R 2048").LastRead);

    [Theory]
    [InlineData("GD5F2GQ5UExxG", "0800", "84 a:0000 w:2176")]
    [InlineData("MT29F2G01ABAGD", "1800", "84 a:0000 w:2176")]
    [InlineData("MT29F2G01ABAGD", "1800", "84 a:0000 w:2048")]
    [InlineData("MT29F2G01ABAGD", "1800", "84 a:0000 w:1004 | 84 a:03EC w:1172")]
    public void AWholePageOfRandomLoads_IsNoDataMove(string part, string spare, string loads)
    {
        RawHost host = WithPage(ForeignHost.On(part), 5);

        host.Run($"{Unlock} | {Fetch} | 0B a:{spare} d:8 r:128 | 06 | {loads} | 10 a:000100 | poll");

        Assert.Equal(RawHost.Filler(2048), host.Chip.PeekPage(4, 0)[..2048]);
        Assert.Empty(host.WarnedRules());
    }

    [Theory]
    [InlineData("GD5F2GQ5UExxG", "84 a:0000 w:2047", "data-move-parity")]
    [InlineData("MT29F2G01ABAGD", "84 a:0000 w:2047", "plane-mismatch")]
    public void RandomLoadsThatLeaveOneByte_AreStillADataMove(string part, string loads, string rule)
    {
        RawHost host = ForeignHost.On(part).Run($"{Unlock} | {Fetch} | 06 | {loads}");

        Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => host.Run("10 a:000100")).Rule);
    }

    [Theory]
    [InlineData(0xFF, false)]
    [InlineData(0x00, true)]
    public void HiddenSpareBytes_AreDropped_WithAWarningIfTheyHeldData(byte last, bool isWarned)
    {
        byte[] page = [.. DataOf(5), .. Enumerable.Repeat((byte)0xFF, 127), last];
        string load = $"02 a:0000 w:2176={Convert.ToHexString(page)}";

        RawHost host = ForeignHost.On("TC58CVG0S3HRAIG").Run($"{Unlock} | {load} | {Execute} | {Fetch} | 03 a:0000 d:8 r:2176");

        Assert.Equal([.. page[..^1], 0xFF], host.LastRead);
        Assert.Equal(isWarned ? ["transfer-past-page-end"] : [], host.WarnedRules());
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData("IG", false)]
    [InlineData("w25n01gvzeig", false)]
    public void AHostThatTrustsThePowerUpValue_IsWarned_UnlessItsOrderCodeIsKnown(string? code, bool isWarned)
    {
        RawHost host = WithPage(ForeignHost.On("W25N01GV", ForeignHost.Lenient with { OrderCode = code }), 5);

        Assert.Equal(DataOf(5)[16..24], host.Run($"{Fetch} | 03 a:0010 d:8 r:8").LastRead);
        Assert.Equal(isWarned ? ["start-up-skipped"] : [], host.WarnedRules());
    }

    [Fact]
    public void AnOrderCodeThatPowersUpContinuous_IgnoresTheColumn_AndTheErrorNamesTheField()
    {
        RawHost host = WithPage(ForeignHost.On("W25N01GV", ForeignHost.Lenient with { OrderCode = "IT", CollectsErrors = true }), 5);

        Assert.Equal(DataOf(5)[..8], host.Run($"{Fetch} | 03 a:0010 d:8 r:8").LastRead);

        RuleBreach breach = Assert.Single(host.Chip.Warnings);
        Assert.True(breach.IsError);
        Assert.Equal("The cache is read before BufferMode is 1 in Configuration (feature B0h).", breach.Message);
    }

    [Fact]
    public void AnUnknownOrderCode_ListsTheKnown() => Assert.Contains(
        "IG, IR, IE, IT, IU",
        Assert.Throws<ArgumentException>(() => ForeignHost.On("W25N01GV", new SimulatorOptions { OrderCode = "XY" })).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("GD5F1GQ5UExxG", "6B a:0000 d:8 r:8/4", "before QuadEnable is 1 in Configuration (feature B0h)")]
    [InlineData(Spi, "1F a:90 w:1=11", "reserved bit 0 of ")]
    [InlineData("MX35LF2GE4AD", "1F a:70 w:1=07", "RecoveryMode of ReadRetry (feature 70h) has no value 7")]
    public void AMessage_NamesFieldsAndBits(string part, string script, string words)
    {
        RawHost host = ForeignHost.On(part, ForeignHost.Lenient with { CollectsErrors = true }).Run(script);

        Assert.Contains(words, host.Chip.Warnings[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("W25N01GV", "10")]
    [InlineData("MX35LF2GE4AD", "14")]
    public void AContinuousRead_RunsIntoTheNextBlock_AndReportsItsWorstPage(string part, string configuration)
    {
        RawHost host = WithPage(ForeignHost.On(part), 5);
        host.Chip.PokePage(4, 63, DataOf(4));
        host.Chip.FlipBit(5, 0, column: 9, bit: 1);

        host.Run($"1F a:B0 w:1={configuration} | 13 a:00013F | poll | 0F a:C0 r:1=00 | 03 a:0000 d:8 r:6144");

        Assert.Equal([.. DataOf(4), .. DataOf(5), .. Enumerable.Repeat((byte)0xFF, 2048)], host.LastRead);
        Assert.Equal([0x10], host.Run("0F a:C0 r:1").LastRead);
        Assert.Empty(host.Chip.Warnings);
    }

    // The answers are those that ufprog and U-Boot take for these counts. The flips are all in sector 1.
    [Theory]
    [InlineData("MX35LF1GE4AB", 3, "7C d:8 r:1=03")]
    [InlineData("MX35LF1GE4AB", 5, "7C d:8 r:1=0F")]
    [InlineData("MX35LF2GE4AD", 6, "7C d:8 r:1=66")]
    [InlineData("MX35LF2GE4AD", 9, "7C d:8 r:1=FF")]
    [InlineData("W25N02KV", 6, "0F a:30 r:1=60 | 0F a:40 r:1=60 | 0F a:50 r:1=00")]
    [InlineData("W25N02KV", 9, "0F a:30 r:1=F0 | 0F a:40 r:1=F0 | 0F a:50 r:1=00")]
    [InlineData("F35SQA002G", 1, "0F a:80 r:1=00 | 0F a:84 r:1=01")]
    [InlineData("GD5F1GM9UExxG", 6, "7C d:8 r:1=06 | 0F a:F0 r:1=20")]
    public void TheDetails_CountEachSectorsFlips(string part, int flips, string answers)
    {
        RawHost host = WithPage(ForeignHost.On(part), 5);
        host.Chip.FlipInStep(5, 0, step: 1, flips, new Random(1));

        host.Run($"{Fetch} | {answers}");

        Assert.Empty(host.WarnedRules().Except(["start-up-skipped"]));
    }

    [Fact]
    public void NoDetailOfAnyPart_CallsAnUncorrectablePageClean()
    {
        ChipInfo[] parts = [.. NandCatalogue.BuiltIn.FindAll().Select(part => part.Info).Where(HasDetails)];

        Assert.InRange(parts.Length, 50, int.MaxValue);
        Assert.All(parts, info =>
        {
            RawHost host = WithPage(new RawHost(info, ForeignHost.Lenient), 5);
            host.Chip.FlipInStep(5, 0, step: 0, info.Layout.Strength + 1, new Random(1));
            host.Run(Fetch);
            foreach (EccStatusTable table in new[] { info.Ecc.Detail, info.Ecc.OtherDetail }.OfType<EccStatusTable>())
            {
                string read = table.Register is byte address ? $"0F a:{address:X2} r:1" : "7C d:8 r:1";
                Assert.Equal(table.Mask, host.Run(read).LastRead[0] & table.Mask);
            }

            foreach (RegisterSetting first in info.Ecc.SectorFlips.Take(1))
            {
                Assert.Equal(first.Mask, host.Run($"0F a:{first.Address:X2} r:1").LastRead[0] & first.Mask);
            }
        });

        static bool HasDetails(ChipInfo info) => info.Ecc.Detail is not null || info.Ecc.SectorFlips.Count > 0;
    }

    private static byte[] DataOf(int block) => RandomBytes(2048, seed: block);

    private static RawHost WithPage(RawHost host, int block)
    {
        host.Chip.PokePage(block, 0, DataOf(block));
        return host;
    }
}
