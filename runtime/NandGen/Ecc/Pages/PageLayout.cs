using NandGen.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Where a page's data, parity and free bytes lie. It is immutable, and cheap to make: it builds no code tables.</summary>
/// <remarks>However it is made, it comes down to a <see cref="Code"/> and a list of <see cref="Fields"/> for the codec.</remarks>
public sealed class PageLayout
{
    private const int MaxAreaBytes = 1 << 20;

    private readonly PageMap _model;
    private readonly ByteRange[][] _protectedFree;

    private PageLayout(PageMap model, EccStep[] steps, ByteRange[] free)
    {
        _model = model;
        Steps = steps;
        Free = free;
        FreeBytes = free.TotalLength();
        PageBytes = model.DataBytes;
        SpareBytes = model.PageBytes + model.SpareBytes - PageBytes;
        PageField[][] sectors = model.FieldsBySector();
        _protectedFree = [.. sectors.Select(fields => ColumnsOf(fields, FieldKind.Free))];
        int[] dataBytes = [.. sectors.Select(DataBytesOf)];
        StepBytes = dataBytes.Max();

        bool areStepsEqual = dataBytes.All(bytes => bytes == StepBytes);
        bool isDataAligned = model.Fields.All(field => field.Kind != FieldKind.Data || field.IsWholeBytes);
        HasSeparateSteps = areStepsEqual && isDataAligned && model.Swaps.Count == 0 && model.Scrambler is null;
    }

    /// <summary>The data bytes in a page.</summary>
    public int PageBytes { get; }

    /// <summary>The bytes of a raw page beyond its data.</summary>
    public int SpareBytes { get; }

    /// <summary>The bytes in a raw page: data and spare.</summary>
    public int RawPageBytes => PageBytes + SpareBytes;

    /// <summary>The data bytes in a step, or in the largest if a page map makes them unequal.</summary>
    public int StepBytes { get; }

    /// <summary>The chip's page without its spare. It exceeds <see cref="PageBytes"/> where a layout uses only part of a page.</summary>
    public int ChipPageBytes => _model.PageBytes;

    /// <summary>The most flips that are corrected in a step.</summary>
    public int Strength => Code.Strength;

    /// <summary>The number of bytes in <see cref="Free"/>.</summary>
    public int FreeBytes { get; }

    /// <summary>What computes the parity.</summary>
    public EccAlgorithm Algorithm => Code.Algorithm;

    /// <summary>Whether the codec computes and checks parity. If not, it only moves bytes, and the chip may do the rest.</summary>
    public bool HasHostCode => Algorithm != EccAlgorithm.OnDie;

    /// <summary>The code of every step. Its polynomial is 0 if steps of different lengths each take Linux's.</summary>
    public SectorCode Code => _model.Code;

    /// <summary>What each bit of a raw page holds. It is exact where <see cref="Steps"/> rounds to bytes.</summary>
    public IReadOnlyList<PageField> Fields => _model.Fields;

    /// <summary>The bytes that change places, in the order in which reading undoes it.</summary>
    public IReadOnlyList<ColumnSwap> Swaps => _model.Swaps;

    /// <summary>The scrambler, if there is one.</summary>
    public Scrambler? Scrambler => _model.Scrambler;

    /// <summary>Where a block written in this layout still shows whether it is bad. It is empty if there is no such place.</summary>
    public ByteRange Marker => _model.Marker;

    /// <summary>Whether parity lies between the sectors' data, and not all behind it.</summary>
    public bool IsInterleaved => Fields.Any(part => part.Kind == FieldKind.Parity && part.Columns.Offset < PageBytes);

    /// <summary>The name of a controller's layout with its parameters, as in <c>name:strength=8</c>, or null if it has none.</summary>
    public string? Name => Map?.Name;

    /// <summary>The layout in a few words for a person: its name, or else its code.</summary>
    public string Description => LayoutWords.Describe(this);

    /// <summary>The code in a few words for a person, such as <c>BCH-8 per 512 bytes</c>.</summary>
    public string CodeDescription => LayoutWords.DescribeCode(this);

    /// <summary>
    /// The options that the layout was made from, or the nearest ones if it was made from a page map, or null without
    /// <see cref="HasHostCode"/>. <see cref="Code"/> and <see cref="Fields"/> are exact in every case.
    /// </summary>
    public HostEcc? HostEcc { get; private set; }

    /// <summary>The page map that the layout was made from, if any.</summary>
    public PageMap? Map { get; private init; }

