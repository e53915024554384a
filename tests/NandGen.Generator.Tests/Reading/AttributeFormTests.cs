using System.Reflection;
using Microsoft.CodeAnalysis;
using static NandGen.Generator.Tests.Reading.Inputs;

namespace NandGen.Generator.Tests.Reading;

public class AttributeFormTests
{
    private const string ParallelAttributes = """
        [NandChip("ACME", Extends = "onfi-1.0", Id = "EF Fx 00", Vendor = "Acme", Source = "Sheet", Supports = "cache-read, features",
            Lacks = "parameter-page", Capacity = "2Gbit", Supply = "2.7V-3.6V", MinGoodBlocks = 2008, Endurance = 60_000,
            ProgramsPerPage = 4, Scrambling = false)]
        [NandGeometry(Page = 2048, Spare = 128, PagesPerBlock = 64, Blocks = 2 * 1024, Planes = 2, Dies = 2, BusWidth = 16)]
        [NandAddress(ColumnCycles = 3, RowCycles = 4), NandBadBlockMarker(Pages = "first, 5", Offset = 2, Bytes = 4)]
        [NandEcc(Strength = 4, Step = 528)]
        [NandHostEcc(Algorithm = EccAlgorithm.Bch, Strength = 8, Step = 1024, Polynomial = 0x4443, SwapBits = true, Mask = false,
            Masked = false, Layout = ParityPlacement.InterleavedAroundMarker, ProtectedSpare = 2)]
        [NandTiming("tR", "25us"), NandTiming(value: "max 9us", name: "tTRIM")]
        [NandStatusBit("IsCold", 3, ActiveLow = true, Summary = "Cold.")]
        [NandRegister("Drive", 0x80, PowerUp = 0x11, Open = true, Summary = "Drive."), NandRegister("Heat", 0x0A, ReadOnly = true)]
        [NandRegisterField("Drive", "Level", "1-0", Values = "00: Low, 01: High", Summary = "Level.")]
        [NandRegisterField("Heat", "IsHot", "7")]
        [NandState("key", "none, sent", SurvivesReset = true)]
        [NandCommand("SendKey", "C 5C", LeadsTo = "key: sent", Groups = "starts")]
        [NandArgument("StartTrim", "level", Range = "0-3", Bytes = 2, Summary = "Level."), NandArgument("StartTrim", "fine", Flag = true)]
        [NandCommand("StartTrim", "C B6 | A level fine | busy tTRIM", Follows = "key: [sent]", Summary = "Trims.")]
        """;

    private const string ParallelYaml = """
        format: 1
        name: ACME
        extends: onfi-1.0
        id: EF Fx 00
        vendor: Acme
        source: Sheet
        supports: [cache-read, features]
        lacks: [parameter-page]
        capacity: 2Gbit
        supply: 2.7V-3.6V
        minGoodBlocks: 2008
        endurance: 60000
        programsPerPage: 4
        scrambling: false
        geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 2048, planes: 2, dies: 2, busWidth: 16 }
        address: { columnCycles: 3, rowCycles: 4 }
        badBlockMarker: { pages: [first, 5], offset: 2, bytes: 4 }
        ecc: { strength: 4, step: 528 }
        hostEcc: { strength: 8, step: 1024, polynomial: 0x4443, swapBits: true, mask: false,
          layout: interleaved-around-marker, protectedSpare: 2 }
        timings: { tR: 25us, tTRIM: max 9us }
        replies: { Status: { fields: { IsCold: { bits: 3, activeLow: true, summary: Cold. } } } }
        registers:
          Drive: { address: 80, powerUp: 11, open: true, summary: Drive.,
            fields: { Level: { bits: 1-0, values: { 00: Low, 01: High }, summary: Level. } } }
          Heat: { address: 0A, readOnly: true, fields: { IsHot: { bits: 7 } } }
        states: { key: { values: [none, sent], survivesReset: true } }
        commands:
          SendKey: { cycles: C 5C, leadsTo: { key: sent }, groups: [starts] }
          StartTrim:
            summary: Trims.
            cycles: C B6 | A level fine | busy tTRIM
            arguments: { level: { range: 0-3, bytes: 2, summary: Level. }, fine: { flag: true } }
            follows: { key: sent }
        """;

