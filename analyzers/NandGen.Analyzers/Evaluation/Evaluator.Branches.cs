using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

// A condition that cannot be decided is taken both ways. That keeps errors sound. Warnings need more: the wrong path must be a
// real one. So a guess that may contradict what the analyzer does not follow makes both of its outcomes doubtful.
internal sealed partial class Evaluator
{
    /// <summary>Whether a helper has run, which may have set a field that says what it did.</summary>
    private bool _hasCalledHelper;

    public (List<World> WhenTrue, List<World> WhenFalse) Branch(BasicBlock block, List<World> worlds)
    {
        Run(block.BranchValue!, worlds);
        var whenTrue = new List<World>(_outcomes.Count);
        var whenFalse = new List<World>(_outcomes.Count);
        foreach ((World world, Value? value) in _outcomes)
        {
            if (value is Number { Exact: { } truth })
            {
                (truth == 0 ? whenFalse : whenTrue).Add(world);
                continue;
            }

            Test test = routine.Conditions.TestOf(block);
            if (test.IsInert)
            {
                whenTrue.Add(world);
                whenFalse.Add(world);
                continue;
            }

            Value? known = test.Subject is null ? null : world.Values[test.Subject];
            Number possible = known as Number ?? test.Domain;
            Number ifTrue = possible.Intersect(test.WhenTrue);
            Number ifFalse = possible.Intersect(test.WhenFalse);
            World guessed = world;
            if (!ifTrue.IsEmpty && !ifFalse.IsEmpty)
            {
                HasGuessed = true;
                guessed = IsSuspect(test, world, value) ? world.WithDoubt() : Diverge(world);
            }

            Take(guessed, test, ifTrue, whenTrue);
            Take(SkipsLoop(test, guessed) ? guessed with { HasSkippedLoop = true } : guessed, test, ifFalse, whenFalse);
        }

        return (whenTrue, whenFalse);
    }

    private static void Take(World world, Test test, Number values, List<World> side)
    {
        if (!values.IsEmpty)
        {
            World narrowed = test.Subject is null || Equals(world.Values[test.Subject], Value.Tangled)
                ? world
                : world.WithValue(test.Subject, values);
            side.Add(test.Names is { Length: > 0 } names && !values.ContainsAny(names) ? narrowed.WithDoubt() : narrowed);
        }
        else if (test.IsMutable)
        {
            // Something may have changed the subject since it was last tested.
            side.Add(world.WithDoubt());
        }
    }

    /// <summary>Whether a world leaves a loop that has done nothing to any chip.</summary>
    private static bool SkipsLoop(Test test, World world)
    {
        if (test.Loop is null || world.IsDoubtful)
        {
            return false;
        }

        foreach ((_, Chip chip) in world.Chips.Entries)
        {
            foreach (IOperation? cause in chip.Causes ?? [])
            {
                if (cause is not null && test.Loop.FullSpan.Contains(cause.Syntax.FullSpan))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool IsSuspect(Test test, World world, Value? condition) =>
        test.IsEntangled
        || (test.Loop is null
            && (test.IsReassigned
                || ReadsTangled(test, world)
                || condition is Number { Witness: not null }
                || ((test.IsMutable || test.IsImpure) && (_hasSeveralStates || _hasCalledHelper || isCalled))));

    private bool ReadsTangled(Test test, World world) =>
        test.Subject is { } subject
        && (Equals(world.Values[subject], Value.Tangled)
            || subject.Inputs.Any(input => Tracked(input) is { } variable && Equals(world.Values[variable.Place], Value.Tangled)));

    /// <summary>Where paths part from a single state, doubt about how they came there no longer matters.</summary>
    private World Diverge(World world) =>
        _hasSeveralStates || !(world.IsDoubtful || world.HasSkippedLoop)
            ? world
            : world with { IsDoubtful = false, HasSkippedLoop = false };
}
