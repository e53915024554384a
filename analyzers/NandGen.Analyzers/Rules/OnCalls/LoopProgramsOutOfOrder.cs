using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop programs the pages of one block from the top down.</summary>
internal sealed class LoopProgramsOutOfOrder : LocalRule
{
    protected override Diagnostic? Check(LocalCall call)
    {
        if (PageLoop.Of(call) is not { Loop: { Step: < 0 } loop } pages
            || loop.Loop.Body.Descendants().Any(each => MayInterfere(each, call, pages.Page.IsShared))
            || call.Member.Driver.Standing(PagesInFallingOrder.Rule) is not { Basis: not Basis.Advised } rule)
        {
            return null;
        }

        return Warn(
            Descriptors.PageOrder,
            call.Site.Syntax,
            $"{call.Name} {Messages.Verdict(rule)} from the loop's second round on: {rule.Fault}; {rule.Remedy} {Messages.Citation(rule)}");
    }

    /// <summary>Whether something in the loop may erase the block, move on to another, or end the loop after one program.</summary>
    private static bool MayInterfere(IOperation operation, LocalCall program, bool isBlockShared)
    {
        DriverTypes types = program.Routine.Body.Types;
        return operation switch
        {
            IInvocationOperation other when other == program.Site => false,
            IInvocationOperation other when types.MemberOf(other.TargetMethod) is { } member => member.Operation?.OnlyReads != true,
            IInvocationOperation { TargetMethod: var method } => method.MethodKind == MethodKind.DelegateInvoke
                || (types.KnowsDrivers(method) && (isBlockShared || !program.IsHarmless(method))),
            _ => operation is IBranchOperation { BranchKind: not BranchKind.Continue } or IReturnOperation,
        };
    }
}
