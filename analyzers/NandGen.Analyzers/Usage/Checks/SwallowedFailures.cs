using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Code goes on past a failure, with the buffer or the transaction that the failure has spoilt.</summary>
internal sealed class SwallowedFailures(Context context)
{
    public void Check(Site site)
    {
        if (site.Has(Word.Commits))
        {
            CheckCommit(site);
        }
        else if (site.Facts[Word.Fails] is { } failure && site.Code.TryAround() is { } attempt && !Handlers.NotesSuccess(attempt, site.Code)
            && attempt.Catches.FirstOrDefault(clause => Handlers.MayTake(clause, failure)) is { } handler
            && (site.Has(Word.Writes) ? CommitAfter(site, handler) : BufferUseAfter(site, handler)) is { } use)
        {
            string outcome = site.Has(Word.Writes) ? "can no longer be committed" : "is used as if it held the data";
            string message = $"This handler swallows a {failure} of {site.Name}, and {use.Symbol()!.Name} {outcome} "
                + $"({Findings.Line(site.Use.At(use), site.Use)}); leave, or let the failure through [failure-swallowed]";
            context.Findings.Add(new Misuse(UsageDescriptors.Swallowed, site.Use.At(handler), message) { Cause = site.Use });
        }
    }

    private static ISymbol? VariableIn(IOperation? value)
    {
        value = value?.WithoutConversions();
        return value is IInvocationOperation { TargetMethod.Name: "AsSpan" or "Slice" } part
            ? VariableIn(part.Instance ?? part.Argument(0))
            : value?.VariableSymbol() ?? (value as IFieldReferenceOperation)?.Field;
    }

    private static bool Overwrites(IOperation use, Site? user) => use.IsWritten() || (user is not null && !user.Has(Word.Writes))
        || use.Around().Any(outer => outer.Symbol()?.Name is "Clear" or "Fill" or "Return" or "Length");

    private void CheckCommit(Site commit)
    {
        ITryOperation? attempt = commit.Code.Around().OfType<ITryOperation>().FirstOrDefault();
        if (attempt?.Finally is { } cleanup && cleanup.Holds(commit.Code) && !cleanup.MaySkip(commit.Code)
            && context.SitesIn(commit.Use.At(attempt.Body)).FirstOrDefault(each => each.Has(Word.Writes)) is { } write)
        {
            string message = $"{commit.Name} is wrong in a finally: it also keeps the half that was written before an exception; "
                + "commit at the end of the try [commit-after-failure]";
            context.Findings.Add(new Misuse(UsageDescriptors.Swallowed, commit.Use, message) { Cause = write.Use });
        }
    }

    /// <summary>The transaction of a write, where it is committed in or behind a handler that does nothing about the failure.</summary>
    private IOperation? CommitAfter(Site write, ICatchClauseOperation handler)
    {
        IOperation attempt = handler.Parent!;
        Site? commit = context.SitesIn(write.Use.At(attempt.Function())).Find(site => site.Has(Word.Commits) && site.Use.Frame is null
            && (handler.Holds(site.Code) || attempt.LeadsTo(site.Code)));
        if (commit?.Code.Receiver() is not { } transaction || transaction.Symbol() is not { } variable
            || attempt.Syntax.Contains(context.Source.DeclarationOf(variable)) || context.Source.WritesOf(variable).Length > 0)
        {
            return null;
        }

        bool holdsWrite = variable.Is(write.Code.Receiver()?.Symbol())
            || (context.Tracer.ViewOf(commit.Subject) is { } begin && begin.Facts[Word.Begins] == "shared" && begin.Code.Precedes(attempt)
                && context.Things.Of(begin.Subject!) == context.Things.Of(write.Subject!));
        bool doesNothing = Handlers.CaughtBy(handler) is not null && handler.Handler.Operations.All(statement =>
            Handlers.IsLogging(statement) || statement.Holds(commit.Code) || LeavesLoopBefore(statement, commit.Code));
        return holdsWrite && doesNothing && !IsBehindTest(attempt, transaction) ? transaction : null;
    }

    private static bool LeavesLoopBefore(IOperation statement, IOperation commit) =>
        statement is IBranchOperation && statement.Loop()?.Precedes(commit) == true;

    /// <summary>The first use of a read's buffer behind a handler that only logs, unless that fills it anew.</summary>
    private IOperation? BufferUseAfter(Site read, ICatchClauseOperation handler)
    {
        IOperation attempt = handler.Parent!;
        if (!Handlers.OnlyLogs(handler)
            || VariableIn(read.Arguments.FirstOrDefault(each => each.Parameter?.Type.Name == "Span")?.Value) is not { } buffer
            || attempt.Function().Inside().FirstOrDefault(each => attempt.Precedes(each) && buffer.Is(each.Symbol())) is not { } next
            || !attempt.LeadsTo(next) || IsBehindTest(attempt, next) || IsPrepared(buffer, read.Code))
        {
            return null;
        }

        Site? user = next.Around().Select(outer => context.Tracer.SiteAt(read.Use.At(outer))).FirstOrDefault(each => each is not null);
        return Overwrites(next, user) ? null : next;
    }

    private static bool IsBehindTest(IOperation attempt, IOperation use) =>
        use.Around().Any(outer => outer.Branches() && !outer.Holds(attempt) && !outer.ChildOperations.First().Holds(use));

    /// <summary>Whether a buffer is given defaults before the read, which the code then means to fall back on.</summary>
    private bool IsPrepared(ISymbol buffer, IOperation read) => context.Source.UsesOf(buffer)
        .Any(use => use.Precedes(read) && use.Around().Any(outer => outer.Symbol()?.Name is "Clear" or "Fill"));
}
