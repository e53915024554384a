namespace NandGen.Driver.Tests;

public sealed class DecoderTests
{
    private static IEnumerable<byte> AllBytes => Enumerable.Range(0, 256).Select(value => (byte)value);

    [Fact]
    public void ParallelStatusBits() => Assert.All(AllBytes, raw =>
    {
        var status = new MX30UF2G18AB.Status(raw);
        Assert.Equal(
            (Bit(raw, 0), Bit(raw, 1), Bit(raw, 5), Bit(raw, 6), !Bit(raw, 7)),
            (status.Failed, status.PreviousFailed, status.IsArrayReady, status.IsReady, status.IsWriteProtected));
        Assert.Equal(Bit(raw, 6), new FSNS8A001G.Status(raw).IsReady);
    });

    [Fact]
    public void BitsThatAPartDoesNotUseHaveNoName()
    {
        Assert.Null(typeof(FSNS8A001G.Status).GetProperty("IsArrayReady"));
        Assert.Null(typeof(FM29F08I3.Status).GetProperty("PreviousFailed"));
    }

    [Fact]
    public void SpiStatusBitsAndEccLevels()
    {
        int[] mostFlips = [0, 3, 4, 5, 6, 7, 8];
        var flash = (FM25G02BI3)new Bench("FM25G02BI3").Chip;
        Assert.All(AllBytes, raw =>
        {
            var status = new FM25G02BI3.Status(raw);
            Assert.Equal(
                (!Bit(raw, 0), Bit(raw, 1), Bit(raw, 2), Bit(raw, 3)),
                (status.IsReady, status.IsWriteEnabled, status.EraseFailed, status.ProgramFailed));

            int level = (raw >> 4) & 7;
            EccResult expected = level == 7
                ? new() { IsUncorrectable = true }
                : new() { BitFlips = mostFlips[level], ShouldRewrite = level >= 4 };
            Assert.Equal(expected, flash.ReadEccResult(status));
        });
    }

    [Fact]
    public void TheSameIdBitsMeanDifferentThingsByVendor()
    {
        var dosilicon = new FMND4G08U3F.Identity([0xF8, 0xDC, 0x80, 0xA6, 0x62]);
        var foresee = new FSNS8A001G.Identity([0xCD, 0xF1, 0x00, 0x95, 0x40]);
        var fudan = new FM29F08I3.Identity([0xA1, 0xF4, 0x01, 0x26, 0x67]);
        var macronix = new MX30UF2G16AB.Identity([0xC2, 0xBA, 0x90, 0x55, 0x06]);

        Assert.Equal(
            "KiB4 Bytes32 KiB256 Ns20 Bits4Per512 Gbit4 One True False",
            $"{dosilicon.PageSize} {dosilicon.SparePer512} {dosilicon.BlockSize} {dosilicon.AccessTime} {dosilicon.EccLevel} "
                + $"{dosilicon.PlaneSize} "
                + $"{dosilicon.Planes} {dosilicon.HasCacheProgram} {dosilicon.IsX16}");
        Assert.Equal(
            "KiB2 Bytes16 KiB128 Ns25 Bits1Per528 Gbit1 False",
            $"{foresee.PageSize} {foresee.SparePer512} {foresee.BlockSize} {foresee.AccessTime} {foresee.EccLevel} {foresee.PlaneSize} "
                + $"{foresee.HasOnDieEcc}");
        Assert.Equal(
            "Two Bytes32 Ns45Or30 Bits8Per512 Gbit4",
            $"{fudan.Dies} {fudan.SparePer512} {fudan.AccessTime} {fudan.EccLevel} {fudan.PlaneSize}");
        Assert.Equal(
            "Bytes16 Ns25 Bits4Per512 Gbit1 Two Two True",
            $"{macronix.SparePer512} {macronix.AccessTime} {macronix.EccLevel} {macronix.PlaneSize} {macronix.Planes} "
                + $"{macronix.SimultaneousPages} {macronix.IsX16}");
        Assert.Equal((0xC2, 0xBA, true, "C2 BA 90 55 06"), (macronix.Maker, macronix.Device, macronix.IsThisPart, macronix.ToString()));
        Assert.False(new MX30UF2G18AB.Identity(macronix.ToArray()).IsThisPart);
    }

    [Fact]
    public void ReservedBitsCannotBeSet() => Assert.All(AllBytes, raw =>
    {
        bool Takes(Action make) => Record.Exception(make) is null;
        Assert.Equal((raw & ~0x7D) == 0, Takes(() => _ = new FSNS8A001G.BlockProtectionRegister(raw)));
        Assert.Equal((raw & ~0x10) == 0, Takes(() => _ = new FM25G02BI3.EccConfigurationRegister(raw)));
        Assert.Equal((raw & ~0xBE) == 0, Takes(() => _ = new FM25G02BI3.BlockLockRegister(raw)));
        Assert.Equal((raw & ~0xE1) == 0, Takes(() => _ = new FM25G02BI3.ConfigurationRegister(raw)));
        Assert.Equal(raw < 8, Takes(() => _ = new FM25G02BI3.BlockLockRegister { BlockProtect = raw }));
    });

    [Fact]
    public void AValueThatTheFieldLacksNeverReachesTheChip()
    {
        var bench = new Bench("MX30UF2G18AB");

        Assert.Throws<ArgumentOutOfRangeException>(() => ((MX30UF2G18AB)bench.Chip).SetTimingMode(new(raw: 5)));
        Assert.Empty(bench.Bus.Log);
    }

    [Fact]
    public void ARegisterWriteCannotArmTheOtpLock()
    {
        var flash = (FM25G02BI3)new Bench("FM25G02BI3").Chip;

        flash.SetConfiguration(new(raw: 0xE0));

        Assert.Equal(0x20, flash.GetConfiguration().Raw);
        Assert.Null(typeof(MX30UF2G18AB).GetMethod("SetOperationMode"));
    }

    private static bool Bit(byte raw, int bit) => (raw >> bit) % 2 == 1;
}
