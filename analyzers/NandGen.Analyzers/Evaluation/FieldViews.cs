using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Follows a read-only member that holds a slice, a range or a board back to the chip that its object was given.</summary>
internal sealed class FieldViews(Scope scope, ReadOnlyValues readOnly)
{
    /// <summary>The view in a member of an object; null if it is not seen to be made as one.</summary>
    public Reference? In(ISymbol member, Place owner)
    {
        if (owner == Place.Nameless || scope.InitializerDepth > 0)
        {
            return null;
        }

        if (!scope.Index.Views.TryGetValue(member, out Reference? view))
        {
            view = scope.Index.Views.GetOrAdd(member, Find(member));
        }

        return view is null ? null : view with { Target = owner.Child(view.Target.Key!, Origin.Named) };
    }

    private static bool MayBeView(SyntaxNode source) =>
        ((source as EqualsValueClauseSyntax)?.Value ?? (source as AssignmentExpressionSyntax)?.Right)
            is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax or MemberAccessExpressionSyntax;

    private static Reference HeldBy(ISymbol holder) => new(new Place(Origin.Named, key: holder));

    /// <summary>The read-only member in which a constructor keeps its parameter, or else the parameter itself.</summary>
    private static ISymbol HolderOf(IParameterReferenceOperation use) => use.Ancestors().Last().Descendants()
        .OfType<ISimpleAssignmentOperation>()
        .Where(each => SymbolEqualityComparer.Default.Equals(each.Value.WithoutConversions().VariableSymbol(), use.Parameter))
        .Select(each => (each.Target as IFieldReferenceOperation)?.Field)
        .FirstOrDefault(field => field is { IsReadOnly: true }) ?? (ISymbol)use.Parameter;

    private Reference? Find(ISymbol member)
    {
        if (member is not (IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true, IsVirtual: false }))
        {
            return null;
        }

        ITypeSymbol type = (member as IFieldSymbol)?.Type ?? ((IPropertySymbol)member).Type;
        return scope.Types.DriverOf(type) is not { IsAnyPart: false } && readOnly.SourceOf(member) is { } source && MayBeView(source)
            && readOnly.ValueIn(source) is { } value && Trace(value) is { Window: not null } view
            ? view
            : null;
    }

    private Reference? Trace(IOperation value)
    {
        value = value.WithoutConversions();
        Reference? traced = value switch
        {
            IParameterReferenceOperation parameter => HeldBy(HolderOf(parameter)),
            IFieldReferenceOperation { Instance: IInstanceReferenceOperation, Field: { IsReadOnly: true } field }
                when !scope.Types.IsDevice(field.Type) || readOnly.SourceOf(field) is not { } source || !MayBeView(source) => HeldBy(field),
            IInvocationOperation call => Narrow(call.TargetMethod, call.Instance, call.Arguments),
            IObjectCreationOperation { Constructor: { } constructor } creation => Narrow(constructor, null, creation.Arguments),
            IPropertyReferenceOperation property => Narrow(property.Property, property.Instance, property.Arguments),
            _ => null,
        };
        return traced is not null && scope.Types.DriverOf(value.Type) is { IsAnyPart: false } part ? traced with { Part = part } : traced;
    }

    private Reference? Narrow(ISymbol maker, IOperation? instance, ImmutableArray<IArgumentOperation> passed)
    {
        if (scope.Types.MemberOf(maker) is not { Link: { IsView: true } link, Operation: null })
        {
            return null;
        }

        var arguments = new Value?[passed.Length];
        IOperation? chip = instance;
        foreach (IArgumentOperation argument in passed)
        {
            arguments[argument.Parameter!.Ordinal] = Number.OfConstant(argument.Value.WithoutConversions().ConstantValue.Value);
            chip = argument.Parameter.Ordinal == link.ChipParameter ? argument.Value : chip;
        }

        return chip is null ? null : Views.Of(link, Trace(chip), passed, arguments);
    }
}
