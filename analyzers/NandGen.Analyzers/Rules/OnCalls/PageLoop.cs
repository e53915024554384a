using NandGen.Analyzers.Code;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Rules;

/// <summary>A loop each of whose rounds programs the next page, up or down, in one block of one chip.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="IsFalling">Whether the pages go down.</param>
/// <param name="Chip">The chip.</param>
/// <param name="Block">The block.</param>
internal sealed record PageLoop(ILoopOperation Loop, bool IsFalling, Name Chip, PageTerm Block)
{
    public static PageLoop? Of(LocalCall call)
    {
        if (call.Operation?.Effect != Effect.ProgramsPage || call.Site is not IInvocationOperation site
            || site.Loop() is not { } loop || !IsStatementOf(loop, site)
            || call.Terms.NameOf(site.Instance) is not { } chip
            || call.Terms.AddressesOf(site).FindAll(address => !address.IsSource) is not [{ Page: { Block: { } block } page }]
            || StepOf(loop, page.Page?.Variable, call) is not { } step)
        {
            return null;
        }

        return chip.Mentions(loop.Changes) || block.Variable?.Mentions(loop.Changes) == true
            ? null
            : new PageLoop(loop, step < 0, chip, page with { Page = null });
    }

    /// <summary>Whether a call is a statement that every round runs.</summary>
    public static bool IsStatementOf(ILoopOperation loop, IOperation call) =>
        call.Parent is IExpressionStatementOperation statement && (statement == loop.Body || statement.Parent == loop.Body);

    /// <summary>Whether something in the loop may erase the block, move on to another, or end the loop after one program.</summary>
    public static bool MayBeInterrupted(ILoopOperation loop, LocalCall program, bool isBlockShared) =>
        loop.Body.Descendants().Any(each => MayInterfere(each, program, isBlockShared));

    /// <summary>What each round adds to the page; null if that is not known, or there is only one round.</summary>
    private static long? StepOf(ILoopOperation loop, Name? page, LocalCall call)
    {
        if (CountedLoop.Around(call.Site, call.Routine.Body).FirstOrDefault() is { } counted && counted.Loop == loop)
        {
            if (counted.Rounds <= 1)
            {
                return null;
            }

            if (counted.IsCounter(page))
            {
                return counted.Step;
            }
        }

        if (loop is IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation { Symbol: var each } } all
            && page is { Owner: null } && page.Key.Equals(each))
        {
            return StepOfRange(call.SourceOf(all.Collection));
        }

        return page is { Owner: null, Key: ILocalSymbol local } ? StepOfCount(loop, local, call) : null;
    }

    private static long? StepOfRange(IOperation numbers) => numbers switch
    {
        IInvocationOperation { TargetMethod: { Name: "Range", ContainingType.Name: nameof(Enumerable) } } => 1,
        IInvocationOperation { TargetMethod.Name: "Reverse", Arguments: [var inner] } => -StepOfRange(inner.Value.WithoutConversions()),
        _ => null,
    };

    /// <summary>The step of a variable from outside a loop, which every round counts up or down and nothing else assigns there.</summary>
    private static long? StepOfCount(ILoopOperation loop, ILocalSymbol page, LocalCall call)
    {
        if (loop.Syntax.Span.Contains(page.Locations[0].SourceSpan)
            || loop.Descendants().Where(use => use.Assigns(page)).ToArray() is not [{ Parent: IIncrementOrDecrementOperation count }]
            || !(IsStatementOf(loop, count) || call.Site.Syntax.Span.Contains(count.Syntax.Span)))
        {
            return null;
        }

        return count.Kind == OperationKind.Increment ? 1 : -1;
    }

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
