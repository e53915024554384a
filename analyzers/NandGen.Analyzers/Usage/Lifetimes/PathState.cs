using System.Collections.Immutable;

namespace NandGen.Analyzers.Usage;

/// <summary>What may have happened to an object.</summary>
internal enum Mark
{
    Open,
    Disposed,
    Committed,
    Deleted,
    TakenOver,
    Stopped,
    Failed,
    Written,
    Busy,
}

/// <summary>What holds on every path to a point. The one exception is <see cref="Mark.Written"/>, for which some path is enough.</summary>
/// <param name="Marks">The marks, each with the code that brought it about.</param>
/// <param name="Variables">The objects that variables have been given.</param>
internal sealed record PathState(
    ImmutableDictionary<(Tracked Of, Mark Mark), Expr> Marks, ImmutableDictionary<Thing, Tracked?> Variables)
{
    public static PathState Start { get; } =
        new(ImmutableDictionary<(Tracked, Mark), Expr>.Empty, ImmutableDictionary<Thing, Tracked?>.Empty);

    public Expr? this[Tracked of, Mark mark] => Marks.TryGetValue((of, mark), out Expr? cause) ? cause : null;

    /// <summary>What holds on two sets of paths. A null stands for none.</summary>
    public static PathState? Join(PathState? first, PathState? second)
    {
        if (first is null || second is null || first == second)
        {
            return first ?? second;
        }

        PathState joined = first.Without(key => key.Mark != Mark.Written && !second.Marks.ContainsKey(key));
        foreach (KeyValuePair<(Tracked Of, Mark Mark), Expr> pair in second.Marks)
        {
            joined = pair.Key.Mark == Mark.Written ? joined.Set(pair.Key.Of, Mark.Written, pair.Value) : joined;
        }

        ImmutableDictionary<Thing, Tracked?> variables = first.Variables;
        foreach (Thing variable in first.Variables == second.Variables ? [] : first.Variables.Keys.Union(second.Variables.Keys))
        {
            if (!first.Variables.TryGetValue(variable, out Tracked? one) || !second.Variables.TryGetValue(variable, out Tracked? other)
                || one != other)
            {
                variables = variables.SetItem(variable, null);
            }
        }

        return joined with { Variables = variables };
    }

    public IEnumerable<Tracked> With(Mark mark) =>
        Marks.Where(pair => pair.Key.Mark == mark).OrderBy(pair => pair.Value.Code.Syntax.SpanStart).Select(pair => pair.Key.Of);

    public PathState Set(Tracked of, Mark mark, Expr cause) => this with { Marks = Marks.SetItem((of, mark), cause) };

    public PathState Clear(Tracked of, Mark mark) => this with { Marks = Marks.Remove((of, mark)) };

    public PathState Clear(Mark mark) => Without(key => key.Mark == mark);

    /// <summary>Ends an object, and the writes that it holds, as an exception leaves its scope.</summary>
    public PathState Unwind(Tracked scoped) =>
        Without(key => key == (scoped, Mark.Open) || (key.Of.Parent == scoped && key.Of.Type is null));

    /// <summary>Forgets the locals of a scope, and what has happened to objects that only they held. That keeps the state small.</summary>
    public PathState Without(ImmutableArray<ILocalSymbol> locals)
    {
        PathState state = this;
        foreach (Thing local in locals.Select(each => new Thing(each)).Where(Variables.ContainsKey))
        {
            state = state with { Variables = state.Variables.Remove(local) };
            if (Variables[local] is { Made: not null, HasEscaped: false, IsDisposed: true } held && !held.Has(Word.Owns)
                && !state.Variables.Values.Any(other => other?.AndParents().Contains(held) == true))
            {
                state = state.Without(key => key.Of == held);
            }
        }

        return state;
    }

    /// <summary>Gives a variable an object; null if it is not known which.</summary>
    public PathState Bind(Thing variable, Tracked? value) => this with { Variables = Variables.SetItem(variable, value) };

    private PathState Without(Func<(Tracked Of, Mark Mark), bool> isDropped)
    {
        PathState state = this;
        foreach (KeyValuePair<(Tracked Of, Mark Mark), Expr> pair in Marks)
        {
            state = isDropped(pair.Key) ? state.Clear(pair.Key.Of, pair.Key.Mark) : state;
        }

        return state;
    }
}
