using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Parts the worlds at a branch.</summary>
/// <remarks>
/// A condition that cannot be decided is taken both ways. That keeps errors sound. Warnings need more: the wrong path must be a
/// real one. So a guess that may contradict what the analyzer does not follow makes both of its outcomes doubtful.
/// </remarks>
internal sealed class Branches(Scope scope, Cursor cursor)
{
    public (List<World> WhenTrue, List<World> WhenFalse) Part(BasicBlock block, List<(World World, Value? Value)> outcomes)
    {
        var whenTrue = new List<World>(outcomes.Count);
        var whenFalse = new List<World>(outcomes.Count);
        foreach ((World world, Value? value) in outcomes)
        {
            if (value is Number { Exact: { } truth })
            {
                (truth == 0 ? whenFalse : whenTrue).Add(world);
                continue;
            }

            Test test = scope.Routine.Conditions.TestOf(block);
            if (test.IsInert || test.SkipsCall)
            {
                whenTrue.Add(test.SkipsCall ? world.WithDoubt() : world);
                whenFalse.Add(world);
                continue;
            }

            if (test.IsCancellation && world.IsCancelled)
            {
                // A request is never withdrawn, though this may be another token.
                bool isTrueIfRequested = test.WhenTrue.Contains(1);
                (isTrueIfRequested ? whenTrue : whenFalse).Add(world);
                (isTrueIfRequested ? whenFalse : whenTrue).Add(world.WithDoubt());
                continue;
            }

            Value? known = test.Subject is null ? null : world.Values[test.Subject];
            known = known is Alias alias ? alias.Known : known;
            Number possible = known as Number ?? test.Domain;
            Number ifTrue = possible.Intersect(test.WhenTrue);
            Number ifFalse = possible.Intersect(test.WhenFalse);
            World guessed = world;
            if (!ifTrue.IsEmpty && !ifFalse.IsEmpty)
            {
                cursor.Guesses.Add(test);
                guessed = IsSuspect(test, world, value) ? world.WithDoubt() : cursor.Diverge(world);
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
            narrowed = test.IsCancellation && values.Exact == 1 ? narrowed with { IsCancelled = true } : narrowed;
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
                || ((test.IsMutable || test.IsImpure) && (cursor.HasSeveralStates || cursor.HasCalledHelper))));

    private bool ReadsTangled(Test test, World world) =>
        test.Subject is { } subject
        && (Equals(world.Values[subject], Value.Tangled)
            || subject.Inputs.Any(input => scope.Tracked(input) is { } variable && Equals(world.Values[variable.Place], Value.Tangled)));
}