    private const string SpiAttributes = """
        [NandChip("ACME", Extends = "spi-nand, load-x4", Id = "EF 22")]
        [NandGeometry(Page = 2048, Spare = 128, PagesPerBlock = 64, Blocks = 4096, Planes = 2, Targets = 2)]
        [NandEcc(Strength = 8, OnDie = true, Switch = null, HiddenSpare = 64, StatusBits = "6-4",
            StatusValues = "000: clean, 0x1: 1-8, otherwise: failed")]
        [NandSpare(Protected = "4-7 every 16, 12-15 every 16", Parity = "64-127", Free = "2-63")]
        [NandSpi(MaxClock = "104MHz", WriteEnable = "after-load", QuadEnable = "Quad: 1", PlaneBit = "12", TargetSelect = "Die",
            LoadClearsCache = false)]
        [NandRegisterField("Configuration", "Quad", "0"), NandRegisterField("Configuration", "Die", "1")]
        [NandCommand("ReadFromCache", "0B a:column d:8 r:data", Forms = "X4: 6B a:column d:8 r:data/4")]
        """;

    private const string SpiYaml = """
        format: 1
        name: ACME
        extends: [spi-nand, load-x4]
        id: EF 22
        geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 4096, planes: 2, targets: 2 }
        ecc: { strength: 8, onDie: true, switch: null, hiddenSpare: 64,
          status: { bits: 6-4, values: { 000: clean, 0x1: 1-8, otherwise: failed } } }
        spare: { protected: [4-7 every 16, 12-15 every 16], parity: 64-127, free: 2-63 }
        spi: { maxClock: 104MHz, writeEnable: after-load, quadEnable: { Quad: 1 }, planeBit: 12, targetSelect: Die, loadClearsCache: false }
        registers: { Configuration: { fields: { Quad: { bits: 0 }, Die: { bits: 1 } } } }
        commands: { ReadFromCache: { cycles: 0B a:column d:8 r:data, forms: { X4: 6B a:column d:8 r:data/4 } } }
        """;

    private const string HammingAttributes = """
        [NandChip("fsns8a001g"), NandHostEcc(Algorithm = EccAlgorithm.Hamming, SmartMediaOrder = true, ParityOffset = 8)]
        """;

    private const string HammingYaml = """
        { format: 1, name: FSNS8A001G, extends: FSNS8A001G, hostEcc: { algorithm: hamming, smartMediaOrder: true, parityOffset: 8 } }
        """;

    private const string ControllerAttributes = """[NandChip("FSNS8A001G"), NandHostEcc(Controller = "mediatek", Preferred = true)]""";

    private const string ControllerYaml =
        "{ format: 1, name: FSNS8A001G, extends: FSNS8A001G, hostEcc: { layout: 'mediatek:padOnes=true' } }";

    [Theory]
    [InlineData("FSNS8A001G", ControllerAttributes, ControllerYaml)]
    [InlineData("ACME", ParallelAttributes, ParallelYaml)]
    [InlineData("ACME", SpiAttributes, SpiYaml)]
    [InlineData("FSNS8A001G", HammingAttributes, HammingYaml)]
    public void TheSameChip_InYamlAndInAttributes_GeneratesTheSameDriver(string part, string attributes, string yaml) =>
        Assert.Equal(Generate(yaml, GeneratorRun.ClassFor(part)).Source, GeneratorRun.Of(Class(attributes)).AssertClean().Source);

    [Fact]
    public void EveryAttributeAndProperty_IsInThatComparison()
    {
        const string All = ParallelAttributes + SpiAttributes + HammingAttributes + ControllerAttributes;
        Type[] attributes =
        [
            .. typeof(NandChipAttribute).Assembly.ExportedTypes.Where(
                type => type.Namespace == "NandGen" && type.IsSubclassOf(typeof(Attribute))),
        ];
        Assert.Contains(typeof(NandGeometryAttribute), attributes);

        // A board's attribute names a file, and states no fact of a chip.
        foreach (Type attribute in attributes.Except([typeof(NandBoardAttribute)]))
        {
            IEnumerable<PropertyInfo> properties = attribute.GetProperties().Where(property => property.CanWrite);
            string name = attribute.Name.Replace("Attribute", "");
            Assert.All(
                properties.Select(property => $" ?{property.Name} = ").Append(""), use => Assert.Matches($@"{name}\([^)]*{use}", All));
        }
    }

