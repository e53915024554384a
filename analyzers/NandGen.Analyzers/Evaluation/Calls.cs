using System.Collections.Immutable;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Runs calls, constructors and awaits, and hands each to the part that knows its kind.</summary>
internal sealed class Calls(Scope scope, Cursor cursor, Expressions expressions, Steps steps, Helpers helpers)
{
    /// <summary>Runs a call of something other than a driver.</summary>
    public Value? Call(
        IOperation site, IMethodSymbol method, Value? receiver, ImmutableArray<IArgumentOperation> passed, Value?[] arguments,
        bool isVirtual)
    {
        Reach reach = isVirtual && MayDispatchToUnseen(site, method) ? Reach.Unseen : scope.ReachOf(method, isVirtual);
        Value? result = null;
        if (!reach.UsesDriver || !helpers.TryFollow(site, method, receiver, arguments, out result))
        {
            PassOver(method, isVirtual, reach, receiver, arguments);
            cursor.Failures?.NoteCall(method, cursor.World);
            cursor.Observe(site, null);
            DoubtPastGuards(method, passed, arguments);
        }

        if (scope.Types.IsOwnDevice(method.ContainingType))
        {
            cursor.World = cursor.World.ForgetFacts(static _ => true);
        }

        cursor.HasEnded |= scope.Index.NeverReturns(method);
        return result;
    }

    public Value? Invoke(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        Value? receiver = call.Instance is null ? null : expressions.Evaluate(call.Instance);
        Value?[] arguments = EvaluateArguments(call.Arguments);
        Value? result;
        Member? member = scope.Types.MemberOf(method);
        if (member?.Link is not null)
        {
            result = Follow(call, member, receiver, call.Arguments, arguments);
        }
        else if (member is not null)
        {
            expressions.Escapes.Release(receiver as Reply);
            result = member.IsStep && !method.IsStatic
                ? steps.Step(call, member, receiver as Reference, arguments)
                : steps.Build(call, member, arguments);
        }
        else if (call is { IsImplicit: true, Instance: IFlowCaptureReferenceOperation enumerator } && receiver is Sized { Length: > 0 })
        {
            // The first MoveNext of a foreach over something that is not empty.
            cursor.World = cursor.World.WithValue(scope.Routine.Conditions.Temporary(enumerator.Id), null);
            result = method.Name == "MoveNext" ? Number.Of(true) : null;
        }
        else
        {
            result = Sizes.OfCall(call, receiver, arguments) ?? Call(call, method, receiver, call.Arguments, arguments, call.IsVirtual);
        }

        expressions.Assignments.AssignOutputs(call.Arguments);
        return result;
    }

    public Value? Create(IObjectCreationOperation creation)
    {
        Value?[] arguments = EvaluateArguments(creation.Arguments);
        if (creation.Constructor is not { } constructor)
        {
            return null;
        }

        if (scope.Types.MemberOf(constructor) is { } member)
        {
            return member.Link is null
                ? steps.Build(creation, member, arguments)
                : Follow(creation, member, null, creation.Arguments, arguments);
        }

        bool isDriver = scope.Types.DriverOf(creation.Type) is { IsAnyPart: false };
        bool isFollowed = !isDriver && scope.Index.IsFollowed(constructor, isVirtual: false);
        expressions.Escapes.CallUnfollowed(isFollowed ? scope.ReachOf(constructor, isVirtual: false) : Reach.Harmless, null, arguments);
        expressions.Assignments.AssignOutputs(creation.Arguments);
        if (!scope.Types.Holds(creation.Type))
        {
            return Records.Made(creation, arguments, scope.Types, expressions.Evaluate);
        }

        if (scope.InitializerDepth > 0)
        {
            return null;
        }

        Reference created = expressions.Variables.Fetched(creation);
        if (scope.Types.MadeAsNewBy(constructor) is { } part)
        {
            cursor.World = cursor.World.WithChip(created.Target, Chip.New(part, creation));
        }

        return created;
    }

    public Value? Await(IAwaitOperation wait)
    {
        expressions.Escapes.Release(
            expressions.Evaluate(wait.Operation) is var awaited && IsFinishedHelper(wait.Operation) ? null : awaited);
        if (!cursor.HasEnded && scope.IsCalled)
        {
            cursor.Suspensions.Add(cursor.World);
        }

        cursor.World = cursor.World.ForgetEscaped();
        cursor.Failures?.NoteOther(cursor.World);
        return IsFinishedHelper(wait.Operation) ? awaited : null;
    }

    public Value? MakeDelegate(IDelegateCreationOperation creation)
    {
        IMethodSymbol? target = (creation.Target as IFlowAnonymousFunctionOperation)?.Symbol;
        bool isVirtual = false;
        Value? instance = null;
        if (creation.Target is IMethodReferenceOperation reference)
        {
            (target, isVirtual) = (reference.Method, reference.IsVirtual);
            instance = reference.Instance is null ? null : expressions.Evaluate(reference.Instance);
        }

        if (target is null || (scope.Types.MemberOf(target) is null && scope.IsSeenToBeHarmless(target, isVirtual)))
        {
            return null;
        }

        expressions.Escapes.Release(instance);
        if (target.MethodKind is MethodKind.AnonymousFunction or MethodKind.LocalFunction)
        {
            expressions.Escapes.ReleaseCaptured();
        }

        if (scope.Types.MemberOf(target) is null && scope.ReachOf(target, isVirtual).Risk >= Risk.SharedDrivers)
        {
            cursor.World = cursor.World.Expose(Place.Callbacks, Exposure.Escaped);
        }

        cursor.World = cursor.World.Expose(scope.Index.Statics, Exposure.Escaped).Forget(scope.Index.Statics);
        return null;
    }

