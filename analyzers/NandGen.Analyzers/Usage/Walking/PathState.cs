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

/// <summary>A mark on an object, with the code that brought it about.</summary>
internal sealed record Marking(Tracked Of, Mark Mark, Expr Cause);

/// <summary>The object that a variable has been given; null if it is not known which.</summary>
internal sealed record Binding(Thing Variable, Tracked? Value);

/// <summary>What holds on every path to a point. The one exception is <see cref="Mark.Written"/>, for which some path is enough.</summary>
/// <remarks>Both lists are short, since scopes take their entries with them, and neither is ever changed.</remarks>
internal sealed record PathState(Marking[] Marks, Binding[] Variables)
{
    public static PathState Start { get; } = new([], []);

    public Expr? this[Tracked of, Mark mark]
    {
        get
        {
            foreach (Marking each in Marks)
            {
                if (each.Of == of && each.Mark == mark)
                {
                    return each.Cause;
                }
            }

            return null;
        }
    }

    /// <summary>What holds on two sets of paths. A null stands for none.</summary>
    public static PathState? Join(PathState? first, PathState? second) => first is null || second is null || first == second
        ? first ?? second
        : new PathState(first.JoinMarks(second), first.JoinVariables(second));

    public Binding? BindingOf(Thing variable)
    {
        foreach (Binding each in Variables)
        {
            if (each.Variable == variable)
            {
                return each;
            }
        }

        return null;
    }

    public IEnumerable<Tracked> With(Mark mark) => Marks.Length == 0 ? [] : Marks.Where(each => each.Mark == mark).Select(each => each.Of);

    public PathState Set(Tracked of, Mark mark, Expr cause) =>
        this[of, mark] == cause ? this : this with { Marks = [.. Clear(of, mark).Marks, new Marking(of, mark, cause)] };

    public PathState Clear(Tracked of, Mark mark) => this[of, mark] is null ? this : Without(each => each.Of == of && each.Mark == mark);

    public PathState Clear(Mark mark) => Without(each => each.Mark == mark);

    /// <summary>Ends an object, and the writes that it holds, as an exception leaves its scope.</summary>
    public PathState Unwind(Tracked scoped) => Clear(scoped, Mark.Open).Without(each => each.Of.IsWriteOf(scoped));

    public PathState Bind(Thing variable, Tracked? value)
    {
        Binding? old = BindingOf(variable);
        return old is not null && old.Value == value ? this : this with { Variables = [.. Unbound(old), new Binding(variable, value)] };
    }

    /// <summary>Forgets the locals of a scope, and what has happened to objects that only they held.</summary>
    public PathState Leave(ImmutableArray<ILocalSymbol> locals)
    {
        PathState state = this;
        foreach (ILocalSymbol local in locals)
        {
            state = state.BindingOf(new Thing(local)) is { } binding ? state.Forget(binding) : state;
        }

        return state;
    }

    private PathState Forget(Binding binding)
    {
        PathState state = this with { Variables = Unbound(binding) };
        bool isGone = binding.Value is { Made: not null, HasEscaped: false, IsDisposed: true } held && !held.Has(Word.Owns)
            && !Array.Exists(state.Variables, other => other.Value?.AndParents.Contains(held) == true);
        return isGone ? state.Without(each => each.Of == binding.Value) : state;
    }

    private Binding[] Unbound(Binding? binding) =>
        binding is null ? Variables : Array.FindAll(Variables, each => !ReferenceEquals(each, binding));

    private PathState Without(Predicate<Marking> isDropped) =>
        Array.Exists(Marks, isDropped) ? this with { Marks = Array.FindAll(Marks, each => !isDropped(each)) } : this;

    private Marking[] JoinMarks(PathState other)
    {
        PathState joined = Marks == other.Marks ? this : Without(each => each.Mark != Mark.Written && other[each.Of, each.Mark] is null);
        foreach (Marking each in other.Marks)
        {
            joined = each.Mark == Mark.Written ? joined.Set(each.Of, each.Mark, each.Cause) : joined;
        }

        return joined.Marks;
    }

    private Binding[] JoinVariables(PathState other)
    {
        PathState joined = this;
        foreach (Binding each in Variables == other.Variables ? [] : Variables.Concat(other.Variables))
        {
            joined = BindingOf(each.Variable) == other.BindingOf(each.Variable) ? joined : joined.Bind(each.Variable, null);
        }

        return joined.Variables;
    }
}
