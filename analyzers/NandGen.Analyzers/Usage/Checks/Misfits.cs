using static System.FormattableString;

namespace NandGen.Analyzers.Usage;

/// <summary>A slice, range or volume asks for blocks which its device does not have, or has too few for its job.</summary>
internal sealed class Misfits(Context context)
{
    public void Check(Site site)
    {
        if (site.Subject is { } subject && (OutsideParent(site, subject) ?? TooLarge(site, subject)) is { } fault
            && !context.IsGuarded(site))
        {
            context.Findings.Add(Limits.OutOfRange(site, fault));
        }
    }

    private static Extent AsNumbered(Extent blocks, Extent by) =>
        blocks with { First = blocks.First - by.Zero, End = blocks.End - by.Zero };

    private string? OutsideParent(Site site, Expr subject)
    {
        Setting? first = context.Settings.NamedBy(site, Word.First);
        if (!site.Has(Word.View) || (!site.Has(Word.Owns) && first is null))
        {
            return null;
        }

        Extent outer = context.Extents.Of(subject);
        Extent asked = context.Extents.Narrow(outer, site);
        if (asked.Base == outer.Base && (asked.First < outer.First || asked.First >= outer.End || asked.End > outer.End))
        {
            Extent shown = asked.Count > 0 ? asked : asked with { End = null };
            return $"it asks for {AsNumbered(shown, outer)}, and there are only {AsNumbered(outer, outer)}";
        }

        Amount? end = context.Amounts.Of(context.Settings.NamedBy(site, Word.Count)?.Value)?.Plus(context.Amounts.Of(first?.Value));
        if (end is { Times: 1, UnitName: Extents.Blocks, Constant: > 0 } && context.IsSizeOf(end.Unit!, subject))
        {
            return $"its blocks end at {end}, past the last one";
        }

        return asked.Count is > 0 and { } count && site.Facts.Number(Word.Owns) is { } least && count < least
            ? Invariant($"it is given {count} blocks, and needs more than {least - 1}")
            : null;
    }

    private string? TooLarge(Site site, Expr subject)
    {
        Setting[] sizes = Array.FindAll(context.Settings.Of(site), each => each.Facts.Has(Word.Fits) && each.Value is not null);
        if (sizes.Length == 0 || site.Code is IPropertyReferenceOperation)
        {
            return null;
        }

        long? blockBytes = context.Extents.Size(subject, Extents.PageBytes) * context.Extents.Size(subject, Extents.PagesPerBlock);
        long? room = blockBytes * context.Extents.Of(subject).Count;
        decimal? wanted = sizes.Sum(each => (decimal?)context.Amounts.Of(each.Value)?.Exact);
        return wanted > room ? Invariant($"it needs {wanted} bytes, and the blocks have {room}") : null;
    }
}
