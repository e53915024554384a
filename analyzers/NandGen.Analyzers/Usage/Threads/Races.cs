using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Code that a type sets running uses one chip or stream with other code, and has no lock in common with it.</summary>
internal sealed class Races(Context context, Accesses accesses, Collisions collisions)
{
    private readonly Overlap _overlap = new(context, accesses);

    public void Check(IOperation start, Lazy<Entry[]> entries)
    {
        if (start.Symbol()?.ContainingType.Name == "Parallel")
        {
            CheckParallel(start);
        }
        else if (start.Symbol()?.Name == "WhenAll")
        {
            CheckSelectors(start);
        }
        else if (Launch.Of(start, context.Facts) is { } launch && _overlap.WorkOf(launch) is [_, ..] work
            && !IsLeftToDriverRule(launch, work))
        {
            IOperation? repeater = launch.IsTimer ? null : RepeaterOf(start);
            IEnumerable<Access> rivals = repeater is null ? _overlap.RivalsOf(launch, entries) : Collisions.Repeated(work, repeater);
            collisions.Compare(work, launch.Name, rivals);
        }
    }

    /// <summary>Whether an access is one that the rule for a driver in parallel code reports.</summary>
    private static bool IsOfDriver(Access access) => access.Locks.Length == 0 && !access.Call.Code.Function().RunsInline()
        && access.Call.Code.Receiver()?.Type is { } type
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

    private void CheckParallel(IOperation call)
    {
        List<Access> earlier = [];
        foreach (IAnonymousFunctionOperation lambda in call.Inside().OfType<IAnonymousFunctionOperation>())
        {
            if (ParallelStart.Of(lambda) is { } start)
            {
                Access[] work = accesses.In(new Expr(lambda, null));
                if (!Array.Exists(work, IsOfDriver))
                {
                    collisions.Compare(work, "Parallel", start.Rivals is null ? Collisions.Repeated(work, lambda) : earlier);
                }

                earlier.AddRange(work);
            }
        }
    }

    /// <summary>An asynchronous lambda that a query runs for each item, and whose tasks are awaited together.</summary>
    private void CheckSelectors(IOperation call)
    {
        foreach (IAnonymousFunctionOperation selector in call.Inside().OfType<IAnonymousFunctionOperation>())
        {
            if (selector.Symbol.IsAsync && selector.Taker()?.Symbol()?.Name == "Select")
            {
                Access[] work = _overlap.AfterFirstAwait(new Expr(selector, null));
                collisions.Compare(work, "WhenAll", Collisions.Repeated(work, selector));
            }
        }
    }

    private bool IsLeftToDriverRule(Launch launch, Access[] work) => Array.Exists(work, IsOfDriver)
        && context.Tracer.Origin(new Expr(launch.Work, null)).Code is IAnonymousFunctionOperation lambda
        && ParallelStart.Of(lambda) is { } start
        && (start.Rivals is null || start.Rivals.Any(rival => Array.Exists(accesses.In(new Expr(rival, null)), IsOfDriver)));
}
