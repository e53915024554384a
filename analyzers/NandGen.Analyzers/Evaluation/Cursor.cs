using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>One way through the running statement: the world so far, the choices that led to it, and what was seen on it.</summary>
internal sealed class Cursor(Routine routine)
{
    private readonly List<(int Taken, int Count)> _choices = [];
    private int _nextChoice;

    public World World { get; set; } = World.Unknown;

    /// <summary>Whether this way goes no further, as after a method that never returns.</summary>
    public bool HasEnded { get; set; }

    /// <summary>Whether the statement has gone one of several ways so far.</summary>
    public bool HasChosen => _nextChoice > 0;

    /// <summary>Whether the worlds that reach the running statement differ in the state of a chip.</summary>
    public bool HasSeveralStates { get; set; }

    /// <summary>Whether a helper has run, which may have set a field that says what it did.</summary>
    public bool HasCalledHelper { get; set; }

    /// <summary>Whether any way through the running statement has broken a rule.</summary>
    public bool HasBreach { get; set; }

    public List<Observation> Observed { get; set; } = [];

    /// <summary>Where the worlds go in which the block throws; null outside a <c>try</c>.</summary>
    public Failures? Failures { get; set; }

    public WorldSet Suspensions { get; } = new();

    public HashSet<Test> Guesses { get; } = [];

    public void Start(World world) => (World, _nextChoice, HasEnded) = (world, 0, false);

    /// <summary>Picks one of several ways on. Later runs of the statement pick the others.</summary>
    public int Choose(int count)
    {
        if (count == 1)
        {
            return 0;
        }

        if (_nextChoice == _choices.Count)
        {
            _choices.Add((0, count));
        }

        return _choices[_nextChoice++].Taken;
    }

    /// <summary>Moves on to the next way that has not been taken, and says whether there is one.</summary>
    public bool Advance()
    {
        while (_choices.Count > 0 && _choices[^1].Taken + 1 == _choices[^1].Count)
        {
            _choices.RemoveAt(_choices.Count - 1);
        }

        if (_choices.Count > 0)
        {
            _choices[^1] = (_choices[^1].Taken + 1, _choices[^1].Count);
        }

        return _choices.Count > 0;
    }

    public void Observe(IOperation site, Breach? breach, ulong state = 0)
    {
        if (!HasEnded)
        {
            breach = breach?.Rule.Kind == "unchecked" && IsAReplyKeptPast(site) ? null : breach;
            bool isDoubtful = World.IsDoubtful || (World.HasSkippedLoop && breach?.Rule.Kind is "not-open" or "no-source" or "no-output");
            Observed.Add(new Observation(site, breach, state, isDoubtful, World.HasFailed) { HasGoneRound = World.HasGoneRound });
            HasBreach |= breach is not null;
        }
    }

    /// <summary>Where paths part from a single state, doubt about how they came there no longer matters.</summary>
    public World Diverge(World world) =>
        HasSeveralStates || !(world.IsDoubtful || world.HasSkippedLoop) ? world : world with { IsDoubtful = false, HasSkippedLoop = false };

    /// <summary>
    /// Whether a variable holds a reply that the code comes back to after a call, so that its result may yet be looked at.
    /// </summary>
    private bool IsAReplyKeptPast(IOperation call) => routine.Body.Variables.Values.Any(variable =>
        World.Values[variable.Place] is Reply && variable.LastUse?.Syntax.SpanStart > call.Syntax.Span.End);
}
