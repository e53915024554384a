using NandGen.Definitions;

namespace NandGen.Tool.ParameterPages;

/// <summary>A definition written from what a chip says of itself, for its user to finish.</summary>
internal sealed class DraftDefinition
{
    private static readonly (ParameterPageCommands Command, string Set)[] Sets =
    [
        (ParameterPageCommands.CacheRead, "cache-read"),
        (ParameterPageCommands.CacheProgram, "cache-program"),
        (ParameterPageCommands.ReadStatusEnhanced, "enhanced-status"),
        (ParameterPageCommands.Features, "features"),
    ];

    private readonly string[] _lines;

    private DraftDefinition(params IEnumerable<string?> lines) => _lines = [.. lines.OfType<string>()];

    /// <summary>From a parameter page, and the ID if it is known.</summary>
    public static DraftDefinition From(ParameterPage page, byte[]? id)
    {
        // Only SPI parts leave the address cycles out.
        bool isSpi = page.ColumnCycles == 0 && page.RowCycles == 0;
        string name = string.Concat(page.Model.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-')).Trim('-');
        long goodBlocks = page.Blocks - ((long)page.MaxBadBlocksPerLun * page.Luns);
        return new DraftDefinition(
        [
            "# Made from the chip's parameter page. Check it against the datasheet.",
            "format: 1",
            $"name: {Quote(name.Length > 0 ? name : "UNNAMED")}",
            If(page.Manufacturer.Length > 0, $"vendor: {Quote(page.Manufacturer)}"),
            "source: the chip's parameter page",
            .. isSpi ? SpiLines() : ParallelLines(page),
            If(id is null,
                "# The page holds only the ID's first byte. Give all of it, and remove idAssumed: until then, any chip is accepted."),
            $"id: {Quote(Numbers.Hex(id ?? [page.ManufacturerId]))}",
            If(id is null, "idAssumed: true"),
            GeometryLine(isSpi ? PageFacts.GeometryOf(page) with { BusWidth = 8, Planes = 1 } : PageFacts.GeometryOf(page)),
            page.EccStrength > 0 && !isSpi
                ? $"ecc: {{ strength: {page.EccStrength}, step: {page.EccStepBytes} }}"
                : "# The page does not say what correction the chip needs. Add 'ecc'; without it the host corrects 4 bits in 512 bytes.",
            If(page.MaxBadBlocksPerLun > 0 && goodBlocks > 0, $"minGoodBlocks: {goodBlocks}"),
            If(page.Endurance is > 0 and <= int.MaxValue, $"endurance: {page.Endurance}"),
            If(page.ProgramsPerPage > 0, $"programsPerPage: {page.ProgramsPerPage}"),
            If(page.BitsPerCell > 1,
                "# Most parts with several bits in a cell need scrambled data. If this one does, add 'scrambling: true'."),
            .. isSpi ? [] : TimingLines(page),
        ]);
    }

    /// <summary>From an ID: an extension of the part that has it, or else the guessed geometry.</summary>
    public static DraftDefinition From(Identification found) => found switch
    {
        { Part: { } part } => new DraftDefinition(
            "# State below only what differs on your chip or board, such as 'hostEcc'.",
            "format: 1",
            $"name: {Quote(part.Name)}",
            $"extends: {Quote(part.Name)}"),
        { Guess: { } sizes } => new DraftDefinition(
            "# The geometry is a guess from the ID's bits. Correct it from the datasheet, the spare size above all, and add 'ecc'.",
            "format: 1",
            $"name: NAND-{Convert.ToHexString(found.Match.Id.Bytes[..2])}",
            "source: a guess from the ID's bits",
            "extends: onfi-1.0",
            "lacks: [parameter-page]",
            $"id: {Numbers.Hex(found.Match.Id.Bytes[..4].ToArray())}",
            GeometryLine(sizes),
            If(sizes.SpareBytes * 512 / sizes.PageBytes < 16, "hostEcc: { algorithm: hamming }")),
        _ => throw new ProblemException($"{found.Match} That is not enough to make a definition from."),
    };

    /// <summary>Prints it, and says so if it does not build as it stands.</summary>
    public int Print(Terminal terminal)
    {
        string text = string.Join('\n', _lines) + "\n";
        IReadOnlyList<Problem> problems = new PartLibrary(new DefinitionText("definition", text)).Validate();
        foreach (Problem problem in problems)
        {
            terminal.Warn(PartLibrary.Describe(problem));
        }

        terminal.Report(() => [new { Definition = text }], () => Array.ForEach(_lines, line => terminal.Line(line)));
        return problems.Any(problem => problem.IsError) ? ExitCode.Problem : ExitCode.Done;
    }

    private static string[] SpiLines() =>
    [
        "# An SPI part's page leaves out its on-die ECC, its planes and its wider commands. Add them from the datasheet.",
        "extends: spi-nand",
        "supports: [parameter-page]",
        "parameterPage: { otpPage: 1 }",
    ];

    // Copy-back and two-plane commands stay off: pages claim them falsely, and their rules differ between makers.
    private static string?[] ParallelLines(ParameterPage page)
    {
        string[] sets = [.. Sets.Where(set => page.OptionalCommands.HasFlag(set.Command)).Select(set => set.Set)];
        return
        [
            "extends: onfi-1.0",
            If(sets.Length > 0, $"supports: [{string.Join(", ", sets)}]"),
            If(page.Format != ParameterPageFormat.Onfi, "lacks: [parameter-page]"),
            $"address: {{ columnCycles: {page.ColumnCycles}, rowCycles: {page.RowCycles} }}",
        ];
    }

    private static string[] TimingLines(ParameterPage page)
    {
        (string Name, int Microseconds)[] times =
            [("tR", page.MaxReadMicroseconds), ("tPROG", page.MaxProgramMicroseconds), ("tBERS", page.MaxEraseMicroseconds)];
        string[] stated = [.. times.Where(time => time.Microseconds > 0).Select(time => $"{time.Name}: max {time.Microseconds}us")];
        return stated.Length == 0 ? [] : [$"timings: {{ {string.Join(", ", stated)} }}"];
    }

    private static string GeometryLine(Geometry sizes) =>
        $"geometry: {{ page: {sizes.PageBytes}, spare: {sizes.SpareBytes}, pagesPerBlock: {sizes.PagesPerBlock}, blocks: {sizes.Blocks}"
        + $"{If(sizes.Planes > 1, $", planes: {sizes.Planes}")}{If(sizes.Dies > 1, $", dies: {sizes.Dies}")}"
        + $"{If(sizes.BusWidth > 8, ", busWidth: 16")} }}";

    private static string? If(bool condition, string text) => condition ? text : null;

    private static string Quote(string text) => $"'{text.Replace("'", "''")}'";
}
