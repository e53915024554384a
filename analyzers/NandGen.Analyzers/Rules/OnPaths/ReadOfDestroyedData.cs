using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A page is copied after its block was erased, or read after its block was marked bad.</summary>
internal sealed class ReadOfDestroyedData : FlowRule
{
    private static readonly Rule Erased = Unguarded(
        "erased-before-copy", "the source's block is erased, so its data is gone", "copy the pages before the erase");

    private static readonly Rule Marked = Unguarded(
        "marked-before-move", "a bad-block mark may erase the block or spoil its pages", "move the data first, and then mark the block");

    protected override Breach? Check(in FlowCall call)
    {
        if (call.Deed is not { CorrectedRead: { } page } deed)
        {
            return null;
        }

        History history = call.Chip.History;
        if (history.Trouble is { Kind: FactKind.MarkedBad } mark && mark.Page.IsInSameBlock(page)
            && MaySpoil(mark, call, page.Page?.Constant))
        {
            return After(mark, call, Marked, Descriptors.DataDestroyed);
        }

        foreach (Fact fact in deed.Source is null ? [] : history.Facts)
        {
            if (fact.Kind == FactKind.Erased && fact.Page.IsInSameBlock(page))
            {
                return After(fact, call, Erased, Descriptors.DataDestroyed);
            }
        }

        return null;
    }

    /// <summary>A device may erase the block. A driver spoils at most the mark's pages, which counts in a rescue.</summary>
    private static bool MaySpoil(Fact mark, in FlowCall call, long? page)
    {
        Driver part = call.Chip.Driver;
        if (page is null || (part.IsAnyPart && !call.Member.IsOfDriver))
        {
            return true;
        }

        bool holdsMark = part.Marker is not var (_, pages) || pages.Contains((int)page);
        return holdsMark && mark.Cause?.Syntax.FirstAncestorOrSelf<CatchClauseSyntax>() is not null;
    }
}
