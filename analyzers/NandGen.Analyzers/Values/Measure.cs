namespace NandGen.Analyzers.Values;

/// <summary>The object that gives a chip's sizes at run time.</summary>
internal sealed record Geometry(Reference? Device) : Value
{
    public Measure? Read(string property) => property switch
    {
        Measure.Blocks => new Measure(property) { Device = Device },
        Measure.PagesPerBlock or Measure.PageBytes or Measure.SpareBytes or Measure.RawPageBytes or Measure.BlockBytes =>
            new Measure(property),
        _ => null,
    };
}

/// <summary>A multiple of one of a chip's sizes, plus a constant.</summary>
internal sealed record Measure(string Size, long Factor = 1, long Offset = 0) : Value
{
    public const string Blocks = nameof(Blocks);
    public const string PagesPerBlock = nameof(PagesPerBlock);
    public const string PageBytes = nameof(PageBytes);
    public const string SpareBytes = nameof(SpareBytes);
    public const string RawPageBytes = nameof(RawPageBytes);
    public const string BlockBytes = nameof(BlockBytes);

    /// <summary>The device whose blocks it counts, if that is known.</summary>
    public Reference? Device { get; init; }

    public static Measure? Apply(BinaryOperatorKind kind, Value? left, Value? right) => (kind, left, right) switch
    {
        (BinaryOperatorKind.Add, Measure a, Number { Exact: { } b }) => a with { Offset = a.Offset + b },
        (BinaryOperatorKind.Subtract, Measure a, Number { Exact: { } b }) => a with { Offset = a.Offset - b },
        (BinaryOperatorKind.Multiply, Measure a, Number { Exact: > 0 and long b }) =>
            a with { Factor = a.Factor * b, Offset = a.Offset * b },
        (BinaryOperatorKind.Add or BinaryOperatorKind.Multiply, Number, Measure) => Apply(kind, right, left),
        (BinaryOperatorKind.Add, Measure a, Measure b)
            when (a.Is(PageBytes) && b.Is(SpareBytes)) || (a.Is(SpareBytes) && b.Is(PageBytes)) =>
            new Measure(RawPageBytes),
        _ => null,
    };

    public bool Is(string size) => this is { Factor: 1, Offset: 0 } && Size == size;

    public bool IsAtLeast(string size) => Size == size && Offset >= 0;

    public override string ToString()
    {
        string multiple = Factor == 1 ? Size : FormattableString.Invariant($"{Factor} * {Size}");
        if (Offset == 0)
        {
            return multiple;
        }

        char sign = Offset < 0 ? '-' : '+';
        return FormattableString.Invariant($"{multiple} {sign} {Math.Abs(Offset)}");
    }
}

/// <summary>An array or span whose length is given by a chip's sizes.</summary>
internal sealed record Measured(Measure Length) : Value;