    /// <summary>
    /// Whether steps can be read and programmed one by one. They cannot if they are unequal, scrambled, tied by swaps or begin inside a
    /// byte.
    /// </summary>
    public bool HasSeparateSteps { get; }

    /// <summary>The steps, in the order of their data.</summary>
    public IReadOnlyList<EccStep> Steps { get; }

    /// <summary>The bytes that are the user's besides the data, in order. Those in a step's protected spare are corrected.</summary>
    public IReadOnlyList<ByteRange> Free { get; }

    /// <summary>
    /// Where the free bytes lie in a file that has each page's data followed by its spare. These are their own columns if all are in the
    /// spare; otherwise they follow each other from the spare's third byte.
    /// </summary>
    public IReadOnlyList<ByteRange> FreeInSpare => Free.All(range => range.Offset >= PageBytes)
        ? Free
        : [new ByteRange(PageBytes + Math.Min(2, SpareBytes - FreeBytes), FreeBytes)];

    /// <summary>The bytes that the host leaves to the bad-block marker, which may be more than <see cref="Marker"/>.</summary>
    internal ByteRange KeptForMarker => HostEcc is { } ecc ? new(PageBytes + ecc.MarkerOffset, ecc.MarkerBytes) : Marker;

    /// <summary>The layout that a controller's page map describes.</summary>
    /// <param name="map">The map. The layout keeps a copy of it.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The code is impossible or does not fit, or fields overlap or leave the page.</exception>
    public static PageLayout ForMap(PageMap map)
    {
        ArgumentNullException.ThrowIfNull(map);
        PageMap copy = map with
        {
            Code = map.Code with { ParityXor = [.. map.Code.ParityXor] },
            Fields = [.. map.Fields],
            Swaps = [.. map.Swaps],
            Scrambler = map.Scrambler is null ? null : map.Scrambler with { Seeds = [.. map.Scrambler.Seeds] },
        };
        if (MapCheck.Find(copy) is { } fault)
        {
            throw new ArgumentException($"In the layout '{map.Name}', {fault.Message}.", nameof(map));
        }

        EccStep[] steps = [.. copy.FieldsBySector().Select(StepOf)];
        var layout = new PageLayout(copy, steps, ColumnsOf(copy.Fields, FieldKind.Free, FieldKind.UnprotectedFree)) { Map = copy };
        layout.HostEcc = layout.NearestHostEcc();
        return layout;
    }

    /// <summary>The layout for a code that the host computes.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <param name="ecc">The code and its placement.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The code is impossible, does not fit, or covers the bad-block marker.</exception>
    public static PageLayout ForHost([Usage("min=1")] int pageBytes, [Usage("min=0")] int spareBytes, HostEcc ecc)
    {
        ByteRange marker = FindMarker(pageBytes, spareBytes, ecc);
        return Lower(HostPlacement.Place(pageBytes, spareBytes, ecc, marker), ecc);
    }

    /// <summary>A layout given range by range, for a code that the host computes.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <param name="ecc">The code and the marker's place. Its placement, parity offset and protected bytes are not used.</param>
    /// <param name="steps">The steps. Room for parity beyond the code's need stays FFh. Protected bytes may include the marker.</param>
    /// <param name="free">The user's spare bytes, protected or not.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The code is impossible or does not fit, or ranges overlap or leave the page.</exception>
    public static PageLayout ForHost(
        [Usage("min=1")] int pageBytes,
        [Usage("min=0")] int spareBytes,
        HostEcc ecc,
        IReadOnlyList<EccStep> steps,
        IReadOnlyList<ByteRange> free) =>
        Lower(new StepRanges(pageBytes, spareBytes, steps, free, FindMarker(pageBytes, spareBytes, ecc)), ecc);

