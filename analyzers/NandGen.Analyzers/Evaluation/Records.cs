using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Follows the numbers and addresses that the project's records, and the libraries' options, are made with.</summary>
internal static class Records
{
    public static bool AreFollowed(ITypeSymbol? type, DriverTypes types) =>
        type is not null && (types.IsOwn(type) ? type.IsRecord : type.IsReferenceType && types.KnowsDrivers(type));

    /// <summary>What is known of a new object. In a flow graph it has no initializer yet; the assignments follow.</summary>
    public static Fields? Made(IObjectCreationOperation creation, Value?[] arguments, DriverTypes types, Func<IOperation, Value?> evaluate)
    {
        if (!AreFollowed(creation.Type, types) || (!types.IsOwn(creation.Type!) && arguments.Length > 0))
        {
            return null;
        }

        Fields fields = Fields.None;
        foreach (IParameterSymbol parameter in creation.Constructor!.Parameters)
        {
            if (arguments[parameter.Ordinal] is { } value && PropertyOf(parameter) is { } property)
            {
                fields = fields.With(property, value);
            }
        }

        foreach (IOperation entry in creation.Initializer?.Initializers ?? Enumerable.Empty<IOperation>())
        {
            if (entry is ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } assignment)
            {
                fields = fields.With(target.Member, evaluate(assignment.Value));
            }
        }

        return fields;
    }

    /// <summary>The property that a positional record makes of a parameter.</summary>
    private static ISymbol? PropertyOf(IParameterSymbol parameter) =>
        parameter.ContainingType.GetMembers(parameter.Name).FirstOrDefault(member =>
            member.DeclaringSyntaxReferences is [var own] && parameter.DeclaringSyntaxReferences is [var declared]
            && own.Span == declared.Span);
}
