using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>Neither the result of <c>TryReadPage</c> nor its out value is looked at, so that wrong data passes for right.</summary>
internal sealed class DroppedReadResult : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        // An assignment to a discard says that the caller means it.
        if (call.Method.Name is not ("TryReadPage" or "TryReadPageWithSpare") || call.Argument("result") is not { } result
            || !IsStatement(call.Site) || !IsDropped(call, result) || IsDataDropped(call))
        {
            return null;
        }

        const string Fault = "nothing looks at whether the page could be corrected, so wrong data passes for right";
        bool canThrow = call.Name == "TryReadPage" && !call.Method.ContainingType.GetMembers("ReadPage").IsEmpty;
        return Warn(
            Descriptors.DroppedResult,
            call.Site.Syntax,
            $"{call.Name} is wrong: {Fault}; test its result{(canThrow ? ", or call ReadPage, which throws" : "")} [read-result-dropped]",
            canThrow && !UsesOf(result, call).Any() ? AsReadPage(call.Site.Syntax, result.Syntax) : null);
    }

    /// <summary>Whether the buffer is made in the call, so that nothing can take its bytes for right.</summary>
    private static bool IsDataDropped(LocalCall call) =>
        (call.Argument("data") ?? call.Argument("dataAndSpare"))?.Value.WithoutConversions() is IArrayCreationOperation;

    private static bool IsStatement(IOperation call) =>
        (call.Parent is IConditionalAccessOperation ? call.Parent : call).Parent is IExpressionStatementOperation;

    /// <summary>Whether the result goes unused, or is asked only what says nothing of a failure while the data is used.</summary>
    private static bool IsDropped(LocalCall call, IArgumentOperation result)
    {
        if (result.Value is not (IDiscardOperation or IDeclarationExpressionOperation))
        {
            return false;
        }

        string?[] asked = [.. UsesOf(result, call).Select(use => (use.Parent as IPropertyReferenceOperation)?.Property.Name)];
        if (asked.Length == 0)
        {
            return true;
        }

        // After asking whether the page is erased, the buffer may simply be filled again.
        return Array.TrueForAll(asked, name => name is "BitFlips" or "ShouldRewrite" or "IsErased")
            && call.Argument("data") is { } data
            && UsesOf(data, call).Any(use => !asked.Contains("IsErased") || use.Ancestors().Any(outer => outer is IReturnOperation));
    }

    /// <summary>The later mentions of the variable that an argument names.</summary>
    private static IEnumerable<IOperation> UsesOf(IArgumentOperation argument, LocalCall call)
    {
        IOperation value = (argument.Value as IDeclarationExpressionOperation)?.Expression ?? argument.Value.WithoutConversions();
        return value.VariableSymbol() is not { } variable ? [] : call.Routine.Code.Descendants().Where(use =>
            use.Syntax.SpanStart > call.Site.Syntax.Span.End && SymbolEqualityComparer.Default.Equals(use.VariableSymbol(), variable));
    }

    private static SourceEdit? AsReadPage(SyntaxNode call, SyntaxNode result) =>
        call is InvocationExpressionSyntax { ArgumentList.Arguments: var all } invocation && result is ArgumentSyntax argument
        && all.IndexOf(argument) is > 0 and int position
            ? new SourceEdit(
                "Call ReadPage",
                new TextChange(invocation.Expression.GetLastToken().Span, "ReadPage"),
                new TextChange(TextSpan.FromBounds(all[position - 1].Span.End, argument.Span.End), ""))
            : null;
}
