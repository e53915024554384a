using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>What the checks of one type share. Each part works only when it is asked, and remembers its answers.</summary>
internal sealed class Context
{
    /// <summary>How many operations are looked at for one function, with its helpers.</summary>
    private const int MostReached = 20_000;

    public Context(FactIndex facts, Services services, CancellationToken cancellation)
    {
        Facts = facts;
        Services = services;
        Findings = new Findings(facts.Compilation);
        Cancellation = cancellation;
        Source = new SourceCode(facts, cancellation);
        Tracer = new Tracer(facts, Source, Services);
        Things = new Things(facts, Tracer, Source, Services);
        Settings = new Settings(facts, Tracer);
        Amounts = new Amounts(facts, Tracer, Source);
        Extents = new Extents(facts, Tracer, Things, Settings, Amounts);
    }

    public FactIndex Facts { get; }

    public CancellationToken Cancellation { get; }

    public SourceCode Source { get; }

    public Services Services { get; }

    public Tracer Tracer { get; }

    public Things Things { get; }

    public Settings Settings { get; }

    public Amounts Amounts { get; }

    public Extents Extents { get; }

    public Findings Findings { get; }

    /// <summary>The operations that some code runs, with those of the helpers that it calls, in the order of the source.</summary>
    public IEnumerable<Expr> Reach(Expr code) => ReachAll(code).Take(MostReached);

    /// <summary>The uses of libraries among them.</summary>
    public List<Site> SitesIn(Expr code)
    {
        List<Site> sites = [];
        int budget = MostReached;
        Add(code);
        return sites;

        void Add(Expr function)
        {
            foreach (IOperation call in Source.OutlineOf(function.Code).Calls.TakeWhile(_ => budget-- > 0))
            {
                if (Tracer.SiteAt(function.At(call)) is { } site)
                {
                    sites.Add(site);
                }
                else if (call is IInvocationOperation && HelperOf(function.At(call)) is { } helper)
                {
                    Add(helper);
                }
            }
        }
    }

    /// <summary>The code of a lambda, or of a method that is named as a delegate.</summary>
    public Expr? CodeOf(Expr function)
    {
        Expr origin = Tracer.Origin(function);
        return origin.Code is IAnonymousFunctionOperation ? origin : HelperOf(origin);
    }

    public Expr? HelperOf(Expr call) =>
        call.Code is IInvocationOperation or IMethodReferenceOperation && call.Code.Symbol() is IMethodSymbol method
        && Facts.IsNearby(method) && (call.Code.IsOwnCall() || Facts.MayReachLibrary(method)) && Tracer.Enter(call) is { } frame
            ? new Expr(Source.BodyOf(frame.Method)!, frame)
            : null;

    /// <summary>The code that runs to its end within a call of a helper, or as a lambda of a query.</summary>
    public Expr? CodeRunBy(Expr code)
    {
        if (code.Code is IInvocationOperation)
        {
            return HelperOf(code);
        }

        return code.Code.RunsInline() ? code : null;
    }

    /// <summary>The code that the host runs for a service that is registered with it.</summary>
    public Expr? WorkOf(IInvocationOperation registration, string method)
    {
        if (!Services.IsHosted(registration.TargetMethod) || registration.TargetMethod.TypeArguments is not [var service])
        {
            return null;
        }

        Expr? self = new(registration, null);
        if (Services.ProviderIn(registration) is { } provider)
        {
            self = CodeOf(self.At(provider)) is { } factory && Tracer.ResultsOf(factory.Code).ToArray() is [{ } made]
                ? Tracer.Origin(factory.At(made))
                : null;
        }

        return self is not null && Source.BodyOf(service.GetMembers(method).OfType<IMethodSymbol>().FirstOrDefault()) is { } body
            ? new Expr(body, new Frame(self))
            : null;
    }

    /// <summary>Whether a size is read from an object, or from its description.</summary>
    public bool IsSizeOf(Expr size, Expr subject)
    {
        IOperation? holder = size.Code.Receiver();
        while (holder is IPropertyReferenceOperation { Instance: { } owner } && Facts.Of(holder.Type).IsEmpty)
        {
            holder = owner;
        }

        // A transaction has the sizes of its volume, but a slice has its own.
        IEnumerable<Expr?> parents = Tracer.ViewsOf(subject).TakeWhile(view => view.Has(Word.Begins)).Select(view => view.Subject);
        return holder is not null && parents.Prepend(subject).OfType<Expr>().Select(Things.Of).Contains(Things.Of(size.At(holder)));
    }

    /// <summary>Whether what a call gives outlasts its function, since it is returned or stored.</summary>
    public bool IsKept(Site site) => site.Calls().All(call => call.Local() is { } local
        ? !local.IsUsing && Source.UsesOf(local).Any(use => !use.IsWritten() && IsHandedOn(use))
        : IsHandedOn(call));

    /// <summary>What makes a value read-only, if something does.</summary>
    public Site? ReadOnlyViewOf(Expr? value) =>
        Tracer.ViewsOf(value).FirstOrDefault(view => view.Has(Word.ReadOnly) || Settings.SwitchedOn(view, Word.ReadOnly) is not null);

    /// <summary>Whether a call is seen to take blocks for itself, which a read-only one does not.</summary>
    public bool TakesBlocks(Site site) => site.Has(Word.Owns) && ReadOnlyViewOf(site.Use) is null
        && !Settings.Of(site).Any(each => each.Facts.Has(Word.ReadOnly) && each.Value is not null && Tracer.Constant(each.Value) is null);

    private static bool IsHandedOn(IOperation value) =>
        value.Outer().Parent is IReturnOperation or IAssignmentOperation or ISymbolInitializerOperation or IConditionalOperation
        || value.Taker() is IObjectCreationOperation || (value.Taker().Callee() is { } method && Services.IsRegistration(method));

    private IEnumerable<Expr> ReachAll(Expr code)
    {
        Cancellation.ThrowIfCancellationRequested();
        foreach (IOperation operation in code.Code.Inside())
        {
            Expr each = code.At(operation);
            yield return each;
            if (operation != code.Code && CodeRunBy(each) is { } helper)
            {
                foreach (Expr inner in ReachAll(helper))
                {
                    yield return inner;
                }
            }
        }
    }
}
