namespace NandGen.Analyzers.Usage;

/// <summary>Words what is wrong between two calls that reach the same blocks.</summary>
internal static class Claims
{
    public static Misuse Shared(Site site, Extent blocks, Site other, Extent theirs)
    {
        string message = $"{site.Name} is wrong: it takes {blocks}, and {other.Name} ({Findings.Line(other.Use, site.Use)}) "
            + $"has {theirs}; give each its own blocks [blocks-overlap]";
        return new Misuse(UsageDescriptors.SharedBlocks, site.Use, message) { Cause = other.Use };
    }

    public static Misuse Mismatch(Site site, Extent blocks, Site other, Extent theirs)
    {
        string message = $"{site.Name} is wrong: it is given {blocks}, and {other.Name} ({Findings.Line(other.Use, site.Use)}) {theirs}; "
            + "open data with the type and the blocks that made it [opened-differently]";
        return new Misuse(UsageDescriptors.Mismatch, site.Use, message) { Cause = other.Use };
    }

    /// <summary>The blocks that a write changes past their owner, if it certainly does.</summary>
    public static Extent? Intrusion(Context context, Site write, Extent owned)
    {
        if (write.Has(Word.Owns) || write.Subject is not { } subject || context.Tracer.ViewsOf(subject).Any(view => view.Has(Word.Owns)))
        {
            return null;
        }

        if (context.Extents.WrittenBy(write) is { } blocks)
        {
            return blocks.Overlaps(owned) ? blocks : null;
        }

        Extent reachable = context.Extents.Of(subject);
        return owned.Contains(reachable) ? reachable : null;
    }
}
