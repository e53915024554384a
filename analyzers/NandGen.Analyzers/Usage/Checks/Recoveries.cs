namespace NandGen.Analyzers.Usage;

/// <summary>A handler sets out to recover from a failure, but leaves out the step without which the failure comes again.</summary>
internal sealed class Recoveries(Context context)
{
    public void Check(Site site)
    {
        ITryOperation? attempt = site.Code.TryAround();
        foreach (ICatchClauseOperation handler in attempt?.Catches ?? Enumerable.Empty<ICatchClauseOperation>())
        {
            if ((NotReopened(site, handler) ?? NotResumed(handler)) is { } fault && !handler.Inside().Any(each => each is IThrowOperation))
            {
                string message = $"This handler is wrong: {fault} [failure-repeats]";
                context.Findings.Add(new Misuse(UsageDescriptors.Swallowed, site.Use.At(handler), message) { Cause = site.Use });
            }
        }
    }

    private string? NotReopened(Site write, ICatchClauseOperation handler)
    {
        bool stopsOwner = write.Has(Word.Writes) || write.Has(Word.Flushes) || write.Has(Word.Commits);
        if (!stopsOwner || write.Has(Word.Owns) || !context.Facts.Of(write.Member.ContainingType).Has(Word.TakesTurns))
        {
            return null;
        }

        // A write in the handler itself is reported where it stands.
        List<Site> steps = context.SitesIn(new Expr(handler, null));
        bool onlyRestarts = steps.Exists(step => step.Has(Word.Restarts))
            && steps.TrueForAll(step => context.Facts.Of(step.Member.ContainingType).Has(Word.Device));
        return onlyRestarts && IsLasting(write.Subject!)
            ? $"it starts the chip again, but {write.Name} repeats the failure until the volume or store is opened again; do that too"
            : null;
    }

    /// <summary>Whether a value is, or is a transaction of, an object that was injected or is kept for good.</summary>
    private bool IsLasting(Expr value)
    {
        value = context.Tracer.ViewOf(value) is { } view && view.Has(Word.Begins) ? view.Subject! : value;
        ISymbol? variable = value.Code.Symbol();
        return variable is IFieldSymbol { IsReadOnly: true }
            || (variable is IParameterSymbol given && given.IsOfConstructor() && context.Source.WritesOf(variable).Length == 0);
    }

    private string? NotResumed(ICatchClauseOperation handler)
    {
        if (context.Facts.Of(handler.ExceptionType)[Word.ResumesAt] is not { } place
            || !handler.Around().Any(outer => outer is IWhileLoopOperation))
        {
            return null;
        }

        bool onlyWaits = handler.Handler.Operations.All(statement => Handlers.IsLogging(statement)
            || statement is IBranchOperation { BranchKind: BranchKind.Continue }
            || (statement as IExpressionStatementOperation)?.Operation.Inner()?.Symbol()?.Name == "Delay");
        return onlyWaits ? $"the next round meets the same {handler.ExceptionType.Name}; go on from its {place}" : null;
    }
}
