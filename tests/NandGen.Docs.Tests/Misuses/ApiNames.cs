using Microsoft.CodeAnalysis;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>The names by which the list knows symbols. Whatever a definition names is known by its kind, such as <c>Driver.step</c>.</summary>
internal static class ApiNames
{
    private const string Driver = "Driver";
    private const string Board = "Board";

    public static bool IsGenerated(INamedTypeSymbol type) => NameOf(type) is Driver or Board;

    public static string NameOf(INamedTypeSymbol type)
    {
        if (type.ContainingType is { } outer)
        {
            bool isRegister = IsGenerated(outer) && type.Name.EndsWith("Register", StringComparison.Ordinal);
            return $"{NameOf(outer)}.{(isRegister ? "Register" : type.Name)}";
        }

        if (Has(type, nameof(NandChipAttribute)))
        {
            return Driver;
        }

        return Has(type, nameof(NandBoardAttribute)) ? Board : type.Name;
    }

    public static string NameOfMember(ISymbol member)
    {
        string type = NameOf(member.ContainingType);
        string name = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => "new",
            IPropertySymbol { IsIndexer: true } => "this",
            IMethodSymbol when type == Driver && IsStep(member) => "step",
            IMethodSymbol when type == $"{Driver}.Commands" => "command",
            IFieldSymbol when type == $"{Driver}.Timings" => "timing",
            IPropertySymbol when type is $"{Driver}.Register" or $"{Driver}.Status" or $"{Driver}.Identity" => "field",
            _ => member.Name,
        };
        return $"{type}.{name}";
    }

    private static bool IsStep(ISymbol method) => Has(method, "StepAttribute") && typeof(INandChip).GetMember(method.Name).Length == 0;

    private static bool Has(ISymbol symbol, string attribute) => symbol.GetAttributes().Any(it => it.AttributeClass?.Name == attribute);
}
