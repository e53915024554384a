using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A page is programmed after a later page of its block, with no erase between.</summary>
internal sealed class PagesInFallingOrder : FlowRule
{
    public static readonly Rule Rule = Unguarded(
        "page-order", "a later page of the block is already programmed", "program the pages of a block in rising order");

    protected override Breach? Check(in FlowCall call)
    {
        foreach (PageTerm target in call.Deed is { Effect: Effect.ProgramsPage or Effect.ProgramsSectors } deed ? deed.Targets : [])
        {
            foreach (Fact earlier in call.Chip.History.Facts)
            {
                if (earlier.IsOfProgram && target.PagesAbove(earlier.Page) < 0)
                {
                    return OfPart(earlier, call, Rule, Descriptors.PageOrder);
                }
            }
        }

        return null;
    }
}
