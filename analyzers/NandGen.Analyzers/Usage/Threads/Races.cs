using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Code that runs side by side uses one chip or stream with no lock in common.</summary>
internal sealed class Races(Context context)
{
    private readonly Accesses _accesses = new(context);

    private Overlap Overlap => field ??= new Overlap(context, _accesses);

    public void Check(IOperation start, Lazy<Entry[]> entries)
    {
        if (start.Symbol()?.ContainingType.Name == "Parallel")
        {
            CheckParallel(start);
        }
        else if (Launch.Of(start, context.Facts) is { } launch && Overlap.WorkOf(launch) is [_, ..] work
            && !IsLeftToDriverRule(launch, work))
        {
            IOperation? repeater = launch.IsTimer ? null : RepeaterOf(start);
            Compare(work, launch.Name, repeater is null ? Overlap.RivalsOf(launch, entries) : Repeated(work, repeater));
        }
    }

    /// <summary>Compares the hosted services that one method registers.</summary>
    public void CheckServices(Entry[] entries)
    {
        Entry[] services =
            Array.FindAll(entries, entry => entry.IsService && context.Source.MemberOf(entry.Code.Code)?.Name == "ExecuteAsync");
        for (int later = 1; later < services.Length; later++)
        {
            IEnumerable<Entry> others = services.Take(later).Where(earlier => !earlier.Excludes(services[later]));
            Compare(_accesses.In(services[later].Code), "a hosted service", others.SelectMany(other => _accesses.In(other.Code)));
        }
    }

    /// <summary>Whether an access is one that the rule for a driver in parallel code reports.</summary>
    private static bool IsOfDriver(Access access) => access.Locks.Length == 0 && access.Call.Code.Receiver()?.Type is { } type
        && (type.Name == "INandChip" || type.AllInterfaces.Any(each => each.Name == "INandChip"));

    /// <summary>The loop or query that starts some work many times, without a wait between.</summary>
    private static IOperation? RepeaterOf(IOperation start) => start.Ancestors()
        .FirstOrDefault(outer => outer is ILoopOperation || outer.IsFunction()) switch
    {
        ILoopOperation loop when !loop.Body.Inside().Any(each => each.Waits() || each is IBranchOperation) => loop,
        IAnonymousFunctionOperation selector when selector.Taker() is { } query && query.Symbol()?.Name == "Select"
            && query.Taker()?.Symbol()?.Name is "WhenAll" or "WaitAll" or "ToArray" or "ToList" => selector,
        _ => null,
    };

    /// <summary>The accesses of another round of the same code, which has its own of all that the code makes or declares.</summary>
    private static IEnumerable<Access> Repeated(Access[] work, IOperation code) => work
        .Where(access => !IsMadeIn(access.Shared, code))
        .Select(access => access with { Locks = [.. access.Locks.Where(each => !IsMadeIn(each, code) || each.Key is ISymbol)] });

    private static bool IsMadeIn(Thing? thing, IOperation code)
    {
        SyntaxNode? place = thing?.Key as SyntaxNode ?? (thing?.Key as ISymbol)?.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        return thing is not null && (code.Syntax.Contains(place) || IsMadeIn(thing.Within, code));
    }

    private void CheckParallel(IOperation call)
    {
        List<Access> earlier = [];
        foreach (IAnonymousFunctionOperation lambda in call.Inside().OfType<IAnonymousFunctionOperation>())
        {
            if (ParallelStart.Of(lambda) is { } start)
            {
                Access[] work = _accesses.In(new Expr(lambda, null));
                if (!Array.Exists(work, IsOfDriver))
                {
                    Compare(work, "Parallel", start.Rivals is null ? Repeated(work, lambda) : earlier);
                }

                earlier.AddRange(work);
            }
        }
    }

    private bool IsLeftToDriverRule(Launch launch, Access[] work) => Array.Exists(work, IsOfDriver)
        && context.Tracer.Origin(new Expr(launch.Work, null)).Code is IAnonymousFunctionOperation lambda
        && ParallelStart.Of(lambda) is { } start
        && (start.Rivals is null || start.Rivals.Any(rival => Array.Exists(_accesses.In(new Expr(rival, null)), IsOfDriver)));

    private void Compare(Access[] work, string name, IEnumerable<Access> rivals)
    {
        foreach (Access rival in rivals)
        {
            if (Array.Find(work, rival.Collides) is { } access)
            {
                // The one that lacks the lock is the one to mend.
                bool blamesRival = rival.Locks.Length < access.Locks.Length || (access.TakesTurns && !rival.TakesTurns);
                Report(blamesRival ? rival : access, name, blamesRival ? access : rival);
                return;
            }
        }
    }

    private void Report(Access blamed, string name, Access other)
    {
        var at = new Expr(blamed.Call.Code, null);
        var cause = new Expr(other.Call.Code, null);
        string rival = at.Code == cause.Code ? "itself" : $"{cause.Code.Symbol()!.Name} ({Findings.Line(cause, at)})";
        string message = $"{at.Code.Symbol()!.Name} is wrong: {name} lets it run beside {rival}, and {blamed.Fault}; "
            + "hold the same lock around both [used-side-by-side]";
        context.Findings.Add(new Misuse(UsageDescriptors.Race, at, message) { Cause = cause });
    }
}
