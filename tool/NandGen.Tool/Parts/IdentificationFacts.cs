namespace NandGen.Tool.Parts;

/// <summary>Puts what was found out about a chip into words and into JSON.</summary>
internal static partial class IdentificationFacts
{
    public static JsonObject ToJson(ChipIdentification found)
    {
        Geometry? sizes = GeometryOf(found.Guess);
        long? capacity = found.Guess is { CapacityBytes: > 0 } guess ? guess.CapacityBytes : null;
        var report = new Report(
            SpacedHex.Format(found.Id), found.Verdict, found.Part?.Name, [.. found.Choices.Select(PartFacts.ToJson)], sizes, capacity,
            sizes is null ? null : found.Guess!.SpareMayBeLarger, found.Summary, found.Notes);
        return Json.Section(report, IdentificationJson.Default);
    }

    public static void Print(Terminal terminal, ChipIdentification found)
    {
        terminal.Line(found.Summary);
        PartFacts.PrintTable(terminal, found.Choices);
        foreach (string note in found.Notes)
        {
            terminal.Line(note);
        }

        if (found.Guess is { CapacityBytes: > 0 } guess)
        {
            PrintGuess(terminal, guess);
        }

        if (found.Verdict == IdVerdict.Unknown && DefinitionDraft.From(found) is not null)
        {
            terminal.Line("--yaml writes a definition. Check it against the datasheet, above all the spare, and pass it as --chip.");
        }
    }

    /// <summary>Prints a definition, and says so if it does not build as it stands.</summary>
    public static int Print(Terminal terminal, DefinitionDraft draft)
    {
        terminal.Warn(draft.Findings.Select(finding => finding.ToString()));
        terminal.Report(() => [new JsonObject { ["definition"] = draft.Yaml }], () => terminal.Lines(draft.Yaml));
        return draft.Findings.Any(finding => finding.IsError) ? ExitCode.Problem : ExitCode.Done;
    }

    public static DefinitionDraft RequireDraft(ChipIdentification found, ParameterPage? page) => DefinitionDraft.From(found, page)
        ?? throw new ProblemException($"{found.Summary} That is not enough to make a definition from.");

    private static Geometry? GeometryOf(IdGuess? guess) => guess is { HasGeometry: true }
        ? new Geometry(guess.PageBytes, guess.SpareBytes, guess.PagesPerBlock, guess.Blocks, 1, 1, 1, guess.BusWidth)
        : null;

    private static void PrintGuess(Terminal terminal, IdGuess guess)
    {
        Geometry? sizes = GeometryOf(guess);
        if (guess.IsFromLog)
        {
            terminal.Line($"By the log, it has {sizes?.ToString() ?? Numbers.Bytes(guess.CapacityBytes)}.");
        }
        else if (sizes is null)
        {
            terminal.Line($"On a parallel bus, its second byte stands for {Numbers.Bytes(guess.CapacityBytes)}, x{guess.BusWidth}.");
        }
        else
        {
            string ecc = guess.EccStrength > 0 ? $", ECC of {guess.EccStrength} per {guess.EccStepBytes}" : "";
            string caveat = guess.SpareMayBeLarger ? " The spare may be larger: the ID does not tell." : "";
            terminal.Line($"A guess from the ID's bits, by its maker's rules: {sizes}, x{guess.BusWidth}{ecc}.{caveat}");
        }
    }

    private sealed record Report(
        string Id, IdVerdict Verdict, string? Part, JsonObject[] Choices, Geometry? GuessedGeometry, long? GuessedCapacityBytes,
        bool? SpareMayBeLarger, string Summary, IReadOnlyList<string> Notes);

    [JsonSerializable(typeof(Report))]
    private sealed partial class IdentificationJson : JsonSerializerContext;
}
