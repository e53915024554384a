using System.Collections.Immutable;
using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Rules;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Stores values in variables and objects.</summary>
internal sealed class Assignments(Scope scope, Cursor cursor, Expressions expressions)
{
    public Value? Capture(IFlowCaptureOperation capture)
    {
        Value? value = expressions.Evaluate(capture.Value);
        cursor.World = cursor.World.WithValue(scope.Routine.Conditions.Temporary(capture.Id), value);
        return null;
    }

    public Value? Assign(ISimpleAssignmentOperation assignment)
    {
        Value? value = expressions.Evaluate(assignment.Value);
        if (scope.Resolve(assignment.Target) is IPropertyReferenceOperation { Property: var property }
            && scope.Types.MemberOf(property) is { } member)
        {
            cursor.Observe(
                assignment, FlowRule.Firmest(new FlowCall(assignment, member, [value], Place.Nameless, Chip.Unknown(member.Driver))));
        }

        Store(assignment.Target, value, assignment.Value);
        return value;
    }

    public Number? Assign(ICompoundAssignmentOperation assignment)
    {
        ITypeSymbol? type = assignment.OperatorMethod is null ? assignment.Type : null;
        Number? value = expressions.Operators.Combine(
            assignment.OperatorKind, expressions.Evaluate(assignment.Target), expressions.Evaluate(assignment.Value), type);
        Store(assignment.Target, value, assignment);
        return value;
    }

    public Value? Count(IIncrementOrDecrementOperation counter)
    {
        Value? before = expressions.Evaluate(counter.Target);
        BinaryOperatorKind kind = counter.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        Number? after = expressions.Operators.Combine(kind, before, Number.Of(1), counter.Type);
        Store(counter.Target, after, counter);
        return counter.IsPostfix ? before : after;
    }

    public Value? Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        expressions.Escapes.Release(expressions.Evaluate(assignment.Value));
        Store(assignment.Target, null, assignment);
        return null;
    }

    public void AssignOutputs(ImmutableArray<IArgumentOperation> arguments)
    {
        foreach (IArgumentOperation argument in arguments)
        {
            if (argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out)
            {
                Store(argument.Value, scope.Types.Holds(argument.Value.Type) ? null : Value.Tangled, argument);
            }
        }
    }

    public void Declare(ISymbol? symbol, Value? value, IOperation source)
    {
        if (symbol is ILocalSymbol local)
        {
            Bind(local, local.Type, value, source);
        }
    }

    private void Store(IOperation target, Value? value, IOperation source)
    {
        switch (scope.Resolve(target))
        {
            case ILocalReferenceOperation local:
                Bind(local.Local, local.Type, value, source);
                break;
            case IParameterReferenceOperation parameter:
                expressions.Escapes.Release(parameter.Parameter.RefKind == RefKind.None ? null : value);
                Bind(parameter.Parameter, parameter.Type, value, source);
                break;
            case IDeclarationExpressionOperation declaration:
                Store(declaration.Expression, value, source);
                break;
            case ITupleOperation tuple:
                foreach (IOperation element in tuple.Elements)
                {
                    Store(element, null, element);
                }

                break;
            case IDiscardOperation:
                break;
            case IMemberReferenceOperation member:
                StoreInObject(member, member.Instance, value, source);
                expressions.Variables.Invalidate(member.Member.OriginalDefinition);
                break;
            case IArrayElementReferenceOperation element:
                StoreInObject(element, element.ArrayReference, value, source);
                break;
            default:
                expressions.Escapes.Release(value);
                break;
        }
    }

    private void Bind(ISymbol symbol, ITypeSymbol? type, Value? value, IOperation source)
    {
        expressions.Variables.Invalidate(symbol);
        if (scope.Tracked(symbol) is not { } variable)
        {
            cursor.HasEnded |= ReferenceEquals(value, Value.Pending);
            expressions.Escapes.Release(value);
            return;
        }

        if ((value is null || (value as Reference)?.Target == Place.Nameless) && scope.Types.Holds(type))
        {
            value = expressions.Variables.Fetched(source);
        }
        else if (value is null && (cursor.HasSeveralStates || cursor.HasChosen))
        {
            value = Value.Tangled;
        }

        // A delegate that captured the variable sees what is assigned to it later.
        expressions.Escapes.Release(variable.IsCaptured && cursor.World.Exposed[variable.Place] is not null ? value : null);
        cursor.World = cursor.World.WithValue(variable.Place, value);
    }

    private void StoreInObject(IOperation target, IOperation? owner, Value? value, IOperation source)
    {
        Value? instance = owner is null ? null : expressions.Evaluate(owner);
        if (owner is not null && scope.Resolve(owner) is ILocalReferenceOperation { Local: var local } && instance is Address or Reply)
        {
            Bind(local, null, null, source);
        }

        if (instance is Fields fields && owner is IFlowCaptureReferenceOperation made)
        {
            // An initializer, or a "with", is still at work on it.
            Fields more = fields.With((target as IMemberReferenceOperation)?.Member, value);
            cursor.World = cursor.World.WithValue(scope.Routine.Conditions.Temporary(made.Id), more);
        }

        if (target is IPropertyReferenceOperation { Property.SetMethod: { } setter } && scope.Index.IsFollowed(setter, isVirtual: true))
        {
            expressions.Escapes.CallUnfollowed(scope.ReachOf(setter, isVirtual: true), instance, [value]);
            expressions.Escapes.ForgetSharedNames(setter, isVirtual: true);
            value = null;
        }

        Place place = scope.Types.Holds(target.Type) ? expressions.Variables.PlaceOf(target, instance) : Place.Nameless;
        if (value is Reference stored && (place.IsWithin(expressions.Variables.ThisObject) || place.IsWithin(scope.Index.Statics))
            && place != Place.Nameless)
        {
            bool isPrivate = place.Key is ISymbol member && scope.Index.PrivateDrivers.Contains(member);
            cursor.World = cursor.World.Expose(stored.Target, isPrivate ? Exposure.Kept : Exposure.Stored);
        }
        else
        {
            expressions.Escapes.Release(value);
        }

        if (place.Origin == Origin.Murky && instance is Reference parent)
        {
            // It may be any of the object's elements that was replaced.
            cursor.World = cursor.World.Retire(parent.Target, static (other, owner) => other != owner && other.IsWithin(owner));
        }

        if (place != Place.Nameless)
        {
            Value held = value as Reference ?? expressions.Variables.Fetched(source);
            cursor.World = cursor.World.WithValue(place, held);
        }
    }
}
