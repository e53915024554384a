using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>A table of bad blocks is saved and then goes on changing, or the blocks that hold one are given to others.</summary>
internal sealed class Tables(Context context)
{
    public void Check(Entry[] entries)
    {
        Site[] sites = [.. entries.SelectMany(entry => entry.Sites)];
        if (Array.FindAll(sites, site => site.Has(Word.Saves)) is [var save])
        {
            CheckSaved(save, sites);
        }

        if (Array.Find(sites, site => site.Has(Word.Reserves)) is { } table)
        {
            CheckReserved(table, sites);
        }
    }

    private void CheckSaved(Site save, Site[] sites)
    {
        if (save.Code.Receiver()?.Symbol() is not ILocalSymbol table)
        {
            return;
        }

        // Any further use of the variable may be a subscription, or hand the table to code that saves it.
        IOperation[] uses = Array.FindAll(context.Source.UsesOf(table), use => use.Parent is not IInvocationOperation && !use.IsWritten());
        if (uses is not [var given] || given.Taker() is not { } range || !save.Code.Precedes(range))
        {
            return;
        }

        if (Array.Exists(sites, site => site.Has(Word.Writes) && context.Tracer.ViewOf(site.Subject)?.Code.Syntax == range.Syntax))
        {
            string message = $"{table.Name} is saved only once ({Findings.Line(save.Use, save.Use.At(range))}), but blocks that fail in "
                + $"this range enter it later; save it in a handler of {save.Facts[Word.Saves]} too [table-not-saved]";
            context.Findings.Add(new Misuse(UsageDescriptors.Unflushed, save.Use.At(range), message) { Cause = save.Use });
        }
    }

    private void CheckReserved(Site table, Site[] sites)
    {
        Extent chip = context.Extents.Of(table.Subject!);
        long reserved = table.Facts.Number(Word.Reserves) ?? 0;
        foreach (Site owner in sites.Where(context.TakesBlocks))
        {
            Extent blocks = context.Extents.Of(owner.Use);
            if (blocks.Base == chip.Base && (blocks.End is null || blocks.End > chip.End - reserved))
            {
                string message = $"{owner.Name} is wrong: it takes {blocks}, and the last {reserved} hold the table of {table.Name} "
                    + $"({Findings.Line(table.Use, owner.Use)}); leave those out [blocks-overlap]";
                context.Findings.Add(new Misuse(UsageDescriptors.SharedBlocks, owner.Use, message) { Cause = table.Use });
            }
        }
    }
}
