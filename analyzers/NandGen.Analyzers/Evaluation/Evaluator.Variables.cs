using Microsoft.CodeAnalysis.FlowAnalysis;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

// Locals and parameters hold any kind of value. Fields, properties and elements are followed only where they lead to a driver.
internal sealed partial class Evaluator
{
    private Value This => _world.Values[index.This] ?? new Reference(index.This);

    private Place ThisObject => ((Reference)This).Target;

    private Value? Read(Place place)
    {
        Value? value = _world.Values[place];
        if (!ReferenceEquals(value, Value.Pending))
        {
            return ReferenceEquals(value, Value.Tangled) ? null : value;
        }

        // Whoever uses the task is taken to wait for it, and the world in which the helper finished stands for that.
        _hasEnded = true;
        return null;
    }

    private Value ReadObject(Place place) => Read(place) ?? new Reference(place);

    private Variable? Tracked(ISymbol symbol) =>
        routine.Body.Variables.TryGetValue(symbol, out Variable? variable) && !variable.IsUntracked ? variable : null;

    private Value? ReadVariable(ISymbol symbol, ITypeSymbol? type)
    {
        if (Tracked(symbol) is not { } variable)
        {
            return _types.Holds(type) ? new Reference(Place.Nameless) : null;
        }

        return Read(variable.Place) ?? (!_types.Holds(type) ? null
            : variable.IsFieldLike ? ReadObject(ThisObject.Child(symbol, Origin.Named))
            : new Reference(variable.Place));
    }

    private Value? ReadMember(IMemberReferenceOperation reference)
    {
        Value? instance = reference.Instance is null ? null : Evaluate(reference.Instance);
        switch (instance)
        {
            case Reply reply:
                return ReadReply(reference, reply);
            case Address address:
                return Addresses.Part(address, reference);
            case Sized sized when reference is IPropertyReferenceOperation { Arguments.IsEmpty: true }:
                return Sizes.OfProperty(sized, reference.Member.Name);
        }

        if (reference is IPropertyReferenceOperation { Property: var property, Arguments: var arguments })
        {
            if (_types.MemberOf(property) is { } member)
            {
                BlurAll(member);
                return null;
            }

            if (property.GetMethod is { } getter && index.IsFollowed(getter, isVirtual: true) && ReachOf(getter).UsesDriver)
            {
                return Call(reference, getter, instance, arguments, EvaluateArguments(arguments), isVirtual: true);
            }

            Array.ForEach(EvaluateArguments(arguments), Release);
        }

        return _types.Holds(reference.Type) ? ReadObject(PlaceOf(reference, instance)) : ReadOnlyValue(reference.Member, reference.Type);
    }

    private Value? ReadElement(IArrayElementReferenceOperation element)
    {
        Value? array = Evaluate(element.ArrayReference);
        foreach (IOperation position in element.Indices)
        {
            Evaluate(position);
        }

        return _types.Holds(element.Type) && element.Indices is not [IRangeOperation]
            ? ReadObject(PlaceOf(element, array))
            : Sizes.OfIndexer(element, array);
    }

    /// <summary>The place of a member or element of an object.</summary>
    private Place PlaceOf(IOperation reference, Value? instance)
    {
        Place parent = reference is IMemberReferenceOperation { Instance: null }
            ? index.Statics
            : (instance as Reference)?.Target ?? Place.Nameless;
        IOperation? position = reference switch
        {
            IArrayElementReferenceOperation { Indices: [var only] } => only,
            IPropertyReferenceOperation { Arguments: [var only] } => only.Value,
            _ => null,
        };
        ISymbol? variable = (position as ILocalReferenceOperation)?.Local
            ?? (ISymbol?)(position as IParameterReferenceOperation)?.Parameter;
        return reference switch
        {
            IFieldReferenceOperation field => parent.Child(field.Field.OriginalDefinition, Origin.Named),
            IPropertyReferenceOperation { Arguments.IsEmpty: true, Property: var property } =>
                parent.Child(property.OriginalDefinition, Inputs.IsAutomatic(property) ? Origin.Named : Origin.Murky),
            _ when position?.ConstantValue.Value is { } constant => parent.Child(constant, Origin.Named),
            _ when variable is not null && Tracked(variable) is not null => parent.Child(variable, Origin.Murky, variable),
            _ => Place.Nameless,
        };
    }

    private Value? Capture(IFlowCaptureOperation capture)
    {
        Value? value = Evaluate(capture.Value);
        _world = _world.WithValue(routine.Conditions.Temporary(capture.Id), value);
        return null;
    }

    private Value? Assign(ISimpleAssignmentOperation assignment)
    {
        Value? value = Evaluate(assignment.Value);
        if (Resolve(assignment.Target) is IPropertyReferenceOperation { Property: var property } && _types.MemberOf(property) is { } member)
        {
            Observe(assignment, ValueRules.Check(member, [value], null));
        }

        Store(assignment.Target, value, assignment.Value);
        return value;
    }

