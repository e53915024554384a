using System.Buffers.Binary;
using static System.FormattableString;

namespace NandGen.Identifying;

/// <summary>Writes what a parameter page states as a definition.</summary>
/// <param name="page">The page.</param>
/// <param name="id">The chip's ID, if it is known.</param>
internal sealed class PageDefinition(ParameterPage page, byte[]? id)
{
    private const int OnfiAddressToDataTime = 154;
    private const ParameterPageCommands OnfiResetLun = (ParameterPageCommands)(1 << 9);

    private static readonly (ParameterPageCommands Command, string Set)[] Sets =
    [
        (ParameterPageCommands.CacheRead, "cache-read"),
        (ParameterPageCommands.CacheProgram, "cache-program"),
        (ParameterPageCommands.ReadStatusEnhanced, "enhanced-status"),
        (ParameterPageCommands.Features, "features"),
        (ParameterPageCommands.CopyBack, "copy-back"),
        (ParameterPageCommands.UniqueId, "unique-id"),
    ];

    public string Text => string.Concat(Lines().OfType<string>().Select(line => line + "\n"));

    // Only SPI parts leave the address cycles out.
    private bool IsSpi => page.ColumnCycles == 0 && page.RowCycles == 0;

    public static string NameOf(ParameterPage page) =>
        string.Concat(page.Model.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')).Trim('-') is [_, ..] name
            ? name
            : "UNNAMED";

    public static string Quote(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    private static string? If(bool condition, FormattableString text) => condition ? Invariant(text) : null;

    private string?[] Lines()
    {
        long goodBlocks = page.Blocks - ((long)page.MaxBadBlocksPerLun * page.Luns);
        return
        [
            "# Made from the chip's parameter page. Check it against the datasheet.",
            "format: 1",
            $"name: {Quote(NameOf(page))}",
            If(page.Manufacturer.Length > 0, $"vendor: {Quote(page.Manufacturer)}"),
            "source: the chip's parameter page",
            .. IsSpi ? SpiLines() : ParallelLines(),
            If(id is null,
                $"# The page holds only the ID's first byte. Give all of it, and remove idAssumed: until then, any chip is accepted."),
            $"id: {Quote(SpacedHex.Format(id ?? [page.ManufacturerId]))}",
            If(id is null, $"idAssumed: true"),
            GeometryLine(),
            If(page.EccStrength > 0 && !IsSpi, $"ecc: {{ strength: {page.EccStrength}, step: {page.EccStepBytes} }}")
                ?? "# The page does not say what correction the chip needs. Add 'ecc'; without it the host corrects 4 bits in 512 bytes.",
            If(page.MaxBadBlocksPerLun > 0 && goodBlocks > 0, $"minGoodBlocks: {goodBlocks}"),
            If(page.Endurance is > 0 and <= int.MaxValue, $"endurance: {page.Endurance}"),
            If(page.ProgramsPerPage > 0, $"programsPerPage: {page.ProgramsPerPage}"),
            If(page.BitsPerCell > 1,
                $"# Most parts with several bits in a cell need scrambled data. If this one does, add 'scrambling: true'."),
            .. TimingLines(),
        ];
    }

    private string?[] SpiLines() =>
    [
        "# An SPI part's page leaves out its on-die ECC, its planes and its wider commands. Add them from the datasheet.",
        "extends: spi-nand",
        "supports: [parameter-page]",
        "parameterPage: { otpPage: 1 }",
        If(page.OptionalCommands.HasFlag(ParameterPageCommands.UniqueId), $"uniqueId: {{ otpPage: 0 }}"),
    ];

    private string?[] ParallelLines()
    {
        bool Has(ParameterPageFeatures feature) => page.Features.HasFlag(feature);
        List<string> sets = [.. Sets.Where(set => page.OptionalCommands.HasFlag(set.Command)).Select(set => set.Set)];
        if (Has(ParameterPageFeatures.MultiPlaneProgramAndErase) && page.Planes > 1)
        {
            sets.Add("two-plane");
        }

        if (Has(ParameterPageFeatures.MultiPlaneRead) && page.Planes > 1)
        {
            sets.Add("two-plane-read");
        }

        if (page.Format == ParameterPageFormat.Onfi && page.OptionalCommands.HasFlag(OnfiResetLun))
        {
            sets.Add("die-reset");
        }

        bool keepsParity = sets.Contains("copy-back") && !Has(ParameterPageFeatures.OddToEvenCopyBack);
        return
        [
            "extends: onfi-1.0",
            If(sets.Count > 0, $"supports: [{string.Join(", ", sets)}]"),
            If(page.Format != ParameterPageFormat.Onfi, $"lacks: [parameter-page]"),
            Invariant($"address: {{ columnCycles: {page.ColumnCycles}, rowCycles: {page.RowCycles} }}"),
            .. sets.Contains("features") ? TimingModeLines() : [],
            "rules:",
            $"  page-order: {{ basis: {(Has(ParameterPageFeatures.NonSequentialProgramming) ? "none" : "stated")} }}",
            If(keepsParity, $"  copyback-parity: {{ basis: stated }}"),
        ];
    }

    private string[] TimingModeLines()
    {
        string[] modes =
        [
            .. TimingMode.All.Select((_, mode) => mode).Where(mode => (page.TimingModes >> mode & 1) != 0)
                .Select(mode => Invariant($"'{mode:B4}': Mode{mode}")),
        ];
        return modes.Length < 2 || page.Format != ParameterPageFormat.Onfi ? [] :
        [
            "registers:",
            "  TimingMode:",
            "    address: '01'",
            $"    fields: {{ Mode: {{ bits: 3-0, values: {{ {string.Join(", ", modes)} }} }} }}",
        ];
    }

    private string GeometryLine() => Invariant(
        $"geometry: {{ page: {page.PageBytes}, spare: {page.SpareBytes}, pagesPerBlock: {page.PagesPerBlock}, blocks: {page.Blocks}")
        + If(page.Planes > 1 && !IsSpi, $", planes: {page.Planes}")
        + If(page.Luns > 1, $", dies: {page.Luns}")
        + If(page.BusWidth > 8 && !IsSpi, $", busWidth: 16")
        + " }";

    private string[] TimingLines()
    {
        int addressToData = page is { Format: ParameterPageFormat.Onfi, Revision.Major: >= 2 }
            ? BinaryPrimitives.ReadUInt16LittleEndian(page.Bytes[OnfiAddressToDataTime..])
            : 0;
        string?[] times =
        [
            If(page.MaxReadMicroseconds > 0, $"tR: max {page.MaxReadMicroseconds}us"),
            If(page.MaxProgramMicroseconds > 0, $"tPROG: max {page.MaxProgramMicroseconds}us"),
            If(page.MaxEraseMicroseconds > 0, $"tBERS: max {page.MaxEraseMicroseconds}us"),
            If(page.MinColumnChangeNanoseconds > 0 && !IsSpi, $"tCCS: min {page.MinColumnChangeNanoseconds}ns"),

            // The driver begins in timing mode 0, whose own tADL is 200 ns.
            If(addressToData > 0 && !IsSpi, $"tADL: min {Math.Max(addressToData, 200)}ns"),
        ];
        return times.OfType<string>().ToArray() is [_, ..] stated ? [$"timings: {{ {string.Join(", ", stated)} }}"] : [];
    }
}
