using System.Collections.Immutable;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

internal sealed partial class Evaluator
{
    private Value? Invoke(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        Value? receiver = call.Instance is null ? null : Evaluate(call.Instance);
        Value?[] arguments = EvaluateArguments(call.Arguments);
        Value? result;
        if (_types.MemberOf(method) is { } member)
        {
            Release(receiver as Reply);
            result = member.IsStep && !method.IsStatic ? Step(call, member, receiver, arguments) : Build(call, member, arguments);
        }
        else if (call is { IsImplicit: true, Instance: IFlowCaptureReferenceOperation enumerator } && receiver is Sized { Length: > 0 })
        {
            // The first MoveNext of a foreach over something that is not empty.
            _world = _world.WithValue(routine.Conditions.Temporary(enumerator.Id), null);
            result = method.Name == "MoveNext" ? Number.Of(true) : null;
        }
        else
        {
            result = Sizes.OfCall(call, receiver, arguments) ?? Call(call, method, receiver, call.Arguments, arguments, call.IsVirtual);
        }

        AssignOutputs(call.Arguments);
        return result;
    }

    private Value? Create(IObjectCreationOperation creation)
    {
        Value?[] arguments = EvaluateArguments(creation.Arguments);
        if (creation.Constructor is not { } constructor)
        {
            return null;
        }

        if (_types.MemberOf(constructor) is { } member)
        {
            return Build(creation, member, arguments);
        }

        Driver? driver = _types.DriverOf(creation.Type);
        bool isUsersOwn = driver is not null && RunsSteps(constructor, driver);
        bool isFollowed = driver is null && index.IsFollowed(constructor, isVirtual: false);
        CallUnfollowed(isFollowed ? ReachOf(constructor) : Reach.Harmless, null, arguments);
        AssignOutputs(creation.Arguments);
        if (InitializerDepth > 0 || !_types.Holds(creation.Type))
        {
            return null;
        }

        Reference created = Fetched(creation);
        if (driver is not null && !isUsersOwn)
        {
            _world = _world.WithChip(created.Target, Chip.Unknown(driver).MovedTo(driver.States.Initial, creation));
        }

        return created;
    }

    /// <summary>
    /// Whether a driver's constructor may be the user's own, which can leave it in any state. A generated one is given a bus first.
    /// </summary>
    private bool RunsSteps(IMethodSymbol constructor, Driver driver) =>
        !SymbolEqualityComparer.Default.Equals(constructor.ContainingType.OriginalDefinition, driver.Type)
        || constructor.Parameters is not [var bus, ..]
        || !_types.IsInRuntime(bus.Type)
        || constructor.Parameters.Skip(1).Any(parameter => !_types.IsInRuntime(parameter.Type));

    /// <summary>The arguments' values, in the order of the parameters.</summary>
    private Value?[] EvaluateArguments(ImmutableArray<IArgumentOperation> arguments)
    {
        Value?[] values = arguments.IsEmpty ? [] : new Value?[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            Value? value = argument.Parameter?.RefKind == RefKind.Out ? null : Evaluate(argument.Value);
            if (argument.Parameter?.Ordinal is { } ordinal && ordinal < values.Length)
            {
                values[ordinal] = value;
            }
        }

        return values;
    }

    private void AssignOutputs(ImmutableArray<IArgumentOperation> arguments)
    {
        foreach (IArgumentOperation argument in arguments)
        {
            if (argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out)
            {
                Store(argument.Value, _types.Holds(argument.Value.Type) ? null : Value.Tangled, argument);
            }
        }
    }

    private Reach ReachOf(IMethodSymbol method) =>
        InitializerDepth > 0 ? Reach.Unseen : index.ReachOf(index.RoutineOf(method, routine.Body, cancellation), cancellation);

    private bool IsSeenToBeHarmless(IMethodSymbol method, bool isVirtual) =>
        index.IsFollowed(method, isVirtual) && ReachOf(method) is { UsesDriver: false, CallsUnseen: false };

