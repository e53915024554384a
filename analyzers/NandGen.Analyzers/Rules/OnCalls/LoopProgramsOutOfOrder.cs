using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop programs the pages of one block from the top down.</summary>
internal sealed class LoopProgramsOutOfOrder : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (call.PageLoop is not { IsFalling: true } pages
            || PageLoop.MayBeInterrupted(pages.Loop, call, pages.Block.IsShared)
            || call.Member.Driver.Standing(PagesInFallingOrder.Rule) is not { Basis: not Basis.Advised } rule)
        {
            return null;
        }

        return Warn(
            Descriptors.PageOrder,
            call.Site.Syntax,
            $"{call.Name} {Messages.Verdict(rule)} from the loop's second round on: {rule.Fault}; {rule.Remedy} {Messages.Citation(rule)}");
    }
}