    /// <summary>The layout of a chip that corrects its own pages.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <param name="strength">The most flips that the chip corrects in a step.</param>
    /// <param name="steps">The steps. Protected bytes may include the bad-block marker, which is not free.</param>
    /// <param name="free">The user's spare bytes, protected or not.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The steps do not share the data equally, or ranges overlap or leave the page.</exception>
    public static PageLayout ForOnDie(
        [Usage("min=1")] int pageBytes,
        [Usage("min=0")] int spareBytes,
        int strength,
        IReadOnlyList<EccStep> steps,
        IReadOnlyList<ByteRange> free)
    {
        RequireSizes(pageBytes, spareBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(strength);
        var ranges = new StepRanges(pageBytes, spareBytes, steps, free, marker: default);
        return new PageLayout(ranges.LowerOnDie(strength), ranges.Steps, ranges.Free);
    }

    /// <summary>A layout that only parts data from spare: it has no parity and no free bytes.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <returns>The layout.</returns>
    public static PageLayout WithoutEcc([Usage("min=1")] int pageBytes, [Usage("min=0")] int spareBytes) =>
        ForOnDie(pageBytes, spareBytes, strength: 0, [new EccStep([new(0, pageBytes)], [], [])], free: []);

    /// <summary>Whether some columns hold FFh in every page that is written, as a bad-block marker's must.</summary>
    /// <param name="columns">The columns.</param>
    /// <returns>False if data, parity, free bytes or a scrambled constant can fall on any of them.</returns>
    public bool KeepsErased(ByteRange columns) => _model.KeepsErased(columns);

    /// <summary>The number of free bytes that some adjacent steps protect.</summary>
    /// <param name="firstStep">The first step.</param>
    /// <param name="stepCount">The number of steps.</param>
    /// <returns>The most bytes that <see cref="PageCodec.EncodeSteps"/> takes beside those steps' data.</returns>
    public int CountProtectedFreeBytes([Usage("min=0")] int firstStep, int stepCount)
    {
        if (firstStep < 0 || stepCount < 1 || stepCount > Steps.Count - firstStep)
        {
            throw new ArgumentOutOfRangeException(
                nameof(firstStep), $"A page has ECC sectors 0 to {Steps.Count - 1}, so it has no {stepCount} from sector {firstStep}.");
        }

        int count = 0;
        foreach (ByteRange[] ranges in _protectedFree.AsSpan(firstStep, stepCount))
        {
            foreach (ByteRange range in ranges)
            {
                count += range.Length;
            }
        }

        return count;
    }

    internal void RequireSeparateSteps()
    {
        if (!HasSeparateSteps)
        {
            throw new NotSupportedException($"The ECC sectors of the layout '{Name}' cannot be used one by one. Use whole pages.");
        }
    }

    internal ByteRange[] ProtectedFreeOf(int step) => _protectedFree[step];

    internal PageField[][] FieldsBySector() => _model.FieldsBySector();

    private static PageLayout Lower(StepRanges ranges, HostEcc ecc) => new(ranges.Lower(ecc), ranges.Steps, ranges.Free) { HostEcc = ecc };

    private static EccStep StepOf(PageField[] sector) => new(
        ColumnsOf(sector, FieldKind.Data), ColumnsOf(sector, FieldKind.Free, FieldKind.Reserved), ColumnsOf(sector, FieldKind.Parity));

    private static ByteRange[] ColumnsOf(IEnumerable<PageField> fields, params FieldKind[] kinds) =>
        [.. fields.Where(field => kinds.Contains(field.Kind)).Select(field => field.Columns)];

    private static int DataBytesOf(PageField[] sector) =>
        sector.Where(field => field.Kind == FieldKind.Data).Sum(field => field.Length / 8);

    private static void RequireSizes(int pageBytes, int spareBytes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(pageBytes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(pageBytes, MaxAreaBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(spareBytes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(spareBytes, MaxAreaBytes);
    }

    private static ByteRange FindMarker(int pageBytes, int spareBytes, HostEcc ecc)
    {
        ArgumentNullException.ThrowIfNull(ecc);
        RequireSizes(pageBytes, spareBytes);
        if (ecc.MarkerOffset < 0 || ecc.MarkerBytes < 0 || ecc.MarkerBytes > spareBytes - ecc.MarkerOffset)
        {
            throw new ArgumentException(
                $"A marker of {ecc.MarkerBytes} bytes at spare byte {ecc.MarkerOffset} does not lie within the {spareBytes} spare bytes.",
                nameof(ecc));
        }

        return new ByteRange(pageBytes + ecc.MarkerOffset, ecc.MarkerBytes);
    }

    private HostEcc NearestHostEcc() => new()
    {
        Algorithm = Algorithm,
        Strength = Strength,
        StepBytes = StepBytes,
        Polynomial = Code.Polynomial,
        SwapBits = Code.BitOrder == BitOrder.LowestFirst,
        SmartMediaOrder = Code is { Algorithm: EccAlgorithm.Hamming, IsReversed: true },
        Placement = IsInterleaved ? ParityPlacement.Interleaved : ParityPlacement.Spare,
        IsMasked = Code.IsMasked || Code is { Algorithm: EccAlgorithm.Hamming, ParityPattern: null },
        MarkerOffset = Math.Max(0, Marker.Offset - ChipPageBytes),
        MarkerBytes = Marker.Length,
    };
}
