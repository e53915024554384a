using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NandGen.Analyzers.Code;

/// <summary>Finds the calls that are made in order to see them refused.</summary>
internal static class Expectations
{
    /// <summary>Whether a call is in a <c>try</c> that catches the very exception with which it would be refused.</summary>
    public static bool Expects(this IOperation site, string exception) => site.Syntax.Ancestors().OfType<TryStatementSyntax>()
        .Where(statement => statement.Block.Span.Contains(site.Syntax.Span))
        .SelectMany(statement => statement.Catches)
        .Any(clause => clause.Declaration?.Type.GetLastToken().ValueText == exception);

    /// <summary>Whether code is in a lambda that a test gives to a method such as <c>Assert.Throws</c>.</summary>
    public static bool IsAssertedToThrow(this SyntaxNode code) => code.Ancestors().Any(outer =>
        outer is AnonymousFunctionExpressionSyntax { Parent.Parent.Parent: InvocationExpressionSyntax call }
        && NameOf(call.Expression) is { } name
        && (name.StartsWith("Throw", StringComparison.Ordinal) || name is "Exception" or "ExceptionAsync" or "Invoking" or "Catch"));

    private static string? NameOf(ExpressionSyntax method) =>
        ((method as MemberAccessExpressionSyntax)?.Name ?? method as SimpleNameSyntax)?.Identifier.ValueText;
}
