namespace NandGen.Analyzers.Usage;

/// <summary>Ends the objects of a walk when they are disposed of or have failed, and reports their use after that.</summary>
internal sealed class Ends(Walk walk, Variables variables, Transactions transactions)
{
    private static readonly End[] Kinds =
    [
        new(Mark.Committed, "has been committed", "begin another transaction [use-after-commit]"),
        new(Mark.Disposed, "has been disposed of", "keep it open until its last use [use-after-dispose]"),
        new(Mark.Deleted, "has been deleted", "open it again [use-after-delete]"),
        new(Mark.Failed, "has failed", "dispose of it, and open it again [use-after-failure]"),
        new(Mark.TakenOver, "has lost its blocks to a later opening", "open them once, and share that object [taken-over]"),
    ];

    private readonly Context _context = walk.Context;

    /// <summary>Marks what a failure that is caught has stopped.</summary>
    public void Catch(Expr handler, IOperation attempt)
    {
        ITypeSymbol failure = ((ICatchClauseOperation)handler.Code).ExceptionType;
        bool stopsOwners = _context.Facts.Of(failure).Has(Word.Stops);
        if (!stopsOwners && _context.Facts.IsNearby(failure))
        {
            return;
        }

        Site?[] calls = [.. attempt.Inside().OfType<IInvocationOperation>().Select(each => _context.Tracer.SiteAt(handler.At(each)))];
        foreach (Site site in calls.OfType<Site>())
        {
            Tracked[] used = [.. (site.Subject is { } subject ? variables.Read(subject) : null)?.AndParents ?? []];
            bool isOfOwner = site.Has(Word.Writes) && _context.Facts.Of(site.Member.ContainingType).Has(Word.TakesTurns);
            if (used.Length > 0 && isOfOwner && stopsOwners)
            {
                walk.Set(Array.Find(used, each => each.Has(Word.Owns)) ?? used[0], Mark.Stopped, handler);
            }

            // With any other call in the try, the failure may be a file's.
            if (calls.Length == 1 && Array.Find(used, each => _context.Facts.Of(each.Type)[Word.StoppedBy] == failure.Name) is { } link)
            {
                walk.Set(link, Mark.Failed, handler);
            }
        }
    }

    public void Dispose(Tracked held, Expr at)
    {
        if (walk[held, Mark.Busy] is { } task && held.Made is not null && IsResource(held))
        {
            string message = $"This task may still use {held.Name} when that is disposed of ({Findings.Line(at, task)}); "
                + "await it first [outlives-scope]";
            walk.Report(new Misuse(UsageDescriptors.Ended, task, message) { Cause = at });
        }

        held.IsDisposed = true;
        transactions.End(held, isMeant: false);
        held.Flush();
        walk.Clear(held, Mark.Open);
        if (IsResource(held) || held.Has(Word.View))
        {
            walk.Set(held, Mark.Disposed, at);
        }

        if (held.ClosesParent)
        {
            Dispose(held.Parent!, at);
        }
    }

    /// <summary>Reports the use of an object that has ended, or works through one that has.</summary>
    public bool CheckUse(Expr use, string name, Tracked used)
    {
        foreach (Tracked each in used.AndParents)
        {
            foreach ((Mark mark, string fault, string remedy) in Kinds)
            {
                if (walk[each, mark] is { } cause)
                {
                    string message = $"{name} is wrong: {each.Name} {fault} ({Findings.Line(cause, use)}); {remedy}";
                    walk.Report(new Misuse(UsageDescriptors.Ended, use, message) { Cause = cause });
                    walk.Clear(each, mark);
                    return false;
                }
            }
        }

        return true;
    }

    public void CheckWritable(Site site, Tracked subject)
    {
        foreach (Tracked each in subject.AndParents)
        {
            if (walk[each, Mark.Stopped] is { } handler)
            {
                string message = $"{site.Name} is wrong: {each.Name} repeats the failure that was caught "
                    + $"({Findings.Line(handler, site.Use)}) in every later write; start the chip, and open it again [write-after-failure]";
                walk.Report(new Misuse(UsageDescriptors.Ended, site.Use, message) { Cause = handler });
                walk.Clear(each, Mark.Stopped);
            }
        }
    }

    private bool IsResource(Tracked held) => _context.Facts.Of(held.Type).Has(Word.Resource);

    private sealed record End(Mark Mark, string Fault, string Remedy);
}
