namespace NandGen.Analyzers.Usage;

/// <summary>A path on its way to a label or, with none, out of the function.</summary>
internal sealed record Jump(Expr From, ILabelSymbol? Target, PathState State, Tracked? Value);

/// <summary>The paths of a walk that have jumped. A statement notes their count, and then deals with the later ones.</summary>
internal sealed class Jumps(Walk walk)
{
    private readonly List<Jump> _jumps = [];

    public int Count => _jumps.Count;

    public static PathState? Joined(IEnumerable<Jump> jumps) =>
        jumps.Select(jump => jump.State).Aggregate((PathState?)null, PathState.Join);

    public IEnumerable<Jump> Since(int start) => _jumps.Skip(start);

    /// <summary>Lets the present path go to a label as well as on.</summary>
    public void Fork(Expr from, ILabelSymbol? target, Tracked? value = null)
    {
        if (walk.State is { } state)
        {
            _jumps.Add(new Jump(from, target, state, value));
        }
    }

    public void Leave(Expr from, ILabelSymbol? target, Tracked? value)
    {
        walk.Exits += walk.State is null ? 0 : 1;
        Fork(from, target, value);
        walk.State = null;
    }

    public Jump[] TakeAll(int start)
    {
        Jump[] taken = [.. Since(start)];
        _jumps.RemoveRange(start, taken.Length);
        return taken;
    }

    /// <summary>What holds on the paths that arrive at a label.</summary>
    public PathState? Arrive(int start, ILabelSymbol? label)
    {
        PathState? state = null;
        for (int index = _jumps.Count - 1; index >= start; index--)
        {
            if (label.Is(_jumps[index].Target))
            {
                state = PathState.Join(_jumps[index].State, state);
                _jumps.RemoveAt(index);
            }
        }

        return state;
    }

    /// <summary>Ends a scope on the path that runs through it, and on each that has jumped out of it.</summary>
    public void OnEachWayOut(int start, Action end)
    {
        PathState? through = walk.State;
        foreach (Jump jump in TakeAll(start))
        {
            walk.State = jump.State;
            end();
            Fork(jump.From, jump.Target, jump.Value);
        }

        walk.State = through;
        if (through is not null)
        {
            end();
        }
    }
}
