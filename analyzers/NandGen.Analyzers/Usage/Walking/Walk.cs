using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Where one walk through a function stands, and what it has found.</summary>
internal sealed class Walk(Context context)
{
    /// <summary>How many operations a walk may meet. Loops, handlers and helpers make it meet some several times.</summary>
    private const int MostSteps = 100_000;

    private readonly List<Found> _found = [];
    private int _steps;

    public Context Context => context;

    /// <summary>What holds here; null if no path leads here.</summary>
    public PathState? State { get; set; } = PathState.Start;

    /// <summary>What holds wherever the innermost <c>try</c> can throw; null outside any.</summary>
    public PathState? Thrown { get; set; }

    /// <summary>The objects that the walk has made.</summary>
    public List<Tracked> Made { get; } = [];

    /// <summary>How many branches the walk is in.</summary>
    public int Depth { get; set; }

    /// <summary>How many ways out it has passed.</summary>
    public int Exits { get; set; }

    public IEnumerable<Misuse> Misuses => _found.Select(each => each.Misuse);

    public Expr? this[Tracked of, Mark mark] => State?[of, mark];

    public void CountStep()
    {
        TooComplexException.ThrowIfStackIsLow();
        context.Cancellation.ThrowIfCancellationRequested();
        if (++_steps > MostSteps)
        {
            throw new TooComplexException("it has too many paths");
        }
    }

    public void MayThrow() => Thrown = Thrown is null ? null : PathState.Join(Thrown, State);

    public Tracked Add(Tracked made)
    {
        Made.Add(made);
        return made;
    }

    public void Set(Tracked of, Mark mark, Expr cause) => State = State?.Set(of, mark, cause);

    public void Clear(Tracked of, Mark mark) => State = State?.Clear(of, mark);

    public IEnumerable<Tracked> With(Mark mark) => State?.With(mark) ?? [];

    public void Report(Misuse misuse) => _found.Add(new Found(misuse, Depth, Exits));

    /// <summary>Walks some code, and takes back what is found in it, so that the caller can say what counts.</summary>
    public Pass Try(Action walk)
    {
        (int start, int exits) = (_found.Count, Exits);
        walk();
        return _found.Count == start ? Pass.Clean : TakeBack(start, exits);
    }

    private Pass TakeBack(int start, int exits)
    {
        Found[] found = [.. _found.Skip(start)];
        _found.RemoveRange(start, found.Length);
        ILookup<bool, Misuse> byCertainty = found.ToLookup(each => each.Depth == Depth && each.Exits == exits, each => each.Misuse);
        return new Pass([.. byCertainty[true]], [.. byCertainty[false]]);
    }

    /// <summary>Reports what was found under a condition, so that code further out knows of the condition too.</summary>
    public void ReportConditional(Misuse misuse) => _found.Add(new Found(misuse, Depth + 1, Exits));

    /// <summary>Walks the body of a helper, whose ways out lead no further than the call.</summary>
    public Pass TryHelper(Action walk)
    {
        int exits = Exits;
        Pass pass = Try(walk);
        Exits = exits;
        return pass;
    }

    private sealed record Found(Misuse Misuse, int Depth, int Exits);
}

/// <summary>What one pass through some code has found.</summary>
/// <param name="Certain">What each run of the code meets.</param>
/// <param name="Conditional">What lies behind a condition, which may be there to prevent it.</param>
internal sealed record Pass(Misuse[] Certain, Misuse[] Conditional)
{
    public static Pass Clean { get; } = new([], []);
}
