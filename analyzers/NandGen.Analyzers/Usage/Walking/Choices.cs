namespace NandGen.Analyzers.Usage;

/// <summary>Walks branches and loops. It takes no condition into account.</summary>
internal sealed class Choices(Walker walker, Walk walk, Jumps jumps, Duties duties, Ends ends)
{
    public void Branches(Expr at, IOperation choice)
    {
        int start = jumps.Count;
        duties.Escape(walker.Visit(at, choice.ChildOperations.First()));
        PathState? before = walk.State;
        bool takesOne = choice is IConditionalOperation { WhenFalse: not null } or ISwitchExpressionOperation;
        PathState? after = takesOne ? null : before;
        walk.Depth++;
        foreach (IOperation part in choice.ChildOperations.Skip(1))
        {
            walk.State = before;
            duties.Escape(walker.Visit(at, (part as ISwitchExpressionArmOperation)?.Value ?? part));
            after = PathState.Join(after, walk.State);
        }

        walk.Depth--;
        walk.State = PathState.Join(after, jumps.Arrive(start, (choice as ISwitchOperation)?.ExitLabel));
    }

    /// <summary>Walks the first two rounds. What lies behind a condition counts only if it is wrong in both.</summary>
    public void Loop(Expr at, ILoopOperation loop)
    {
        VisitAll(at, (loop as IForLoopOperation)?.Before);
        if (loop is IForEachLoopOperation each && walker.Visit(at, each.Collection) is { } items)
        {
            ends.CheckUse(at.At(each.Collection), "foreach", items);
        }

        int start = jumps.Count;
        PathState? before = walk.State;
        Pass one = walk.Try(() => Round(at, loop));
        PathState? afterOne = walk.State;
        Pass two = afterOne == before ? one : walk.Try(() => Round(at, loop));
        Array.ForEach([.. one.Certain, .. two.Certain], walk.Report);
        foreach (Misuse misuse in one.Conditional.Where(found => afterOne is null || two.Conditional.Any(again => again.At == found.At)))
        {
            walk.ReportConditional(misuse);
        }

        PathState? last = IsEndless(loop) ? null : walk.State;
        walk.State = jumps.Arrive(start, loop.ExitLabel) is { } left ? PathState.Join(left, last) : null;
    }

    private static bool IsEndless(ILoopOperation loop) =>
        loop is IForLoopOperation { Condition: null } or IWhileLoopOperation { Condition.ConstantValue.Value: true };

    private void Round(Expr at, ILoopOperation loop)
    {
        bool testsFirst = loop is not IWhileLoopOperation { ConditionIsTop: false };
        if (testsFirst)
        {
            MayEnd(at, loop);
        }

        int start = jumps.Count;
        walker.Visit(at, loop.Body);
        walk.State = PathState.Join(walk.State, jumps.Arrive(start, loop.ContinueLabel));
        VisitAll(at, (loop as IForLoopOperation)?.AtLoopBottom);
        if (!testsFirst)
        {
            MayEnd(at, loop);
        }
    }

    private void MayEnd(Expr at, ILoopOperation loop)
    {
        walker.Visit(at, (loop as IWhileLoopOperation)?.Condition ?? (loop as IForLoopOperation)?.Condition);
        if (!IsEndless(loop))
        {
            jumps.Fork(at, loop.ExitLabel);
        }
    }

    private void VisitAll(Expr at, IEnumerable<IOperation>? statements)
    {
        foreach (IOperation statement in statements ?? [])
        {
            walker.Visit(at, statement);
        }
    }
}
