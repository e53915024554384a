using System.Collections.Immutable;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Reads fields, properties and elements.</summary>
internal sealed class Reads(Scope scope, Expressions expressions, ReadOnlyValues readOnly)
{
    private readonly FieldViews _views = new(scope, readOnly);

    public Value? ReadMember(IMemberReferenceOperation reference)
    {
        Value? instance = reference.Instance is null ? null : expressions.Evaluate(reference.Instance);
        switch (instance)
        {
            case Reply reply:
                return expressions.Replies.ReadReply(reference, reply);
            case Address address:
                return Addresses.Part(address, reference);
            case Geometry geometry:
                return geometry.Read(reference.Member.Name);
            case Fields fields when fields[reference.Member.Name] is { } given:
                return given;
            case Measured measured when reference.Member.Name is "Length" or "Span":
                return reference.Member.Name == "Length" ? measured.Length : measured;
            case Sized sized when reference is IPropertyReferenceOperation { Arguments.IsEmpty: true }:
                return Sizes.OfProperty(sized, reference.Member.Name);
        }

        ImmutableArray<IArgumentOperation> arguments =
            (reference as IPropertyReferenceOperation)?.Arguments ?? ImmutableArray<IArgumentOperation>.Empty;
        if (reference is IPropertyReferenceOperation { Property: var property } && scope.Types.IsNear(property))
        {
            if (scope.Types.DriverOf(property.ContainingType)?.SizesProperty == property.Name)
            {
                return new Geometry(instance as Reference);
            }

            switch (scope.Types.MemberOf(property))
            {
                case { Link: { } link }:
                    return Views.Of(link, instance as Reference, arguments, []);
                case { } member:
                    expressions.Escapes.BlurAll(member);
                    return null;
            }

            if (property.GetMethod is { } getter && scope.Index.IsFollowed(getter, isVirtual: true)
                && scope.ReachOf(getter, isVirtual: true).UsesDriver)
            {
                return expressions.Calls.Call(
                    reference, getter, instance, arguments, expressions.Calls.EvaluateArguments(arguments), isVirtual: true);
            }
        }

        foreach (Value? argument in expressions.Calls.EvaluateArguments(arguments))
        {
            expressions.Escapes.Release(argument);
        }

        if (!scope.Types.Holds(reference.Type))
        {
            return readOnly.Of(reference.Member, reference.Type);
        }

        // A view may hand out its chip again, under another name.
        expressions.Escapes.Release(instance is Reference { Window: not null } ? instance : null);
        Place place = expressions.Variables.PlaceOf(reference, instance);
        Reference? view = instance is Reference { Window: null } owner ? _views.In(reference.Member, owner.Target) : null;
        return expressions.Variables.Read(place) ?? view ?? place.Reference;
    }

    public Value? ReadElement(IArrayElementReferenceOperation element)
    {
        Value? array = expressions.Evaluate(element.ArrayReference);
        foreach (IOperation position in element.Indices)
        {
            expressions.Evaluate(position);
        }

        return scope.Types.Holds(element.Type) && element.Indices is not [IRangeOperation]
            ? expressions.Variables.ReadObject(expressions.Variables.PlaceOf(element, array))
            : Sizes.OfIndexer(element, array);
    }
}
