using System.Collections.Concurrent;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Evaluation;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Flow;

/// <summary>Solves each routine of a compilation once for each world that it is entered in.</summary>
internal sealed class Summaries(CodeIndex index) : ISummaries
{
    private readonly ConcurrentDictionary<(Routine Routine, World? Entry), Summary> _known = new();

    public Summary Alone(Routine routine, CancellationToken cancellation) => Of(routine, null, cancellation);

    public Summary Called(Routine routine, World entry, CancellationToken cancellation) => Of(routine, entry, cancellation);

    private Summary Of(Routine routine, World? entry, CancellationToken cancellation) =>
        _known.TryGetValue((routine, entry), out Summary? summary)
            ? summary
            : _known.GetOrAdd((routine, entry), Solve(routine, entry, cancellation));

    private Summary Solve(Routine routine, World? entry, CancellationToken cancellation)
    {
        try
        {
            routine.Body.BuildGraphs(cancellation);
            if (routine.Graph is null)
            {
                // The compiler builds no graph for a lambda in code that has errors.
                return Summary.Abandoned("the compiler gives no flow graph for it");
            }

            var evaluator = new Evaluator(new Scope(index, routine, entry, cancellation), this);
            var observations = new List<Observation>();
            List<World> exits = new Solver(routine, evaluator, routine.Graph.Root, null).Solve([entry ?? World.Unknown], observations);
            return new Summary(exits, evaluator.Suspensions, Verdicts.Reach(observations), evaluator.Guesses);
        }
        catch (TooComplexException bound)
        {
            return Summary.Abandoned(bound.Message);
        }
    }
}
