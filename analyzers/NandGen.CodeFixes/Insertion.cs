using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Reporting;

namespace NandGen.CodeFixes;

/// <summary>A call of a step, to go before a statement. It is added as text, so that no comment or layout around it is lost.</summary>
/// <param name="Statement">The statement with the wrong call.</param>
/// <param name="Receiver">The text before the step's name, such as <c>flash.</c>.</param>
/// <param name="Step">The step's name.</param>
internal sealed record Insertion(StatementSyntax Statement, string Receiver, string Step)
{
    /// <summary>The insertion that mends a diagnostic, or null if no statement can go just before its call.</summary>
    public static Insertion? For(SyntaxNode root, Diagnostic diagnostic)
    {
        if (!diagnostic.Properties.TryGetValue(Messages.FixProperty, out string? step) || step is null
            || root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true) is not InvocationExpressionSyntax call
            || StatementThatBeginsWith(call) is not { } statement
            || ReceiverOf(call) is not { } receiver)
        {
            return null;
        }

        // An argument may itself use the driver, after the inserted step.
        string driver = receiver.TrimEnd('.', '?');
        bool usesDriverAgain = call.ArgumentList.DescendantNodes().Any(node => driver.Length == 0
            ? node is InvocationExpressionSyntax { Expression: SimpleNameSyntax }
            : node is ExpressionSyntax && node.ToString() == driver);
        return usesDriverAgain ? null : new Insertion(statement, receiver, step);
    }

    public IEnumerable<TextChange> Changes(SourceText text)
    {
        string call = $"{Receiver}{Step}();";
        TextLine line = text.Lines.GetLineFromPosition(Statement.SpanStart);
        string indent = IndentOf(line);
        string newLine = text.Lines.Count > 1 && text.Lines[0].EndIncludingLineBreak - text.Lines[0].End == 2 ? "\r\n" : "\n";
        bool isInList = Statement.Parent is BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax
            || Statement.Parent is LabeledStatementSyntax { Parent: BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax };
        if (line.Start + indent.Length != Statement.SpanStart)
        {
            return isInList
                ? [Insert(Statement.SpanStart, $"{call} ")]
                : [Insert(Statement.SpanStart, $"{{ {call} "), Insert(Statement.Span.End, " }")];
        }

        int start = text.Lines.GetLineFromPosition(StartWithComments(text)).Start;
        if (isInList)
        {
            return [Insert(start, $"{indent}{call}{newLine}")];
        }

        string outer = IndentOf(text.Lines.GetLineFromPosition(Statement.Parent!.SpanStart));
        int end = Statement.GetTrailingTrivia() is [.., var last] && last.IsKind(SyntaxKind.EndOfLineTrivia)
            ? last.SpanStart
            : Statement.Span.End;
        return [Insert(start, $"{outer}{{{newLine}{indent}{call}{newLine}"), Insert(end, $"{newLine}{outer}}}")];
    }

    private static TextChange Insert(int position, string text) => new(new TextSpan(position, 0), text);

    private static string IndentOf(TextLine line) => string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace));

    /// <summary>The statement, if the call is the first thing that it does, and it does it once.</summary>
    private static StatementSyntax? StatementThatBeginsWith(SyntaxNode node) => node.Parent switch
    {
        ExpressionStatementSyntax or ReturnStatementSyntax or LocalDeclarationStatementSyntax or IfStatementSyntax
            or SwitchStatementSyntax =>
            (StatementSyntax)node.Parent,
        ParenthesizedExpressionSyntax or PrefixUnaryExpressionSyntax or MemberAccessExpressionSyntax or EqualsValueClauseSyntax
            or AssignmentExpressionSyntax { Left: IdentifierNameSyntax, RawKind: (int)SyntaxKind.SimpleAssignmentExpression }
            or ConditionalAccessExpressionSyntax { Expression: IdentifierNameSyntax }
            or VariableDeclaratorSyntax
            or VariableDeclarationSyntax { Variables.Count: 1 } => StatementThatBeginsWith(node.Parent),
        _ => null,
    };

    private static string? ReceiverOf(InvocationExpressionSyntax call) => call.Expression switch
    {
        SimpleNameSyntax => "",
        MemberAccessExpressionSyntax access when IsRepeatable(access.Expression) => $"{access.Expression}.",
        MemberBindingExpressionSyntax when call.Parent is ConditionalAccessExpressionSyntax access => $"{access.Expression}?.",
        _ => null,
    };

    private static bool IsRepeatable(ExpressionSyntax expression) => expression switch
    {
        MemberAccessExpressionSyntax access => IsRepeatable(access.Expression),
        ElementAccessExpressionSyntax element =>
            IsRepeatable(element.Expression) && element.ArgumentList.Arguments.All(each => IsRepeatable(each.Expression)),
        PostfixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.SuppressNullableWarningExpression } forgiven =>
            IsRepeatable(forgiven.Operand),
        _ => expression is SimpleNameSyntax or InstanceExpressionSyntax or LiteralExpressionSyntax,
    };

    /// <summary>Where the statement begins, with the comment lines right above it, which stay with it.</summary>
    private int StartWithComments(SourceText text)
    {
        int start = Statement.SpanStart;
        foreach (SyntaxTrivia trivia in Statement.GetLeadingTrivia().Reverse())
        {
            if (trivia.IsKind(SyntaxKind.WhitespaceTrivia) || trivia.IsKind(SyntaxKind.EndOfLineTrivia))
            {
                continue;
            }

            if (!trivia.IsKind(SyntaxKind.SingleLineCommentTrivia) || text.Lines.IndexOf(start) - text.Lines.IndexOf(trivia.SpanStart) > 1)
            {
                break;
            }

            start = trivia.SpanStart;
        }

        return start;
    }
}
