using System.Collections.Immutable;

namespace NandGen.Analyzers.Usage;

/// <summary>Walks expressions in the order in which they run, and goes into the helpers that they call.</summary>
internal sealed class Expressions(Walker walker, Walk walk, Variables variables, Duties duties, Effects effects)
{
    public Tracked? Evaluate(Expr outer, IOperation code)
    {
        switch (code.Kind)
        {
            case OperationKind.ExpressionStatement or OperationKind.Binary or OperationKind.Increment:
                walker.VisitChildren(outer, code);
                return null;
            case OperationKind.LocalReference or OperationKind.ParameterReference or OperationKind.FieldReference:
                return Variables.MayHoldObject(code) ? variables.Read(outer.At(code)) : null;
            case OperationKind.Invocation or OperationKind.ObjectCreation when code.Inner() is null:
                return Call(outer.At(code));
            case OperationKind.PropertyReference when code.Inner() is null:
                Tracked? holder = walker.Visit(outer, code.Receiver());
                return Variables.MayHoldObject(code) ? effects.Property(outer.At(code), holder) ?? variables.Read(outer.At(code)) : null;
            case OperationKind.VariableDeclarator:
                var declarator = (IVariableDeclaratorOperation)code;
                Tracked? initial = walker.Visit(outer, declarator.Initializer?.Value);
                variables.Declare(declarator.Symbol, initial);
                return initial;
            case OperationKind.SimpleAssignment:
                var assignment = (IAssignmentOperation)code;
                Tracked? owner = walker.Visit(outer, assignment.Target.Receiver());
                return effects.Assign(outer.At(assignment.Target), owner, walker.Visit(outer, assignment.Value));
            case OperationKind.ConditionalAccess or OperationKind.VariableDeclaration:
                return walker.VisitChildren(outer, code);
            case OperationKind.ConditionalAccessInstance:
                return code.Inner() is { } tested ? variables.Read(outer.At(tested)) : null;
            case OperationKind.AnonymousFunction or OperationKind.MethodReference:
                return effects.Capture(outer.At(code), walker.Visit(outer, code.Receiver()));
            default:
                return code.Inner() is { } inner ? PassedOn(outer, code, inner) : Other(outer, code);
        }
    }

    /// <summary>The value of a choice, of which the walk knows no more than its origin.</summary>
    public Tracked? Chosen(Expr choice)
    {
        if (choice.Code is ICoalesceAssignmentOperation lazy)
        {
            variables.Write(choice.At(lazy.Target), null);
        }

        return effects.Unseen(choice);
    }

    private Tracked? PassedOn(Expr outer, IOperation code, IOperation inner)
    {
        Tracked? value = walker.Visit(outer, inner);
        if (code.Waits())
        {
            walk.State = walk.State?.Clear(Mark.Busy);
        }

        return value;
    }

    private Tracked? Other(Expr outer, IOperation code)
    {
        bool keepsItems = code.Kind is OperationKind.ArrayInitializer or OperationKind.Tuple or OperationKind.AnonymousObjectCreation
            || code.IsCollection();
        foreach (IOperation item in code.ChildOperations)
        {
            Tracked? value = walker.Visit(outer, item);
            duties.Escape(keepsItems ? value : null);
        }

        return null;
    }

    private Tracked? Call(Expr call)
    {
        Tracked? receiver = walker.Visit(call, call.Code.Receiver());
        ImmutableArray<IArgumentOperation> given = call.Code.Arguments();
        var arguments = new Tracked?[given.Length];
        for (int index = 0; index < given.Length; index++)
        {
            arguments[index] = walker.Visit(call, given[index].Value);
        }

        if (walk.State is null)
        {
            return null;
        }

        walk.MayThrow();
        Tracked? result = HelperToFollow(call, arguments) is { } helper
            ? Follow(call, helper, arguments)
            : effects.Call(call, receiver, arguments);
        walk.MayThrow();
        walker.Visit(call, (call.Code as IObjectCreationOperation)?.Initializer);
        return result;
    }

    /// <summary>The code of a helper that runs to its end within a call, and can reach the objects of the walk.</summary>
    private Expr? HelperToFollow(Expr call, Tracked?[] arguments)
    {
        Context context = walk.Context;
        if (call.Code is not IInvocationOperation { TargetMethod: var method } || (method.IsAsync && !call.Code.IsWaitedFor()))
        {
            return null;
        }

        bool isNear = call.Code.IsOwnCall() || Array.Exists(arguments, each => each is not null)
            || context.Facts.IsFollowed(method.ReturnType.Awaited());
        return isNear && context.HelperOf(call) is { } helper && context.Source.OutlineOf(helper.Code) is { Jumps: false, Yields: false }
            ? helper
            : null;
    }

    private Tracked? Follow(Expr call, Expr helper, Tracked?[] arguments)
    {
        for (int index = 0; index < arguments.Length; index++)
        {
            variables.Declare(call.Code.Arguments()[index].Parameter!, arguments[index]);
        }

        Jump[] exits = [];
        Array.ForEach(walk.TryHelper(() => exits = walker.Run(helper)).Certain, walk.Report);
        walk.State = Jumps.Joined(exits);
        if (exits.Select(exit => exit.Value).Distinct().ToArray() is [var only])
        {
            return only;
        }

        Array.ForEach(exits, exit => duties.Escape(exit.Value));
        return effects.Unseen(call);
    }
}
