using NandGen.Analyzers.Code;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Reads variables, and names the objects that lead to a driver.</summary>
/// <remarks>
/// Locals and parameters hold any kind of value. Fields, properties and elements are followed only where they lead to a driver.
/// </remarks>
internal sealed class Variables(Scope scope, Cursor cursor)
{
    public Value This => cursor.World.Values[scope.Index.This] ?? scope.Index.This.Reference;

    public Place ThisObject => ((Reference)This).Target;

    public PageTerms Terms =>
        field ??= new PageTerms(scope.Routine.Body, new Names(scope.Routine.Body, () => ThisObject), scope.Resolve, AliasOf);

    public Value? Read(Place place)
    {
        Value? value = cursor.World.Values[place];
        value = value is Alias alias ? alias.Known : value;
        if (!ReferenceEquals(value, Value.Pending))
        {
            return ReferenceEquals(value, Value.Tangled) ? null : value;
        }

        // Whoever uses the task is taken to wait for it, and the world in which the helper finished stands for that.
        cursor.HasEnded = true;
        return null;
    }

    public Value ReadObject(Place place) => Read(place) ?? place.Reference;

    public Value? ReadVariable(ISymbol symbol, ITypeSymbol? type)
    {
        if (scope.Tracked(symbol) is not { } variable)
        {
            return scope.Types.Holds(type) ? new Reference(Place.Nameless) : null;
        }

        Value? known = Read(variable.Place);
        if (known is not null || !scope.Types.Holds(type))
        {
            return known;
        }

        return variable.IsFieldLike ? ReadObject(ThisObject.Child(symbol, Origin.Named)) : variable.Place.Reference;
    }

    /// <summary>The place of a member or element of an object.</summary>
    public Place PlaceOf(IOperation reference, Value? instance)
    {
        Place parent = reference is IMemberReferenceOperation { Instance: null }
            ? scope.Index.Statics
            : (instance as Reference)?.Target ?? Place.Nameless;
        IOperation? position = reference switch
        {
            IArrayElementReferenceOperation { Indices: [var only] } => only,
            IPropertyReferenceOperation { Arguments: [var only] } => only.Value,
            _ => null,
        };
        ISymbol? variable = position?.VariableSymbol();
        return reference switch
        {
            IFieldReferenceOperation field => parent.Child(field.Field.OriginalDefinition, Origin.Named),
            IPropertyReferenceOperation { Arguments.IsEmpty: true, Property: var property } =>
                parent.Child(property.OriginalDefinition, Inputs.IsAutomatic(property) ? Origin.Named : Origin.Murky),
            _ when position?.ConstantValue.Value is { } constant => parent.Child(constant, Origin.Named),
            _ when variable is not null && scope.Tracked(variable) is not null => parent.Child(variable, Origin.Murky, variable),
            _ => Place.Nameless,
        };
    }

    /// <summary>A name for the object that an expression gave this time round.</summary>
    public Reference Fetched(IOperation source) => Fetched(source, source switch
    {
        IObjectCreationOperation => Origin.Created,
        IInvocationOperation => Origin.Returned,
        _ => Origin.Murky,
    });

    public Reference Fetched(IOperation source, Origin origin)
    {
        Place place = scope.Routine.Objects.GetOrAdd(source, new Place(origin) { Maker = scope.Routine });
        cursor.World = cursor.World.Retire(place, static (other, root) => other.IsWithin(root));
        return new Reference(place);
    }

    /// <summary>Forgets the conditions, elements and pages that were named by a variable which has changed.</summary>
    public void Invalidate(ISymbol variable) => cursor.World = cursor.World
        .Retire(variable, static (place, changed) => place.DependsOn(changed))
        .ForgetPages(variable, static (named, changed) => SymbolEqualityComparer.Default.Equals(named, changed));

    private PageTerm? AliasOf(ISymbol parameter) =>
        scope.Tracked(parameter) is { Writes: 1 } variable && scope.Entry?.Values[variable.Place] is Alias alias ? alias.Terms : null;
}
