namespace NandGen.Analyzers.Values;

/// <summary>A number as a constant, or as a variable's present value plus a constant.</summary>
internal readonly record struct Term(Name? Variable, long Offset)
{
    public long? Constant => Variable is null ? Offset : null;

    public static Term? Of(long? constant) => constant is { } known ? new Term(null, known) : null;

    /// <summary>How far it lies above another, if that is known.</summary>
    public long? Minus(Term? other) => other is { } known && Variable == known.Variable ? Offset - known.Offset : null;
}

/// <summary>A page or block in terms of the running method's variables. A part that is null is unknown.</summary>
internal readonly record struct PageTerm(Term? Block, Term? Page)
{
    /// <summary>The OTP area counts as a block that the array does not have.</summary>
    public static readonly Term OtpBlock = new(null, long.MinValue / 2);

    public bool IsKnown => Block is not null && Page is not null;

    public bool IsOtp => Block == OtpBlock;

    /// <summary>Whether code outside the running method can change which page it means.</summary>
    public bool IsShared => Block?.Variable?.IsShared == true || Page?.Variable?.IsShared == true;

    public bool IsInAnotherBlock(PageTerm other) => Block?.Minus(other.Block) is not (null or 0);

    public bool IsInSameBlock(PageTerm other) => Block?.Minus(other.Block) == 0;

    /// <summary>How many pages it lies above another of the same block; null unless it is certainly in that block.</summary>
    public long? PagesAbove(PageTerm other) => IsInSameBlock(other) ? Page?.Minus(other.Page) : null;

    public bool Mentions(Func<ISymbol, bool> isMeant) =>
        Block?.Variable?.Mentions(isMeant) == true || Page?.Variable?.Mentions(isMeant) == true;
}
