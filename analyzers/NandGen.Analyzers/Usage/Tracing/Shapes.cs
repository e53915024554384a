using System.Collections.Immutable;
using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Small questions about an expression: what it names, where its value goes, and whether that is waited for.</summary>
internal static class Shapes
{
    public static bool Is(this ISymbol? symbol, ISymbol? other) =>
        symbol is not null && SymbolEqualityComparer.Default.Equals(symbol.OriginalDefinition, other?.OriginalDefinition);

    /// <summary>The variable or member that an operation names or calls.</summary>
    public static ISymbol? Symbol(this IOperation operation) =>
        operation.Callee() ?? (operation as IMemberReferenceOperation)?.Member ?? operation.VariableSymbol();

    public static IOperation? Receiver(this IOperation operation) =>
        (operation as IInvocationOperation)?.Instance ?? (operation as IMemberReferenceOperation)?.Instance;

    public static ImmutableArray<IArgumentOperation> Arguments(this IOperation operation) => operation switch
    {
        IInvocationOperation call => call.Arguments,
        IObjectCreationOperation creation => creation.Arguments,
        IPropertyReferenceOperation property => property.Arguments,
        _ => ImmutableArray<IArgumentOperation>.Empty,
    };

    public static IOperation? Argument(this IOperation operation, int ordinal) => operation.Arguments().ForParameter(ordinal)?.Value;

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

    /// <summary>The call or creation that an expression is an argument of, alone or in a list.</summary>
    public static IOperation? Taker(this IOperation value) => value.Outer().Ancestors()
        .FirstOrDefault(outer => outer is not (IArgumentOperation or IArrayInitializerOperation or IArrayCreationOperation)
            && !outer.IsImplicit && !outer.IsCollection()) is { Kind: OperationKind.Invocation or OperationKind.ObjectCreation } taker
        ? taker
        : null;

    public static bool IsCollection(this IOperation operation) =>
        operation.Syntax is Microsoft.CodeAnalysis.CSharp.Syntax.CollectionExpressionSyntax;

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

    /// <summary>Whether a call goes to the object whose code it is in, or to a local function.</summary>
    public static bool IsOwnCall(this IOperation call) =>
        call.Receiver() is IInstanceReferenceOperation || call.Symbol() is IMethodSymbol { MethodKind: MethodKind.LocalFunction };

    public static bool IsOfConstructor(this IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor };

    public static bool IsDisposal(this ISymbol? method) => method?.Name is "Dispose" or "DisposeAsync" or "Close";

    public static bool IsTask(this ITypeSymbol? type) => type?.Name is "Task" or "ValueTask";

    /// <summary>What a task gives, or else the type itself.</summary>
    public static ITypeSymbol? Awaited(this ITypeSymbol? type) =>
        type.IsTask() ? (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault() : type;

    public static bool DerivesFrom(this ITypeSymbol? type, string name) =>
        type is not null && (type.Name == name || type.BaseType.DerivesFrom(name));
}
