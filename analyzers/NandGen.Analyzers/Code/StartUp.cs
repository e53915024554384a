using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NandGen.Analyzers.Code;

/// <summary>Finds the code with which a hosted service starts, and which therefore meets its chip as power-up left it.</summary>
internal static class StartUp
{
    /// <summary>Whether a call is a statement of such a method itself, and so is no retry.</summary>
    public static bool Holds(IOperation call, Routine routine) =>
        call.Syntax.Parent is ExpressionStatementSyntax { Parent: BlockSyntax { Parent: MethodDeclarationSyntax method } }
        && method.Identifier.ValueText is "StartAsync" or "StartingAsync" or "ExecuteAsync"
        && routine.Code.SemanticModel?.GetDeclaredSymbol(method)?.ContainingType is { } service
        && service.AllInterfaces.Any(each => each.Name == "IHostedService")
        && !routine.DriverCalls.Exists(other => other.Syntax.SpanStart < call.Syntax.SpanStart);
}
