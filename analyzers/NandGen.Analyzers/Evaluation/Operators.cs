using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Applies conversions and operators.</summary>
internal sealed class Operators(Scope scope, Cursor cursor, Expressions expressions)
{
    public Value? Convert(IConversionOperation conversion)
    {
        Value? value = expressions.Evaluate(conversion.Operand);
        Value? converted = value switch
        {
            Number number => conversion.OperatorMethod is null ? Arithmetic.Convert(number, NotNullable(conversion.Type)) : null,
            Measure => conversion.OperatorMethod is null && Arithmetic.IsNumber(conversion.Type) ? value : null,
            Sized or Measured => Sizes.IsSequence(conversion.Type) ? value : null,
            Reference reference => conversion.OperatorMethod is null ? Seen(reference, conversion) : null,
            _ => SymbolEqualityComparer.Default.Equals(conversion.Type, conversion.Operand.Type) ? value : null,
        };
        if (converted is null)
        {
            expressions.Escapes.Release(value);
        }

        return converted;
    }

    public Number? Negate(IUnaryOperation unary)
    {
        var operand = expressions.Evaluate(unary.Operand) as Number;
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Not when operand is not null => operand.Negated,
            UnaryOperatorKind.Minus when operand is not null =>
                Arithmetic.Apply(BinaryOperatorKind.Subtract, Number.Of(0), operand, unary.Type),
            _ => null,
        };
    }

    /// <summary>Whether a value is known to be there. A driver that has a state has been used.</summary>
    public bool IsNotNull(Value? value) =>
        value is Reply
            || (value is Reference { Target: var target, Window: null }
                && (target.Origin == Origin.Created || cursor.World.Chips[target] is not null));

    public Value? Combine(IBinaryOperation binary)
    {
        Value? left = expressions.Evaluate(binary.LeftOperand);
        ITypeSymbol? type = binary.OperatorMethod is null ? binary.Type : null;
        if (binary.RightOperand.ConstantValue is { HasValue: true, Value: null } && IsNotNull(left))
        {
            return Number.Of(binary.OperatorKind == BinaryOperatorKind.NotEquals);
        }

        Value? right = expressions.Evaluate(binary.RightOperand);
        return (Value?)Measure.Apply(binary.OperatorKind, left, right) ?? Combine(binary.OperatorKind, left, right, type);
    }

    public Number? Combine(BinaryOperatorKind kind, Value? left, Value? right, ITypeSymbol? type)
    {
        if (type is not null && left is Number a && right is Number b && Arithmetic.Apply(kind, a, b, type) is { } result)
        {
            return (a.Witness ?? b.Witness) is { } witness ? result with { Witness = witness } : result;
        }

        // Comparing a driver with another, or with null, does nothing to it.
        expressions.Escapes.Release(left is Reference ? null : left);
        expressions.Escapes.Release(right is Reference ? null : right);
        return null;
    }

    private static ITypeSymbol? NotNullable(ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T, TypeArguments: [var inner] }
            ? inner
            : type;

    /// <summary>A generated driver that is seen as an interface is still known for what it is.</summary>
    private Reference Seen(Reference reference, IConversionOperation conversion) =>
        scope.Types.IsDevice(conversion.Type) && scope.Types.DriverOf(conversion.Operand.Type) is { IsAnyPart: false } part
            ? reference with { Part = part }
            : reference;
}
