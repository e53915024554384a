using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>A <c>for</c> or <c>while</c> loop whose counter moves by a constant step to a bound, and which nothing else assigns.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="Counter">Its counter.</param>
/// <param name="First">The counter's first value, if that is a constant.</param>
/// <param name="Step">What each round adds.</param>
/// <param name="Condition">The comparison of the counter, on the left, with the bound.</param>
internal sealed record CountedLoop(ILoopOperation Loop, ILocalSymbol Counter, long? First, long Step, IBinaryOperation Condition)
{
    public bool IncludesBound => Condition.OperatorKind is BinaryOperatorKind.LessThanOrEqual or BinaryOperatorKind.GreaterThanOrEqual;

    /// <summary>The counter's last value, if that is known.</summary>
    public long? Last
    {
        get
        {
            long? end = Condition.RightOperand.IntegerConstant() - (IncludesBound ? 0 : Math.Sign(Step));
            return Math.Abs(Step) == 1 ? end : First + ((end - First) / Step * Step);
        }
    }

    /// <summary>How many rounds it has, if that is known.</summary>
    public long? Rounds => (Last - First) * Math.Sign(Step) < 0 ? 0 : ((Last - First) / Step) + 1;

    /// <summary>The counted loops around an operation within its own routine, innermost first.</summary>
    public static IEnumerable<CountedLoop> Around(IOperation operation, Body body) =>
        operation.Loops().Select(loop => Read(loop, body)).OfType<CountedLoop>();

    public bool IsCounter(ISymbol? variable) => SymbolEqualityComparer.Default.Equals(variable, Counter);

    public bool IsCounter(Name? name) => name is { Owner: null, Key: ISymbol variable } && IsCounter(variable);

    /// <summary>Whether a counter is declared by the loop, or in the block that holds it.</summary>
    private static bool StartsAfresh(ILoopOperation loop, ILocalSymbol counter) =>
        loop.Locals.Contains(counter, SymbolEqualityComparer.Default)
        || (loop.Parent as IBlockOperation)?.Locals.Contains(counter, SymbolEqualityComparer.Default) == true;

    private static CountedLoop? Read(ILoopOperation loop, Body body)
    {
        (IOperation? last, IOperation? test) = loop switch
        {
            IForLoopOperation { AtLoopBottom: [var bottom] } counted => (bottom, counted.Condition),
            IWhileLoopOperation { ConditionIsTop: true, Body: IBlockOperation { Operations: [.., var end] } } open => (end, open.Condition),
            _ => default,
        };
        if (last is not IExpressionStatementOperation { Operation: var advance } || test is not IBinaryOperation condition
            || condition.LeftOperand is not ILocalReferenceOperation { Local: { Type.SpecialType: SpecialType.System_Int32 } counter }
            || !StartsAfresh(loop, counter)
            || body.Variables[counter] is not { Writes: 2, IsUntracked: false, Sources: [var first, ..] })
        {
            return null;
        }

        (IOperation? target, long? step) = advance switch
        {
            IIncrementOrDecrementOperation count => (count.Target, count.Kind == OperationKind.Increment ? 1 : -1),
            ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add } add => (add.Target, add.Value.IntegerConstant()),
            ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Subtract } take => (take.Target, -take.Value.IntegerConstant()),
            _ => ((IOperation?)null, (long?)null),
        };
        bool nearsBound = condition.OperatorKind switch
        {
            BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual => step > 0,
            BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual => step < 0,
            _ => false,
        };
        return nearsBound && SymbolEqualityComparer.Default.Equals(target?.VariableSymbol(), counter)
            ? new CountedLoop(loop, counter, first.IntegerConstant(), step!.Value, condition)
            : null;
    }
}
