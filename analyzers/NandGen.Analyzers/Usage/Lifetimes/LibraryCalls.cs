namespace NandGen.Analyzers.Usage;

/// <summary>Does to the objects of a walk what a library's member states.</summary>
internal sealed class LibraryCalls(Walk walk, Duties duties, Transactions transactions, Ends ends)
{
    private readonly Context _context = walk.Context;
    private readonly OpenBlocks _blocks = new(walk);

    public void Write(Expr call, Tracked written, bool needsFlush)
    {
        duties.Write(call, written, needsFlush);
        transactions.Write(call, written);
    }

    public void Flush(Tracked flushed)
    {
        flushed.Flush();
        transactions.Flush(flushed);
    }

    public Tracked? Call(Site site, Tracked? subject)
    {
        if (subject is not null && !site.Has(Word.Idle) && ends.CheckUse(site.Use, site.Name, subject))
        {
            Apply(site, subject);
        }

        ITypeSymbol? type = site.Code.Type.Awaited();
        bool isView = site.Has(Word.View);
        if ((!isView && _context.Facts.Of(type).IsEmpty) || (site.Code.Type.IsTask() && !site.Code.IsWaitedFor()))
        {
            return null;
        }

        // A driver works through the bus that it is made with.
        Tracked? parent = isView || site.Code is IObjectCreationOperation ? subject : null;
        Tracked made = walk.Add(new Tracked(type, parent) { Made = site.Use, View = isView ? site : null });
        if (site.Has(Word.Begins))
        {
            transactions.Begin(made);
        }
        else if (site.Has(Word.Owns))
        {
            _blocks.Open(made);
        }

        return made;
    }

    private void Apply(Site site, Tracked subject)
    {
        if (site.Has(Word.Writes) || site.Has(Word.Commits))
        {
            ends.CheckWritable(site, subject);
        }

        if (site.Has(Word.Writes))
        {
            _blocks.CheckWrite(site);
            Write(site.Use, subject, site.Has(Word.Until));
        }
        else if (site.Has(Word.Fails))
        {
            // What is read back has served its purpose.
            transactions.End(subject, isMeant: true);
            transactions.CheckRead(site, subject);
        }

        if (site.Has(Word.Commits))
        {
            duties.CheckWriters(site, subject);
            transactions.Commit(site, subject);
        }

        if (site.Has(Word.Flushes) || site.Has(Word.Commits))
        {
            Flush(subject);
        }

        if (site.Has(Word.Deletes) && NameIn(site) is { } name)
        {
            Delete(subject, name, site.Use);
        }
    }

    private void Delete(Tracked parent, string name, Expr call)
    {
        foreach (Tracked view in walk.Made.Where(each => each.Parent == parent && each.View is { } opening && NameIn(opening) == name))
        {
            walk.Set(view, Mark.Deleted, call);
        }
    }

    private string? NameIn(Site site) => _context.Tracer.Constant(_context.Settings.With(site, Word.Name)?.Value) as string;
}
