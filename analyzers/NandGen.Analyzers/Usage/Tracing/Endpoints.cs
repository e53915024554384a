using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Knows the handlers of a web server's requests, by the names that ASP.NET Core gives them.</summary>
internal static class Endpoints
{
    public static bool IsMapping(IMethodSymbol method) => method.Name is "MapGet" or "MapPost" or "MapPut" or "MapDelete" or "MapPatch";

    public static bool IsAction(ISymbol? method) => method is { DeclaredAccessibility: Accessibility.Public }
        && method.GetAttributes().Any(each => each.AttributeClass.DerivesFrom("HttpMethodAttribute"));

    /// <summary>The handler that a call maps, unless a filter or a limit may let in one request at a time.</summary>
    public static IOperation? HandlerOf(IInvocationOperation mapping) =>
        IsMapping(mapping.TargetMethod)
        && !mapping.Root().Descendants().Any(each => each.Symbol()?.Name is "AddEndpointFilter" or "RequireRateLimiting")
            ? mapping.Arguments.LastOrDefault()?.Value
            : null;

    /// <summary>Whether the container supplies a parameter of a handler.</summary>
    public static bool IsInjected(IParameterReferenceOperation use, Frame? frame)
    {
        IParameterSymbol parameter = use.Parameter;
        if (parameter.GetAttributes() is [var source, ..])
        {
            return source.AttributeClass?.Name == "FromServicesAttribute";
        }

        IOperation? first = frame?.Calls().LastOrDefault()?.Code;
        IOperation? handler = first is IMethodReferenceOperation named && named.Method.Is(parameter.ContainingSymbol)
            ? named
            : use.Ancestors().OfType<IAnonymousFunctionOperation>().FirstOrDefault(lambda => lambda.Symbol.Is(parameter.ContainingSymbol));
        return parameter.Type.Name != nameof(Stream) && handler?.Taker()?.Symbol() is IMethodSymbol taker && IsMapping(taker);
    }
}
