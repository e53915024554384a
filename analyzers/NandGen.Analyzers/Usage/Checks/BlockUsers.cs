namespace NandGen.Analyzers.Usage;

/// <summary>Compares the blocks that different functions of a type open and write. Within one function, the walk knows the order.</summary>
internal sealed class BlockUsers(Context context)
{
    /// <summary>How many calls are compared with each other.</summary>
    private const int MostCalls = 200;

    public void Check(Entry[] entries)
    {
        Use[] owners = [.. UsesIn(entries, site => site.Has(Word.Owns))];
        Use[] writes = [.. UsesIn(entries, site => site.Has(Word.Writes) && !site.Has(Word.Owns) && site.Subject is not null)];
        for (int later = 0; later < owners.Length; later++)
        {
            foreach (Use earlier in owners.Take(later))
            {
                Compare(earlier, owners[later], owners);
            }
        }

        foreach (Use write in writes.Where(each => !FollowsDispose(each)))
        {
            foreach (Use owner in owners.Where(each => each.Entry != write.Entry && IsKept(each) && context.TakesBlocks(each.Site)))
            {
                if (Claims.Intrusion(context, write.Site, owner.Blocks) is { } blocks && !PreparesFor(write, owner))
                {
                    context.Findings.Add(Claims.Shared(write.Site, blocks, owner.Site, owner.Blocks));
                }
            }
        }
    }

    private IEnumerable<Use> UsesIn(Entry[] entries, Func<Site, bool> isWanted) => entries
        .SelectMany(entry => entry.Sites.Where(isWanted).Select(site => (Entry: entry, Site: site)))
        .Take(MostCalls)
        .Select(use => new Use(use.Entry, use.Site, context.Extents.Of(use.Site.Has(Word.Owns) ? use.Site.Use : use.Site.Subject!)));

    private void Compare(Use earlier, Use later, Use[] owners)
    {
        bool differ = earlier.Blocks.DiffersFrom(later.Blocks)
            || (!IsOfOneType(earlier, later) && context.TakesBlocks(earlier.Site) && context.TakesBlocks(later.Site));
        bool makesOne = earlier.Site.Has(Word.Destroys) != later.Site.Has(Word.Destroys);
        if (earlier.Entry == later.Entry)
        {
            if (makesOne && earlier.Blocks.DiffersFrom(later.Blocks) && IsFallback(later.Site, earlier.Site))
            {
                context.Findings.Add(Claims.Mismatch(later.Site, later.Blocks, earlier.Site, earlier.Blocks));
            }
        }
        else if (!earlier.Blocks.Overlaps(later.Blocks) || FollowsDispose(earlier) || FollowsDispose(later))
        {
            return;
        }
        else if (AreKeptSideBySide(earlier, later, differ))
        {
            (Use taker, Use owner) = later.Entry.RunsAtStart && !earlier.Entry.RunsAtStart ? (earlier, later) : (later, earlier);
            context.Findings.Add(Claims.Shared(taker.Site, taker.Blocks, owner.Site, owner.Blocks));
        }
        else if (differ && makesOne && !HasPartner(earlier, owners) && !HasPartner(later, owners))
        {
            (Use opens, Use makes) = later.Site.Has(Word.Destroys) ? (earlier, later) : (later, earlier);
            context.Findings.Add(Claims.Mismatch(opens.Site, opens.Blocks, makes.Site, makes.Blocks));
        }
    }

    private bool AreKeptSideBySide(Use first, Use second, bool differ)
    {
        if (!context.TakesBlocks(first.Site) || !context.TakesBlocks(second.Site))
        {
            return false;
        }

        bool areBothStarted = first.Entry.RunsAtStart && second.Entry.RunsAtStart && !first.Entry.Excludes(second.Entry);
        if (areBothStarted)
        {
            return (IsKept(first) && IsKept(second)) || differ;
        }

        if (first.Entry.RunsAtStart || second.Entry.RunsAtStart)
        {
            return TakesFromField(first, second) || TakesFromField(second, first);
        }

        bool areOfOneKind = first.Site.Has(Word.Destroys) == second.Site.Has(Word.Destroys) || !IsOfOneType(first, second);
        return differ && areOfOneKind && IsKept(first) && IsKept(second);
    }

    private static bool IsOfOneType(Use first, Use second) => first.Site.Code.Type.Is(second.Site.Code.Type);

    /// <summary>Whether a method opens blocks whose owner a read-only field holds for the object's whole life.</summary>
    private static bool TakesFromField(Use opening, Use owner) => !opening.Entry.RunsAtStart && owner.Entry.RunsAtStart
        && owner.Site.Calls().Last().Outer().Parent
            is IFieldInitializerOperation { InitializedFields: [{ IsReadOnly: true }] }
            or ISimpleAssignmentOperation { Target: IFieldReferenceOperation { Field.IsReadOnly: true } }
        && owner.Site.Code.Syntax != opening.Site.Code.Syntax;

    private static bool HasPartner(Use use, Use[] owners) => Array.Exists(owners, other => other.Blocks.Matches(use.Blocks)
        && IsOfOneType(other, use) && other.Site.Has(Word.Destroys) != use.Site.Has(Word.Destroys));

    /// <summary>Whether a call stands in a handler of the failures of another.</summary>
    private static bool IsFallback(Site call, Site failed) => call.Calls().Any(inner => inner.Around().Any(outer =>
        outer is ICatchClauseOperation { Parent: ITryOperation attempt } && failed.Calls().Any(attempt.Body.Holds)));

    /// <summary>Whether what a call opens is returned or stored, or lasts for a service's whole work.</summary>
    private bool IsKept(Use use) => use.Entry.IsService || context.IsKept(use.Site);

    /// <summary>Whether the function has disposed of something first, which may be the other user of the blocks.</summary>
    private bool FollowsDispose(Use use) => use.Entry.Sites.TakeWhile(site => site != use.Site)
        .Any(site => site.Member.IsDisposal() && context.Facts.Of(site.Member.ContainingType).Has(Word.TakesTurns));

    /// <summary>Whether a range fills just the owner's blocks, or wipes them with others, as it may before they are opened.</summary>
    private bool PreparesFor(Use write, Use owner)
    {
        bool wipes = context.Settings.With(write.Site, Word.Source) is null && write.Blocks.Contains(owner.Blocks);
        return !write.Site.Has(Word.AtBlock) && !owner.Entry.RunsAtStart && (wipes || write.Blocks.Matches(owner.Blocks));
    }

    private sealed record Use(Entry Entry, Site Site, Extent Blocks);
}
