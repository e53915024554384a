using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Knowledge;

/// <summary>What a <see cref="Fact"/> says.</summary>
internal enum FactKind
{
    /// <summary>Pages hold data and its parity.</summary>
    Programmed,

    /// <summary>Some ECC sectors of a page do.</summary>
    SectorsProgrammed,

    /// <summary>A page's data has been programmed raw.</summary>
    RawProgrammed,

    /// <summary>The same, with too few bytes to hold the parity.</summary>
    LacksParity,

    /// <summary>A page has been read, and nothing has asked whether it is erased.</summary>
    Read,

    /// <summary>A block has been erased, and nothing has been programmed in it since.</summary>
    Erased,
    /// <summary>The locks of single blocks are off, as they were at power-up.</summary>
    BlockLocksOff,

    Locked,
    Frozen,
    OtpLocked,
    PinLow,

    /// <summary>A block has failed a program.</summary>
    ProgramFailed,
    EraseFailed,

    /// <summary>The chip has said that a block is bad.</summary>
    FoundBad,
    MarkedBad,

    /// <summary>The chip has timed out, or stopped answering.</summary>
    Lost,
}

/// <summary>Something that an operation has done to a chip, or found out about it.</summary>
/// <param name="Kind">What.</param>
/// <param name="Page">The page or block, or the first of several.</param>
/// <param name="Cause">The call; null if that came before the running method.</param>
internal sealed record Fact(FactKind Kind, PageTerm Page, IOperation? Cause)
{
    /// <summary>How many pages are programmed, or blocks are locked. For ECC sectors it is the first of them, or -1.</summary>
    public long Extent { get; init; } = 1;

    /// <summary>The variable that gave a trouble its constant block. Once that moves on, the block is just one that a loop met.</summary>
    public Name? Through { get; init; }

    public bool IsOfProgram => Kind <= FactKind.LacksParity;

    public bool IsTrouble => Kind >= FactKind.ProgramFailed;

    public bool SaysTheSameAs(Fact? other) => other is not null && Kind == other.Kind && Page == other.Page && Extent == other.Extent;

    public bool Mentions<T>(T argument, Func<ISymbol, T, bool> isMeant) => Page.Block?.Variable?.Mentions(argument, isMeant) == true
        || Page.Page?.Variable?.Mentions(argument, isMeant) == true || Through?.Mentions(argument, isMeant) == true;

    /// <summary>Whether a page is certainly one of those that it is about.</summary>
    public bool Covers(PageTerm page) => page.PagesAbove(Page) is >= 0 and long above && above < (Kind == FactKind.Programmed ? Extent : 1);
}
