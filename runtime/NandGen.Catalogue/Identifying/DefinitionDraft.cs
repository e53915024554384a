using NandGen.Identifying;
using static System.FormattableString;

namespace NandGen;

/// <summary>A definition that is written from what a chip says of itself, for its user to check and finish.</summary>
public sealed class DefinitionDraft
{
    private DefinitionDraft(string yaml)
    {
        Yaml = yaml;
        Findings = NandCatalogue.Of([new DefinitionText("definition", yaml)]).Validate();
    }

    /// <summary>The text of a <c>.nand.yaml</c> file.</summary>
    public string Yaml { get; }

    /// <summary>What is wrong with it as it stands.</summary>
    public IReadOnlyList<DefinitionFinding> Findings { get; }

    /// <summary>Writes what a parameter page states.</summary>
    /// <param name="page">The page.</param>
    /// <param name="id">The chip's ID, of which the page holds only the first byte; or nothing, and any chip is accepted.</param>
    /// <returns>The draft.</returns>
    public static DefinitionDraft FromPage(ParameterPage page, ReadOnlySpan<byte> id = default)
    {
        ArgumentNullException.ThrowIfNull(page);
        return new DefinitionDraft(new PageDefinition(page, id.IsEmpty ? null : id.ToArray()).Text);
    }

    /// <summary>Extends the part that was found, or else writes what its parameter page states, or else the guessed sizes.</summary>
    /// <param name="found">What is known of the chip.</param>
    /// <param name="page">Its parameter page, if that was read.</param>
    /// <returns>The draft, or <see langword="null"/> if too little is known.</returns>
    public static DefinitionDraft? From(ChipIdentification found, ParameterPage? page = null)
    {
        ArgumentNullException.ThrowIfNull(found);
        if (found.Verdict != IdVerdict.Part && page is not null)
        {
            return FromPage(page, IdBytes.StableStart(found.Bytes));
        }

        if (found.Part is { } part)
        {
            // A part that was made of a parameter page is in no file that a definition could extend.
            return found.Verdict == IdVerdict.ParameterPage ? new DefinitionDraft(part.Catalogue.Texts[0].Yaml) : Extending(part.Name);
        }

        bool canGuess = found is { Verdict: IdVerdict.Unknown, Id.Length: >= 2, Guess: { HasGeometry: true, IsSpi: false } };
        return canGuess ? Guessing(found.Guess!, IdBytes.WithoutTail(found.Id)) : null;
    }

    private static DefinitionDraft Of(IEnumerable<string> lines) => new(string.Concat(lines.Select(line => line + "\n")));

    private static DefinitionDraft Extending(string part) => Of(
    [
        "# State below only what differs on your chip or board, such as 'hostEcc'.",
        "format: 1",
        $"name: {PageDefinition.Quote(part)}",
        $"extends: {PageDefinition.Quote(part)}",
    ]);

    private static DefinitionDraft Guessing(IdGuess guess, byte[] id)
    {
        string source = guess.IsFromLog ? "what a log states" : "a guess from the ID's bits";
        List<string> lines =
        [
            $"# The geometry is {source}. Correct it from the datasheet, the spare size above all, and check 'ecc'.",
            "format: 1",
            $"name: NAND-{Convert.ToHexString(id.AsSpan(0, 2))}",
            $"source: {source}",
            guess.PageBytes == 512 ? "extends: small-page" : "extends: onfi-1.0",
            "lacks: [parameter-page]",

            // Parts of other sizes may share the first four bytes, so every byte is kept.
            $"id: {SpacedHex.Format(id.AsSpan(0, Math.Min(id.Length, 6)))}",
        ];
        if (guess.SpareMayBeLarger)
        {
            lines.Add("# Some parts with such an ID have a larger spare than this.");
        }

        string page = Invariant($"page: {guess.PageBytes}, spare: {guess.SpareBytes}");
        string width = guess.BusWidth > 8 ? ", busWidth: 16" : "";
        lines.Add(Invariant($"geometry: {{ {page}, pagesPerBlock: {guess.PagesPerBlock}, blocks: {guess.Blocks}{width} }}"));
        if (guess.EccStrength > 0)
        {
            lines.Add(Invariant($"ecc: {{ strength: {guess.EccStrength}, step: {guess.EccStepBytes} }}"));
        }

        if (IdRules.ShowsOnDieEcc(id))
        {
            lines.Add("# The ID says that on-die ECC is on. Describe it, or it will overwrite the host's parity.");
        }

        // The default code does not fit in so small a spare.
        if (guess.SpareBytes * 512 / guess.PageBytes < 16 && guess.EccStrength <= 1)
        {
            lines.Add("hostEcc: { algorithm: hamming }");
        }

        return Of(lines);
    }
}
