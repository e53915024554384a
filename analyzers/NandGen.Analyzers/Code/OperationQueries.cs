using System.Collections.Immutable;

namespace NandGen.Analyzers.Code;

/// <summary>Small questions about code that several stages ask.</summary>
internal static class OperationQueries
{
    /// <summary>The local or parameter that an operation names.</summary>
    public static ISymbol? VariableSymbol(this IOperation operation) =>
        (operation as ILocalReferenceOperation)?.Local ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;

    public static IOperation WithoutConversions(this IOperation operation)
    {
        while (operation is IConversionOperation conversion)
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>The method or constructor that an operation calls.</summary>
    public static IMethodSymbol? Callee(this IOperation? operation) =>
        (operation as IInvocationOperation)?.TargetMethod ?? (operation as IObjectCreationOperation)?.Constructor;

    public static int? IntegerConstant(this IOperation? operation) => operation?.ConstantValue.Value as int?;

    public static IArgumentOperation? ArgumentFor(this IInvocationOperation call, IParameterSymbol parameter) =>
        call.Arguments.ForParameter(parameter.Ordinal);

    public static IArgumentOperation? ForParameter(this ImmutableArray<IArgumentOperation> arguments, int ordinal)
    {
        foreach (IArgumentOperation argument in arguments)
        {
            if (argument.Parameter?.Ordinal == ordinal)
            {
                return argument;
            }
        }

        return null;
    }

    /// <summary>Whether a method belongs to a cancellation token, or takes one.</summary>
    public static bool ObservesCancellation(this IMethodSymbol method) =>
        method.ContainingType?.Name == nameof(CancellationToken)
            || method.Parameters.Any(each => each.Type.Name == nameof(CancellationToken));

    /// <summary>The operations around one, innermost first.</summary>
    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    /// <summary>The innermost loop of its own routine whose body holds an operation.</summary>
    public static ILoopOperation? Loop(this IOperation operation) => operation.Loops().FirstOrDefault();

    /// <summary>The loops of its own routine whose bodies hold an operation, innermost first.</summary>
    public static IEnumerable<ILoopOperation> Loops(this IOperation operation) => operation.Ancestors()
        .TakeWhile(outer => outer is not (IAnonymousFunctionOperation or ILocalFunctionOperation))
        .OfType<ILoopOperation>()
        .Where(loop => loop.Body.Syntax.Span.Contains(operation.Syntax.Span));

    /// <summary>Whether a variable is declared or assigned in a loop.</summary>
    public static bool Changes(this ILoopOperation loop, ISymbol variable) =>
        variable.Locations.Any(at => at.SourceTree == loop.Syntax.SyntaxTree && loop.Syntax.Span.Contains(at.SourceSpan))
        || loop.Descendants().Any(use => use.Assigns(variable));

    public static bool Assigns(this IOperation use, ISymbol variable) =>
        SymbolEqualityComparer.Default.Equals(
            use.VariableSymbol() ?? (use as IMemberReferenceOperation)?.Member.OriginalDefinition, variable)
        && use.IsWritten();

    /// <summary>Whether a reference is assigned to, counted up or down, or passed by reference.</summary>
    public static bool IsWritten(this IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IIncrementOrDecrementOperation or IDeclarationExpressionOperation => true,
        ITupleOperation tuple => IsWritten(tuple),
        _ => false,
    };
}
