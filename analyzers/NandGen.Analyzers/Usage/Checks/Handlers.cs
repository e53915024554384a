using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Reads what a <c>catch</c> clause takes.</summary>
internal static class Handlers
{
    /// <summary>The types that a clause catches; null if its filter asks for more than a type.</summary>
    public static ITypeSymbol[]? CaughtBy(ICatchClauseOperation clause) =>
        clause.Filter is null ? [Named(clause)] : TypesIn(clause.Filter, Named(clause));

    public static bool MayTake(ICatchClauseOperation clause, string failure) => CaughtBy(clause) is not { } types
        || Array.Exists(types, type => type.Name == failure || type.Name is nameof(Exception) or "NandException");

    /// <summary>Whether a clause asks for no more than a type, and does no more than log.</summary>
    public static bool OnlyLogs(ICatchClauseOperation clause) => CaughtBy(clause) is not null
        && clause.Handler.Operations.All(IsLogging);

    /// <summary>Whether the code behind a call in a <c>try</c> shows that it succeeded, by a flag or by leaving.</summary>
    public static bool NotesSuccess(ITryOperation attempt, IOperation call) => attempt.Body.Inside()
        .Where(each => each.Syntax.Span.End >= call.Syntax.Span.End && each.Parent?.Parent is not IForLoopOperation)
        .Any(each => each is IReturnOperation or IBranchOperation or IAssignmentOperation or IIncrementOrDecrementOperation);

    public static bool IsLogging(IOperation statement) =>
        statement is IExpressionStatementOperation { Operation: IInvocationOperation { TargetMethod: var method } }
        && (method.Name.StartsWith("Log", StringComparison.Ordinal)
            || method.ContainingType.Name is "Console" or "Debug" or "Trace" or "TextWriter");

    private static ITypeSymbol Named(ICatchClauseOperation clause) => clause.ExceptionType.SpecialType == SpecialType.System_Object
        ? clause.SemanticModel!.Compilation.GetTypeByMetadataName("System.Exception") ?? clause.ExceptionType
        : clause.ExceptionType;

    private static ITypeSymbol[]? TypesIn(IOperation filter, ITypeSymbol declared) => filter switch
    {
        IIsTypeOperation test when test.ValueOperand.WithoutConversions() is ILocalReferenceOperation => [test.TypeOperand],
        IIsPatternOperation test when test.Value.WithoutConversions() is ILocalReferenceOperation => TypesIn(test.Pattern, declared),
        ITypePatternOperation pattern => [pattern.MatchedType],

        // Leaving out cancellation leaves in every failure of a chip.
        INegatedPatternOperation { Pattern: ITypePatternOperation { MatchedType.Name: nameof(OperationCanceledException) } } => [declared],
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or }
            or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr } =>
            TypesIn(filter.ChildOperations.First(), declared) is { } left && TypesIn(filter.ChildOperations.Last(), declared) is { } right
                ? [.. left, .. right]
                : null,
        _ => null,
    };
}
