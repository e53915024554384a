using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>
/// Runs a routine's statements, one world at a time. Where a statement can go several ways, as a status read can,
/// it is run again for each way.
/// </summary>
internal sealed class Evaluator
{
    private const int MostWaysThroughAStatement = 256;
    private const int MostRunsPerBlock = 20_000;

    private readonly Scope _scope;
    private readonly Cursor _cursor;
    private readonly Expressions _expressions;
    private readonly Branches _branches;
    private readonly List<(World World, Value? Value)> _outcomes = [];
    private long _runsLeft;
    private bool? _writesPages;
    private bool _isInFinally;
    private bool _hasOtherStates;

    public Evaluator(Scope scope, ISummaries summaries)
    {
        _scope = scope;
        _cursor = new Cursor(scope.Routine);
        _expressions = new Expressions(scope, _cursor, summaries);
        _branches = new Branches(scope, _cursor);
        _runsLeft = ((long)MostRunsPerBlock * scope.Routine.Graph!.Blocks.Length) + 1_000_000;
    }

    /// <summary>Whether the routine, or a helper of it, programs or erases.</summary>
    public bool WritesPages => _writesPages ??=
        _scope.Index.Calls.ReachOf(_scope.Routine, _scope.Cancellation).WritesPages || _scope.Routine.WritesPages;

    public List<World> Suspensions => _cursor.Suspensions.Worlds;

    public HashSet<Test> Guesses => _cursor.Guesses;

    public void BeginBlock(List<Observation> observed, Failures? failures, bool isInFinally, bool hasOtherStates)
    {
        _scope.Cancellation.ThrowIfCancellationRequested();
        _cursor.Observed = observed;
        _cursor.Failures = failures;
        _isInFinally = isInFinally;
        _hasOtherStates = hasOtherStates;
    }

    /// <summary>Runs a statement, or an expression whose value goes to <paramref name="result"/>. It may reuse the list.</summary>
    public List<World> Execute(IOperation operation, List<World> worlds, Place? result = null)
    {
        Run(operation, worlds);
        worlds.Clear();
        foreach ((World world, Value? value) in _outcomes)
        {
            worlds.Add(result is null ? world : world.WithValue(result, value));
        }

        return WorldSet.Merge(worlds);
    }

    public (List<World> WhenTrue, List<World> WhenFalse) Branch(BasicBlock block, List<World> worlds)
    {
        Run(block.BranchValue!, worlds);
        return _branches.Part(block, _outcomes);
    }

    private void Run(IOperation operation, List<World> worlds)
    {
        int observedBefore = _cursor.Observed.Count;
        _outcomes.Clear();
        _cursor.HasBreach = false;
        _cursor.HasSeveralStates = _hasOtherStates || WorldSet.DifferInState(worlds);
        foreach (World world in worlds)
        {
            _cursor.Failures?.NoteOther(world);
            int ways = 0;
            do
            {
                if (++ways > MostWaysThroughAStatement || --_runsLeft < 0)
                {
                    throw new TooComplexException(_runsLeft < 0 ? "it has too many paths" : "one of its statements can go too many ways");
                }

                _cursor.Start(world);
                Value? value = _expressions.Evaluate(operation);
                if (!_cursor.HasEnded)
                {
                    _outcomes.Add((_cursor.World, value));
                }
            }
            while (_cursor.Advance());
        }

        // A finally is run apart for each way into it, so a call there may yet turn out wrong.
        if (!_cursor.HasBreach && !_isInFinally)
        {
            _cursor.Observed.RemoveRange(observedBefore, _cursor.Observed.Count - observedBefore);
        }
    }
}
