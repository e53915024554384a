namespace NandGen.Detection;

/// <summary>A raw page, and its number in the chip.</summary>
internal sealed record SamplePage(int Number, ReadOnlyMemory<byte> Raw);

/// <summary>A stretch of a dump's file.</summary>
internal sealed record SampleWindow(long Offset, byte[] Bytes);

/// <summary>A place in a dump's file around which much is written.</summary>
internal sealed record BusySpot(SampleWindow Window, long Offset);

/// <summary>One way to cut a file into pages.</summary>
internal sealed record PageGrid(PageSize Size, DumpForm Form);

/// <summary>A bounded part of a dump: its start, where boot code lies, and written stretches from all over the rest.</summary>
internal sealed class DumpSample
{
    /// <summary>The bytes that are judged together as written or blank, before any page size is known.</summary>
    public const int ChunkBytes = 2048;

    private const int MostSpots = 32;
    private const int LeastWrittenChunks = 4;

    private readonly int _firstPage;
    private readonly BusySpot[] _written;

    public DumpSample(Stream dump, int firstPage, CancellationToken cancellation)
    {
        _firstPage = firstPage;
        Length = Math.Max(0, dump.Length - dump.Position);
        Windows = new SampleReader(dump, cancellation).Read();
        BusySpot[] chunks = [.. Windows.SelectMany(ChunksOf).OrderBy(spot => Mix((uint)(spot.Offset / ChunkBytes)))];
        _written = [.. chunks.Where(spot => Blankness.IsWritten(BytesAt(spot)) && !Blankness.IsUniform(BytesAt(spot)))];
        IsSparse = _written.Length < LeastWrittenChunks;
        if (IsSparse)
        {
            _written = [.. chunks.Where(spot => Blankness.HasAnythingWritten(BytesAt(spot)))];
        }
    }

    /// <summary>The bytes in the whole dump.</summary>
    public long Length { get; }

    public IReadOnlyList<SampleWindow> Windows { get; }

    /// <summary>Whether so little is written that even a few bytes in a page are worth a look.</summary>
    public bool IsSparse { get; }

    public bool IsBlank => _written.Length == 0;

    /// <summary>The same pages always, in an order that has no period, so that any few of the first are a fair sample.</summary>
    public static SamplePage[] Shuffle(IEnumerable<SamplePage> pages) => [.. pages.OrderBy(page => Mix((uint)page.Number))];

    /// <summary>Written places from all over the sample, in which less than half of the bytes have a value.</summary>
    public BusySpot[] SpotsWithFew(byte value) =>
        [.. _written.Where(spot => 2 * BytesAt(spot).Count(value) < BytesAt(spot).Length).Take(MostSpots)];

    /// <summary>A bit that is the same in all written bytes, although most values of the others occur.</summary>
    public int? FindStuckLine()
    {
        const int LeastValues = 112;
        const int MarginBytes = 8192;
        bool[] isSeen = new bool[256];

        // A header or a trailer never passed through the reader's data lines.
        foreach (BusySpot spot in _written.Where(spot => spot.Offset >= MarginBytes && spot.Offset < Length - MarginBytes).Take(MostSpots))
        {
            foreach (byte value in BytesAt(spot))
            {
                isSeen[value] = true;
            }
        }

        int[] values = [.. Enumerable.Range(0, isSeen.Length).Where(value => isSeen[value])];
        int varying = values.Aggregate(0, (bits, value) => bits | (value ^ values[0]));
        return values.Length >= LeastValues && varying != byte.MaxValue ? int.TrailingZeroCount(~varying) : null;
    }

    /// <summary>Whether the pages fill the file to its end.</summary>
    public bool EndsWithPage(PageGrid grid) => (Length - grid.Form.HeaderBytes) % grid.Size.Raw == 0;

    /// <summary>The whole pages, in rising order within each window.</summary>
    public IEnumerable<SamplePage> Pages(PageGrid grid) => PagesWhere(grid, _ => true);

    public IEnumerable<SamplePage> WrittenPages(PageGrid grid) => PagesWhere(grid, IsWritten);

    /// <summary>A few written pages from all over the sample. They are found without a look at all the others.</summary>
    public SamplePage[] SomeWrittenPages(PageGrid grid, int count)
    {
        IEnumerable<SamplePage?> pages = _written.Take(4 * MostSpots)
            .Select(spot => PageAt(grid, spot.Window, (spot.Offset - grid.Form.HeaderBytes) / grid.Size.Raw, StartsWritten));
        return [.. pages.OfType<SamplePage>().DistinctBy(page => page.Number).Take(count)];
    }

    private static IEnumerable<BusySpot> ChunksOf(SampleWindow window)
    {
        for (int start = 0; start < window.Bytes.Length; start += ChunkBytes)
        {
            yield return new BusySpot(window, window.Offset + start);
        }
    }

    private static ReadOnlySpan<byte> BytesAt(BusySpot spot)
    {
        ReadOnlySpan<byte> rest = spot.Window.Bytes.AsSpan((int)(spot.Offset - spot.Window.Offset));
        return rest[..Math.Min(ChunkBytes, rest.Length)];
    }

    private static uint Mix(uint number)
    {
        number = (number ^ (number >> 15)) * 0x2C1B3C6D;
        number = (number ^ (number >> 12)) * 0x297A2D39;
        return number ^ (number >> 15);
    }

    private static bool StartsWritten(ReadOnlyMemory<byte> raw) => Blankness.IsWritten(raw.Span[..256]);

    // A page of one constant byte comes from a failed reader, and says nothing of the layout.
    private bool IsWritten(ReadOnlyMemory<byte> raw) =>
        (IsSparse ? Blankness.HasAnythingWritten(raw.Span) : Blankness.IsWritten(raw.Span)) && !Blankness.IsUniform(raw.Span);

    private IEnumerable<SamplePage> PagesWhere(PageGrid grid, Func<ReadOnlyMemory<byte>, bool> isWanted)
    {
        HashSet<int> seen = [];
        foreach (SampleWindow window in Windows)
        {
            long first = Math.Max(0, window.Offset - grid.Form.HeaderBytes) / grid.Size.Raw;
            for (long index = first; index <= first + (window.Bytes.Length / grid.Size.Raw); index++)
            {
                if (PageAt(grid, window, index, isWanted) is { } page && seen.Add(page.Number))
                {
                    yield return page;
                }
            }
        }
    }

    // The test sees the bytes as the file has them, which saves restoring the pages that are not wanted.
    private SamplePage? PageAt(PageGrid grid, SampleWindow window, long index, Func<ReadOnlyMemory<byte>, bool> isWanted)
    {
        int rawBytes = grid.Size.Raw;
        int word = Math.Max(1, grid.Form.SwappedWordBytes);
        int intoWord = (int)(index * rawBytes % word);
        long start = grid.Form.HeaderBytes + (index * rawBytes) - window.Offset;
        if (index < 0 || start < intoWord || start + rawBytes > window.Bytes.Length)
        {
            return null;
        }

        ReadOnlyMemory<byte> raw = window.Bytes.AsMemory((int)start, rawBytes);
        if (!isWanted(raw))
        {
            return null;
        }

        if (grid.Form.ChangesBytes)
        {
            byte[] words = window.Bytes[(int)(start - intoWord)..(int)Math.Min(start + rawBytes + word, window.Bytes.Length)];
            grid.Form.Restore(words);
            raw = words.AsMemory(intoWord, rawBytes);
        }

        return new SamplePage((int)((index + _firstPage) & int.MaxValue), raw);
    }
}
