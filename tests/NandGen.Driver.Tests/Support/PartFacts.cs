namespace NandGen.Driver.Tests;

/// <summary>The datasheets' facts, typed here a second time so that no expectation comes from a definition.</summary>
public sealed record PartFacts(string Name, string Family, string Id, int Page, int Spare, int Blocks, int Strength, int Width = 8)
{
    public const string Dosilicon = "DOS";
    public const string Foresee = "FSN";
    public const string Fudan = "FM29";
    public const string Macronix = "MX";
    public const string Spi = "FM25";

    public static IReadOnlyList<PartFacts> All { get; } =
    [
        new("FMND4G08S3F", Dosilicon, "F8 AC 80 26 62", 4096, 256, 2048, 4),
        new("FMND4G08L3F", Dosilicon, "F8 DC 80 A6 62", 4096, 256, 2048, 4),
        new("FMND4G08U3F", Dosilicon, "F8 DC 80 A6 62", 4096, 256, 2048, 4),
        new("FMND4G16S3F", Dosilicon, "F8 BC 80 66 62", 4096, 256, 2048, 4, Width: 16),
        new("FMND4G16L3F", Dosilicon, "F8 CC 80 E6 62", 4096, 256, 2048, 4, Width: 16),
        new("FMND4G16U3F", Dosilicon, "F8 CC 80 E6 62", 4096, 256, 2048, 4, Width: 16),
        new("FSNS8A001G", Foresee, "CD F1 00 95 40", 2048, 64, 1024, 4),
        new("FM29F08I3", Fudan, "A1 F4 01 26 67", 4096, 256, 4096, 8),
        new("FM29LF08I3", Fudan, "A1 A4 01 26 67", 4096, 256, 4096, 8),
        new("MX30UF2G18AB", Macronix, "C2 AA 90 15 06", 2048, 64, 2048, 4),
        new("MX30UF2G16AB", Macronix, "C2 BA 90 55 06", 2048, 64, 2048, 4, Width: 16),
        new("FM25G02BI3", Spi, "A1 D2", 2048, 128, 2048, 8),
    ];

    public static TheoryData<string> Names => [.. All.Select(part => part.Name)];

    public static TheoryData<string> ParallelNames => [.. All.Where(part => part.Family != Spi).Select(part => part.Name)];

    public int Raw => Page + Spare;

    public int BytesPerCycle => Width / 8;

    public static PartFacts Of(string name) => All.Single(part => part.Name == name);

    /// <summary>A parallel row: 64 pages a block, low byte first.</summary>
    public string Row(int block, int page = 0) => LowByteFirst((block * 64) + page, Family == Foresee ? 2 : 3);

    public static string Column(int cycle) => LowByteFirst(cycle, 2);

    private static string LowByteFirst(int value, int bytes) =>
        string.Join(' ', Enumerable.Range(0, bytes).Select(index => $"{(value >> (8 * index)) & 0xFF:X2}"));
}
