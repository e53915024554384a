namespace NandGen.Ecc;

/// <summary>Where a page's data, parity and free bytes lie. It is immutable, and cheap to make: it builds no code tables.</summary>
public sealed class PageLayout
{
    private const int MaxAreaBytes = 1 << 20;
    private const int MaxSteps = 1024;

    private readonly ByteRange[][] protectedFree;

    private PageLayout(int pageBytes, int spareBytes, IReadOnlyList<EccStep> steps, IReadOnlyList<ByteRange> free, ByteRange marker)
    {
        ArgumentNullException.ThrowIfNull(steps);
        ArgumentNullException.ThrowIfNull(free);
        if (steps.Count is 0 or > MaxSteps || pageBytes % steps.Count != 0)
        {
            throw new ArgumentException($"A page needs 1 to {MaxSteps} equal steps, and {pageBytes} bytes cannot have {steps.Count}.");
        }

        PageBytes = pageBytes;
        SpareBytes = spareBytes;
        StepBytes = pageBytes / steps.Count;
        Steps = [.. steps.Select(step => new EccStep([.. step.Data], [.. step.ProtectedSpare], [.. step.Parity]))];
        Free = [.. free];
        RequireConsistent(marker);
        FreeBytes = Free.TotalLength();
        HashSet<int> freeColumns = [.. Free.Columns()];
        protectedFree = [.. Steps.Select(step => ByteRanges.FromColumns(step.ProtectedSpare.Columns().Where(freeColumns.Contains)))];
    }

    /// <summary>The data bytes in a page.</summary>
    public int PageBytes { get; }

    /// <summary>The spare bytes in a page.</summary>
    public int SpareBytes { get; }

    /// <summary>The bytes in a raw page: data and spare.</summary>
    public int RawPageBytes => PageBytes + SpareBytes;

    /// <summary>The data bytes in a step.</summary>
    public int StepBytes { get; }

    /// <summary>The most flips that are corrected in a step.</summary>
    public int Strength { get; private init; }

    /// <summary>The number of bytes in <see cref="Free"/>.</summary>
    public int FreeBytes { get; }

    /// <summary>What computes the parity.</summary>
    public EccAlgorithm Algorithm => HostEcc?.Algorithm ?? EccAlgorithm.OnDie;

    /// <summary>The host's code, or null if the chip corrects its own pages.</summary>
    public HostEcc? HostEcc { get; private init; }

    /// <summary>The steps, in the order of their data.</summary>
    public IReadOnlyList<EccStep> Steps { get; }

    /// <summary>The bytes that are the user's besides the data, in order. Those in a step's protected spare are corrected.</summary>
    public IReadOnlyList<ByteRange> Free { get; }

    /// <summary>The layout for a code that the host computes.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <param name="ecc">The code and its placement.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The code is impossible, does not fit, or covers the bad-block marker.</exception>
    public static PageLayout ForHost(int pageBytes, int spareBytes, HostEcc ecc)
    {
        ByteRange marker = FindMarker(pageBytes, spareBytes, ecc);
        (EccStep[] steps, ByteRange[] free) = HostPlacement.Place(pageBytes, spareBytes, ecc, marker);
        return CreateForHost(pageBytes, spareBytes, ecc, steps, free, ecc.Placement == ParityPlacement.Interleaved ? default : marker);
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
        int pageBytes, int spareBytes, HostEcc ecc, IReadOnlyList<EccStep> steps, IReadOnlyList<ByteRange> free) =>
        CreateForHost(pageBytes, spareBytes, ecc, steps, free, FindMarker(pageBytes, spareBytes, ecc));

    /// <summary>The layout of a chip that corrects its own pages.</summary>
    /// <param name="pageBytes">The data bytes in a page.</param>
    /// <param name="spareBytes">The spare bytes in a page.</param>
    /// <param name="strength">The most flips that the chip corrects in a step.</param>
    /// <param name="steps">The steps. Protected bytes may include the bad-block marker, which is not free.</param>
    /// <param name="free">The user's spare bytes, protected or not.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The steps do not share the data equally, or ranges overlap or leave the page.</exception>
    public static PageLayout ForOnDie(
        int pageBytes, int spareBytes, int strength, IReadOnlyList<EccStep> steps, IReadOnlyList<ByteRange> free)
    {
        RequireSizes(pageBytes, spareBytes);
        ArgumentOutOfRangeException.ThrowIfNegative(strength);
        return new PageLayout(pageBytes, spareBytes, steps, free, marker: default) { Strength = strength };
    }

    /// <summary>The number of free bytes that some adjacent steps protect.</summary>
    /// <param name="firstStep">The first step.</param>
    /// <param name="stepCount">The number of steps.</param>
    /// <returns>The most bytes that <see cref="PageCodec.EncodeSteps"/> takes beside those steps' data.</returns>
    public int CountProtectedFreeBytes(int firstStep, int stepCount)
    {
        if (firstStep < 0 || stepCount < 1 || stepCount > Steps.Count - firstStep)
        {
            throw new ArgumentOutOfRangeException(
                nameof(firstStep), $"A page has steps 0 to {Steps.Count - 1}, so it has no {stepCount} from step {firstStep}.");
        }

        int count = 0;
        foreach (ByteRange[] ranges in protectedFree.AsSpan(firstStep, stepCount))
        {
            foreach (ByteRange range in ranges)
            {
                count += range.Length;
            }
        }

        return count;
    }

    internal ByteRange[] ProtectedFreeOf(int step) => protectedFree[step];

    private static PageLayout CreateForHost(
        int pageBytes, int spareBytes, HostEcc ecc, IReadOnlyList<EccStep> steps, IReadOnlyList<ByteRange> free, ByteRange marker)
    {
        int strength = ecc.Algorithm == EccAlgorithm.Hamming ? 1 : ecc.Strength;
        var layout = new PageLayout(pageBytes, spareBytes, steps, free, marker) { HostEcc = ecc, Strength = strength };
        if (layout.StepBytes != ecc.StepBytes)
        {
            throw new ArgumentException(
                $"The steps hold {layout.StepBytes} data bytes, but the code's hold {ecc.StepBytes}.", nameof(steps));
        }

        for (int i = 0; i < steps.Count; i++)
        {
            int needed = ecc.CreateCode(ecc.StepBytes + steps[i].ProtectedSpare.TotalLength()).ParityBytes;
            int room = steps[i].Parity.TotalLength();
            if (room < needed)
            {
                throw new ArgumentException($"Step {i} needs {needed} parity bytes, but has room for {room}.", nameof(steps));
            }
        }

        return layout;
    }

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

    private void RequireConsistent(ByteRange marker)
    {
        // Protected bytes may also be free or the marker, so they are checked on a map that has neither.
        var covered = new ColumnMap(RawPageBytes);
        var written = new ColumnMap(RawPageBytes);
        written.Claim([marker], "the bad-block marker");
        for (int i = 0; i < Steps.Count; i++)
        {
            foreach (ColumnMap map in new[] { covered, written })
            {
                map.Claim(Steps[i].Data, $"step {i}'s data");
                map.Claim(Steps[i].Parity, $"step {i}'s parity");
            }

            covered.Claim(Steps[i].ProtectedSpare, $"step {i}'s protected bytes");
            if (Steps[i].Data.TotalLength() != StepBytes)
            {
                throw new ArgumentException(
                    $"Each step must hold {StepBytes} data bytes, but step {i} holds {Steps[i].Data.TotalLength()}.");
            }
        }

        written.Claim(Free, "free bytes");
    }
}
