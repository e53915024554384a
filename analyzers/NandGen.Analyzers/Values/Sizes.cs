using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NandGen.Analyzers.Values;

/// <summary>Follows the lengths of arrays and spans through the usual ways to make and slice them.</summary>
internal static class Sizes
{
    /// <summary>The least data bytes that a definition may give a page.</summary>
    public const int SmallestPage = 512;

    /// <summary>Whether some part could have a page of so many data bytes.</summary>
    public static bool CanBePage(long length) => length >= SmallestPage && (length & (length - 1)) == 0;

    public static bool IsSequence(ITypeSymbol? type) => type is IArrayTypeSymbol { Rank: 1 } or
    {
        Name: "Span" or "ReadOnlySpan" or "Memory" or "ReadOnlyMemory" or "IEnumerable",
        ContainingNamespace: { Name: nameof(System) } or { Name: nameof(System.Collections) },
    };

    /// <summary>The size of a new array, stack buffer or collection, given the value of its first operand.</summary>
    public static Value? OfCreation(IOperation operation, Value? first) => !IsSequence(operation.Type) ? null : operation.Syntax switch
    {
        _ when operation is IArrayCreationOperation => OfLength(first),
        StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax => OfLength(first),
        CollectionExpressionSyntax collection when collection.Elements.All(element => element is ExpressionElementSyntax) =>
            new Sized(collection.Elements.Count),
        _ => null,
    };

    /// <summary>The length of a buffer that an expression makes with a constant size.</summary>
    public static long? OfNewBuffer(IOperation operation) =>
        (OfCreation(operation, Number.OfConstant(operation.ChildOperations.FirstOrDefault()?.ConstantValue.Value)) as Sized)?.Length;

    /// <summary>The size of a slice with a range of constants, such as <c>buffer[..16]</c>.</summary>
    public static Sized? OfIndexer(IOperation operation, Value? sequence)
    {
        IOperation? argument = operation switch
        {
            IImplicitIndexerReferenceOperation indexer => indexer.Argument,
            IArrayElementReferenceOperation { Indices: [var only] } => only,
            _ => null,
        };
        if (argument is not IRangeOperation range || !IsSequence(operation.Type))
        {
            return null;
        }

        long? length = (sequence as Sized)?.Length;
        return Of((range.RightOperand is null ? length : Position(range.RightOperand))
            - (range.LeftOperand is null ? 0 : Position(range.LeftOperand)));

        long? Position(IOperation end) => end switch
        {
            IConversionOperation conversion => Number.OfConstant(conversion.Operand.ConstantValue.Value)?.Exact,
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } hat =>
                length - Number.OfConstant(hat.Operand.ConstantValue.Value)?.Exact,
            _ => null,
        };
    }

    public static Value? OfProperty(Sized sequence, string name) => name switch
    {
        "Length" => Number.Of(sequence.Length),
        "IsEmpty" => Number.Of(sequence.Length == 0),
        "Span" => sequence,
        _ => null,
    };

    /// <summary>
    /// The size of what a slicing method of the base library returns. The enumerator of a <c>foreach</c> has its collection's.
    /// </summary>
    public static Value? OfCall(IInvocationOperation call, Value? receiver, Value?[] arguments)
    {
        IMethodSymbol method = call.TargetMethod;
        if (call.IsImplicit && method.Name == "GetEnumerator")
        {
            return receiver as Sized;
        }

        if (method.Name is not ("AsSpan" or "AsMemory" or "Slice") || method.ContainingNamespace?.Name != nameof(System)
            || !IsSequence(call.Type))
        {
            return null;
        }

        Value? whole = method.IsStatic ? arguments.FirstOrDefault() : receiver;
        return arguments.Skip(method.IsStatic ? 1 : 0).ToArray() switch
        {
            [] => whole is Sized or Measured ? whole : null,
            [Number start] when whole is Measured measured => OfLength(Measure.Apply(BinaryOperatorKind.Subtract, measured.Length, start)),
            [Number start] => Of((whole as Sized)?.Length - start.Exact),
            [_, var count] => OfLength(count),
            _ => null,
        };
    }

    private static Value? OfLength(Value? length) => length is Measure measure ? new Measured(measure) : Of((length as Number)?.Exact);

    private static Sized? Of(long? length) => length >= 0 ? new Sized(length.Value) : null;
}
