using System.Collections.Immutable;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Small questions about the form of code.</summary>
internal static class Shapes
{
    public static bool Is(this ISymbol? symbol, ISymbol? other) =>
        symbol is not null && SymbolEqualityComparer.Default.Equals(symbol.OriginalDefinition, other?.OriginalDefinition);

    /// <summary>The variable or member that an operation names or calls.</summary>
    public static ISymbol? Symbol(this IOperation operation) => operation switch
    {
        IInvocationOperation call => call.TargetMethod,
        IObjectCreationOperation creation => creation.Constructor,
        IMemberReferenceOperation reference => reference.Member,
        _ => operation.VariableSymbol(),
    };

    public static IOperation? Receiver(this IOperation operation) =>
        (operation as IInvocationOperation)?.Instance ?? (operation as IMemberReferenceOperation)?.Instance;

    public static ImmutableArray<IArgumentOperation> Arguments(this IOperation operation) => operation switch
    {
        IInvocationOperation call => call.Arguments,
        IObjectCreationOperation creation => creation.Arguments,
        IPropertyReferenceOperation property => property.Arguments,
        _ => ImmutableArray<IArgumentOperation>.Empty,
    };

    public static IOperation? Argument(this IOperation operation, int ordinal)
    {
        foreach (IArgumentOperation argument in operation.Arguments())
        {
            if (argument.Parameter?.Ordinal == ordinal)
            {
                return argument.Value;
            }
        }

        return null;
    }

    /// <summary>The expression whose value an operation only passes on.</summary>
    public static IOperation? Inner(this IOperation operation) => operation switch
    {
        IConversionOperation conversion => conversion.Operand,
        IDelegateCreationOperation creation => creation.Target,
        IAwaitOperation awaited => awaited.Operation,
        ICoalesceOperation coalesce when coalesce.WhenNull.WithoutConversions() is IThrowOperation => coalesce.Value,
        IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "AsTask" or "GetAwaiter" or "GetResult" or "WithCancellation" } =>
            operation.Receiver() ?? operation.Argument(0),
        IPropertyReferenceOperation { Property: { Name: "Result", ContainingType.Name: "Task" or "ValueTask" } } => operation.Receiver(),
        IConditionalAccessInstanceOperation => operation.Ancestors().OfType<IConditionalAccessOperation>()
            .FirstOrDefault(access => access.WhenNotNull.Syntax.Span.Contains(operation.Syntax.Span))?.Operation,
        _ => null,
    };

    /// <summary>The outermost expression that has the value of this one.</summary>
    public static IOperation Outer(this IOperation operation)
    {
        while (operation.Parent is { } parent
            && (parent.Inner() == operation || (parent as IConditionalAccessOperation)?.WhenNotNull == operation))
        {
            operation = parent;
        }

        return operation;
    }

    public static bool IsDiscarded(this IOperation value) =>
        value.Outer().Parent is ISimpleAssignmentOperation { Target: IDiscardOperation };

    /// <summary>The local that an expression is first stored in.</summary>
    public static ILocalSymbol? Local(this IOperation value) => value.Outer().Parent switch
    {
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol,
        ISimpleAssignmentOperation { Target: ILocalReferenceOperation target } => target.Local,
        _ => null,
    };

    /// <summary>The variable, field or property that an expression is first stored in.</summary>
    public static ISymbol? Holder(this IOperation value) => value.Outer().Parent switch
    {
        IFieldInitializerOperation { InitializedFields: [var field] } => field,
        IPropertyInitializerOperation { InitializedProperties: [var property] } => property,
        ISimpleAssignmentOperation assignment => assignment.Target.Symbol(),
        _ => value.Local(),
    };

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

    /// <summary>The call or creation that an expression is an argument of, alone or in a list.</summary>
    public static IOperation? Taker(this IOperation value) => value.Outer().Ancestors()
        .FirstOrDefault(outer => outer is not (IArgumentOperation or IArrayInitializerOperation or IArrayCreationOperation)
            && !outer.IsImplicit && !outer.IsCollection()) is { Kind: OperationKind.Invocation or OperationKind.ObjectCreation } taker
        ? taker
        : null;

    public static bool IsCollection(this IOperation operation) =>
        operation.Syntax is Microsoft.CodeAnalysis.CSharp.Syntax.CollectionExpressionSyntax;

    public static bool IsFunction(this IOperation operation) => operation is IAnonymousFunctionOperation or ILocalFunctionOperation;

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

    /// <summary>Whether a statement is <c>await</c>, or blocks on a task.</summary>
    public static bool Waits(this IOperation operation) => operation is IAwaitOperation || operation.Blocks();

    public static bool Blocks(this IOperation operation) => operation
        is IPropertyReferenceOperation { Property: { Name: "Result", ContainingType.Name: "Task" or "ValueTask" } }
        or IInvocationOperation { TargetMethod.Name: "Wait" or "WaitOne" or "WaitAll" or "WaitAny" or "GetResult" or "Join" }
        && operation.Symbol()?.ContainingType.SpecialType != SpecialType.System_String;

    /// <summary>Whether the task that an expression gives is waited for on the spot.</summary>
    public static bool IsWaitedFor(this IOperation task)
    {
        IOperation outer = task.Outer();
        return outer.Parent?.Blocks() == true || (outer != task && (outer.Waits() || outer.Inner()?.Waits() == true));
    }

    public static bool IsDisposal(this ISymbol? method) => method?.Name is "Dispose" or "DisposeAsync" or "Close";

    public static bool IsTask(this ITypeSymbol? type) => type?.Name is "Task" or "ValueTask";

    /// <summary>What a task gives, or else the type itself.</summary>
    public static ITypeSymbol? Awaited(this ITypeSymbol? type) =>
        type.IsTask() ? (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault() : type;

    public static bool DerivesFrom(this ITypeSymbol? type, string name) =>
        type is not null && (type.Name == name || type.BaseType.DerivesFrom(name));

    private static bool IsBranchTo(IOperation outer, IOperation operation) =>
        outer.Branches() && !outer.ChildOperations.First().Holds(operation);
}
