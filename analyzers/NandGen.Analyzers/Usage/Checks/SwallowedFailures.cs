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
        else if (site.Facts[Word.Fails] is { } failure && SilentHandlerOf(site.Code, failure) is { } handler)
        {
            CheckWhatFollows(site, failure, handler);
        }
    }

    /// <summary>The clause that takes a call's failure, if it does no more than log, and nothing else shows that the call failed.</summary>
    private static ICatchClauseOperation? SilentHandlerOf(IOperation call, string failure)
    {
        ITryOperation? attempt = call.Around().OfType<ITryOperation>().FirstOrDefault(each => each.Body.Holds(call));
        ICatchClauseOperation? handler = attempt?.Catches.FirstOrDefault(clause => Handlers.MayTake(clause, failure));
        return handler is not null && Handlers.OnlyLogs(handler) && !NotesSuccess(attempt!, call) ? handler : null;
    }

    /// <summary>Whether the code behind the call shows that it succeeded, by a flag or by leaving.</summary>
    private static bool NotesSuccess(ITryOperation attempt, IOperation call) => attempt.Body.Inside()
        .Where(each => each.Syntax.Span.End >= call.Syntax.Span.End)
        .Any(each => each is IReturnOperation or IBranchOperation or IAssignmentOperation or IIncrementOrDecrementOperation);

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

    private void CheckWhatFollows(Site site, string failure, ICatchClauseOperation handler)
    {
        IOperation attempt = handler.Parent!;
        bool isWrite = site.Has(Word.Writes);
        IOperation? buffer = site.Arguments.FirstOrDefault(each => each.Parameter?.Type.Name == "Span")?.Value;
        if (VariableIn(isWrite ? site.Code.Receiver() : buffer) is not { } spoilt || handler.Inside().Any(each => spoilt.Is(each.Symbol())))
        {
            return;
        }

        IOperation? next = attempt.Function().Inside().FirstOrDefault(each => attempt.Precedes(each) && spoilt.Is(each.Symbol()));
        if (next is null || !attempt.LeadsTo(next) || next.Around().Any(outer => outer.Branches() && IsBehindTest(outer, attempt, next)))
        {
            return;
        }

        Site? user = next.Around().Select(outer => context.Tracer.SiteAt(site.Use.At(outer))).FirstOrDefault(each => each is not null);
        if (isWrite ? user?.Has(Word.Commits) == true : !Overwrites(next, user) && !IsPrepared(spoilt, site.Code))
        {
            string outcome = isWrite ? "can no longer be committed" : "is used as if it held the data";
            string message = $"This handler swallows a {failure} of {site.Name}, and {spoilt.Name} {outcome} "
                + $"({Findings.Line(site.Use.At(next), site.Use)}); leave, or let the failure through [failure-swallowed]";
            context.Findings.Add(new Misuse(UsageDescriptors.Swallowed, site.Use.At(handler), message) { Cause = site.Use });
        }
    }

    private static bool IsBehindTest(IOperation branch, IOperation attempt, IOperation use) =>
        !branch.Holds(attempt) && !branch.ChildOperations.First().Holds(use);

    /// <summary>Whether a buffer is given defaults before the read, which the code then means to fall back on.</summary>
    private bool IsPrepared(ISymbol buffer, IOperation read) => context.Source.UsesOf(buffer)
        .Any(use => use.Precedes(read) && use.Around().Any(outer => outer.Symbol()?.Name is "Clear" or "Fill"));
}
