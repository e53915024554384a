using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Evaluation;

/// <summary>What a routine does when it is entered in one world.</summary>
/// <param name="Exits">The worlds in which it returns.</param>
/// <param name="Suspensions">The worlds in which it awaits, and so may hand its caller an unfinished task.</param>
/// <param name="Findings">Its wrong calls, in the order of the source.</param>
/// <param name="Guesses">The conditions that it, or a helper of its own, could not decide.</param>
internal sealed record Summary(List<World> Exits, List<World> Suspensions, List<Finding> Findings, HashSet<Test> Guesses)
{
    /// <summary>Why the routine could not be followed, if it could not. The rest is then empty.</summary>
    public string? Failure { get; private init; }

    /// <summary>The exits without what only the routine can name. Null until a caller has needed them.</summary>
    public List<World>? ExitsForCallers { get; set; }

    public static Summary Abandoned(string failure) => new([], [], [], []) { Failure = failure };
}

/// <summary>How the evaluation of a call has the called routine solved.</summary>
internal interface ISummaries
{
    /// <summary>The summary of a routine that is entered knowing nothing.</summary>
    Summary Alone(Routine routine, CancellationToken cancellation);

    /// <summary>The summary of a routine that a caller enters in a given world.</summary>
    Summary Called(Routine routine, World entry, CancellationToken cancellation);
}
