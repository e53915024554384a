namespace NandGen.Analyzers.Usage;

/// <summary>Notes the code of one type that bears on a library, as the compiler binds it, and then runs the checks.</summary>
internal sealed class TypeCheck(FactIndex facts)
{
    private readonly List<IOperation> _uses = [];
    private readonly List<IOperation> _launches = [];
    private bool _usesLibrary;
    private bool _hasServices;

    // Most of the work is spared for a type that only calls a driver or a device.
    private bool _goesAbovePages;

    public void Note(IOperation operation)
    {
        ISymbol? member = (operation as IEventAssignmentOperation)?.EventReference.Symbol() ?? operation.Symbol();
        if (facts.Covers(member))
        {
            NoteUse(operation, member!);
        }
        else if (member is IEventSymbol || (member is IMethodSymbol method && (Launch.MayBe(method) || Services.IsHosted(method))))
        {
            lock (_uses)
            {
                _launches.Add(operation);
                _hasServices |= member is IMethodSymbol registration && Services.IsHosted(registration);
            }
        }
    }

    public IEnumerable<Diagnostic> Run(CancellationToken cancellation)
    {
        if (!_usesLibrary && !_hasServices)
        {
            return [];
        }

        var context = new Context(facts, cancellation);
        Comparison<IOperation> bySource = (first, second) => (first.Syntax.SyntaxTree.FilePath, first.Syntax.Span.End)
            .CompareTo((second.Syntax.SyntaxTree.FilePath, second.Syntax.Span.End));
        _uses.Sort(bySource);
        _launches.Sort(bySource);
        _uses.Concat(_launches).ToList().ForEach(context.Source.Adopt);

        var functions = new Lazy<IOperation[]>(() => FunctionsThatReach(context));
        var entries = new Lazy<Entry[]>(() => [.. EntriesAmong(context, functions.Value)]);
        CheckCalls(context, entries);
        if (_goesAbovePages || _hasServices)
        {
            Array.ForEach(functions.Value, function => Statements.Check(context, function));
            new BlockUsers(context).Check(entries.Value);
            new StoredAlike(context).Check(entries.Value);
        }

        var races = new Races(context);
        _launches.ForEach(start => races.Check(start, entries));
        if (_hasServices)
        {
            races.CheckServices(entries.Value);
        }

        return context.Findings.ToDiagnostics();
    }

    private void NoteUse(IOperation operation, ISymbol member)
    {
        Facts stated = facts.Of(member);
        Facts type = facts.Of(member.ContainingType);
        bool isAbovePages = stated.Has(Word.View) || type.Has(Word.Resource) || !type.Has(Word.Device);
        lock (_uses)
        {
            _usesLibrary = true;
            _goesAbovePages |= isAbovePages;
            if (isAbovePages || !stated.IsEmpty)
            {
                _uses.Add(operation);
            }

            if (member is IMethodSymbol method && Launch.HoldsChip(method, facts))
            {
                _launches.Add(operation);
            }
        }
    }

    private void CheckCalls(Context context, Lazy<Entry[]> entries)
    {
        Action<Site>[] ofCode = [new Destruction(context).Check, new SwallowedFailures(context).Check];
        Action<Site>[] ofValues = [];
        if (_goesAbovePages)
        {
            ofCode = [.. ofCode, new DroppedResults(context).Check, new Tasks(context).Check, new Streams(context).Check];
            ofValues = [new Limits(context).Check, new Misfits(context).Check, new Units(context).Check, new Refusals(context).Check];
        }

        foreach (IOperation use in _uses)
        {
            if (use is IEventAssignmentOperation subscription)
            {
                new WaitingHandlers(context).Check(subscription);
            }
            else if (context.Tracer.SiteAt(new Expr(use, null)) is { } site)
            {
                Array.ForEach(ofCode, check => check(site));
                Array.ForEach(ofValues, check => check(site));
            }
        }

        // A helper's call is also checked with its callers' values, unless it may test them first.
        foreach (Site site in _goesAbovePages ? entries.Value.SelectMany(entry => entry.Sites).Where(IsCertainInHelper) : [])
        {
            Array.ForEach(ofValues, check => check(site));
        }
    }

    private static bool IsCertainInHelper(Site site) => site.Use.Frame?.Call is not null
        && site.Use.Frame.Calls().Reverse().Skip(1).Append(site.Use).All(call => !call.Code.Function().MaySkip(call.Code));

    /// <summary>The functions that use a library or start other code, and those of the type that call them.</summary>
    private IOperation[] FunctionsThatReach(Context context)
    {
        List<IOperation> functions = [];
        var seen = new HashSet<SyntaxNode>();
        var pending = new Queue<IOperation>(_uses.Concat(_launches));
        while (pending.Count > 0)
        {
            IOperation code = pending.Dequeue();
            IOperation function = code.Function();
            if (seen.Add(function.Syntax))
            {
                functions.Add(function);
                Array.ForEach(function is IAnonymousFunctionOperation ? [function] : CallersOf(context, function), pending.Enqueue);
            }
        }

        return [.. functions];
    }

    private static IOperation[] CallersOf(Context context, IOperation function) =>
        function is not IAnonymousFunctionOperation && context.Source.MemberOf(function) is IMethodSymbol method
            ? [.. context.Source.UsesOf((function as ILocalFunctionOperation)?.Symbol ?? method).Where(use => use is IInvocationOperation)]
            : [];

    private IEnumerable<Entry> EntriesAmong(Context context, IOperation[] functions)
    {
        IEnumerable<Expr> own = functions.Where(function => CallersOf(context, function).Length == 0)
            .Select(function => new Expr(function, null));
        IEnumerable<Expr?> services = _launches.OfType<IInvocationOperation>()
            .SelectMany(call => new[] { context.WorkOf(call, "StartAsync"), context.WorkOf(call, "ExecuteAsync") });
        return own.Concat(services).OfType<Expr>().Select(code => new Entry(code, [.. context.SitesIn(code)]));
    }
}