    private Number? Assign(ICompoundAssignmentOperation assignment)
    {
        ITypeSymbol? type = assignment.OperatorMethod is null ? assignment.Type : null;
        Number? value = Combine(assignment.OperatorKind, Evaluate(assignment.Target), Evaluate(assignment.Value), type);
        Store(assignment.Target, value, assignment);
        return value;
    }

    private Value? Count(IIncrementOrDecrementOperation counter)
    {
        Value? before = Evaluate(counter.Target);
        BinaryOperatorKind kind = counter.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        Number? after = Combine(kind, before, Number.Of(1), counter.Type);
        Store(counter.Target, after, counter);
        return counter.IsPostfix ? before : after;
    }

    private Value? Deconstruct(IDeconstructionAssignmentOperation assignment)
    {
        Release(Evaluate(assignment.Value));
        Store(assignment.Target, null, assignment);
        return null;
    }

    private IOperation Resolve(IOperation target) => target is IFlowCaptureReferenceOperation ? routine.Conditions.Resolve(target) : target;

    private void Store(IOperation target, Value? value, IOperation source)
    {
        switch (Resolve(target))
        {
            case ILocalReferenceOperation local:
                Bind(local.Local, local.Type, value, source);
                break;
            case IParameterReferenceOperation parameter:
                Release(parameter.Parameter.RefKind == RefKind.None ? null : value);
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
                Invalidate(member.Member.OriginalDefinition);
                break;
            case IArrayElementReferenceOperation element:
                StoreInObject(element, element.ArrayReference, value, source);
                break;
            default:
                Release(value);
                break;
        }
    }

    private void Declare(ISymbol? symbol, Value? value, IOperation source)
    {
        if (symbol is ILocalSymbol local)
        {
            Bind(local, local.Type, value, source);
        }
    }

    private void Bind(ISymbol symbol, ITypeSymbol? type, Value? value, IOperation source)
    {
        Invalidate(symbol);
        if (Tracked(symbol) is not { } variable)
        {
            _hasEnded |= ReferenceEquals(value, Value.Pending);
            Release(value);
            return;
        }

        if ((value is null || (value as Reference)?.Target == Place.Nameless) && _types.Holds(type))
        {
            value = Fetched(source);
        }
        else if (value is null && (_hasSeveralStates || _nextChoice > 0))
        {
            value = Value.Tangled;
        }

        // A delegate that captured the variable sees what is assigned to it later.
        Release(variable.IsCaptured && _world.Exposed[variable.Place] is not null ? value : null);
        _world = _world.WithValue(variable.Place, value);
    }

    private void StoreInObject(IOperation target, IOperation? owner, Value? value, IOperation source)
    {
        Value? instance = owner is null ? null : Evaluate(owner);
        if (owner is not null && Resolve(owner) is ILocalReferenceOperation { Local: var local } && instance is Address or Reply)
        {
            Bind(local, null, null, source);
        }

        if (target is IPropertyReferenceOperation { Property.SetMethod: { } setter } && index.IsFollowed(setter, isVirtual: true))
        {
            CallUnfollowed(ReachOf(setter), instance, [value]);
            value = null;
        }

        Place place = _types.Holds(target.Type) ? PlaceOf(target, instance) : Place.Nameless;
        if (value is Reference stored && (place.IsWithin(ThisObject) || place.IsWithin(index.Statics)) && place != Place.Nameless)
        {
            _world = _world.Expose(stored.Target, Exposure.Stored);
        }
        else
        {
            Release(value);
        }

        if (place.Origin == Origin.Murky && instance is Reference parent)
        {
            // It may be any of the object's elements that was replaced.
            _world = _world.Retire(parent.Target, static (other, owner) => other != owner && other.IsWithin(owner));
        }

        if (place != Place.Nameless)
        {
            Value held = value as Reference ?? Fetched(source);
            _world = _world.WithValue(place, held);
        }
    }

    /// <summary>A name for the object that an expression gave this time round.</summary>
    private Reference Fetched(IOperation source)
    {
        Origin origin = source switch
        {
            IObjectCreationOperation => Origin.Created,
            IInvocationOperation => Origin.Returned,
            _ => Origin.Murky,
        };
        Place place = routine.Objects.GetOrAdd(source, new Place(origin) { Maker = routine });
        _world = _world.Retire(place, static (other, root) => other.IsWithin(root));
        return new Reference(place);
    }

    /// <summary>Forgets the conditions and elements that were named by a variable which has changed.</summary>
    private void Invalidate(ISymbol variable) => _world = _world.Retire(variable, static (place, changed) => place.DependsOn(changed));
}
