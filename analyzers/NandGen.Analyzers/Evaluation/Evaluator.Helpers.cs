using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

// A helper is analysed once for each world that it is entered in. What it does wrong only in that world is its caller's fault.
internal sealed partial class Evaluator
{
    /// <summary>Whether the caller goes on without waiting for a call's task.</summary>
    private static bool IsLeftRunning(IOperation call) =>
        call.Parent is IExpressionStatementOperation
            or ISimpleAssignmentOperation { Target: ILocalReferenceOperation or IDiscardOperation };

    private bool TryFollow(IOperation site, IMethodSymbol method, Value? receiver, Value?[] arguments, out Value? result)
    {
        result = null;
        Routine helper = index.RoutineOf(method, routine.Body, cancellation)!;
        Summary alone = Solver.Alone(index, helper, cancellation);
        Summary summary = ReferenceEquals(alone, Summary.Abandoned)
            ? alone
            : Solver.Called(index, helper, Entry(helper, method, receiver, arguments), cancellation);
        if (ReferenceEquals(summary, Summary.Abandoned))
        {
            return false;
        }

        _hasCalledHelper = true;
        HasGuessed |= summary.HasGuessed;

        // What the helper guessed, the caller may have known.
        _world = summary.HasGuessed && _hasSeveralStates ? _world.WithDoubt() : _world;
        Observe(site, summary.Findings.Count == 0 ? null : CallersFault(summary, alone));
        _failures?.Others.Add(_world with { Chips = default });

        int ways = summary.Exits.Count + (method.IsAsync && IsLeftRunning(site) ? summary.Suspensions.Count : 0);
        if (ways == 0)
        {
            _hasEnded = true;
            return true;
        }

        int way = Choose(ways);
        World exit = way < summary.Exits.Count ? summary.Exits[way] : summary.Suspensions[way - summary.Exits.Count];
        exit = exit.Retire(
            helper.Body, static (place, body) => place.Inputs.Length > 0 && Array.Exists(place.Inputs, body.Variables.ContainsKey));
        exit = helper.HasMadeObjects ? Adopt(site, helper, exit) : exit;
        Return(site, exit, ways > 1 ? Diverge(_world) : _world);
        result = way < summary.Exits.Count ? exit.Values[Place.Result] : Value.Pending;
        if (method.IsAsync && site.Parent is not IAwaitOperation && !ReferenceEquals(result, Value.Pending))
        {
            Release(result);
            result = null;
        }

        return true;
    }

    /// <summary>The caller's world as the helper sees it, with nothing in it that would set apart calls which are alike.</summary>
    private World Entry(Routine helper, IMethodSymbol method, Value? receiver, Value?[] arguments)
    {
        bool isNested = helper.NestedSymbol is not null;
        World entry = new World
        {
            Chips = new(Array.ConvertAll(_world.Chips.Entries, each => (each.Place, each.Value with { Causes = null }))),
            Values = _world.Values,
            Exposed = _world.Exposed,
        }.WithoutValues(isNested ? this : null, static (place, _, sharer) => place.IsLocal && sharer?.IsShared(place) != true);

        if (!isNested && !method.IsStatic)
        {
            entry = entry.WithValue(index.This, receiver as Reference ?? new Reference(Place.Nameless));
        }

        IMethodSymbol definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        foreach (IParameterSymbol parameter in definition.Parameters.Take(arguments.Length))
        {
            Value? argument = arguments[parameter.Ordinal];
            if (!helper.Body.Variables.TryGetValue(parameter, out Variable? variable))
            {
                continue;
            }

            if (variable.IsUntracked && argument is Reference reference)
            {
                entry = entry.Expose(reference.Target, Exposure.Escaped).Forget(reference.Target);
            }

            entry = entry.WithValue(variable.Place, argument ?? (_types.Holds(parameter.Type) ? new Reference(Place.Nameless) : null));
        }

        return entry;
    }

    /// <summary>Whether a local function sees one of its caller's variables.</summary>
    private bool IsShared(Place place) => place == index.This || routine.Body.Captured.Exists(each => each.Place == place);

    private Breach? CallersFault(Summary summary, Summary alone)
    {
        Finding? finding = summary.Findings
            .Where(each =>
                !alone.Findings.Exists(own => own.Site == each.Site && (own.Breach.Rule.IsEnforced || !each.Breach.Rule.IsEnforced)))
            .OrderByDescending(each => each.Severity)
            .FirstOrDefault();
        if (finding is not { Breach: var breach })
        {
            return null;
        }

        bool canSucceed = breach.Rule.IsEnforced && summary.Exits.Exists(exit => !exit.HasFailed);
        return breach with
        {
            Inner = breach.Inner ?? finding.Site,
            Cause = breach.Cause ?? (breach.Blame is (var chip, var cause) ? _world.Chips[chip]?.Causes?[cause] : null),
            IsPartial = canSucceed || (!breach.Rule.IsEnforced && !finding.IsOnEveryPath),
        };
    }

    /// <summary>Names the objects that a helper made after this call of it, since another call makes others.</summary>
    private World Adopt(IOperation site, Routine helper, World exit)
    {
        IEnumerable<Place> named = exit.Chips.Entries.Select(each => each.Place)
            .Concat(exit.Values.Entries.Select(each => (each.Value as Reference)?.Target ?? each.Place));
        if (!named.Any(place => place.Root.Maker == helper))
        {
            return exit;
        }

        Place root = Fetched(site).Target;
        exit = exit.Retire(root, static (place, root) => place.IsWithin(root));
        return exit with
        {
            Chips = new([.. exit.Chips.Entries.Select(each => (Rename(each.Place), each.Value))]),
            Exposed = new([.. exit.Exposed.Entries.Select(each => (Rename(each.Place), each.Value)).Distinct()]),
            Values = new([.. exit.Values.Entries.Select(each => (Rename(each.Place), Retarget(each.Value)))]),
        };

        Value Retarget(Value value) => value is Reference held ? new Reference(Rename(held.Target)) : value;

        Place Rename(Place place) => place.Root.Maker == helper ? place.MovedBelow(root) : place;
    }

    /// <summary>Goes on in the world that the helper left, with the caller's variables, and the call blamed for what changed.</summary>
    private void Return(IOperation site, World exit, World caller)
    {
        World world = caller.WithoutValues(0, static (place, _, _) => !place.IsLocal) with
        {
            Chips = new(Array.ConvertAll(
                exit.Chips.Entries, each => (each.Place, each.Value with { Causes = Blame(each.Value, caller.Chips[each.Place]) }))),
            Exposed = exit.Exposed,
            IsDoubtful = caller.IsDoubtful || exit.IsDoubtful,
            HasFailed = caller.HasFailed || exit.HasFailed,
            HasSkippedLoop = caller.HasSkippedLoop || exit.HasSkippedLoop,
        };
        foreach ((Place place, Value value) in exit.Values.Entries)
        {
            world = place.IsLocal ? world : world.WithValue(place, value);
        }

        _world = world;

        IOperation?[] Blame(Chip after, Chip? before)
        {
            IOperation?[] causes = after.CopyCauses();
            for (int i = 0; i < causes.Length; i++)
            {
                causes[i] = causes[i] is null ? before?.Causes?[i] : site;
            }

            return causes;
        }
    }
}
