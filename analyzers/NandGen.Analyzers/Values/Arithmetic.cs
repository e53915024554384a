namespace NandGen.Analyzers.Values;

/// <summary>Folds operators on known numbers. A result that would overflow its type is unknown.</summary>
internal static class Arithmetic
{
    public static Number? Apply(BinaryOperatorKind kind, Number left, Number right, ITypeSymbol? type)
    {
        if (right.Exact is not { } b)
        {
            return kind == BinaryOperatorKind.Add && left.Exact is not null ? Apply(kind, right, left, type) : null;
        }

        if (left.Exact is not { } a)
        {
            bool isCounter = type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64 && IsSmall(b);
            return isCounter && kind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract
                ? left.Plus(kind == BinaryOperatorKind.Add ? b : -b)
                : null;
        }

        if (Number.Satisfying(kind, b) is { } satisfying)
        {
            return Number.Of(satisfying.Contains(a));
        }

        long? result = !IsSmall(a) || !IsSmall(b) ? null : kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide when b != 0 => a / b,
            BinaryOperatorKind.Remainder when b != 0 => a % b,
            BinaryOperatorKind.LeftShift when b is >= 0 and < 32 => a << (int)b,
            BinaryOperatorKind.RightShift when b is >= 0 and < 32 => a >> (int)b,
            BinaryOperatorKind.And => a & b,
            BinaryOperatorKind.Or => a | b,
            BinaryOperatorKind.ExclusiveOr => a ^ b,
            _ => null,
        };
        return result is { } value ? Convert(Number.Of(value), type) : null;
    }

    /// <summary>The number as a value of another type, if that type holds it unchanged.</summary>
    public static Number? Convert(Number number, ITypeSymbol? type) => number.Exact is { } value && Fits(value, type) ? number : null;

    /// <summary>Whether a type's values are followed as numbers.</summary>
    public static bool IsNumber(ITypeSymbol? type) => Fits(0, type);

    private static bool IsSmall(long value) => value is >= int.MinValue and <= int.MaxValue;

    private static bool Fits(long value, ITypeSymbol? type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
    {
        SpecialType.System_Boolean => value is 0 or 1,
        SpecialType.System_Byte => value is >= 0 and <= byte.MaxValue,
        SpecialType.System_SByte => value is >= sbyte.MinValue and <= sbyte.MaxValue,
        SpecialType.System_Int16 => value is >= short.MinValue and <= short.MaxValue,
        SpecialType.System_UInt16 or SpecialType.System_Char => value is >= 0 and <= ushort.MaxValue,
        SpecialType.System_Int32 => IsSmall(value),
        SpecialType.System_UInt32 => value is >= 0 and <= uint.MaxValue,
        SpecialType.System_Int64 => true,
        SpecialType.System_UInt64 => value >= 0,
        _ => false,
    };
}
