using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>Tells from their signatures the unseen calls that are all but certain to leave a chip's pages and locks alone.</summary>
internal static class Bystanders
{
    private static readonly string[] Observers = ["Logger", "Metric", "Telemetry", "Clock", "Progress", nameof(EventHandler)];

    /// <summary>Whether a method gives data to store, takes a message, or belongs to a type that is named as an observer.</summary>
    public static bool Include(IMethodSymbol method) => GivesData(method.ReturnType)
        || Array.Exists(Observers, method.ContainingType.Name.Contains)
        || method is { MethodKind: MethodKind.DelegateInvoke, Parameters: [{ Type.SpecialType: SpecialType.System_String }] };

    private static bool GivesData(ITypeSymbol type) => type is INamedTypeSymbol { Name: "Task" or "ValueTask", TypeArguments: [var result] }
        ? GivesData(result)
        : Sizes.IsSequence(type) || type.SpecialType is SpecialType.System_String or SpecialType.System_Double;
}
