namespace NandGen.Analyzers.Values;

/// <summary>The values that an integer, enum or Boolean may have, as sorted ranges that do not touch.</summary>
internal sealed record Number : Value
{
    public static readonly Number Any = new([(long.MinValue, long.MaxValue)]);
    public static readonly Number Boolean = new([(0, 1)]);

    private static readonly Number[] Small = [.. Enumerable.Range(0, 256).Select(value => new Number([(value, value)]))];

    private readonly (long Min, long Max)[] _ranges;

    private Number((long Min, long Max)[] ranges) => _ranges = ranges;

    /// <summary>The reply that this Boolean came from. Code that takes it out of sight may be testing the reply.</summary>
    public Reply? Witness { get; init; }

    public bool IsEmpty => _ranges.Length == 0;

    /// <summary>The value, if only one is possible.</summary>
    public long? Exact => _ranges.Length == 1 && _ranges[0].Min == _ranges[0].Max ? _ranges[0].Min : null;

    public long Least => IsEmpty ? long.MinValue : _ranges[0].Min;

    /// <summary>The opposite, if it is a Boolean.</summary>
    public Number Negated => Exact is { } value ? Of(value == 0) with { Witness = Witness } : this;

    public static Number Of(long value) => value is >= 0 and < 256 ? Small[value] : new([(value, value)]);

    public static Number Of(bool value) => Small[value ? 1 : 0];

    public static Number Between(long min, long max) => new(min <= max ? [(min, max)] : []);

    public static Number? OfConstant(object? constant) => constant switch
    {
        int value => Of(value),
        bool value => Of(value),
        byte or sbyte or short or ushort or uint or long or char => Of(Convert.ToInt64(constant, null)),
        ulong value and <= long.MaxValue => Of((long)value),
        _ => null,
    };

    /// <summary>The values that stand in a relation to a constant, or null if the operator is no comparison.</summary>
    public static Number? Satisfying(BinaryOperatorKind relation, long constant) => relation switch
    {
        BinaryOperatorKind.Equals => Of(constant),
        BinaryOperatorKind.NotEquals => Of(constant).Complement(),
        BinaryOperatorKind.LessThanOrEqual => Between(long.MinValue, constant),
        BinaryOperatorKind.GreaterThan => Between(long.MinValue, constant).Complement(),
        BinaryOperatorKind.GreaterThanOrEqual => Between(constant, long.MaxValue),
        BinaryOperatorKind.LessThan => Between(constant, long.MaxValue).Complement(),
        _ => null,
    };

    /// <summary>The values that match a pattern, or null if it is not made of constants.</summary>
    public static Number? Matching(IPatternOperation pattern) => pattern switch
    {
        IConstantPatternOperation constant => OfConstant(constant.Value.ConstantValue.Value),
        IRelationalPatternOperation relational when OfConstant(relational.Value.ConstantValue.Value)?.Exact is { } bound =>
            Satisfying(relational.OperatorKind, bound),
        INegatedPatternOperation negated => Matching(negated.Pattern)?.Complement(),
        IBinaryPatternOperation binary when Matching(binary.LeftPattern) is { } left && Matching(binary.RightPattern) is { } right =>
            binary.OperatorKind == BinaryOperatorKind.And ? left.Intersect(right) : left.Union(right),
        _ => null,
    };

    public bool Contains(long value)
    {
        foreach ((long min, long max) in _ranges)
        {
            if (value >= min && value <= max)
            {
                return true;
            }
        }

        return false;
    }

    public bool ContainsAny(long[] values) => Array.Exists(values, Contains);

    public Number Complement()
    {
        var gaps = new List<(long, long)>(_ranges.Length + 1);
        long next = long.MinValue;
        foreach ((long min, long max) in _ranges)
        {
            if (min > next)
            {
                gaps.Add((next, min - 1));
            }

            if (max == long.MaxValue)
            {
                return new([.. gaps]);
            }

            next = max + 1;
        }

        gaps.Add((next, long.MaxValue));
        return new([.. gaps]);
    }

    public Number Intersect(Number other)
    {
        if (Covers(other) || other.Covers(this))
        {
            return Covers(other) ? other : this;
        }

        var common = new List<(long, long)>(1);
        foreach ((long min, long max) in _ranges)
        {
            foreach ((long otherMin, long otherMax) in other._ranges)
            {
                if (min <= otherMax && otherMin <= max)
                {
                    common.Add((Math.Max(min, otherMin), Math.Min(max, otherMax)));
                }
            }
        }

        return new([.. common]);
    }

    public Number Union(Number other)
    {
        if (other.Covers(this))
        {
            return other;
        }

        bool areBothTruths = Exact + other.Exact == 1 && Boolean.Covers(this);
        return areBothTruths ? Boolean : Complement().Intersect(other.Complement()).Complement();
    }

    public bool Covers(Number other)
    {
        int outer = 0;
        foreach ((long min, long max) in other._ranges)
        {
            while (outer < _ranges.Length && _ranges[outer].Max < max)
            {
                outer++;
            }

            if (outer == _ranges.Length || _ranges[outer].Min > min)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The values after a counter's step. An open end stays open.</summary>
    public Number Plus(long step) => Between(Shift(_ranges[0].Min, step), Shift(_ranges[^1].Max, step));

    public Number Join(Number other, bool widen)
    {
        const int MostRanges = 8;
        Number joined = Covers(other) ? this : Union(other);
        if (!ReferenceEquals(joined, this) && (widen || joined._ranges.Length > MostRanges))
        {
            joined = Between(
                joined._ranges[0].Min < _ranges[0].Min ? long.MinValue : _ranges[0].Min,
                joined._ranges[^1].Max > _ranges[^1].Max ? long.MaxValue : _ranges[^1].Max);
        }

        Reply? witness = Witness ?? other.Witness;
        return ReferenceEquals(witness, joined.Witness) ? joined : joined with { Witness = witness };
    }

    public bool Equals(Number? other) =>
        other is not null && Equals(Witness, other.Witness) && Covers(other) && other.Covers(this);

    public override string ToString() => string.Join(" ", _ranges);

    public override int GetHashCode() => IsEmpty ? 0 : _ranges[0].GetHashCode();

    private static long Shift(long bound, long step) => bound switch
    {
        < int.MinValue => long.MinValue,
        > int.MaxValue => long.MaxValue,
        _ => bound + step,
    };
}
