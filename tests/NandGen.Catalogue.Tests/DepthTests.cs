namespace NandGen.Catalogue.Tests;

/// <summary>Locks, OTP and unique IDs of the popular SPI families, against the values that their sources print.</summary>
public sealed class DepthTests
{
    [Theory]
    [InlineData("W25N02KV", 2044, 2047, 0x08)]
    [InlineData("W25N02KV", 1024, 2047, 0x48)]
    [InlineData("W25N02KV", 0, 15, 0x1C)]
    [InlineData("W25N02KV", 0, 2047, 0x7C)]
    [InlineData("MT29F2G01ABAGD", 2046, 2047, 0x08)]
    [InlineData("MT29F2G01ABAGD", 1024, 2047, 0x50)]
    [InlineData("MT29F2G01ABAGD", 0, 511, 0x4C)]
    [InlineData("MX35LF1GE4AB", 0, 0, 0x32)]
    [InlineData("MX35LF1GE4AB", 0, 1007, 0x0A)]
    [InlineData("GD5F1GQ5UExxG", 1008, 1023, 0x08)]
    [InlineData("GD5F1GQ5UExxG", 0, 511, 0x34)]
    [InlineData("GD5F1GQ5UExxG", 256, 1023, 0x2E)]
    public void LockBlocks_WritesTheSourcesValue(string name, int first, int last, byte register)
    {
        var bench = new Bench(name);

        bench.Flash.LockBlocks(first, last);

        Assert.Equal(register, bench.Feature(0xA0));
    }

    [Fact]
    public void APartWithoutInvertAndComplement_LocksOnlyUpperRanges() =>
        Assert.Throws<ArgumentException>(() => new Bench("MX35LF2GE4AB").Flash.LockBlocks(0, 1023));

    [Theory]
    [InlineData("W25N01GV", "1F a:B0 w:48|13 a:000000|03 a:0000 d:8 r")]
    [InlineData("GD5F1GQ5UExxG", "1F a:B0 w:40|13 a:000006|03 a:0000 d:8 r")]
    [InlineData("GD5F1GM7UExxG", "1F a:B0 w:40|13 a:000000|03 a:0000 d:8 r")]
    [InlineData("TC58CVG2S0HRAIJ", "1F a:B0 w:40|13 a:000000|03 a:0000 d:8 r")]
    [InlineData("DS35Q1GB", "1F a:B0 w:40|13 a:000000|03 a:0000 d:8 r")]
    public void UniqueId_IsReadFromItsOtpPage_WithEccOff(string name, string frames)
    {
        var bench = new Bench(name, lanes: 1);
        bench.Tap.TakeFrames();

        bench.Flash.ReadUniqueId();

        Assert.Contains(frames, string.Join('|', bench.Tap.TakeFrames()), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("PN26G01A", "4B d:32 r", 8)]
    [InlineData("XT26G01C", "4B a:000000 d:8 r", 16)]
    [InlineData("S35ML01G301", "13 a:000180", 16)]
    public void UniqueId_IsReadInTheMakersOwnWay(string name, string frame, int bytes)
    {
        var bench = new Bench(name, lanes: 1);

        Assert.Equal(bytes, bench.Flash.ReadUniqueId().Length);

        Assert.Contains(frame, bench.Tap.TakeFrames());
    }

    [Fact]
    public void FudansGigabitPart_SwitchesItsEccInFeature90h_AndSendsOneDummyByteWithEBh()
    {
        var bench = new Bench("FM25G01B");
        bench.Tap.TakeFrames();

        bench.Flash.ReadPageRaw(1023, 63, new byte[2176]);

        Assert.Equal(["1F a:90 w:00", "13 a:00FFFF", "EB a:0000/4 d:2 r/4", "1F a:90 w:10"], bench.Tap.TakeFrames());
    }

    [Theory]
    [InlineData("F50D2G41KA", 6)]
    [InlineData("F50L2G41KA", 6)]
    [InlineData("MX35LF2GE4AD", 7)]
    public void Status30h_IsACorrectedRead(string name, int flips)
    {
        var bench = new Bench(name);
        bench.Store(1);
        bench.Tap.ForcedStatus = 0x30;
        bench.Tap.Answers["7C d:8 r"] = 7;

        bench.Read(1, out EccResult result);

        Assert.Equal(flips, result.BitFlips);
    }

    [Theory]
    [InlineData("MT29F2G08ABAEA, micron-on-die-4", 4)]
    [InlineData("MT29F2G08ABAGA, micron-on-die-8", 8)]
    public void AMicronPartWithItsOwnEcc_CorrectsToItsStrength(string bases, int strength)
    {
        NandCatalogue own = NandCatalogue.BuiltIn.With($"format: 1\nname: Board\nextends: [{bases}]", "board.nand.yaml");
        var chip = new ParallelNandSimulator(own.Find("Board"));
        INandChip flash = own.Open("Board", chip);
        (byte[] data, byte[] read) = (Bench.Noise(2048, seed: 1), new byte[2048]);
        flash.Initialize();
        flash.EraseBlock(1);
        flash.ProgramPage(1, 0, data);

        for (int column = 0; column < strength; column++)
        {
            chip.FlipBit(1, 0, column, bit: 0);
        }

        Assert.Equal(strength, flash.ReadPage(1, 0, read).BitFlips);
        Assert.Equal(data, read);
        chip.FlipBit(1, 0, strength, bit: 0);
        Assert.Throws<NandUncorrectableException>(() => flash.ReadPage(1, 0, read));
    }

    [Theory]
    [InlineData("extends: W25N01GV\ngeometry: { blocks: 48 }\nminGoodBlocks: 40")]
    [InlineData("extends: TC58CVG0S3HRAIJ\nlacks: [parameter-page]")]
    [InlineData("extends: W25N01GV\nsupports: [otp]\notp: { pages: 2-5 }\nprotection: { ranges: { '000000': none, '1111xx': all } }")]
    [InlineData("extends: W25N01GV\nregisters: { BlockLock: { fields: { Srp1: { bits: 0 }, Srp0: { bits: 7 } } } }")]
    [InlineData("extends: MT29F2G01ABAGD\nregisters: { Configuration: { fields: { LockTight: { bits: 5 } } } }")]
    [InlineData("extends: MX35LF2GE4AD\nregisters: { ReadRetry: { address: 70, fields: { Level: { bits: 2-0 } } } }")]
    [InlineData("extends: W25N02KV\nregisters: { Counts: { address: 40, readOnly: true, fields: { Both: { bits: 7-0 } } } }")]
    [InlineData("extends: AS5F31G04SND\ncommands: { ReadFromCache: { forms: { QuadIO: EB a:column/4 d:2 r:data/4 } } }")]
    [InlineData("extends: W25N01GV\ncommands: { ReadStatusRegister: { cycles: 05 a:C0 r:1 } }")]
    [InlineData("extends: W25N01GV\nprotection: null")]
    [InlineData("extends: [MX35LF2GE4AD, nor-read-mode]")]
    [InlineData("extends: [MX35LF2GE4AD, read-io-4-clocks]")]
    public void ADefinitionWrittenBeforeThePartHadTheseFacts_StillResolves(string keys) =>
        Assert.Equal("Mine", NandCatalogue.BuiltIn.With($"format: 1\nname: Mine\n{keys}", "mine.nand.yaml").Find("Mine").Name);
}
