namespace NandGen.Driver.Tests;

/// <summary>Drivers on a memory-mapped bus whose controller has an ECC engine.</summary>
public sealed class EngineTests
{
    private const string Computing = "COMPUTING";
    private const string ComputingWide = "COMPUTING-X16";
    private const string Correcting = "CORRECTING";

    private static readonly NandCatalogue Catalogue = NandCatalogue.BuiltIn.With(
        $$"""
        format: 1
        name: {{Computing}}
        extends: MX30UF2G18AB
        ecc: { strength: 1 }
        hostEcc: { layout: stm32-fmc }
        ---
        format: 1
        name: {{ComputingWide}}
        extends: MX30UF2G16AB
        ecc: { strength: 1 }
        hostEcc: { layout: stm32-fmc, parameters: { busWidth: 16 } }
        ---
        format: 1
        name: {{Correcting}}
        extends: MX30UF2G18AB
        hostEcc: { strength: 8, parityOffset: 2 }
        ---
        format: 1
        name: OTHER-HAMMING
        extends: MX30UF2G18AB
        ecc: { strength: 1 }
        hostEcc: { algorithm: hamming, step: 512 }
        """,
        "engines.nand.yaml");

    public static TheoryData<string> Setups => [Computing, ComputingWide, Correcting];

    [Theory]
    [MemberData(nameof(Setups))]
    public void EveryProgram_StoresTheEnginesParity_WhereLinuxsDriverDoes(string part)
    {
        var rig = new Rig(part);
        byte[] data = Bench.RandomBytes(2048), twice = [.. data, .. data];

        rig.Flash.ProgramPage(2, 0, data, [1, 2, 3]);
        rig.Flash.ProgramPages(2, 1, twice);
        rig.Flash.ProgramPageWithSpare(2, 3, [.. data, 0xFF, 0x7F, .. Bench.Erased(62)]);
        rig.Flash.ProgramSteps(2, 4, 0, data.AsSpan(0, 512));
        rig.Flash.ProgramSteps(2, 4, 1, data.AsSpan(512));
        rig.Flash.CopyPage(2, 0, 4, 0);
        rig.Flash.ProgramTwoPlanes(6, 0, data, 7, 0, data);

        foreach ((int block, int page) in new[] { (2, 0), (2, 1), (2, 2), (2, 3), (2, 4), (4, 0), (6, 0), (7, 0) })
        {
            byte[] stored = rig.Chip.PeekPage(block, page);
            Assert.Equal(data, stored[..2048]);
            for (int sector = 0; sector < 4; sector++)
            {
                byte[] parity = rig.ParityOf(data.AsSpan(512 * sector, 512));
                Assert.Equal(parity, stored.AsSpan(2050 + (sector * rig.Slot), parity.Length));
            }
        }

        Assert.Equal([1, 2, 3], rig.Chip.PeekPage(4, 0).AsSpan(2050 + (4 * rig.Slot), 3).ToArray());
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void EveryRead_IsCorrected(string part)
    {
        var rig = new Rig(part);
        byte[] data = Bench.RandomBytes(4096), read = new byte[4096], free = new byte[3], whole = new byte[2112];
        rig.Flash.ProgramPage(2, 0, data.AsSpan(0, 2048), [1, 2, 3]);
        rig.Flash.ProgramPage(2, 1, data.AsSpan(2048));
        rig.Flip(2, 0, sector: 1, rig.Strength);
        rig.Chip.FlipBit(2, 1, column: 2051, bit: 0);

        Assert.Equal(rig.Strength, rig.Flash.ReadPages(2, 0, read).BitFlips);
        Assert.Equal(data, read);

        Assert.Equal(0, rig.Flash.ReadSteps(2, 0, 0, read.AsSpan(0, 512)).BitFlips);
        Assert.Equal(rig.Strength, rig.Flash.ReadSteps(2, 0, 1, read.AsSpan(0, 512)).BitFlips);
        Assert.Equal(data[512..1024], read[..512]);

        Assert.True(rig.Flash.TryReadPageWithSpare(2, 0, whole, out _));
        Assert.Equal(data[..2048], whole[..2048]);

        rig.Flash.ReadFreeSpare(2, 0, free);
        Assert.Equal([1, 2, 3], free);

        rig.Flash.CopyPage(2, 0, 4, 0);
        Assert.Equal(data[..2048], rig.Chip.PeekPage(4, 0)[..2048]);
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void TooManyFlips_AreReported_AndAFewLeaveAnErasedPageErased(string part)
    {
        var rig = new Rig(part);
        byte[] read = new byte[2048];
        rig.Flash.ProgramPage(2, 0, Bench.RandomBytes(2048));
        rig.Flash.ProgramPage(2, 1, Bench.Erased(2048));
        rig.Flip(2, 0, sector: 3, rig.Strength + 1);
        rig.Flip(2, 2, sector: 2, rig.Strength);

        Assert.Throws<NandUncorrectableException>(() => rig.Flash.ReadPage(2, 0, read));
        Assert.False(rig.Flash.ReadPage(2, 1, read).IsErased);
        Assert.Equal(EccResult.Corrected(rig.Strength, rig.Strength, isErased: true), rig.Flash.ReadPage(2, 2, read));
        Assert.Equal(Bench.Erased(2048), read);
        Assert.Equal(new EccResult { IsErased = true }, rig.Flash.ReadPage(2, 3, read));
    }

    [Fact]
    public void AComputingEngine_SeesEverySector_AndSharesItsPagesWithSoftware()
    {
        var rig = new Rig(Computing);
        byte[] data = Bench.RandomBytes(4096), read = new byte[4096];
        rig.Flash.ProgramPages(2, 0, data);
        rig.Flash.ReadPages(2, 0, read);
        Assert.Equal(16, ((FmcHammingEngine)rig.Engine).Sectors);

        INandChip inSoftware = Catalogue.Open(Computing, rig.Chip);
        inSoftware.Initialize();
        Array.Clear(read);

        Assert.Equal(0, inSoftware.ReadPages(2, 0, read).BitFlips);
        Assert.Equal(data, read);
    }

    [Fact]
    public void OtpPagesWithEcc_AreRefused()
    {
        var rig = new Rig(Correcting);

        Assert.Throws<NotSupportedException>(() => rig.Flash.ProgramOtpPage(2, new byte[2048]));
        Assert.Throws<NotSupportedException>(() => rig.Flash.ReadOtpPage(2, new byte[2048]));
        Assert.Equal(0, rig.Chip.ProgramCount);
    }

    [Theory]
    [InlineData("MX30UF2G18AB", "the layout 4 in 512 with 7")]
    [InlineData("TC58BVG0S3H", "corrects its own pages")]
    public void AnEngineThatDoesNotFitThePart_IsRefusedAtOnce(string part, string cause) =>
        Assert.Contains(cause, Assert.Throws<NotSupportedException>(() => new Rig(part)).Message, StringComparison.Ordinal);

    [Fact]
    public void AComputingEngineOfAnotherCode_NeitherProgramsNorCorrects()
    {
        var rig = new Rig("OTHER-HAMMING");
        byte[] data = Bench.RandomBytes(2048);

        Assert.Throws<NandException>(() => rig.Flash.ProgramPage(2, 0, data));
        Assert.Equal(0, rig.Chip.ProgramCount);

        rig.Flash.Initialize();
        rig.Flash.ProgramPageRaw(2, 0, data);
        Assert.Contains("hostEcc", Assert.Throws<NandException>(() => rig.Flash.ReadPage(2, 0, data)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Computing)]
    [InlineData(Correcting)]
    public void RandomFlipsWithinTheStrength_AreCorrected(string part)
    {
        var rig = new Rig(part);
        var random = new Random(5);
        byte[] read = new byte[2048];
        for (int round = 0; round < (Sweep.IsFull ? 128 : 8); round++)
        {
            (int block, int page) = (2 + (round / 64), round % 64);
            byte[] data = Bench.RandomBytes(2048, seed: round);
            rig.Flash.ProgramPage(block, page, data);
            for (int flip = 0; flip < rig.Strength; flip++)
            {
                rig.Chip.FlipBit(block, page, random.Next(2050 + (4 * rig.Slot)), random.Next(8));
            }

            rig.Flash.ReadPage(block, page, read);
            Assert.Equal(data, read);
        }
    }

    private sealed class Rig
    {
        public Rig(string part)
        {
            Chip = new ParallelNandSimulator(Catalogue.Find(part));
            var controller = new Controller(Chip);
            Engine = part == Correcting ? new SecretBchEngine(controller) : new FmcHammingEngine(controller);
            Slot = part == ComputingWide ? 4 : Engine.ParityBytes;
            Flash = Catalogue.Open(part, controller.Bus(Engine));
            Flash.Initialize();
        }

        public ParallelNandSimulator Chip { get; }

        public IEccEngine Engine { get; }

        public INandChip Flash { get; }

        /// <summary>The distance between two sectors' parities.</summary>
        public int Slot { get; }

        public int Strength => Engine.Strength;

        public byte[] ParityOf(ReadOnlySpan<byte> sector) =>
            Engine.CanCorrect ? SecretBchEngine.ParityOf(sector) : FmcHammingEngine.ParityOf(sector);

        public void Flip(int block, int page, int sector, int count)
        {
            for (int flip = 0; flip < count; flip++)
            {
                Chip.FlipBit(block, page, column: (512 * sector) + 7 + (31 * flip), bit: flip % 8);
            }
        }
    }
}
