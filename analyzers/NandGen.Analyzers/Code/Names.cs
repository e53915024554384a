using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>Names the variables and members that keep their value until the analyzer sees them assigned.</summary>
/// <param name="body">The code that uses them.</param>
/// <param name="thisObject">Gives the object that the code is running on.</param>
internal sealed class Names(Body body, Func<Place?> thisObject)
{
    public Name? Of(IOperation? operation) => operation switch
    {
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => This(),
        IMemberReferenceOperation member => OfMember(member),
        ILocalReferenceOperation or IParameterReferenceOperation => OfVariable(operation.VariableSymbol()!),
        _ => null,
    };

    /// <summary>Whether a member can be assigned after its object is made; null if it may change with no assignment at all.</summary>
    private static bool? CanBeAssigned(ISymbol member) => member switch
    {
        IFieldSymbol { IsReadOnly: true } => false,
        IFieldSymbol { IsVolatile: false, DeclaringSyntaxReferences.Length: > 0 } => true,
        IFieldSymbol { ContainingType.IsTupleType: true } => true,
        IPropertySymbol { Name: "Value", ContainingType.Name: "IOptions" or nameof(Nullable) } => false,
        IPropertySymbol property when Inputs.IsAutomatic(property) => property.SetMethod is { IsInitOnly: false },
        _ => null,
    };

    /// <summary>Whether a place means the same object for as long as the analysis runs.</summary>
    private static bool IsLasting(Place place) => place.Origin == Origin.Named && (place.Parent is null || IsLasting(place.Parent));

    private Name? This() => thisObject() is { } place && IsLasting(place) ? new Name(place) : null;

    private Name? OfVariable(ISymbol symbol)
    {
        if (!body.Variables.TryGetValue(symbol, out Variable? variable) || variable.IsUntracked)
        {
            return null;
        }

        if (!variable.IsFieldLike)
        {
            return new Name(symbol);
        }

        return This() is { } owner ? new Name(symbol, owner) { IsShared = true } : null;
    }

    private Name? OfMember(IMemberReferenceOperation reference)
    {
        Name? owner = Of(reference.Instance);
        return CanBeAssigned(reference.Member) is { } canBeAssigned && (owner is not null || reference.Instance is null)
            ? new Name(reference.Member.OriginalDefinition, owner) { IsShared = canBeAssigned || owner?.IsShared == true }
            : null;
    }
}
