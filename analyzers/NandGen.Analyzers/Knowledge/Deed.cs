using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Knowledge;

/// <summary>One call of a whole operation, in the same terms whether it went through a driver, an interface or a view.</summary>
/// <param name="Operation">What it does.</param>
/// <param name="Site">The call.</param>
/// <param name="Targets">The pages or blocks that it works on, as the chip counts them.</param>
internal sealed record Deed(Operation Operation, IOperation Site, PageTerm[] Targets)
{
    public Effect Effect => Operation.Effect;

    /// <summary>The page that it copies.</summary>
    public PageTerm? Source { get; init; }

    /// <summary>The page that it reads through the ECC, or the first of them.</summary>
    public PageTerm? CorrectedRead => Effect == Effect.Reads && Targets is [var page] ? page : Source;

    /// <summary>As a fact's extent: the least pages that it programs, the blocks that it rewrites, or its first ECC sector.</summary>
    public long Extent { get; init; } = 1;

    /// <summary>What a program leaves in its pages; null if it may be meant for their spare bytes alone.</summary>
    public FactKind? Leaves { get; init; }

    /// <summary>Its <c>force</c> or <c>protect</c>, or whether it is told not to write. Null if that is not known.</summary>
    public bool? Flag { get; init; } = false;

    /// <summary>Whether it is a read whose caller cannot tell from the result that the page is erased.</summary>
    public bool IsBlind { get; init; }

    /// <summary>The variable that gives its block, where that is known to have a constant value.</summary>
    public Name? Through { get; init; }

    /// <summary>The history once it has returned.</summary>
    public History After(History history)
    {
        bool endsPowerUpLock = Operation.WritesArray || Effect is Effect.MindsLocks or Effect.LocksRange or Effect.UnlocksRange;
        if (history.IsNew || (history.IsLocked && endsPowerUpLock))
        {
            history = history with { IsNew = false, IsLocked = history.IsLocked && !endsPowerUpLock };
        }

        history = history.HasFacts ? history.Without(Outdates) : history;
        foreach (Fact fact in NewFacts())
        {
            history = history.Find(fact) is null ? history.With(fact) : history;
        }

        return Effect == Effect.MarksBad && TroubleOf(FactKind.MarkedBad) is { } mark ? history with { Trouble = mark } : history;
    }

    /// <summary>A fact about the one block that it works on; null if that has no name.</summary>
    public Fact? TroubleOf(FactKind kind) =>
        Targets is [{ Block: not null, IsOtp: false } only] ? new Fact(kind, only with { Page = null }, Site) { Through = Through } : null;

    private bool Outdates(Fact fact) => fact.Kind switch
    {
        FactKind.Lost or FactKind.Frozen => Effect == Effect.Initializes,
        FactKind.Locked => Effect is Effect.Initializes or Effect.MindsLocks or Effect.LocksRange or Effect.UnlocksRange,
        FactKind.PinLow => Effect is Effect.Initializes or Effect.SetsPin,
        FactKind.OtpLocked or FactKind.BlockLocksOff => false,
        _ when fact.Page.IsOtp => false,
        FactKind.ProgramFailed => Effect == Effect.Rewrites,
        FactKind.LacksParity when Effect == Effect.ProgramsBytes => MayTouch(fact.Page) && Leaves is null,
        FactKind.Erased => Operation.WritesArray && MayTouch(fact.Page),
        FactKind.Read => Operation.WritesArray || (Effect == Effect.Reads && !IsBlind),
        _ => Effect is Effect.Erases or Effect.Rewrites && MayTouch(fact.Page),
    };

    private bool MayTouch(PageTerm page) =>
        Effect == Effect.Rewrites || Extent > 1 || Targets.Length == 0 || !Array.TrueForAll(Targets, page.IsInAnotherBlock);

    private IEnumerable<Fact> NewFacts()
    {
        if (Leaves is { } kind)
        {
            return Targets.Where(page => page.IsKnown).Select(page => new Fact(kind, page, Site) { Extent = Extent });
        }

        return (Effect, Targets) switch
        {
            (Effect.Reads, [{ IsKnown: true } page]) when IsBlind => [new Fact(FactKind.Read, page, Site)],
            (Effect.Erases, _) => Targets.Where(each => each.Block is not null).Select(each => new Fact(FactKind.Erased, each, Site)),
            (Effect.LocksAll, _) => [Lock(0, Window.Rest)],
            (Effect.LocksBlock, [{ Block: not null } block]) => [new Fact(FactKind.Locked, block, Site)],
            (Effect.LocksRange, [{ Block.Constant: { } first }, { Block.Constant: { } last }]) => [Lock(first, last + 1 - first)],
            (Effect.UnlocksRange, [{ Block.Constant: { } first }, { Block.Constant: { } last }]) =>
                [Lock(0, first), Lock(last + 1, Window.Rest)],
            (Effect.FreezesLocks, _) => [new Fact(FactKind.Frozen, default, Site)],
            (Effect.LocksOtp, _) => [new Fact(FactKind.OtpLocked, default, Site)],
            (Effect.SetsPin, _) when Flag == true => [new Fact(FactKind.PinLow, default, Site)],
            _ => [],
        };
    }

    private Fact Lock(long first, long count) => new(FactKind.Locked, new PageTerm(Term.Of(first), null), Site) { Extent = count };
}
