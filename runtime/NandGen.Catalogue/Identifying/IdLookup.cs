namespace NandGen.Identifying;

/// <summary>Looks up an ID that may be cut short, padded or in another order, and whose bus may be unknown.</summary>
internal sealed class IdLookup(NandCatalogue catalogue)
{
    /// <summary>How much a reading of the bytes explains, from least to most.</summary>
    private enum Support
    {
        None,
        Guess,
        Nor,
        ShortMatch,
        LongMatch,
    }

    /// <summary>Says that an ID stands in some relation, such as "fits", to some parts.</summary>
    public static ChipIdentification Candidates(byte[] id, IReadOnlyList<CataloguePart> parts, string relation) =>
        new(id, IdVerdict.Candidates, $"The ID {SpacedHex.Format(id)} {relation} {NamesOf(parts)}.") { Choices = parts };

    public static string NamesOf(IReadOnlyList<CataloguePart> parts) =>
        parts.Count == 1 ? parts[0].Name : $"{string.Join(", ", parts.SkipLast(1))} and {parts[^1]}";

    /// <param name="typed">The ID.</param>
    /// <param name="bus">The bus, if the user has named it.</param>
    public ChipIdentification Find(TypedId typed, NandBusKind? bus)
    {
        ChipIdentification[] findings = [.. typed.Readings.Select(reading => Find(FromMaker(reading), bus ?? typed.Bus))];
        ChipIdentification plain = findings[0];

        // Some makers' kernels run SPI parts through the raw NAND layer, so a log's hint counts only if it leads somewhere.
        bool hintLeadsNowhere = bus is null && typed.Bus == NandBusKind.Parallel && findings.All(finding => finding.Choices.Count == 0);
        if (hintLeadsNowhere && Find(plain.Bytes, NandBusKind.Spi) is { Choices.Count: > 0 } spi)
        {
            const string Note = "The log is worded as for a parallel chip, but some kernels word it so for SPI chips too.";
            return Candidates(spi.Bytes, spi.Choices, "may be that of") with { Guess = plain.Guess, Notes = [Note] };
        }

        // Read backwards, two bytes fit some part too easily to overrule a reading that begins with a maker.
        bool beginsWithMaker = plain.Verdict is not IdVerdict.Wiring && IdRules.MakerOf(plain.Id) is not null;
        Support leastSupport = beginsWithMaker || plain.Verdict is IdVerdict.NoChip ? Support.LongMatch : Support.None;
        ChipIdentification best = findings.MaxBy(SupportOf)!;
        if (SupportOf(best) == SupportOf(plain) || SupportOf(best) < leastSupport)
        {
            return plain;
        }

        return best with { Notes = ["The bytes were given lowest first.", .. best.Notes] };
    }

    private static Support SupportOf(ChipIdentification finding)
    {
        if (finding.Choices.Count > 0)
        {
            IEnumerable<IdPattern> longIds = finding.Choices.SelectMany(part => part.Info.Ids).Where(id => id.Bytes.Length >= 3);
            return finding.Id.Length >= 3 && longIds.Any(id => id.Allows(finding.Id)) ? Support.LongMatch : Support.ShortMatch;
        }

        if (finding.Verdict == IdVerdict.Nor)
        {
            return Support.Nor;
        }

        return finding.Guess is not null && IdRules.MakerOf(finding.Id) is not null ? Support.Guess : Support.None;
    }

    /// <summary>Drops what a dummy byte, a wide register or a late start leaves before the maker's byte.</summary>
    private static byte[] FromMaker(byte[] bytes)
    {
        if (IdPattern.IsSilence(bytes) || bytes is not [byte first, byte second, byte third, ..])
        {
            return bytes;
        }

        if (IdBytes.IsIdle(first))
        {
            return FromMaker(bytes[1..]);
        }

        bool startsLate = first == third && IdRules.MakerOf([first]) is null && IdRules.MakerOf([second]) is not null;
        return startsLate ? bytes[1..] : bytes;
    }

