using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>Makes the edits that are the remedies of misuses.</summary>
internal static class Edits
{
    public static SourceEdit Replace(string title, TextSpan span, string text) => new(title, new TextChange(span, text));

    public static SourceEdit Prefix(string title, SyntaxNode node, string text) => Replace(title, new TextSpan(node.SpanStart, 0), text);

    /// <summary>Puts a statement before one that stands in a block.</summary>
    public static SourceEdit? Before(string title, SyntaxNode node, string statement) =>
        node.FirstAncestorOrSelf<StatementSyntax>() is { Parent: BlockSyntax or GlobalStatementSyntax } next
            ? Prefix(title, next, statement + SeparatorAt(next))
            : null;

    /// <summary>Puts a statement behind a simple one that stands in a block.</summary>
    public static SourceEdit? After(string title, SyntaxNode node, string statement) =>
        node.FirstAncestorOrSelf<StatementSyntax>()
            is { Parent: BlockSyntax } last and (ExpressionStatementSyntax or LocalDeclarationStatementSyntax)
            ? Replace(title, new TextSpan(EndOfLine(last), 0), SeparatorAt(last) + statement)
            : null;

    /// <summary>Puts a statement at the end of a block, or before the <c>return</c> that ends it.</summary>
    public static SourceEdit? AtEnd(string title, BlockSyntax block, string statement) => block.Statements.LastOrDefault() switch
    {
        ReturnStatementSyntax { Expression: null or LiteralExpressionSyntax or IdentifierNameSyntax } last =>
            Before(title, last, statement),
        ReturnStatementSyntax or null => null,
        var last => Replace(title, new TextSpan(EndOfLine(last), 0), SeparatorAt(last) + statement),
    };

    /// <summary>What stands between a statement and one beside it: a line break and its indentation, or a space.</summary>
    private static string SeparatorAt(StatementSyntax statement)
    {
        SourceText text = statement.SyntaxTree.GetText();
        TextLine line = text.Lines.GetLineFromPosition(statement.SpanStart);
        string indentation = text.ToString(TextSpan.FromBounds(line.Start, statement.SpanStart));
        string lineBreak = text.ToString(TextSpan.FromBounds(line.End, line.EndIncludingLineBreak));
        return string.IsNullOrWhiteSpace(indentation) && lineBreak.Length > 0 ? lineBreak + indentation : " ";
    }

    /// <summary>The end of a statement, behind any comment on its line.</summary>
    private static int EndOfLine(StatementSyntax statement) =>
        SeparatorAt(statement) != " " && statement.GetTrailingTrivia() is [.., var last] && last.IsKind(SyntaxKind.EndOfLineTrivia)
            ? last.SpanStart
            : statement.Span.End;
}
