namespace NandGen.Core.Tests.Identification;

[NandChip("W25N01GV")]
internal sealed partial class W25N01GV;

[NandChip("W25N02KV")]
internal sealed partial class W25N02KV;

[NandChip("W25N04KV")]
internal sealed partial class W25N04KV;

[NandChip("GD5F1GM7UExxG")]
internal sealed partial class GD5F1GM7UExxG;

[NandChip("GD5F1GM9UExxG")]
internal sealed partial class GD5F1GM9UExxG;

[NandChip("GD5F1GQ4UFxxG")]
internal sealed partial class GD5F1GQ4UFxxG;

[NandChip("TC58CVG2S0HRAIJ")]
internal sealed partial class TC58CVG2S0HRAIJ;

[NandChip("XT26G01A")]
internal sealed partial class XT26G01A;

[NandChip("TC58NVG0S3E")]
internal sealed partial class TC58NVG0S3E;

/// <summary>Identification on a bus, among built-in parts of every framing and with IDs that overlap.</summary>
public class NandProbeTests
{
    private static readonly ChipInfo[] Catalogue =
    [
        .. Parts.All, W25N01GV.Info, W25N02KV.Info, W25N04KV.Info, GD5F1GM7UExxG.Info, GD5F1GM9UExxG.Info, GD5F1GQ4UFxxG.Info,
        TC58CVG2S0HRAIJ.Info, XT26G01A.Info, TC58NVG0S3E.Info,
    ];

    [Fact]
    public void EveryPart_IsAmongTheChoicesForItsOwnAnswer()
    {
        Assert.All(Catalogue, info =>
        {
            ChipId id = info.Bus == NandBusKind.Spi
                ? NandProbe.ReadId(new SpiNandSimulator(info))
                : NandProbe.ReadId(new ParallelNandSimulator(info));
            Assert.Contains(info.Name, id.Match(Candidates(info.Bus)).Choices.Select(choice => choice.Name));
            Assert.Equal(info.Id.ToArray(), id.Bytes[..info.Id.Length].ToArray());
        });
    }

    // https://github.com/u-boot/u-boot/commit/12016b59be5c and https://github.com/McMCCRU/SNANDer/issues/11
    [Theory]
    [InlineData("EFAA21", "W25N01GV")]
    [InlineData("EFAA22", "W25N02KV")]
    [InlineData("EFAA23", "W25N04KV")]
    [InlineData("C891C8", "GD5F1GM7UExxG")]
    [InlineData("C89101", "GD5F1GM9UExxG")]
    [InlineData("FF98ED51", "TC58CVG2S0HRAIJ")]
    public void Id_GivesItsPart_InEitherOrderOfTheCatalogue(string answer, string expected)
    {
        var id = new ChipId(Convert.FromHexString(answer));
        Assert.Equal(expected, id.Match(Candidates(NandBusKind.Spi)).Candidate?.Name);
        Assert.Equal(expected, id.Match(Candidates(NandBusKind.Spi).Reverse()).Candidate?.Name);
    }

    [Theory]
    [InlineData("GD5F1GQ4UFxxG", IdFraming.None)]
    [InlineData("XT26G01A", IdFraming.Address)]
    [InlineData("W25N01GV", IdFraming.Dummy)]
    public void Framing_FollowsFromTheReadIdCommand(string name, IdFraming expected) =>
        Assert.Equal(expected, IdCandidate.From(Catalogue.Single(info => info.Name == name)).Framing);

    [Fact]
    public void Identify_ReturnsADriverThatIsReadyForUse()
    {
        var chip = new ParallelNandSimulator(FSNS8A001G.Info);
        chip.MarkFactoryBad(7);

        INandChip flash = NandProbe.Identify(chip, MX30UF2G18AB.Part, FSNS8A001G.Part, FMND4G08U3F.Part, FSNS8A001G.Part);

        Assert.True(Assert.IsType<FSNS8A001G>(flash) is INandChip driver && driver.IsBadBlock(7));
    }

    [Fact]
    public void EqualIds_AreAChoice()
    {
        var twin = new NandPart<ISpiNandBus>(FM25G02BI3.Info with { Name = "TWIN" }, FM25G02BI3.Part.CreateDriver);

        NandAmbiguousIdException failure =
            Assert.Throws<NandAmbiguousIdException>(() => NandProbe.Identify(new SpiNandSimulator(FM25G02BI3.Info), twin, FM25G02BI3.Part));

        Assert.Contains("shared by FM25G02BI3 and TWIN", failure.Message);
    }

    [Fact]
    public void AssumedId_IsNeverGuessed()
    {
        ChipInfo assumed = FSNS8A001G.Info with { IsIdAssumed = true };
        var part = new NandPart<IParallelNandBus>(assumed, FSNS8A001G.Part.CreateDriver);
        Assert.Contains(
            "assumed", Assert.Throws<NandAmbiguousIdException>(() => NandProbe.Identify(new ParallelNandSimulator(assumed), part)).Message);
    }

    // https://github.com/ohjeongwook/dumpflash/issues/12
    [Fact]
    public void Geometry_ComesFromTheWholeId_AndIsNeverGuessedFromItsBits()
    {
        // The fourth ID byte, 26h, reads as 128 spare bytes by the usual table. This part has 256.
        Assert.Equal(256, NandProbe.Identify(new ParallelNandSimulator(FM29F08I3.Info), FM29F08I3.Part).Info.SpareBytes);

        var sibling =
            new ParallelNandSimulator(MX30UF2G18AB.Info with { Ids = [new IdPattern([0xC2, 0xAA, 0x90, 0x15, 0x07, 0x01, 0x02, 0x03])] });
        NandIdMismatchException failure = Assert.Throws<NandIdMismatchException>(() => NandProbe.Identify(sibling, MX30UF2G18AB.Part));
        Assert.Contains("the chip's ID is C2 AA 90 15 07 01 02 03, not that of MX30UF2G18AB", failure.Message);
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void EmptySocket_SaysNoChip(byte level)
    {
        NandIdMismatchException failure =
            Assert.Throws<NandIdMismatchException>(() => NandProbe.Identify(new EmptySocket(level), FM25G02BI3.Part));
        Assert.Contains("no chip answers", failure.Message);
    }

    [Fact]
    public void ParameterPage_IsReadWithoutADefinition_WhereTheChipClaimsOne()
    {
        Assert.Equal("MX30UF2G16AB", NandProbe.ReadParameterPage(new ParallelNandSimulator(MX30UF2G16AB.Info))?.Model);
        Assert.Null(NandProbe.ReadParameterPage(new ParallelNandSimulator(TC58NVG0S3E.Info)));
    }

    private static IEnumerable<IdCandidate> Candidates(NandBusKind bus) =>
        Catalogue.Where(info => info.Bus == bus).Select(IdCandidate.From);

    private sealed class EmptySocket(byte level) : ISpiNandBus
    {
        public int MaxLanes => 1;

        public int MaxDataBytes => 4096;

        public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read) => read.Fill(level);

        public void Delay(int nanoseconds)
        {
        }
    }
}
