namespace NandGen.Analyzers.Code;

/// <summary>Works out what a call can do through everything that it calls.</summary>
internal sealed class CallGraph(CodeIndex index)
{
    public Reach ReachOf(IMethodSymbol method, bool isVirtual, Body caller, CancellationToken cancellation)
    {
        Callee callee = index.CalleeOf(method);
        if (callee.IsFollowed(isVirtual))
        {
            return ReachOf(index.RoutineOf(method, caller, cancellation), cancellation);
        }

        if (callee.IsClosed)
        {
            return Dispatch(method.OriginalDefinition, caller, cancellation);
        }

        return callee.MayUseDrivers ? Reach.Unseen : Reach.Harmless;
    }

    /// <summary>
    /// Whether a routine is worth a flow graph: it uses a driver, or calls a helper of a type that holds one and uses it.
    /// </summary>
    public bool NeedsAnalysis(Routine routine, CancellationToken cancellation)
    {
        if (routine.MentionsDriver
            && (routine.ReadsDriver || routine.DriverCalls.Count + routine.LinkCalls.Count + routine.Callees.Count > 0))
        {
            return true;
        }

        foreach (IMethodSymbol callee in routine.Callees)
        {
            if ((CodeIndex.IsNested(callee) || index.Types.Holds(callee.ContainingType) || callee.Parameters.Any(IsHolder))
                && ReachOf(index.RoutineOf(callee, routine.Body, cancellation), cancellation).UsesDriver)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A routine and those of the project that it calls, however indirectly.</summary>
    public IEnumerable<Routine> RoutinesUnder(Routine routine, CancellationToken cancellation)
    {
        HashSet<Routine> seen = [routine];
        var pending = new Stack<Routine>(seen);
        while (pending.Count > 0)
        {
            Routine next = pending.Pop();
            yield return next;
            foreach (IMethodSymbol callee in next.Callees)
            {
                if (index.RoutineOf(callee, next.Body, cancellation) is { } found && seen.Add(found))
                {
                    pending.Push(found);
                }
            }
        }
    }

    /// <summary>The fields and properties that a routine, or anything that it calls, assigns.</summary>
    public HashSet<ISymbol> MembersWrittenBy(Routine routine, CancellationToken cancellation) => routine.MembersWritten ??= new(
        RoutinesUnder(routine, cancellation).SelectMany(each => each.Body.Variables.Values)
            .Where(variable => variable.Symbol is IFieldSymbol or IPropertySymbol || variable is { IsFieldLike: true, Writes: > 1 })
            .Select(variable => variable.Symbol),
        SymbolEqualityComparer.Default);

    public Reach ReachOf(Routine? routine, CancellationToken cancellation) =>
        routine is null ? Reach.Lost : routine.Reach ??= Explore(routine, 0, cancellation) ?? Reach.Lost;

    private bool IsHolder(IParameterSymbol parameter) => index.Types.Holds(parameter.Type);

    /// <summary>Null if a chain of calls through the routine is too long, as every recursive one is.</summary>
    private Reach? Explore(Routine routine, int depth, CancellationToken cancellation)
    {
        if (routine.Reach is not null || depth > Reach.MostDepth)
        {
            return routine.Reach;
        }

        var reach = new Reach(routine.MentionsDriver, routine.CallsUnseen ? Risk.SharedDrivers : Risk.None, 0)
        {
            WritesPages = routine.WritesPages,
            UsesStatics = routine.UsesStatics,
        };
        foreach (IMethodSymbol callee in routine.Callees)
        {
            Reach? inner = callee.IsAbstract ? Dispatch(callee, routine.Body, cancellation)
                : index.RoutineOf(callee, routine.Body, cancellation) is { } found ? Explore(found, depth + 1, cancellation)
                : Reach.Lost with { Depth = 0 };
            if (inner is null)
            {
                return null;
            }

            if (inner.Depth >= Reach.MostDepth)
            {
                return routine.Reach = Reach.Lost;
            }

            Risk worst = inner.Risk > reach.Risk ? inner.Risk : reach.Risk;
            reach = new Reach(reach.UsesDriver || inner.UsesDriver, worst, Math.Max(reach.Depth, inner.Depth + 1))
            {
                WritesPages = reach.WritesPages || inner.WritesPages,
                UsesStatics = reach.UsesStatics || inner.UsesStatics,
            };
        }

        return routine.Reach = reach;
    }

    /// <summary>The reach of a call through an interface that only this project implements.</summary>
    private Reach Dispatch(IMethodSymbol method, Body caller, CancellationToken cancellation)
    {
        // An implementation that itself calls through an interface counts as unseen, so that a decorator is no recursion.
        IMethodSymbol[] all = index.Implementations.Of(method);
        return all.Length > 0 && Array.TrueForAll(all, IsHarmless) ? Reach.Harmless with { Risk = Risk.NoneSeen } : Reach.Unseen;

        bool IsHarmless(IMethodSymbol implementation) =>
            index.IsFollowed(implementation, isVirtual: true)
            && index.RoutineOf(implementation, caller, cancellation) is { } code
            && RoutinesUnder(code, cancellation).All(each =>
                !each.MentionsDriver && !each.CallsUnseen && !each.Callees.Any(callee => callee.IsAbstract));
    }
}
