using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A page is read into a buffer, and that buffer is programmed back, as if the page were a disk's sector.</summary>
internal sealed class PageChangedInPlace : FlowRule
{
    private static readonly Rule NotErased = PageProgrammedTwice.Rule with
    {
        Fault = "it writes back a page that was read, and a page that holds data cannot be changed in place",
    };

    private static readonly Rule ErasedFirst = Unguarded(
        "erased-before-read", "the block was erased before the page was read, so its data is gone", "read the page before the erase") with
    {
        NeedsOnlyOnePath = true,
    };

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed is not { Leaves: FactKind.Programmed, Targets: [var target] })
        {
            return null;
        }

        Fact[] facts = call.Chip.History.Facts;
        foreach (Fact read in facts)
        {
            if (read.Kind != FactKind.Read || !WritesBack(read.Cause, call.Site))
            {
                continue;
            }

            if (Array.Find(facts, fact => fact.Kind == FactKind.Erased && fact.Page.IsInSameBlock(read.Page)) is { } erase)
            {
                return After(erase, call, ErasedFirst, Descriptors.DataDestroyed);
            }

            if (read.Covers(target))
            {
                return OfPart(read, call, NotErased, Descriptors.ProgrammedTwice);
            }
        }

        return null;
    }

    /// <summary>Whether a program is given the buffer of a read, with nothing between them that could find the page erased.</summary>
    private static bool WritesBack(IOperation? read, IOperation program)
    {
        if (BufferOf(read) is not { } buffer || !SymbolEqualityComparer.Default.Equals(buffer, BufferOf(program))
            || read!.Syntax.SyntaxTree != program.Syntax.SyntaxTree || read.Syntax.Span.End > program.Syntax.SpanStart)
        {
            return false;
        }

        var between = TextSpan.FromBounds(read.Syntax.Span.End, program.Syntax.SpanStart);
        return !program.Syntax.SyntaxTree.GetRoot().DescendantNodes(between).Any(node => between.Contains(node.SpanStart) && Decides(node));
    }

    private static bool Decides(SyntaxNode node) =>
        node is IfStatementSyntax or SwitchStatementSyntax or ThrowExpressionSyntax
            or IdentifierNameSyntax { Identifier.ValueText: "Assert" };

    private static ISymbol? BufferOf(IOperation? call) =>
        (call as IInvocationOperation)?.Arguments.FirstOrDefault(each => each.Parameter?.Name == "data")?.Value.WithoutConversions() switch
        {
            IFieldReferenceOperation field => field.Field,
            var other => other?.VariableSymbol(),
        };
}
