using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Small questions about where code stands: what is around it, what is inside it, and what runs before it.</summary>
internal static class Places
{
    public static bool IsFunction(this IOperation operation) =>
        operation.Kind is OperationKind.AnonymousFunction or OperationKind.LocalFunction;

    /// <summary>The operations around one within its own function, innermost first.</summary>
    public static IEnumerable<IOperation> Around(this IOperation operation) =>
        operation.Ancestors().TakeWhile(outer => !outer.IsFunction());

    /// <summary>The lambda, local function or member that holds an operation.</summary>
    public static IOperation Function(this IOperation operation)
    {
        do
        {
            operation = operation.Parent ?? operation;
        }
        while (operation.Parent is not null && !operation.IsFunction());
        return operation;
    }

    public static IOperation Root(this IOperation operation) => operation.Ancestors().LastOrDefault() ?? operation;

    /// <summary>The operations within one, in the order of the source. It lists lambdas and local functions, but not their code.</summary>
    public static IEnumerable<IOperation> Inside(this IOperation code)
    {
        var pending = new Stack<IOperation>([code]);
        while (pending.Count > 0)
        {
            IOperation next = pending.Pop();
            yield return next;
            if (next == code || !next.IsFunction())
            {
                foreach (IOperation child in next.ChildOperations.Reverse())
                {
                    pending.Push(child);
                }
            }
        }
    }

    public static bool Holds(this IOperation outer, IOperation inner) =>
        outer.Syntax.SyntaxTree == inner.Syntax.SyntaxTree && outer.Syntax.Span.Contains(inner.Syntax.Span);

    public static bool Precedes(this IOperation first, IOperation second) =>
        first.Syntax.SyntaxTree == second.Syntax.SyntaxTree && first.Syntax.Span.End <= second.Syntax.SpanStart;

    /// <summary>Whether a later operation can follow one: it is not behind a way out, on another branch or in a handler.</summary>
    public static bool LeadsTo(this IOperation first, IOperation second)
    {
        if (!first.Precedes(second) || first.Function() != second.Function())
        {
            return false;
        }

        IOperation last = first;
        foreach (IOperation outer in first.Ancestors().TakeWhile(outer => !outer.Holds(second)))
        {
            if (outer is IReturnOperation or IBlockOperation { Operations: [.., IReturnOperation or IBranchOperation or IThrowOperation] })
            {
                return false;
            }

            last = outer;
        }

        IOperation common = last.Parent!;
        return common is not ITryOperation && !IsBranchTo(common, first);
    }

    public static bool Branches(this IOperation operation) => operation
        is IConditionalOperation or ISwitchOperation or ISwitchExpressionOperation or ICoalesceOperation or ICoalesceAssignmentOperation
        or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr };

    /// <summary>Whether some code can run without reaching an operation in it: that is in a branch, or comes after a way out.</summary>
    public static bool MaySkip(this IOperation code, IOperation operation) =>
        operation.Ancestors().TakeWhile(outer => outer != code).Any(outer => outer is ICatchClauseOperation || IsBranchTo(outer, operation))
        || code.Inside().Any(each => each is IReturnOperation or IBranchOperation or IThrowOperation && each.Precedes(operation));

    /// <summary>Whether it is a lambda that a query or a list runs on the caller's thread.</summary>
    public static bool RunsInline(this IOperation function) => function is IAnonymousFunctionOperation { Symbol.IsAsync: false }
        && function.Taker()?.Symbol()?.ContainingType.Name is nameof(Enumerable) or nameof(Array) or "List";

    /// <summary>The innermost <c>try</c> whose handlers take the failures of an operation.</summary>
    public static ITryOperation? TryAround(this IOperation operation)
    {
        for (; operation.Parent is { } outer && !outer.IsFunction(); operation = outer)
        {
            if (outer is ITryOperation attempt && attempt.Body == operation)
            {
                return attempt;
            }
        }

        return null;
    }

    private static bool IsBranchTo(IOperation outer, IOperation operation) =>
        outer.Branches() && !outer.ChildOperations.First().Holds(operation);
}
