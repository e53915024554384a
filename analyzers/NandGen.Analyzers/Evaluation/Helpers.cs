using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Carries a world through a call of the project's own code.</summary>
/// <remarks>
/// A helper is analysed once for each world that it is entered in. What it does wrong only in that world is its caller's fault.
/// </remarks>
internal sealed class Helpers(Scope scope, Cursor cursor, Variables variables, Escapes escapes, ISummaries summaries)
{
    private (IOperation? Site, World? World, Value? Receiver, Value?[] Arguments, Summary Summary) _latest;

    public bool TryFollow(IOperation site, IMethodSymbol method, Value? receiver, Value?[] arguments, out Value? result)
    {
        result = null;
        Routine helper = scope.Index.RoutineOf(method, scope.Routine.Body, scope.Cancellation)!;
        if (helper.IsIterator || summaries.Alone(helper, scope.Cancellation) is not { Failure: null } alone
            || Called(site, helper, method, receiver, arguments) is not { Failure: null } summary)
        {
            return false;
        }

        // What the helper guessed, the caller may have known.
        bool isSuspect = summary.Guesses.Count > 0 && (cursor.HasSeveralStates || summary.Guesses.Any(MayBeKnownHere));
        cursor.World = isSuspect ? cursor.World.WithDoubt() : cursor.World;
        cursor.HasCalledHelper = true;
        cursor.Guesses.UnionWith(summary.Guesses);
        cursor.Observe(site, summary.Findings.Count == 0 ? null : CallersFault(summary, alone));
        cursor.Failures?.NoteOther(cursor.World with { Chips = default });

        List<World> exits = summary.ExitsForCallers ??= ForCallers(summary.Exits, helper, method);
        int ways = exits.Count + (method.IsAsync && IsLeftRunning(site) ? summary.Suspensions.Count : 0);
        if (ways == 0)
        {
            cursor.HasEnded = true;
            return true;
        }

        int way = cursor.Choose(ways);
        World exit = way < exits.Count ? exits[way] : WithoutNames(summary.Suspensions[way - exits.Count], helper, method);
        exit = helper.HasMadeObjects ? Adopt(site, helper, exit) : exit;
        Return(site, exit, ways > 1 && !isSuspect ? cursor.Diverge(cursor.World) : cursor.World);
        cursor.Failures?.NoteHelper(cursor.World, site);
        result = way < exits.Count ? exit.Values[Place.Result] : Value.Pending;
        if (method.IsAsync && site.Parent is not IAwaitOperation && !ReferenceEquals(result, Value.Pending))
        {
            escapes.Release(result);
            result = null;
        }

        return true;
    }

    /// <summary>Whether the caller goes on without waiting for a call's task.</summary>
    private static bool IsLeftRunning(IOperation call) =>
        call.Parent is IExpressionStatementOperation
            or ISimpleAssignmentOperation { Target: ILocalReferenceOperation or IDiscardOperation };

    /// <summary>Many ways out of a helper differ only in what its own variables name, and are one way to its callers.</summary>
    private static List<World> ForCallers(List<World> exits, Routine helper, IMethodSymbol method) =>
        WorldSet.Merge(exits.ConvertAll(exit => WithoutNames(exit, helper, method)));

    private static World WithoutNames(World exit, Routine helper, IMethodSymbol method)
    {
        exit = exit
            .Retire(helper.Body, static (place, body) => place.Inputs.Length > 0 && Array.Exists(place.Inputs, body.Variables.ContainsKey))
            .ForgetPages(method.OriginalDefinition, IsDeclaredIn);
        return exit.HasGoneRound && !exit.Knows(static fact => fact.IsOfProgram) ? exit with { HasGoneRound = false } : exit;
    }

    private static bool IsDeclaredIn(ISymbol variable, IMethodSymbol method) =>
        SymbolEqualityComparer.Default.Equals(variable.ContainingSymbol, method.PartialImplementationPart ?? method);

    private static Chip Blameless(Chip chip) => chip with { Causes = null, History = chip.History.Blaming(static _ => null) };

    /// <summary>A statement is run again for each way out of its helper, so most calls are the same as the one before.</summary>
    private Summary Called(IOperation site, Routine helper, IMethodSymbol method, Value? receiver, Value?[] arguments)
    {
        if (_latest.Site != site || !ReferenceEquals(_latest.World, cursor.World) || !Equals(_latest.Receiver, receiver)
            || !_latest.Arguments.SequenceEqual(arguments))
        {
            World entry = Entry(helper, method, receiver, Aliased(site, helper, arguments));
            _latest = (site, cursor.World, receiver, arguments, summaries.Called(helper, entry, scope.Cancellation));
        }

        return _latest.Summary;
    }

    /// <summary>Whether a helper's condition reads something that this routine assigns or tests.</summary>
    private bool MayBeKnownHere(Test guess)
    {
        if (guess.Loop is not null || guess.IsCancellation || (guess.Members.Length == 0 && !guess.IsOpaque))
        {
            return false;
        }

        HashSet<ISymbol> written = scope.Index.Calls.MembersWrittenBy(scope.Routine, scope.Cancellation);
        return (guess.IsOpaque && written.Count > 0) || guess.Members.Any(written.Contains) || scope.Routine.Conditions.Tests.Any(own =>
            !own.IsInert && !own.IsCancellation && own.Loop is null && (guess.IsOpaque
                ? own.IsOpaque || own.Members.Length > 0
                : own.IsOpaque || own.Members.Intersect(guess.Members, SymbolEqualityComparer.Default).Any()));
    }

