namespace NandGen.Analyzers.Usage;

/// <summary>Follows the transactions of a walk: one at a time, and what belongs to an isolated one goes through it.</summary>
internal sealed class Transactions(Walk walk)
{
    // The writes that went past an isolated transaction, and that no flush has shown to be meant so.
    private readonly List<(Tracked Transaction, Expr Write)> _bypasses = [];

    // The writes that some path commits or undoes on purpose, and those that some path leaves to the end of a scope.
    private readonly HashSet<Expr> _settled = [];
    private readonly Dictionary<Expr, Tracked> _undone = [];

    public void Begin(Tracked transaction)
    {
        Site begin = transaction.View!;
        if (OpenOn(transaction.Parent) is { Made: { } earlier } open)
        {
            string outcome = IsIsolated(transaction) ? "so this waits for ever" : "and only one can be";
            string message = $"{begin.Name} is wrong: {open.Name} ({Findings.Line(earlier, begin.Use)}) is still open, {outcome}; "
                + "commit it or dispose of it first [nested-transaction]";
            walk.Report(new Misuse(UsageDescriptors.StillOpen, begin.Use, message) { Cause = earlier });
            open.IsSettled = transaction.IsSettled = true;
        }

        walk.Set(transaction, Mark.Open, begin.Use);
    }

    public void Write(Expr call, Tracked written)
    {
        Tracked? open = written.Has(Word.Begins) ? written : written.AndParents.Select(OpenOn).FirstOrDefault(each => each is not null);
        if (open is null)
        {
            return;
        }

        if (open != written && IsIsolated(open))
        {
            _bypasses.Add((open, call));
            return;
        }

        // Each write is an object of its own, so that the paths from it can be followed.
        walk.Set(new Tracked(null, open), Mark.Written, call);
        if (open != written)
        {
            open.Writes.Add(call);
        }
    }

    /// <summary>Ends the writes that a transaction holds on the present path.</summary>
    public void End(Tracked transaction, bool isMeant)
    {
        if (!transaction.Has(Word.Begins))
        {
            return;
        }

        foreach (Tracked pending in walk.With(Mark.Written).Where(each => each.IsWriteOf(transaction)))
        {
            Expr write = walk[pending, Mark.Written]!;
            _undone[write] = transaction;
            walk.Clear(pending, Mark.Written);
            if (isMeant)
            {
                _settled.Add(write);
            }
        }
    }

    /// <summary>Reports the writes from which no path leads to the commit that others reach.</summary>
    public void CheckEnd()
    {
        foreach (Expr write in _undone.Keys.Where(each => !_settled.Contains(each)))
        {
            if (_undone[write] is { IsSettled: true, HasEscaped: false, Made: { } begin } transaction)
            {
                string message = $"{write.Code.Symbol()!.Name} is wrong: no path from it commits {transaction.Name} "
                    + $"({Findings.Line(begin, write)}), so it is undone; call Commit [never-committed]";
                walk.Report(new Misuse(UsageDescriptors.NeverCommitted, write, message) { Cause = begin });
            }
        }
    }

    public void Flush(Tracked flushed) => _bypasses.RemoveAll(bypass =>
        bypass.Transaction.Writes.Count > 0 && flushed != bypass.Transaction && flushed.AndParents.Contains(bypass.Transaction.Parent));

    public void Commit(Site commit, Tracked transaction)
    {
        foreach ((_, Expr write) in _bypasses.Where(bypass => bypass.Transaction == transaction && MayMeet(bypass.Write, commit)))
        {
            string message = $"{write.Code.Symbol()!.Name} is wrong: it is no part of {transaction.Name} "
                + $"({Findings.Line(transaction.Made!, write)}), which holds only what is written through it; "
                + "write through the transaction [bypasses-transaction]";
            walk.Report(Bypass(write, transaction, message));
        }

        if (walk[transaction, Mark.Busy] is { } task)
        {
            string message = $"{commit.Name} is wrong: a task ({Findings.Line(task, commit.Use)}) may still be writing; "
                + "await it first [task-dropped]";
            walk.Report(new Misuse(UsageDescriptors.NotAwaited, commit.Use, message) { Cause = task });
        }

        End(transaction, isMeant: true);
        transaction.IsSettled = true;
        walk.Clear(transaction, Mark.Open);
        walk.Set(transaction, Mark.Committed, commit.Use);
    }

    /// <summary>Reports a read, past an isolated transaction, of the very place that it has written.</summary>
    public void CheckRead(Site read, Tracked subject)
    {
        if (OpenOn(subject) is { } open && IsIsolated(open) && open.Writes.Find(write => IsSamePlace(write, read.Use)) is { } write)
        {
            string message = $"{read.Name} is wrong: it does not see what {open.Name} has written there ({Findings.Line(write, read.Use)}) "
                + "until that is committed; read through the transaction [bypasses-transaction]";
            walk.Report(Bypass(read.Use, open, message));
        }
    }

    /// <summary>Whether a write is followed by a commit on some run. If both are behind conditions, those may exclude each other.</summary>
    private static bool MayMeet(Expr write, Site commit)
    {
        IOperation[] calls = [write.Code, .. write.Frame?.Calls().Select(call => call.Code) ?? []];
        return commit.Calls().All(call => !IsInBranch(call, calls[^1])) || Array.TrueForAll(calls, call => !IsInBranch(call, commit.Code));

        static bool IsInBranch(IOperation call, IOperation other) => call.Around().Any(outer => outer.Branches() && !outer.Holds(other));
    }

    private static bool IsIsolated(Tracked transaction) => transaction.View!.Facts[Word.Begins] == "isolated";

    private static Misuse Bypass(Expr call, Tracked transaction, string message)
    {
        IOperation? receiver = call.Code.Receiver();
        bool canRedirect = receiver is not null && receiver.Type.Is(transaction.Parent?.Type) && call.Frame == transaction.Made!.Frame
            && transaction.Made.Code.Local() is not null;
        return new Misuse(UsageDescriptors.Bypassed, call, message)
        {
            Cause = transaction.Made,
            Fix = canRedirect ? Edits.Replace("Go through the transaction", receiver!.Syntax.Span, transaction.Name) : null,
        };
    }

    private bool IsSamePlace(Expr write, Expr read) => PlaceOf(write) is { } place && place == PlaceOf(read);

    private long? PlaceOf(Expr call) => call.Code.Argument(0) is { } place ? walk.Context.Amounts.Of(call.At(place))?.Exact : null;

    private Tracked? OpenOn(Tracked? owner) =>
        owner is null ? null : walk.With(Mark.Open).FirstOrDefault(each => each.Parent == owner && each.Has(Word.Begins));
}
