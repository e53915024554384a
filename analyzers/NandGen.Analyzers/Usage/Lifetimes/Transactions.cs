namespace NandGen.Analyzers.Usage;

/// <summary>Follows the transactions of a walk: one at a time, and what belongs to an isolated one goes through it.</summary>
internal sealed class Transactions(Walk walk)
{
    // The writes that went past an isolated transaction, and that no flush has shown to be meant so.
    private readonly List<(Tracked Transaction, Expr Write)> _bypasses = [];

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
        if (written.AndParents().Any(each => each.Has(Word.Begins))
            || written.AndParents().Select(OpenOn).FirstOrDefault(each => each is not null) is not { } open)
        {
            return;
        }

        if (IsIsolated(open))
        {
            _bypasses.Add((open, call));
        }
        else
        {
            open.Writes.Add(call);
        }
    }

    public void Flush(Tracked flushed) => _bypasses.RemoveAll(bypass =>
        bypass.Transaction.Writes.Count > 0 && flushed != bypass.Transaction && flushed.AndParents().Contains(bypass.Transaction.Parent));

    public void Commit(Site commit, Tracked transaction)
    {
        foreach ((_, Expr write) in _bypasses.Where(bypass => bypass.Transaction == transaction))
        {
            string message = $"{write.Code.Symbol()!.Name} is wrong: it is no part of {transaction.Name} "
                + $"({Findings.Line(transaction.Made!, write)}), which holds only what is written through it; "
                + "write through the transaction [bypasses-transaction]";
            walk.Report(Bypass(write, transaction, message));
        }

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