    /// <summary>The arguments' values, in the order of the parameters.</summary>
    public Value?[] EvaluateArguments(ImmutableArray<IArgumentOperation> arguments)
    {
        Value?[] values = arguments.IsEmpty ? [] : new Value?[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            Value? value = argument.Parameter?.RefKind == RefKind.Out ? null : expressions.Evaluate(argument.Value);
            if (argument.Parameter?.Ordinal is { } ordinal && ordinal < values.Length)
            {
                values[ordinal] = value;
            }
        }

        return values;
    }

    /// <summary>Whether an expression is a call of an async method, whose value is then that of its task's result.</summary>
    private static bool IsFinishedHelper(IOperation operation) => operation is IInvocationOperation { TargetMethod.IsAsync: true };

    /// <summary>Runs a member whose attributes say how it leads to a chip.</summary>
    private Reference? Follow(
        IOperation site, Member member, Value? receiver, ImmutableArray<IArgumentOperation> passed, Value?[] arguments)
    {
        Link link = member.Link!;
        if (scope.InitializerDepth > 0)
        {
            return null;
        }

        if (link.NewDriver is not null)
        {
            Reference made = expressions.Variables.Fetched(site, Origin.Created);
            cursor.World = cursor.World.WithChip(made.Target, Chip.MadeBy(member));
            return made;
        }

        var chip = (link.ChipParameter < 0 ? receiver : arguments[link.ChipParameter]) as Reference;
        Reference? view = link.IsView ? Views.Of(link, chip, passed, arguments) : null;
        if (member.Operation is not null && site is IInvocationOperation call)
        {
            steps.Step(call, member, view ?? chip, arguments);

            // A library may call back, as for progress.
            cursor.World = member.Operation.Steps.Length == 0 ? cursor.World.ForgetEscaped() : cursor.World;
        }

        return view;
    }

    /// <summary>
    /// Whether a call through an interface of the base library, as a <c>using</c> makes, runs code of ours that is not seen to be harmless.
    /// </summary>
    private bool MayDispatchToUnseen(IOperation site, IMethodSymbol method) =>
        method.ContainingType is { TypeKind: TypeKind.Interface } && !scope.Types.KnowsDrivers(method)
        && site is IInvocationOperation { Instance: { } instance }
        && scope.Resolve(instance.WithoutConversions()).WithoutConversions().Type?.FindImplementationForInterfaceMember(method)
            is IMethodSymbol own
        && scope.Types.KnowsDrivers(own) && !scope.IsSeenToBeHarmless(own, isVirtual: true);

    /// <summary>Forgets what a call that is not followed may have changed.</summary>
    private void PassOver(IMethodSymbol method, bool isVirtual, Reach reach, Value? receiver, Value?[] arguments)
    {
        bool isSeen = scope.Types.IsOwn(method) && scope.IsSeenToBeHarmless(method, isVirtual);
        if (scope.Types.IsOwn(method) || method.MethodKind == MethodKind.DelegateInvoke)
        {
            expressions.Escapes.ForgetSharedNames(method, isVirtual);
        }

        if (!isSeen && method.MethodKind == MethodKind.LocalFunction)
        {
            expressions.Escapes.ReleaseCaptured();
        }

        Value?[] given = Array.Exists(arguments, static each => each is Reference) ? WithinReach(method, isSeen, arguments) : arguments;

        // What the unseen calls of the class's own helper can do is all in its reach.
        bool isInReach = IsThisHolder(receiver) && reach is { UsesDriver: false, Risk: < Risk.AnyDriver }
            && scope.Index.IsFollowed(method, isVirtual);
        World before = cursor.World;
        expressions.Escapes.CallUnfollowed(reach, (isSeen && receiver is Reference) || isInReach ? null : receiver, given);
        if (reach is { Risk: Risk.SharedDrivers, UsesDriver: false } && receiver is not Reference && Bystanders.Include(method))
        {
            cursor.World = cursor.World.KeepingHistoriesOf(before);
        }
    }

    /// <summary>Code that is seen to name no driver does nothing with one that it is given as such. An event's sender is a name.</summary>
    private Value?[] WithinReach(IMethodSymbol method, bool isSeen, Value?[] arguments)
    {
        if (isSeen)
        {
            return [.. arguments.Where((_, i) => scope.Types.DriverOf(method.OriginalDefinition.Parameters[i].Type) is null)];
        }

        return method.MethodKind == MethodKind.DelegateInvoke ? Array.FindAll(arguments, argument => !IsThisHolder(argument)) : arguments;
    }

    /// <summary>Whether a value is the object whose method the analysis began in, and that is not itself a driver.</summary>
    private bool IsThisHolder(Value? value) =>
        value is Reference { Target: var target } && target == scope.Index.This && cursor.World.Chips[target] is null;

    /// <summary>Doubts the paths past a method that may throw on them: for a condition that it is given, or a cancelled token.</summary>
    private void DoubtPastGuards(IMethodSymbol method, ImmutableArray<IArgumentOperation> passed, Value?[] arguments)
    {
        if (cursor.World.IsCancelled && (scope.Types.KnowsDrivers(method) || method.ObservesCancellation()))
        {
            cursor.World = cursor.World.WithDoubt();
        }

        foreach (IArgumentOperation argument in passed)
        {
            if (cursor.HasSeveralStates && method.ReturnsVoid
                && argument.Parameter is { Type.SpecialType: SpecialType.System_Boolean } parameter
                && arguments[parameter.Ordinal] is not Number { Witness: not null }
                && !argument.Value.ConstantValue.HasValue)
            {
                cursor.World = cursor.World.WithDoubt();
            }
        }
    }
}
