namespace NandGen.Analyzers.Usage;

/// <summary>Two calls of a type reach the same stored data, but disagree on its size, its form or the case of its name.</summary>
internal sealed class StoredAlike(Context context)
{
    /// <summary>How many calls are compared with each other.</summary>
    private const int MostCalls = 200;

    public void Check(Entry[] entries)
    {
        IEnumerable<Site> sites = entries.SelectMany(entry => entry.Sites).Where(ReachesStoredData).Take(MostCalls);
        foreach (IGrouping<object, Site> place in sites.GroupBy(PlaceOf))
        {
            Site[] calls = [.. place];
            for (int later = 1; later < calls.Length; later++)
            {
                if ((NameOf(calls[later]) is null ? OtherForm(calls, later) : OtherName(calls, later)) is { } misuse)
                {
                    context.Findings.Add(misuse);
                }
            }
        }
    }

    private static Misuse Report(Site site, string fault, Site other, string remedy)
    {
        string message = $"{site.Name} is wrong: {fault} {other.Name} ({Findings.Line(other.Use, site.Use)}); "
            + $"{remedy} [opened-differently]";
        return new Misuse(UsageDescriptors.Mismatch, site.Use, message) { Cause = other.Use };
    }

    private bool ReachesStoredData(Site site) => site is { Code: IInvocationOperation, Subject: not null }
        && context.Settings.Of(site).Any(each => each.Facts.Has(Word.Name) || each.Facts.Has(Word.Alike));

    private object PlaceOf(Site site) => context.Settings.With(site, Word.Name) is { } name
        ? new Thing(name.Symbol.Name, context.Things.Of(site.Subject!))
        : context.Extents.Of(site.Subject!);

    private string? NameOf(Site site) => context.Tracer.Constant(context.Settings.With(site, Word.Name)?.Value) as string;

    private Misuse? OtherName(Site[] calls, int later)
    {
        Site site = calls[later];
        string name = NameOf(site)!;
        foreach (Site other in calls.Take(later).Where(each => name.Equals(NameOf(each), StringComparison.OrdinalIgnoreCase)))
        {
            if (NameOf(other) != name && site.Has(Word.Writes) != other.Has(Word.Writes) && calls.Count(each => NameOf(each) == name) == 1)
            {
                return Report(site, $"\"{name}\" differs only by letter case from the name in", other, "spell them alike");
            }

            // Within one function a new size is meant, as is one after a deletion.
            if (NameOf(other) == name && Differing(site, other) is { } size && site.Code.Function() != other.Code.Function()
                && !Array.Exists(calls, each => each.Has(Word.Deletes)))
            {
                string fault = $"it changes the {size} of \"{name}\", and may drop data, each time that it follows";
                return Report(site, fault, other, "give both the same");
            }
        }

        return null;
    }

    /// <summary>A read with ECC of what the only write has stored without.</summary>
    private Misuse? OtherForm(Site[] calls, int later)
    {
        Site read = calls[later];
        return !read.Has(Word.Writes) && calls.Where(each => each.Has(Word.Writes)).ToArray() is [var write]
            && context.Settings.SwitchedOn(write, Word.Alike) is { } form && form.Facts[Word.Alike] == "alone"
            && context.Settings.Of(read).Any(each => each.Symbol.Is(form.Symbol) && each.IsDefault)
            && !context.Settings.Of(write).Any(each => each.Facts.Has(Word.Whole) && !each.IsDefault)
            && context.Settings.Of(write).Count(each => each.Facts.Has(Word.Alike) && !each.IsDefault) == 1
                ? Report(read, $"it lacks the {form.Symbol.Name} of", write, "read data as it was written")
                : null;
    }

    private string? Differing(Site site, Site other) =>
        context.Settings.With(site, Word.Alike) is { } mine && context.Amounts.Of(mine.Value)?.Exact is { } size
        && context.Amounts.Of(context.Settings.With(other, Word.Alike)?.Value)?.Exact is { } theirs && size != theirs
            ? mine.Symbol.Name
            : null;
}
