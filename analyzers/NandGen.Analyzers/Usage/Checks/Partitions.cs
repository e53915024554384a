namespace NandGen.Analyzers.Usage;

/// <summary>Two slices or ranges cross, so that writing one spoils the end of the other.</summary>
internal sealed class Partitions(Context context)
{
    /// <summary>How many are compared with each other.</summary>
    private const int MostParts = 200;

    public void Check(Entry[] entries)
    {
        Part[] parts = [.. entries.SelectMany(entry => entry.Sites.Select(site => PartAt(entry, site))).OfType<Part>().Take(MostParts)];
        for (int later = 1; later < parts.Length; later++)
        {
            Part part = parts[later];
            if (parts.Take(later).FirstOrDefault(each => Collide(each, part)) is { } earlier)
            {
                context.Findings.Add(Claims.Shared(part.Site, part.Blocks, earlier.Site, earlier.Blocks));
            }
        }
    }

    private static bool Collide(Part first, Part second)
    {
        if (first.IsWrite != second.IsWrite || !first.Blocks.Overlaps(second.Blocks) || AreAlternatives(first, second))
        {
            return false;
        }

        return !first.Blocks.Contains(second.Blocks) && !second.Blocks.Contains(first.Blocks);
    }

    /// <summary>Whether a condition chooses between the two, or they belong to different constructors.</summary>
    private static bool AreAlternatives(Part first, Part second)
    {
        if (first.Entry != second.Entry)
        {
            return first.Entry.RunsAtStart && second.Entry.RunsAtStart && first.Entry.Excludes(second.Entry);
        }

        return IsConditional(first.Site) && IsConditional(second.Site);
    }

    private static bool IsConditional(Site site) => site.Calls().Any(call => call.Function().MaySkip(call));

    /// <summary>A range that is written, or a slice or range that a member or a service keeps.</summary>
    private Part? PartAt(Entry entry, Site site)
    {
        Extent? blocks = null;
        if (site.Has(Word.Writes) && !site.Has(Word.AtBlock) && !site.Has(Word.Owns))
        {
            blocks = context.Extents.WrittenBy(site);
        }
        else if (site.Has(Word.Count) && !site.Has(Word.Owns) && site.Use.Frame is null && IsKept(entry, site.Code))
        {
            blocks = context.Extents.Of(site.Use);
        }

        return blocks is { End: not null } ? new Part(entry, site, blocks, site.Has(Word.Writes)) : null;
    }

    private static bool IsKept(Entry entry, IOperation view) => view.Holder() is IFieldSymbol or IPropertySymbol
        || (view.Outer().Parent is IReturnOperation && (entry.RunsAtStart || view.Root() is IBlockOperation));

    private sealed record Part(Entry Entry, Site Site, Extent Blocks, bool IsWrite);
}
