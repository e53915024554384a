using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Finds the locks, semaphores and the like that are held at a call.</summary>
internal sealed class Locks(Context context)
{
    private readonly Dictionary<IOperation, IOperation[]> _gateCalls = [];

    /// <summary>The locks at a call and at the calls that lead to it; null if one of them cannot be named.</summary>
    public Thing[]? Around(Expr call)
    {
        List<Thing> locks = [];
        foreach (Expr step in (call.Frame?.Calls() ?? []).Prepend(call)
            .Where(each => each.Code is IInvocationOperation).SelectMany(AndQueries))
        {
            locks.AddRange(step.Code.Around().OfType<ILockOperation>().Select(held => context.Things.Of(step.At(held.LockedValue))));
            IOperation[] calls = GateCallsIn(step.Code.Function());
            foreach (IOperation wait in calls.Where(each => Acquires(each) && each.Precedes(step.Code)))
            {
                IOperation? gate = GateOf(wait);
                IOperation[] releases = Array.FindAll(calls, each => Releases(each) && GateOf(each)?.Symbol().Is(gate?.Symbol()) == true);
                if (gate is null || (releases.Length == 0 && wait.Symbol()!.Name != "EnterScope"))
                {
                    return null;
                }

                if (releases.Length == 0 || Array.Exists(releases, step.Code.Precedes))
                {
                    locks.Add(context.Things.Of(step.At(gate)));
                }
            }
        }

        return [.. locks];
    }

    /// <summary>A call, and the lambdas of the queries that it stands in.</summary>
    private static IEnumerable<Expr> AndQueries(Expr call) =>
        call.Code.Ancestors().Where(Places.IsFunction).TakeWhile(Places.RunsInline).Select(call.At).Prepend(call);

    private static IOperation? GateOf(IOperation call) => (call.Receiver() ?? call.Argument(0))?.WithoutConversions();

    private static bool Acquires(IOperation operation) => operation is IInvocationOperation { TargetMethod: var method }
        && !method.ContainingType.IsTask()
        && (method.Name is "Wait" or "WaitAsync" or "WaitOne" or "Exchange" or "CompareExchange" or "TryEnter"
            || Array.Exists(["Enter", "Lock", "Acquire"], verb => method.Name.StartsWith(verb, StringComparison.Ordinal)));

    private static bool Releases(IOperation operation) => operation is IInvocationOperation { TargetMethod.Name: var name }
        && (name.StartsWith("Release", StringComparison.Ordinal) || name.StartsWith("Exit", StringComparison.Ordinal));

    private IOperation[] GateCallsIn(IOperation function)
    {
        if (!_gateCalls.TryGetValue(function, out IOperation[]? calls))
        {
            _gateCalls[function] = calls =
                [.. function.Inside().Where(each => (Acquires(each) || Releases(each)) && !context.Facts.Covers(each.Symbol()))];
        }

        return calls;
    }
}
