using NandGen.Analyzers.Code;
using static System.FormattableString;

namespace NandGen.Analyzers.Usage;

/// <summary>The blocks that an object reaches.</summary>
/// <param name="Base">What they are counted on: a chip, or a part of one whose place is not known.</param>
/// <param name="First">The first of them.</param>
/// <param name="End">The block after the last; null for the end of the base, if that is not known.</param>
/// <param name="Zero">The block that the object calls 0.</param>
internal sealed record Extent(Thing Base, long First, long? End, long Zero = 0)
{
    /// <summary>The blocks of a chip are a multiple of this.</summary>
    private const int BlocksOfChips = 512;

    public long? Count => End - First;

    public bool Overlaps(Extent other) => Base == other.Base && !(End <= other.First) && !(other.End <= First);

    public bool Contains(Extent other) => Base == other.Base && First <= other.First && (End is null || other.End <= End);

    public bool Matches(Extent other) => Base == other.Base && First == other.First && End == other.End;

    /// <summary>Whether the two are known to differ. One that runs to an end which is not known may end with the other.</summary>
    public bool DiffersFrom(Extent other) => Base == other.Base && !Matches(other)
        && (First != other.First || First == 0 || (End is null) == (other.End is null) || (End ?? other.End) % BlocksOfChips != 0);

    public override string ToString() => (First, Count) switch
    {
        (0, null) => "all blocks",
        (_, null) => Invariant($"the blocks from {First} on"),
        (_, 1) => Invariant($"block {First}"),
        _ => Invariant($"blocks {First}-{End - 1}"),
    };
}

/// <summary>Works out the blocks of devices, ranges and volumes, and the sizes of the chip under them.</summary>
internal sealed class Extents(FactIndex facts, Tracer tracer, Things things, Settings settings, Amounts amounts)
{
    // The constants of a generated driver.
    public const string Blocks = "Blocks";
    public const string PageBytes = "PageBytes";
    public const string PagesPerBlock = "PagesPerBlock";

    private readonly Dictionary<Expr, Extent> _known = [];

    public Extent Of(Expr value)
    {
        Expr origin = tracer.Origin(value);
        return _known.TryGetValue(origin, out Extent? known) ? known : _known[origin] = Find(value);
    }

    private Extent Find(Expr value)
    {
        Expr chip = things.Under(value);
        var extent = new Extent(things.BlocksOf(chip), 0, Size(chip, Blocks));
        foreach (Site view in Enumerable.Reverse(tracer.ViewsOf(value)))
        {
            extent = Narrow(extent, view);
        }

        return extent;
    }

    /// <summary>The blocks that a call which writes may change: one block if it names one, and otherwise all of its receiver's.</summary>
    public Extent? WrittenBy(Site site)
    {
        if (site.Subject is not { } subject || !site.Has(Word.Writes)
            || !facts.Of(subject.Code.WithoutConversions().Type).Has(Word.OneThread))
        {
            return null;
        }

        Extent all = Of(subject);
        if (!site.Has(Word.AtBlock))
        {
            return settings.Of(site).Any(each => each.Facts.Has(Word.Whole) && !each.IsDefault) ? null : all;
        }

        Expr? block = BlockOf(site);
        return (amounts.Of(block, Extreme.Lowest)?.Exact, amounts.Of(block, Extreme.Highest)) switch
        {
            ({ } lowest, { Exact: { } highest }) => all with { First = all.Zero + lowest, End = all.Zero + highest + 1 },
            ({ } lowest, { UnitName: Blocks }) => all with { First = all.Zero + lowest },
            _ => null,
        };
    }

    public static Expr? BlockOf(Site site) => site.Has(Word.AtBlock) && site.Code.Argument(0) is { } block ? site.Use.At(block) : null;

    /// <summary>A size of the chip under a value, if its driver is known.</summary>
    public long? Size(Expr value, string name)
    {
        Expr chip = things.Under(value);
        return ConstantOf(tracer.Origin(chip).Code.Type, name) ?? ConstantOf(chip.Code.WithoutConversions().Type, name);
    }

    /// <summary>The least of a size among the project's own drivers, which a device that it is handed is likely to be one of.</summary>
    public long? LeastSize(string name) => facts.OwnTypes.Min(type => ConstantOf(type, name));

    /// <summary>The blocks that a view asks for, whether they exist or not.</summary>
    public Extent Narrow(Extent outer, Site view)
    {
        Setting? first = settings.NamedBy(view, Word.First);
        Setting? count = settings.NamedBy(view, Word.Count);
        long? start = outer.Zero + (view.Facts.Number(Word.First) ?? amounts.Of(first?.Value)?.Exact);
        long? blocks = view.Facts.Number(Word.Count) ?? amounts.Of(count?.Value)?.Exact;
        bool isStartHidden = start is null && view.Has(Word.First) && first?.IsDefault != true;
        if (isStartHidden || (blocks is null && view.Has(Word.Count) && count?.IsDefault != true))
        {
            // Views with the same options still have the same blocks.
            Thing place = first?.HiddenIn is { } options ? new Thing(things.Of(options), new Thing(outer)) : things.Of(view.Use);
            return view.Has(Word.Renumbers) ? new Extent(place, 0, blocks) : new Extent(place, 0, null);
        }

        long begin = start ?? outer.First;
        return new Extent(outer.Base, begin, begin + blocks ?? outer.End, view.Has(Word.Renumbers) ? begin : outer.Zero);
    }

    private static long? ConstantOf(ITypeSymbol? type, string name) =>
        type?.GetMembers(name) is [IFieldSymbol { ConstantValue: int size }] ? size : null;
}