    private Value? Call(IOperation site, IMethodSymbol method, Value? receiver, ImmutableArray<IArgumentOperation> passed,
        Value?[] arguments, bool isVirtual)
    {
        Reach reach = index.IsFollowed(method, isVirtual) ? ReachOf(method) : index.MayUseDrivers(method) ? Reach.Unseen : Reach.Harmless;
        Value? result = null;
        if (!reach.UsesDriver || index.IsIterator(method) || !TryFollow(site, method, receiver, arguments, out result))
        {
            bool isSeen = IsSeenToBeHarmless(method, isVirtual);
            if (!isSeen && method.MethodKind == MethodKind.LocalFunction)
            {
                ReleaseCaptured();
            }

            // Code that is seen to name no driver does nothing with one that it is given as such.
            Value?[] given = isSeen
                ? [.. arguments.Where((_, i) => _types.DriverOf(method.OriginalDefinition.Parameters[i].Type) is null)]
                : arguments;
            CallUnfollowed(reach, isSeen && receiver is Reference ? null : receiver, given);
            _failures?.Calls.Add(_world);
            Observe(site, null);
            DoubtPastGuards(method, passed, arguments);
        }

        _hasEnded |= index.NeverReturns(method);
        return result;
    }

    /// <summary>Doubts the paths past a method that is given a condition, since it may throw when that fails.</summary>
    private void DoubtPastGuards(IMethodSymbol method, ImmutableArray<IArgumentOperation> passed, Value?[] arguments)
    {
        foreach (IArgumentOperation argument in passed)
        {
            if (_hasSeveralStates && method.ReturnsVoid && argument.Parameter is { Type.SpecialType: SpecialType.System_Boolean } parameter
                && arguments[parameter.Ordinal] is not Number { Witness: not null }
                && !argument.Value.ConstantValue.HasValue)
            {
                _world = _world.WithDoubt();
            }
        }
    }

    private void CallUnfollowed(Reach reach, Value? receiver, Value?[] arguments)
    {
        foreach (Value? argument in arguments)
        {
            Release(argument);
        }

        if (receiver is Reference reference)
        {
            Disturb(reference);
        }
        else
        {
            Release(receiver);
        }

        _world = reach.UsesDriver || reach.CallsUnseen ? _world.ForgetShared() : _world.ForgetEscaped();
    }

    private Value? MakeDelegate(IDelegateCreationOperation creation)
    {
        IMethodSymbol? target = (creation.Target as IFlowAnonymousFunctionOperation)?.Symbol;
        bool isVirtual = false;
        Value? instance = null;
        if (creation.Target is IMethodReferenceOperation reference)
        {
            (target, isVirtual) = (reference.Method, reference.IsVirtual);
            instance = reference.Instance is null ? null : Evaluate(reference.Instance);
        }

        if (target is null || (_types.MemberOf(target) is null && IsSeenToBeHarmless(target, isVirtual)))
        {
            return null;
        }

        Release(instance);
        if (target.MethodKind is MethodKind.AnonymousFunction or MethodKind.LocalFunction)
        {
            ReleaseCaptured();
        }

        _world = _world.Expose(index.Statics, Exposure.Escaped).Forget(index.Statics);
        return null;
    }

    /// <summary>Releases whatever this body's lambdas and local functions can reach.</summary>
    private void ReleaseCaptured()
    {
        _world = _world.Expose(ThisObject, Exposure.Escaped).Forget(ThisObject);
        foreach ((Place place, Value value) in _world.Values.Entries)
        {
            Release(!place.IsLocal ? value : null);
        }

        foreach (Variable variable in routine.Body.Captured)
        {
            _world = _world.Expose(variable.Place, Exposure.Escaped).Forget(variable.Place);
            Release(Read(variable.Place));
        }
    }

    private Value? Await(IAwaitOperation wait)
    {
        Release(Evaluate(wait.Operation) is var awaited && IsFinishedHelper(wait.Operation) ? null : awaited);
        if (!_hasEnded && isCalled)
        {
            Suspensions.Add(_world);
        }

        _world = _world.ForgetEscaped();
        _failures?.Calls.Add(_world);
        return IsFinishedHelper(wait.Operation) ? awaited : null;
    }

    /// <summary>Whether an expression is a call of an async method, whose value is then that of its task's result.</summary>
    private static bool IsFinishedHelper(IOperation operation) => operation is IInvocationOperation { TargetMethod.IsAsync: true };
}