    private static bool Matches(CataloguePart part, byte[] id) => part.Info.Ids.Any(pattern => pattern.Matches(id));

    private static ChipIdentification Settle(byte[] id, IdMatch match, CataloguePart[] parts)
    {
        List<string> notes = [.. match.Lookalikes.Select(other => $"Some {other.Name} chips answer so too.")];
        if (match.Choices.Concat(match.Lookalikes).Count(twin => twin.HasParameterPage) > 1)
        {
            notes.Add("'nandgen probe' tells them apart by the parameter page.");
        }

        IdVerdict verdict = match.Candidate is null ? IdVerdict.Candidates : IdVerdict.Part;
        return new(id, verdict, match.ToString()) { Choices = parts, Notes = notes };
    }

    private ChipIdentification Find(byte[] id, NandBusKind? bus)
    {
        byte[] own = IdBytes.WithoutTail(id);
        IdGuess? guess = bus != NandBusKind.Spi && IdRules.MakesParallelParts(id) ? IdRules.Guess(own, isCutShort: true) : null;

        // ST's 16-bit parallel parts begin as its NOR chips do, but go on with a geometry.
        bool hasGeometry = own.Length >= 4 && guess?.HasGeometry == true;
        if (bus != NandBusKind.Parallel && !hasGeometry && StrayAnswers.Nor(id) is { } nor)
        {
            return nor;
        }

        CataloguePart[] parts = PartsBeginning(id, bus, looksParallel: bus is null && guess is not null && own.Length >= 4);
        CataloguePart[] matching = catalogue.PreferOwn([.. parts.Where(part => Matches(part, id))]);
        IdMatch match = new ChipId(id).Match(matching.Select(part => IdCandidate.From(part.Info) with { Framing = IdFraming.None }));
        CataloguePart[] whole = [.. parts.Where(part => match.Choices.Any(choice => choice.Name == part.Name))];

        // Padding or a repetition shows that a matching ID has ended. If nothing matches, they may be a controller's doing.
        byte[] start = whole.Length > 0 ? id : own;
        CataloguePart[] begun = [.. parts.Where(part => !Matches(part, id) && part.Info.Ids.Any(pattern => pattern.Allows(start)))];
        if (begun.Length > 0)
        {
            return Candidates(start, [.. parts.Intersect([.. whole, .. begun])], whole.Length > 0 ? "fits" : "begins that of") with
            {
                Guess = own.Length < 4 ? guess : null,
                Notes = ["It is too short to settle the part: others may begin so too. 'nandgen probe' reads all of it."],
            };
        }

        if (whole.Length == 0)
        {
            return new StrayAnswers(catalogue).Explain(id, bus);
        }

        // The usual sizes of parallel parts have device codes that the same makers also give to SPI parts.
        bool hasUsualSize = guess is { CapacityBytes: >= 128 << 20 and <= 1 << 30, PageBytes: 0 };
        bool mayBeParallel = bus is null && own.Length == id.Length && hasUsualSize;
        if (mayBeParallel && whole.All(part => part.Info is { Bus: NandBusKind.Spi, Id.Length: 2 }))
        {
            return Candidates(id, whole, "is, on an SPI bus, that of") with { Guess = guess, Notes = ["--bus says which bus it is."] };
        }

        return Settle(id, match, whole);
    }

    private CataloguePart[] PartsBeginning(byte[] id, NandBusKind? bus, bool looksParallel)
    {
        if (id.Length < 2 || IdPattern.IsSilence(id))
        {
            return [];
        }

        IEnumerable<CataloguePart> onBus = catalogue.PartsBeginning(id[0], id[1]).Where(part => bus is null || part.Info.Bus == bus);

        // An SPI part is known by two or three bytes, which a parallel ID can begin with. But it has no more to say after them.
        return [.. onBus.Where(part => !looksParallel || part.Info is not { Bus: NandBusKind.Spi, Id.Length: < 4 })];
    }
}
