using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop erases a block before each of its pages, and so destroys the pages that it has just programmed.</summary>
internal sealed class EraseInEveryRound : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (call.PageLoop is not { } pages)
        {
            return null;
        }

        IInvocationOperation? erase = null;
        foreach (IInvocationOperation other in pages.Loop.Body.Descendants().OfType<IInvocationOperation>())
        {
            Operation? operation = call.Routine.Body.Types.MemberOf(other.TargetMethod)?.Operation;
            if (operation is { OnlyReads: true, Effect: not Effect.AsksIfBad } && other.Syntax.SpanStart > call.Site.Syntax.SpanStart)
            {
                // It may be a test, which is done with each page once it has read it back.
                return null;
            }

            bool erasesBlock = operation?.Effect == Effect.Erases && PageLoop.IsStatementOf(pages.Loop, other)
                && call.Terms.NameOf(other.Instance) == pages.Chip
                && call.Terms.AddressesOf(other).Exists(block => block.Page.IsInSameBlock(pages.Block));
            erase ??= erasesBlock ? other : null;
        }

        return erase is null ? null : Warn(
            Descriptors.DataDestroyed,
            erase.Syntax,
            $"{erase.TargetMethod.Name} is wrong from the loop's second round on: it destroys the pages that the earlier rounds "
                + "programmed; erase the block once, before the loop [erase-in-page-loop]");
    }
}