    [Fact]
    public void Attributes_ChangeAProjectsPart_FromAnyHalf_ForTheirClassAlone() => Assert.Equal("8 4", Generate(Acme, """
        using NandGen;

        [NandChip("ACME")] partial class Strong;
        [NandHostEcc(Strength = 8)] partial class Strong;
        [NandChip("ACME")] partial class Plain;

        public static class Program
        {
            public static string Run() => $"{Strong.Info.Layout.Strength} {Plain.Info.Layout.Strength}";
        }
        """).RunProgram());

    [Theory]
    [InlineData("""[NandChip("FSNS8A001G"), NandGeometry(Spare = 64, Page = 2112)]""", "NAND0004", "2112")]
    [InlineData("""[NandChip("FSNS8A001G", MinGoodBlocks = 500), NandGeometry(Blocks = 512)]""", "NAND0007", "512")]
    [InlineData("""[NandChip("FSNS8A001G", Capacity = "32MiB")]""", "NAND0007", "\"32MiB\"")]
    [InlineData("""[NandChip("FSNS8A001G", Supports = "cache-raed")]""", "NAND0003", "\"cache-raed\"")]
    [InlineData("""[NandChip("FSNS8A001G"), NandTiming(value: "25", name: "tR")]""", "NAND0004", "\"25\"")]
    [InlineData("""[NandChip("FSNS8A001G"), NandTiming("tR", "25us"), NandTiming(@"tR", "30us")]""", "NAND0006", "@\"tR\"")]
    [InlineData("""[NandChip("FSNS8A001G"), NandCommand("Trim", "C B6", Follows = "chip: [ready")]""", "NAND0004", "\"chip: [ready\"")]
    [InlineData("""[NandChip("FSNS8A001G"), NandCommand("Trim", "C B6", Follows = "chip: redy")]""", "NAND0003", "\"chip: redy\"")]
    [InlineData("""[NandChip("FSNS8A001G"), NandHostEcc(Algorithm = EccAlgorithm.OnDie)]""", "NAND0004", "EccAlgorithm.OnDie")]
    [InlineData("""[NandChip("NEW", Extends = "onfi", Id = "EF F1")]""", "NAND0001", "\"onfi\"")]
    [InlineData("""[NandChip("NEW", Extends = "onfi-1.0", Id = "EF F1")]""", "NAND0005", "\"NEW\"")]
    [InlineData("""[NandChip("NEW", Id = "EF F1")]""", "NAND0001", "\"NEW\"")]
    [InlineData("""[NandChip(null)]""", "NAND0001", "null")]
    public void AFault_StandsOnItsArgument(string attributes, string id, string underlined)
    {
        GeneratorRun run = GeneratorRun.Of(Class(attributes));
        Diagnostic diagnostic = Assert.Single(run.Diagnostics);
        Assert.Equal((id, underlined), (diagnostic.Id, diagnostic.Underlined()));
        Assert.Empty(run.Result.GeneratedSources);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("#pragma warning disable NAND0010\n", true)]
    public void TheWeakEccWarning_HeedsAPragma(string pragma, bool isSuppressed)
    {
        GeneratorRun run = GeneratorRun.Of(Class(pragma + """[NandChip("MX30UF2G18AB"), NandHostEcc(Strength = 1)]"""));
        Assert.Equal(
            isSuppressed ? [] : ["NAND0010"],
            run.Diagnostics.Where(diagnostic => !diagnostic.IsSuppressed).Select(diagnostic => diagnostic.Id));
        Assert.NotEmpty(run.Result.GeneratedSources);
    }

    private static string Class(string attributes) =>
        $"using NandGen;\nusing NandGen.Ecc;\n{attributes}\npublic sealed partial class Flash;\n";
}
