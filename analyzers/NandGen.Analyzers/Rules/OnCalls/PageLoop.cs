using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A counted loop each of whose rounds programs, in one block of one chip, the page that its counter gives.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="Chip">The chip.</param>
/// <param name="Page">The page.</param>
internal sealed record PageLoop(CountedLoop Loop, Name Chip, PageTerm Page)
{
    public static PageLoop? Of(LocalCall call)
    {
        if (call.Operation?.Effect != Effect.ProgramsPage || call.Site is not IInvocationOperation site
            || CountedLoop.Around(site, call.Routine.Body).FirstOrDefault() is not { Rounds: null or > 1 } loop
            || !IsStatementOf(loop, site) || call.Terms.NameOf(site.Instance) is not { } chip
            || call.Terms.AddressesOf(site).FindAll(address => !address.IsSource) is not [{ Page: { Block: { } block } page }]
            || !loop.IsCounter(page.Page?.Variable))
        {
            return null;
        }

        return chip.Mentions(loop.Changes) || block.Variable?.Mentions(loop.Changes) == true ? null : new PageLoop(loop, chip, page);
    }

    /// <summary>Whether a call is a statement that every round runs.</summary>
    public static bool IsStatementOf(CountedLoop loop, IOperation call) =>
        call.Parent is IExpressionStatementOperation statement && (statement == loop.Loop.Body || statement.Parent == loop.Loop.Body);

    /// <summary>Whether something in the loop may erase the block, move on to another, or end the loop after one program.</summary>
    public static bool MayBeInterrupted(CountedLoop loop, LocalCall program, bool isBlockShared) =>
        loop.Loop.Body.Descendants().Any(each => MayInterfere(each, program, isBlockShared));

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
