using System.Numerics;
using System.Runtime.InteropServices;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>The columns that are blank in page after page, if a file is cut into pages of some length.</summary>
/// <remarks>
/// Nearly every layout leaves some columns erased, and they line up only at the right length and its multiples. They do so whatever
/// header the file has and however its words are swapped, so they show the length before any layout is tried.
/// </remarks>
/// <param name="Runs">The stretches of such columns.</param>
/// <param name="Columns">Their number, in which a column counts less if it is blank in only some pages.</param>
/// <param name="Strength">That as a share of the page, and less if few pages were compared.</param>
internal sealed record Stripes(IReadOnlyList<ByteRange> Runs, double Columns, double Strength)
{
    private const int LeastPages = 4;
    private const int PagesForTolerance = 12;

    // A dump may have two layouts with stripes of their own, so a stripe need not be in all pages.
    private const double LeastContrast = 0.45;

    public static Stripes None { get; } = new([], 0, 0);

    /// <summary>Whether enough pages were compared, and agree so well, that chance is no explanation.</summary>
    public bool AreClear { get; private init; }

    /// <summary>Compares the pages in which some spots lie.</summary>
    /// <param name="spots">Places in which few bytes are blank.</param>
    /// <param name="rawBytes">The length of a page with its spare.</param>
    /// <param name="blank">FFh, or 00h to find the stripes of an inverted dump.</param>
    public static Stripes Measure(BusySpot[] spots, int rawBytes, byte blank)
    {
        Span<byte> counts = rawBytes <= 1 << 15 ? stackalloc byte[rawBytes] : new byte[rawBytes];
        HashSet<long> pages = [];
        long blankBytes = 0;
        foreach (BusySpot spot in spots)
        {
            long page = spot.Offset / rawBytes;
            long start = (page * rawBytes) - spot.Window.Offset;
            if (start < 0 || start + rawBytes > spot.Window.Bytes.Length)
            {
                continue;
            }

            // Too long a page takes in erased neighbours, which may line up by chance.
            ReadOnlySpan<byte> raw = spot.Window.Bytes.AsSpan((int)start, rawBytes);
            int blanks = raw.Count(blank);
            if (2 * blanks < rawBytes && pages.Add(page))
            {
                CountBlanks(raw, blank, counts);
                blankBytes += blanks;
            }
        }

        return pages.Count < LeastPages ? None : FromCounts(counts, pages.Count, (double)blankBytes / rawBytes);
    }

    private static void CountBlanks(ReadOnlySpan<byte> raw, byte blank, Span<byte> counts)
    {
        ReadOnlySpan<Vector<byte>> values = MemoryMarshal.Cast<byte, Vector<byte>>(raw);
        Span<Vector<byte>> sums = MemoryMarshal.Cast<byte, Vector<byte>>(counts);
        var blanks = new Vector<byte>(blank);
        for (int index = 0; index < values.Length; index++)
        {
            // An equal lane is all ones, which is -1.
            sums[index] -= Vector.Equals(values[index], blanks);
        }

        for (int column = values.Length * Vector<byte>.Count; column < raw.Length; column++)
        {
            counts[column] += raw[column] == blank ? (byte)1 : (byte)0;
        }
    }

    // A column's contrast is 0 if it is blank as often as the average one, and 1 if it always is.
    private static Stripes FromCounts(ReadOnlySpan<byte> counts, int pages, double meanCount)
    {
        double range = Math.Max(1, pages - meanCount);
        int least = pages < PagesForTolerance ? pages : (int)Math.Ceiling(meanCount + (LeastContrast * range));
        List<int> columns = [];
        double strength = 0;
        for (int column = 0; counts[column..].IndexOfAnyInRange((byte)least, byte.MaxValue) is >= 0 and int skipped; column++)
        {
            column += skipped;
            columns.Add(column);
            strength += Math.Pow((counts[column] - meanCount) / range, 4);
        }

        // A few pages agree by chance more easily.
        double confidence = Math.Pow(Math.Min(1, (double)pages / PagesForTolerance), 2);
        return new Stripes(ByteRanges.FromColumns(columns), strength, confidence * strength / counts.Length)
        {
            AreClear = pages >= PagesForTolerance && 4 * meanCount < pages && counts.Contains((byte)pages),
        };
    }
}
