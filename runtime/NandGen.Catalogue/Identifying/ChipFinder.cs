namespace NandGen.Identifying;

/// <summary>Finds out what is on a bus, from its ID and its parameter page.</summary>
internal sealed class ChipFinder(NandCatalogue catalogue)
{
    public static NandContext Context => new(nameof(NandCatalogue), nameof(NandCatalogue.Identify));

    /// <summary>Refuses a chip whose parameter page gives other sizes than its definition. A damaged page says nothing.</summary>
    public static void RequireAgreement(INandChip chip, byte[] id)
    {
        try
        {
            if (chip.Info.ParameterPage is not null && Contradictions(chip.ReadParameterPage(), chip.Info) is { Length: > 0 } found)
            {
                throw new NandIdMismatchException(
                    Context, $"the chip has the ID of {chip.Info.Name}, but its parameter page disagrees. {found}.", id);
            }
        }
        catch (NandUncorrectableException)
        {
            chip.Initialize();
        }
    }

    public ChipIdentification Find(ISpiNandBus bus, ChipId id)
    {
        // A NOR chip needs nothing before its answer. Read from its second byte on, that can be a NAND part's ID.
        if (StrayAnswers.Nor(id.AnswerTo(IdFraming.None).ToArray()) is { } nor)
        {
            return nor;
        }

        CataloguePart[] parts = catalogue.PreferOwn(PartsFor(id, NandBusKind.Spi));
        return parts.Length > 0
            ? Choose(bus, id, parts, (part, on) => part.Open(on))
            : new StrayAnswers(catalogue).Explain(id.Bytes.ToArray(), NandBusKind.Spi);
    }

    public ChipIdentification Find(IParallelNandBus bus, ChipId id)
    {
        CataloguePart[] parts = PartsFor(id, NandBusKind.Parallel);
        ParameterPage? page = id.IsChipMissing ? null : TryReadPage(bus);
        CataloguePart[] agreeing = [.. parts.Where(part => page is null || Contradictions(page, part.Info).Length == 0)];
        if (agreeing.Length > 0)
        {
            return Choose(bus, id, catalogue.PreferOwn(agreeing), (part, on) => part.Open(on));
        }

        if (page is null)
        {
            return new StrayAnswers(catalogue).Explain(id.Bytes.ToArray(), NandBusKind.Parallel);
        }

        return Define(page, id.Bytes.ToArray(), [.. parts.Select(part => $"It is not {part.Name}: {Contradictions(page, part.Info)}.")]);
    }

    private static string Contradictions(ParameterPage page, ChipInfo part) =>
        string.Join("; ", page.CompareWith(part).Where(difference => difference.IsGeometry));

    private static ParameterPage? TryReadPage(IParallelNandBus bus)
    {
        try
        {
            return NandProbe.ReadParameterPage(bus);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static ChipIdentification Choose<TBus>(TBus bus, ChipId id, CataloguePart[] parts, Func<CataloguePart, TBus, INandChip> open)
        where TBus : class
    {
        CataloguePart Named(string name) => parts.First(part => part.Name == name);
        try
        {
            NandPart<TBus>[] drivers = [.. parts.Select(part => new NandPart<TBus>(part.Info, on => open(part, on)))];
            string name = NandProbe.Choose(bus, id, drivers).Info.Name;
            return new(id.Bytes.ToArray(), IdVerdict.Part, $"The ID {id} is that of {name}.") { Choices = [Named(name)] };
        }
        catch (NandAmbiguousIdException twins)
        {
            return new(id.Bytes.ToArray(), IdVerdict.Candidates, twins.Match.ToString())
            {
                Choices = [.. twins.Match.Choices.Select(choice => Named(choice.Name))],
                Ambiguity = twins,
            };
        }
    }

    private static ChipIdentification Define(ParameterPage page, byte[] id, string[] notes)
    {
        string summary = $"No known part has the ID {SpacedHex.Format(id)} and the parameter page of {page.Model}.";
        var unknown = new ChipIdentification(id, IdVerdict.Unknown, summary) { Notes = notes };
        if (IdRules.ShowsOnDieEcc(IdBytes.WithoutTail(id)))
        {
            return unknown.WithNote("Its on-die ECC is on and would overwrite the host's parity, so it needs a definition.");
        }

        string definition = new PageDefinition(page, IdBytes.StableStart(id)).Text;
        try
        {
            CataloguePart part = NandCatalogue.BuiltIn.With(definition, "the parameter page").FindPart(PageDefinition.NameOf(page));
            return unknown with { Verdict = IdVerdict.ParameterPage, Choices = [part] };
        }
        catch (NandDefinitionException faults)
        {
            return unknown.WithNote($"The page alone does not make a sound definition: {faults.Message}");
        }
    }

    private CataloguePart[] PartsFor(ChipId id, NandBusKind bus)
    {
        List<CataloguePart> parts = [];
        foreach (IdFraming framing in Enum.GetValues<IdFraming>())
        {
            if (id.AnswerTo(framing) is [byte maker, byte device, ..])
            {
                parts.AddRange(catalogue.PartsBeginning(maker, device));
            }
        }

        return [.. parts.Distinct().Where(part => part.Info.Bus == bus && id.Match([IdCandidate.From(part.Info)]).Choices.Count > 0)];
    }
}
