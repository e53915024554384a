namespace NandGen.Analyzers.Usage;

/// <summary>Follows which blocks the open owners of a walk have, such as volumes and stores.</summary>
internal sealed class OpenBlocks(Walk walk)
{
    private readonly Context _context = walk.Context;

    public void Open(Tracked owner)
    {
        Site site = owner.View!;
        Extent blocks = _context.Extents.Of(site.Use);
        bool takesBlocks = _context.TakesBlocks(site);
        foreach (Tracked earlier in walk.Made.Where(each => each != owner && each.Has(Word.Owns)))
        {
            Extent theirs = _context.Extents.Of(earlier.Made!);
            if (!blocks.Overlaps(theirs))
            {
                continue;
            }

            bool isOpen = walk[earlier, Mark.Open] is not null;
            bool isAlike = !blocks.DiffersFrom(theirs) && (earlier.Type.Is(owner.Type) || !takesBlocks);
            if (isOpen && takesBlocks && isAlike)
            {
                earlier.IsDisposed = true;
                walk.Clear(earlier, Mark.Open);
                walk.Set(earlier, Mark.TakenOver, site.Use);
            }
            else if (isOpen && takesBlocks)
            {
                walk.Report(Claims.Shared(site, blocks, earlier.View!, theirs));
            }
            else if (!isAlike && !site.Has(Word.Destroys) && (isOpen || walk[earlier, Mark.Disposed] is not null)
                && IsLatest(earlier, owner))
            {
                walk.Report(Claims.Mismatch(site, blocks, earlier.View!, theirs));
            }
        }

        if (takesBlocks)
        {
            walk.Set(owner, Mark.Open, site.Use);
        }
    }

    public void CheckWrite(Site write)
    {
        foreach (Tracked owner in walk.With(Mark.Open).Where(each => each.Has(Word.Owns)))
        {
            Extent theirs = _context.Extents.Of(owner.Made!);
            if (Claims.Intrusion(_context, write, theirs) is { } blocks)
            {
                walk.Report(Claims.Shared(write, blocks, owner.View!, theirs));
                return;
            }
        }
    }

    /// <summary>Whether nothing that may have changed the blocks lies between two openings.</summary>
    private bool IsLatest(Tracked earlier, Tracked later) =>
        walk.Made.SkipWhile(each => each != earlier).Skip(1).All(each => each == later || !each.Has(Word.Destroys));
}
