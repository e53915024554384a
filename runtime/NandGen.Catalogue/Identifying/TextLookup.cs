namespace NandGen.Identifying;

/// <summary>Weighs all that a text says of a chip. An ID counts most, then a model's name, then sizes.</summary>
/// <param name="catalogue">The parts.</param>
/// <param name="bus">The bus, if the user has named it.</param>
internal sealed class TextLookup(NandCatalogue catalogue, NandBusKind? bus)
{
    private const int MaxCharacters = 1 << 20;
    private const int MaxNames = 200;
    private const int ShownCharacters = 80;

    public ChipIdentification Find(string text)
    {
        if (text.Length > MaxCharacters)
        {
            throw new FormatException("The text is longer than 1 MiB. Give only the lines about the flash chip.");
        }

        if (TypedId.FromHex(text) is { } bare)
        {
            return FindId(bare);
        }

        if (catalogue.NameOf(text.Trim()) is { } name)
        {
            return Named([], catalogue.FindPart(name), $"{text.Trim()} is the part {name}.");
        }

        var log = new ChipLog(text);
        CataloguePart[] named = PartsNamedIn(log);
        TypedId? id = TypedId.FromLog(log, namesChip: named.Length > 0 || log.NamesChip);
        ChipIdentification? found = id is null ? WithoutId(log, named) : WithId(id, log, named);
        string shown = text.Length > ShownCharacters ? $"{text[..ShownCharacters]}..." : text;
        return found ?? throw new FormatException(
            $"The ID must be hex bytes such as EF AA 21, a known part's order code, or a log that gives either, not '{shown}'.");
    }

    private static ChipIdentification Named(byte[] id, CataloguePart part, string summary) =>
        new(id, IdVerdict.Part, summary) { Choices = [part] };

    private static ChipIdentification NoteSizes(ChipIdentification found, ChipLog log)
    {
        if (found.Part is not { } part || log.Sizes is not { } sizes || sizes.Fit(part.Info))
        {
            return found;
        }

        return found.WithNote($"The log states other sizes: {sizes}. Its driver may not know the part, or may use only some of the spare.");
    }

    private static ChipIdentification Narrow(ChipIdentification found, LoggedSizes sizes, bool isSpi)
    {
        CataloguePart[] fitting = [.. found.Choices.Where(part => sizes.Fit(part.Info))];
        CataloguePart[] others = [.. found.Choices.Except(fitting)];
        string id = SpacedHex.Format(found.Id);
        ChipIdentification narrowed = found with { Guess = sizes.Over(found.Guess, isSpi) };
        if (others.Length == 0)
        {
            return narrowed;
        }

        string leftOut = $"The ID also fits {IdLookup.NamesOf(others)}, whose sizes differ. An old driver may state too small a spare.";
        if (fitting.Length == 0)
        {
            string summary = $"No known part has the ID {id} and the sizes that the log states.";
            return narrowed with { Verdict = IdVerdict.Unknown, Summary = summary, Choices = [], Notes = [leftOut] };
        }

        return narrowed with
        {
            Summary = $"The ID {id} and the sizes that the log states fit {IdLookup.NamesOf(fitting)}.",
            Choices = fitting,
            Notes = [leftOut],
        };
    }

    private ChipIdentification FindId(TypedId typed)
    {
        ChipIdentification found = new IdLookup(catalogue).Find(typed, bus);
        if (!found.Choices.Any(part => part.Info.EccOnId?.Matches(found.Id) == true))
        {
            return found;
        }

        return found.WithNote(
            "Its ID shows that on-die ECC is on. A driver tries to switch that off. If it stays on, the chip takes no host ECC, "
            + "gives no raw dump, and needs a definition with on-die ECC.");
    }

    private ChipIdentification WithId(TypedId typed, ChipLog log, CataloguePart[] named)
    {
        ChipIdentification found = FindId(typed);

        // A driver names a part by its own table, which may hold less of the ID than it has printed.
        if (found.Part is null && named.Where(part => HasId(part, found)).ToArray() is [var only])
        {
            return NoteSizes(Named(found.Bytes, only, $"The log names {only.Name}, and its ID {SpacedHex.Format(found.Id)} agrees."), log);
        }

        // A kernel that takes an SPI chip for a parallel one makes up its sizes from the ID's bits.
        bool isMistaken = typed.Bus == NandBusKind.Parallel && found.Choices.Any(part => part.Info.Bus == NandBusKind.Spi);
        if (found.Verdict is IdVerdict.Candidates or IdVerdict.Unknown && log.Sizes is { } sizes && !isMistaken)
        {
            found = Narrow(found, sizes, isSpi: (bus ?? typed.Bus) == NandBusKind.Spi);
        }

        if (named.Length > 0 && !named.Intersect(found.Choices).Any())
        {
            found = found.WithNote($"The log also names {IdLookup.NamesOf(named)}, whose ID is another.");
        }
        else if (named.Length == 0 && log.Model is { } model)
        {
            found = found.WithNote($"The log names the chip {model}, which is no known part's name.");
        }

        return NoteSizes(found, log);
    }

    private static bool HasId(CataloguePart part, ChipIdentification found) =>
        found.Choices.Contains(part) || part.Info.Ids.Any(id => id.Allows(IdBytes.WithoutTail(found.Id)));

    private ChipIdentification? WithoutId(ChipLog log, CataloguePart[] named)
    {
        if (named.Length == 1)
        {
            return NoteSizes(Named([], named[0], $"The log names {named[0].Name}."), log);
        }

        if (named.Length > 1)
        {
            return new([], IdVerdict.Candidates, $"The log names {IdLookup.NamesOf(named)}.") { Choices = named };
        }

        if (!log.NamesChip)
        {
            return null;
        }

        IdGuess? guess = log.Sizes?.Over(guess: null, isSpi: (bus ?? log.Bus) == NandBusKind.Spi);
        CataloguePart[] fitting = log.Model is null ? SpiPartsOf(log.SpiVendor!, log.Sizes) : [];
        if (fitting.Length == 0)
        {
            string chip = log.Model ?? $"this SPI chip by {log.SpiVendor}";
            return new([], IdVerdict.Unknown, $"The log gives no ID, and no known part is {chip}.") { Guess = guess };
        }

        string summary = $"The log gives no ID. Its maker and sizes fit {IdLookup.NamesOf(fitting)}.";
        return new([], IdVerdict.Candidates, summary) { Choices = fitting, Guess = guess };
    }

    private CataloguePart[] PartsNamedIn(ChipLog log)
    {
        IEnumerable<string> names = log.Words.Take(MaxNames).Select(catalogue.NameOf).OfType<string>().Distinct();
        return [.. names.Select(catalogue.FindPart).Where(part => bus is null || part.Info.Bus == bus)];
    }

    private CataloguePart[] SpiPartsOf(string vendor, LoggedSizes? sizes)
    {
        bool Fits(ChipInfo part) => part.Bus == NandBusKind.Spi && IdRules.AreOneMaker(vendor, part) && sizes?.Fit(part) != false;
        return [.. catalogue.FindAll().Where(part => Fits(part.Info))];
    }
}
