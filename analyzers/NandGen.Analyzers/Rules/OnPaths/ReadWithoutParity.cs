using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A page whose data was programmed raw, with no parity, is read or copied through its ECC.</summary>
internal sealed class ReadWithoutParity : FlowRule
{
    private static readonly Rule Rule = Unguarded(
        "raw-page-has-no-parity",
        "the page was programmed with no parity, so its ECC refuses or changes the data",
        "program it with ProgramPage, or read it with ReadPageRaw");

    private static readonly Rule OfClass = Rule with
    {
        Fault = "it stores no parity, and this class reads its pages only through their ECC",
        Remedy = "call ProgramPage, or read with ReadPageRaw",
    };

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed?.Leaves == FactKind.LacksParity && IsOnlyReadElsewhereWithEcc(call.Site.Syntax))
        {
            return After(null, call, OfClass, Descriptors.NoParity);
        }

        if (call.Deed?.CorrectedRead is not { } page)
        {
            return null;
        }

        foreach (Fact fact in call.Chip.History.Facts)
        {
            if (fact.Kind == FactKind.LacksParity && fact.Covers(page) && !call.Site.Expects("NandUncorrectableException"))
            {
                return After(fact, call, Rule, Descriptors.NoParity);
            }
        }

        return null;
    }

    /// <summary>Whether another member of a program's class reads with ECC, and none reads raw or programs with parity.</summary>
    private static bool IsOnlyReadElsewhereWithEcc(SyntaxNode program)
    {
        MemberDeclarationSyntax? own = program.FirstAncestorOrSelf<MemberDeclarationSyntax>();
        if (own?.Parent is not TypeDeclarationSyntax type)
        {
            return false;
        }

        SyntaxToken[] names = [.. type.DescendantTokens().Where(token => Operation.Named(token.ValueText) is not null)];
        SyntaxToken[] reads = Array.FindAll(names, name => Operation.Named(name.ValueText)!.Effect == Effect.Reads);
        return reads.Length > 0 && !Array.Exists(reads, read => IsReachedFrom(own, read))
            && !Array.Exists(names, name => name.Text == "ReadPageRaw" || Operation.Named(name.ValueText)!.Effect == Effect.ProgramsPage);
    }

    /// <summary>A read in the member itself, or in one that it names, is judged by its address.</summary>
    private static bool IsReachedFrom(MemberDeclarationSyntax member, SyntaxToken read) => member.Span.Contains(read.Span)
        || (read.Parent!.FirstAncestorOrSelf<MethodDeclarationSyntax>() is { } helper
            && member.DescendantTokens().Any(token => token.ValueText == helper.Identifier.ValueText));
}