    /// <summary>The arguments of a helper that writes pages, with the caller's names for the numbers that are not known.</summary>
    private Value?[] Aliased(IOperation site, Routine helper, Value?[] arguments)
    {
        if (site is not IInvocationOperation call || !scope.Index.Calls.ReachOf(helper, scope.Cancellation).WritesPages)
        {
            return arguments;
        }

        var aliased = (Value?[])arguments.Clone();
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter is { RefKind: RefKind.None, Ordinal: var position, Type: var type }
                && (type.SpecialType == SpecialType.System_Int32 || PageTerms.IsAddress(type))
                && arguments[position] is not (Number { Exact: not null } or Address { Block: not null, Page: not null })
                && variables.Terms.Either(argument.Value) is { Block: not null, IsShared: false } terms
                && !terms.Mentions(variable => scope.Routine.Body.IsWrittenIn(variable, call.Syntax)))
            {
                aliased[position] = new Alias(terms, arguments[position]);
            }
        }

        return aliased;
    }

    /// <summary>The caller's world as the helper sees it, with nothing in it that would set apart calls which are alike.</summary>
    private World Entry(Routine helper, IMethodSymbol method, Value? receiver, Value?[] arguments)
    {
        bool isNested = helper.NestedSymbol is not null;
        World entry = new World
        {
            Chips = new(Array.ConvertAll(cursor.World.Chips.Entries, each => (each.Place, Blameless(each.Value)))),
            Values = cursor.World.Values,
            Exposed = cursor.World.Exposed,
            IsCancelled = cursor.World.IsCancelled,
        }.WithoutValues(isNested ? this : null, static (place, _, sharer) => place.IsLocal && sharer?.IsShared(place) != true);

        if (!isNested && !method.IsStatic)
        {
            entry = entry.WithValue(scope.Index.This, receiver as Reference ?? new Reference(Place.Nameless));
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

            entry = entry.WithValue(variable.Place, argument ?? (scope.Types.Holds(parameter.Type) ? new Reference(Place.Nameless) : null));
        }

        return entry;
    }

    /// <summary>Whether a local function sees one of its caller's variables.</summary>
    private bool IsShared(Place place) => place == scope.Index.This || scope.Routine.Body.Captured.Exists(each => each.Place == place);

    private Breach? CallersFault(Summary summary, Summary alone)
    {
        // A screen may find a fault in the helper by itself that the full analysis finds only for this caller.
        List<Finding> ofHelper = scope.Index.IsScreen ? [] : alone.Findings;
        Finding? finding = summary.Findings
            .Where(each =>
                !ofHelper.Exists(own => own.Site == each.Site && (own.Breach.Rule.IsEnforced || !each.Breach.Rule.IsEnforced)))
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
            Cause = breach.Cause ?? (breach.Blame is (var chip, var cause) ? cursor.World.Chips[chip]?.Causes?[cause] : null),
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

        Place root = variables.Fetched(site).Target;
        exit = exit.Retire(root, static (place, root) => place.IsWithin(root));
        return exit with
        {
            Chips = new([.. exit.Chips.Entries.Select(each => (Rename(each.Place), each.Value))]),
            Exposed = new([.. exit.Exposed.Entries.Select(each => (Rename(each.Place), each.Value)).Distinct()]),
            Values = new([.. exit.Values.Entries.Select(each => (Rename(each.Place), Retarget(each.Value)))]),
        };

        Value Retarget(Value value) => value is Reference held ? held with { Target = Rename(held.Target) } : value;

        Place Rename(Place place) => place.Root.Maker == helper ? place.MovedBelow(root) : place;
    }

    /// <summary>Goes on in the world that the helper left, with the caller's variables, and the call blamed for what changed.</summary>
    private void Return(IOperation site, World exit, World caller)
    {
        World world = caller.WithoutValues(0, static (place, _, _) => !place.IsLocal) with
        {
            Chips = new(Array.ConvertAll(
                exit.Chips.Entries, each => (each.Place, Blame(each.Value, caller.Chips[each.Place])))),
            Exposed = exit.Exposed,
            IsDoubtful = caller.IsDoubtful || exit.IsDoubtful,
            IsCancelled = exit.IsCancelled,
            HasFailed = caller.HasFailed || exit.HasFailed,
            HasGoneRound = caller.HasGoneRound || exit.HasGoneRound,
            HasSkippedLoop = caller.HasSkippedLoop || exit.HasSkippedLoop,
        };
        foreach ((Place place, Value value) in exit.Values.Entries)
        {
            world = place.IsLocal ? world : world.WithValue(place, value);
        }

        cursor.World = world;

        Chip Blame(Chip after, Chip? before)
        {
            IOperation?[] causes = after.CopyCauses();
            for (int i = 0; i < causes.Length; i++)
            {
                causes[i] = causes[i] is null ? before?.Causes?[i] : site;
            }

            History history = after.History.Blaming(fact => fact.Cause is null ? before?.History.Find(fact)?.Cause : site);
            return after with { Causes = causes, History = history };
        }
    }
}
