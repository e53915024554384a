namespace NandGen.Analyzers.Usage;

/// <summary>Runs the checks that the notes of one type call for.</summary>
internal sealed class TypeCheck(Context context, Notes notes)
{
    private ILookup<ISymbol?, IInvocationOperation> Callers =>
        field ??= notes.OwnCalls.ToLookup(call => call.TargetMethod.OriginalDefinition, SymbolEqualityComparer.Default);

    public IEnumerable<Diagnostic> Run()
    {
        foreach (List<IOperation> noted in new[] { notes.Uses, notes.Launches, notes.Turns })
        {
            noted.Sort(BySource);
            noted.ForEach(context.Source.Adopt);
        }

        notes.Registrations.Sort(BySource);
        var entries = new Lazy<Entry[]>(FindEntries);
        CheckCalls();
        if (notes.GoesAbovePages || notes.HasServices)
        {
            CheckHelpers(entries.Value);
            FunctionsThatReach(notes.Turns).ForEach(function => Walker.Check(context, function));
            new BlockUsers(context).Check(entries.Value);
            new Partitions(context).Check(entries.Value);
            new StoredAlike(context).Check(entries.Value);
            new Images(context).Check(entries.Value);
            new Tables(context).Check(entries.Value);
            new Unflushed(context).Check(entries.Value);
            notes.Registrations.ForEach(new Registrations(context).Check);
        }

        CheckThreads(entries);
        return context.Findings.ToDiagnostics();
    }

    private static int BySource(IOperation first, IOperation second) => first.Syntax.SyntaxTree == second.Syntax.SyntaxTree
        ? first.Syntax.Span.End.CompareTo(second.Syntax.Span.End)
        : string.CompareOrdinal(first.Syntax.SyntaxTree.FilePath, second.Syntax.SyntaxTree.FilePath);

    private static bool IsCertainInHelper(Site site) => site.Use.Frame?.Call is not null
        && site.Use.Frame.Calls().Reverse().Skip(1).Append(site.Use).All(call => !call.Code.Function().MaySkip(call.Code));

    private Action<Site>[] ChecksOfValues() =>
        [new Limits(context).Check, new Misfits(context).Check, new Units(context).Check, new Refusals(context).Check];

    private void CheckCalls()
    {
        Action<Site>[] checks = [new Destruction(context).Check, new SwallowedFailures(context).Check];
        if (notes.GoesAbovePages)
        {
            checks =
            [
                .. checks, .. ChecksOfValues(), new DroppedResults(context).Check, new Tasks(context).Check, new Streams(context).Check,
                new Recoveries(context).Check, new EarlyDrops(context).Check, new BlankTests(context).Check,
            ];
        }

        foreach (IOperation use in notes.GoesAbovePages ? notes.Uses.Concat(notes.PageCalls) : notes.Uses)
        {
            if (use is IEventAssignmentOperation subscription)
            {
                new WaitingHandlers(context).Check(subscription);
            }
            else if (context.Tracer.SiteAt(new Expr(use, null)) is { } site)
            {
                Array.ForEach(checks, check => check(site));
            }
        }
    }

    /// <summary>Checks a helper's calls with its callers' values, unless it may test them first.</summary>
    private void CheckHelpers(Entry[] entries)
    {
        Action<Site>[] checks = ChecksOfValues();
        foreach (Site site in entries.SelectMany(entry => entry.Sites).Where(site => !site.Facts.IsEmpty && IsCertainInHelper(site)))
        {
            Array.ForEach(checks, check => check(site));
        }
    }

    private void CheckThreads(Lazy<Entry[]> entries)
    {
        var accesses = new Accesses(context);
        var collisions = new Collisions(context.Findings);
        var races = new Races(context, accesses, collisions);
        var callers = new Callers(context, accesses, collisions);
        notes.Launches.ForEach(start => races.Check(start, entries));
        if (notes.HasServices || notes.IsController)
        {
            IEnumerable<Expr?> mapped = notes.Registrations.Select(Endpoints.HandlerOf).OfType<IOperation>()
                .Select(handler => context.CodeOf(new Expr(handler, null)));
            IEnumerable<Expr> actions = entries.Value.Select(entry => entry.Code)
                .Where(code => code.Code is IMethodBodyOperation && Endpoints.IsAction(context.Source.MemberOf(code.Code)));
            callers.Check(entries.Value, [.. mapped.OfType<Expr>(), .. actions]);
        }

        if (notes.IsBackgroundService && notes.UsesLibrary)
        {
            callers.CheckMethods(entries.Value);
        }
    }

    /// <summary>The functions that hold some code, and those of the type that call them.</summary>
    private List<IOperation> FunctionsThatReach(IEnumerable<IOperation> code)
    {
        List<IOperation> functions = [];
        var seen = new HashSet<SyntaxNode>();
        var pending = new Queue<IOperation>(code);
        while (pending.Count > 0)
        {
            IOperation function = pending.Dequeue().Function();
            if (seen.Add(function.Syntax))
            {
                functions.Add(function);
                foreach (IOperation caller in function is IAnonymousFunctionOperation ? [function] : CallersOf(function))
                {
                    pending.Enqueue(caller);
                }
            }
        }

        return functions;
    }

    private IEnumerable<IOperation> CallersOf(IOperation function)
    {
        if (notes.OwnCalls.Count == 0 || function is IAnonymousFunctionOperation)
        {
            return [];
        }

        return Callers[(function as ILocalFunctionOperation)?.Symbol ?? context.Source.MemberOf(function)]
            .OrderBy(call => call.Syntax.SpanStart);
    }

    private Entry[] FindEntries()
    {
        List<IOperation> noted = [.. notes.Uses, .. notes.PageCalls, .. notes.Launches];
        noted.Sort(BySource);
        noted.ForEach(context.Source.Adopt);
        IEnumerable<Expr> own = FunctionsThatReach(noted)
            .Where(function => !CallersOf(function).Any())
            .Select(function => new Expr(function, null));
        IEnumerable<Expr?> services = notes.Registrations
            .SelectMany(call => new[] { context.WorkOf(call, "StartAsync"), context.WorkOf(call, "ExecuteAsync") });
        return [.. own.Concat(services).OfType<Expr>().Select(code => new Entry(code, [.. context.SitesIn(code)]))];
    }
}
