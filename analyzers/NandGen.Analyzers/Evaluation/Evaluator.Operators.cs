using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Evaluation;

internal sealed partial class Evaluator
{
    private static Number Negation(Number truth) =>
        truth.Exact is { } value ? Number.Of(value == 0) with { Witness = truth.Witness } : truth;

    private Value? Convert(IConversionOperation conversion)
    {
        Value? value = Evaluate(conversion.Operand);
        Value? converted = value switch
        {
            Number number => conversion.OperatorMethod is null ? Arithmetic.Convert(number, conversion.Type) : null,
            Sized => Sizes.IsSequence(conversion.Type) ? value : null,
            Reference => conversion.OperatorMethod is null ? value : null,
            _ => SymbolEqualityComparer.Default.Equals(conversion.Type, conversion.Operand.Type) ? value : null,
        };
        if (converted is null)
        {
            Release(value);
        }

        return converted;
    }

    private Number? Negate(IUnaryOperation unary)
    {
        var operand = Evaluate(unary.Operand) as Number;
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Not when operand is not null => Negation(operand),
            UnaryOperatorKind.Minus when operand is not null =>
                Arithmetic.Apply(BinaryOperatorKind.Subtract, Number.Of(0), operand, unary.Type),
            _ => null,
        };
    }

    /// <summary>Whether a value is known to be there. A driver that has a state has been used.</summary>
    private bool IsNotNull(Value? value) =>
        value is Reply
            || (value is Reference { Target: var target } && (target.Origin == Origin.Created || _world.Chips[target] is not null));

    private Number? Combine(IBinaryOperation binary)
    {
        Value? left = Evaluate(binary.LeftOperand);
        return binary.RightOperand.ConstantValue is { HasValue: true, Value: null } && IsNotNull(left)
            ? Number.Of(binary.OperatorKind == BinaryOperatorKind.NotEquals)
            : Combine(binary.OperatorKind, left, Evaluate(binary.RightOperand), binary.OperatorMethod is null ? binary.Type : null);
    }

    private Number? Combine(BinaryOperatorKind kind, Value? left, Value? right, ITypeSymbol? type)
    {
        if (type is not null && left is Number a && right is Number b && Arithmetic.Apply(kind, a, b, type) is { } result)
        {
            return (a.Witness ?? b.Witness) is { } witness ? result with { Witness = witness } : result;
        }

        // Comparing a driver with another, or with null, does nothing to it.
        Release(left is Reference ? null : left);
        Release(right is Reference ? null : right);
        return null;
    }

    private Number? Match(Value? value, IPatternOperation pattern)
    {
        if (value is Number { Exact: { } exact } number && Number.Matching(pattern) is { } matching)
        {
            return Number.Of(matching.Contains(exact)) with { Witness = number.Witness };
        }

        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Number.Of(true);
            case INegatedPatternOperation negated:
                return Match(value, negated.Pattern) is { } inner ? Negation(inner) : null;
            case IDeclarationPatternOperation declaration:
                Declare(declaration.DeclaredSymbol, value, pattern);
                return declaration.MatchesNull || value is Reply ? Number.Of(true) : null;
            case IRecursivePatternOperation { DeconstructionSubpatterns.IsEmpty: true } properties when value is Reply reply:
                Declare(properties.DeclaredSymbol, value, pattern);
                return MatchProperties(reply, properties);
            case IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true } notNull when value is Reference:
                Declare(notNull.DeclaredSymbol, value, pattern);
                return IsNotNull(value) && _types.DriverOf(pattern.InputType) is not null ? Number.Of(true) : null;
            case IConstantPatternOperation when value is Reference:
                return IsNotNull(value) ? Number.Of(false) : null;
        }

        Release(value);
        foreach (IOperation part in pattern.DescendantsAndSelf())
        {
            Declare((part as IDeclarationPatternOperation)?.DeclaredSymbol ?? (part as IRecursivePatternOperation)?.DeclaredSymbol, null,
                part);
        }

        return null;
    }

    private Number? MatchProperties(Reply reply, IRecursivePatternOperation pattern)
    {
        Number? all = Number.Of(true);
        foreach (IPropertySubpatternOperation part in pattern.PropertySubpatterns)
        {
            if (part.Member is not IMemberReferenceOperation member)
            {
                Blur(reply);
                return null;
            }

            Number? matches = Match(ReadReply(member, reply), part.Pattern);
            if (matches?.Exact == 0)
            {
                return matches;
            }

            all = all is null || matches?.Exact is null ? null : matches;
        }

        return all;
    }
}
