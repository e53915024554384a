using System.Collections.Immutable;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Evaluation;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Flow;

/// <summary>
/// Carries worlds through a region of a flow graph until nothing changes. A <c>finally</c> is solved anew for each way into it,
/// so that the paths which share it do not mix.
/// </summary>
internal sealed class Solver
{
    private const int MostVisitsOfABlock = 200;

    private readonly Routine _routine;
    private readonly Evaluator _evaluator;
    private readonly Unwinder _unwinder;
    private readonly Solver? _outer;
    private readonly int _first;
    private readonly Node[] _nodes;
    private readonly WorldSet _ends = new();
    private readonly List<Observation> _observed = [];
    private int _next;

    public Solver(Routine routine, Evaluator evaluator, ControlFlowRegion region, Solver? outer)
    {
        _routine = routine;
        _evaluator = evaluator;
        _unwinder = new Unwinder(routine, this);
        _outer = outer;
        _first = region.FirstBlockOrdinal;
        _nodes = new Node[region.LastBlockOrdinal - _first + 1];
    }

    public List<World> Solve(List<World> entry, List<Observation> observations)
    {
        Enter(_first, entry, widen: false);
        while (_next < _nodes.Length)
        {
            int index = _next++;
            if (!_nodes[index].IsDue)
            {
                continue;
            }

            if (++_nodes[index].Visits > MostVisitsOfABlock)
            {
                throw new TooComplexException("one of its loops does not settle");
            }

            // Only what is new need be run, until a call turns out wrong: a verdict weighs all the worlds, as they are at the last visit.
            ref Node node = ref _nodes[index];
            node.IsDue = false;
            bool isPartial = node.Observed is null && _outer is null && node.Entry!.IsPartlyNew;
            _observed.Clear();
            Visit(_routine.Graph!.Blocks[_first + index], node.Entry!.Take(onlyNew: isPartial), isPartial && node.Entry.HasSeveralStates);
            if (_observed.Count > 0 || node.Observed is not null)
            {
                node.Observed = [.. _observed];
                node.IsDue |= isPartial;
                _next = isPartial ? Math.Min(_next, index) : _next;
            }
        }

        foreach (Node node in _nodes)
        {
            if (node.Observed is not null)
            {
                observations.AddRange(node.Observed);
            }
        }

        return _ends.Worlds;
    }

    public void Enter(int ordinal, List<World> worlds, bool widen)
    {
        int index = ordinal - _first;
        if (index < 0 || index >= _nodes.Length)
        {
            _outer!.Enter(ordinal, worlds, widen);
        }
        else if ((_nodes[index].Entry ??= new WorldSet()).Add(worlds, widen))
        {
            _nodes[index].IsDue = true;
            _next = Math.Min(_next, index);
        }
    }

    public List<World> RunFinally(ControlFlowRegion region, List<World> worlds)
    {
        TooComplexException.ThrowIfStackIsLow();
        return worlds.Count == 0 || _unwinder.IsIdle(region)
            ? worlds
            : new Solver(_routine, _evaluator, region, this).Solve(worlds, _observed);
    }

    private static bool BeginsLoop(BasicBlock block)
    {
        foreach (ControlFlowBranch branch in block.Predecessors)
        {
            if (branch.Source.Ordinal >= block.Ordinal)
            {
                return true;
            }
        }

        return false;
    }

    private void Visit(BasicBlock block, List<World> worlds, bool hasOtherStates)
    {
        if (block.Kind == BasicBlockKind.Exit)
        {
            _ends.Add(worlds);
            return;
        }

        Failures? failures = _routine.Body.HasTry && _unwinder.IsInTry(block) ? _unwinder.FailuresOf(block, worlds) : null;
        _evaluator.BeginBlock(_observed, failures, isInFinally: _outer is not null, hasOtherStates);
        foreach (IOperation operation in block.Operations)
        {
            worlds = _evaluator.Execute(operation, worlds);
        }

        if (block.ConditionKind != ControlFlowConditionKind.None)
        {
            (List<World> whenTrue, List<World> whenFalse) = _evaluator.Branch(block, worlds);
            bool jumpsWhenTrue = block.ConditionKind == ControlFlowConditionKind.WhenTrue;
            Follow(block.ConditionalSuccessor!, jumpsWhenTrue ? whenTrue : whenFalse);
            worlds = jumpsWhenTrue ? whenFalse : whenTrue;
        }
        else if (block.BranchValue is { } result)
        {
            worlds = _evaluator.Execute(result, worlds, Place.Result);
        }

        if (block.FallThroughSuccessor is { } successor)
        {
            Follow(successor, worlds);
        }

        if (failures is not null)
        {
            _unwinder.Raise(block, failures);
        }
    }

    private void Follow(ControlFlowBranch branch, List<World> worlds)
    {
        if (worlds.Count == 0)
        {
            return;
        }

        if (branch.Destination is { } destination)
        {
            foreach (ControlFlowRegion region in branch.FinallyRegions)
            {
                worlds = RunFinally(region, worlds);
            }

            bool isBack = destination.Ordinal <= branch.Source.Ordinal;
            worlds = Leave(branch.LeavingRegions, worlds);
            if (_evaluator.WritesPages && (isBack || BeginsLoop(destination)))
            {
                for (int i = 0; i < worlds.Count; i++)
                {
                    worlds[i] = worlds[i].HasGoneRound == isBack ? worlds[i] : worlds[i] with { HasGoneRound = isBack };
                }
            }

            Enter(destination.Ordinal, worlds, widen: isBack);
        }
        else if (branch.Semantics is ControlFlowBranchSemantics.Throw or ControlFlowBranchSemantics.Rethrow)
        {
            _unwinder.Throw(branch.Source, worlds);
        }
        else if (branch.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling
            && branch.Source.Ordinal == _first + _nodes.Length - 1)
        {
            _ends.Add(worlds);
        }
    }

    /// <summary>Drops the variables that go out of scope, so that they keep no worlds apart.</summary>
    private List<World> Leave(ImmutableArray<ControlFlowRegion> regions, List<World> worlds)
    {
        List<Place>? gone = null;
        foreach (ControlFlowRegion region in regions)
        {
            foreach (ILocalSymbol local in region.Locals)
            {
                if (_routine.Body.Variables.TryGetValue(local, out Variable? variable))
                {
                    (gone ??= []).Add(variable.Place);
                }
            }

            foreach (CaptureId capture in region.CaptureIds)
            {
                (gone ??= []).Add(_routine.Conditions.Temporary(capture));
            }
        }

        for (int i = 0; gone is not null && i < worlds.Count; i++)
        {
            worlds[i] = worlds[i].WithoutValues(gone, static (place, _, gone) => gone.Contains(place));
        }

        return worlds;
    }

    private struct Node
    {
        public WorldSet? Entry;
        public List<Observation>? Observed;
        public int Visits;
        public bool IsDue;
    }
}
