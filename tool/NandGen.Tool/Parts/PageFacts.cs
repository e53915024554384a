namespace NandGen.Tool.Parts;

/// <summary>Puts a parameter page into words and into JSON.</summary>
internal static partial class PageFacts
{
    public static Geometry GeometryOf(ParameterPage page) => new(
        page.PageBytes, page.SpareBytes, page.PagesPerBlock, int.CreateSaturating(page.Blocks), page.Planes, page.Luns, Targets: 1,
        page.BusWidth);

    public static (string, string?)[] Describe(ParameterPage page, bool hasCrc) =>
    [
        ("Standard", $"{page.Format.ToString().ToUpperInvariant()} {page.Revision?.ToString() ?? "(no revision stated)"}"),
        ("CRC", hasCrc ? $"{page.Crc:X4}h, holds for {AcceptedCopy(page)}" : "absent"),
        ("Manufacturer", $"{page.Manufacturer} ({page.ManufacturerId:X2}h)"),
        ("Model", page.Model),
        ("Geometry", GeometryOf(page).ToString()),
        ("Bus", Stated(page.ColumnCycles, $"x{page.BusWidth}, {page.ColumnCycles} column and {page.RowCycles} row cycles")),
        ("Bits per cell", Stated(page.BitsPerCell, $"{page.BitsPerCell}")),
        ("ECC needed", Stated(page.EccStrength, $"{page.EccStrength} per {page.EccStepBytes}")),
        ("Programs per page", Stated(page.ProgramsPerPage, $"{page.ProgramsPerPage}")),
        ("Bad blocks", Stated(page.MaxBadBlocksPerLun, $"at most {page.MaxBadBlocksPerLun} in a die")),
        ("Endurance", Stated(page.Endurance, $"{page.Endurance} cycles")),
        ("Longest times",
            $"tR {page.MaxReadMicroseconds} us, tPROG {page.MaxProgramMicroseconds} us, tBERS {page.MaxEraseMicroseconds} us"),
        ("Timing modes", Numbers.Runs(TimingModes(page))),
        ("Features", string.Join(", ", Named(page.Features))),
        ("Optional commands", string.Join(", ", Named(page.OptionalCommands))),
    ];

    public static JsonObject ToJson(ParameterPage page, bool hasCrc)
    {
        var report = new Report(
            page.Format, page.Revision?.ToString(), hasCrc ? $"{page.Crc:X4}" : null, page.CopyIndex,
            page.Manufacturer, $"{page.ManufacturerId:X2}", page.Model, GeometryOf(page), page.ColumnCycles, page.RowCycles,
            page.BitsPerCell, new NeedJson(page.EccStrength, page.EccStepBytes), page.ProgramsPerPage, page.MaxBadBlocksPerLun,
            page.Endurance, page.MaxReadMicroseconds, page.MaxProgramMicroseconds, page.MaxEraseMicroseconds,
            TimingModes(page), Named(page.Features), Named(page.OptionalCommands),
            Convert.ToHexString(hasCrc ? page.Bytes : page.Bytes[..^sizeof(ushort)]));
        return Json.Section(report, PageJson.Default);
    }

    private static string AcceptedCopy(ParameterPage page) => page.CopyIndex is { } copy ? $"copy {copy}" : "the copies' majority";

    private static string? Stated(long figure, string text) => figure == 0 ? null : text;

    private static IEnumerable<int> TimingModes(ParameterPage page) =>
        Enumerable.Range(0, 16).Where(mode => (page.TimingModes >> mode & 1) != 0);

    // The first value of each of these enums is None.
    private static IEnumerable<T> Named<T>(T flags)
        where T : struct, Enum => Enum.GetValues<T>().Skip(1).Where(flag => flags.HasFlag(flag));

    private sealed record Report(
        ParameterPageFormat Standard, string? Revision, string? Crc, int? CopyIndex,
        string Manufacturer, string ManufacturerId, string Model, Geometry Geometry, int ColumnCycles, int RowCycles,
        int BitsPerCell, NeedJson Ecc, int ProgramsPerPage, int MaxBadBlocksPerLun,
        long Endurance, int MaxReadMicroseconds, int MaxProgramMicroseconds, int MaxEraseMicroseconds,
        IEnumerable<int> TimingModes, IEnumerable<ParameterPageFeatures> Features, IEnumerable<ParameterPageCommands> OptionalCommands,
        string Bytes);

    private sealed record NeedJson(int Strength, int StepBytes);

    [JsonSerializable(typeof(Report))]
    private sealed partial class PageJson : JsonSerializerContext;
}
