using System.Numerics;
using NandGen.Formats;

namespace NandGen.Detection;

/// <summary>What the spacing of UBI's erase-counter headers in a file says, one of which opens each block.</summary>
/// <param name="BlockBytes">The distance between blocks in the file.</param>
/// <param name="PageBytes">The page size that UBI was told.</param>
/// <param name="Form">The form in which the file has the headers.</param>
internal sealed record UbiBlocks(long BlockBytes, int PageBytes, DumpForm Form)
{
    private const int LeastPagesInBlock = 16;
    private const int SmallestPage = 512;
    private const int UsualPage = 2048;

    /// <summary>Whether the distance leaves no room for spare bytes.</summary>
    public bool HasNoSpare => long.IsPow2(BlockBytes) && BlockBytes >= LeastPagesInBlock * PageBytes;

    /// <summary>The greatest number of which all the distances between some places are multiples, or 0 for a single place.</summary>
    public static long CommonDistance(IReadOnlyList<long> places) =>
        places.Aggregate(0L, (divisor, place) => (long)BigInteger.GreatestCommonDivisor(divisor, place - places[0]));

    /// <summary>Gives null if the sample has fewer than two headers.</summary>
    public static UbiBlocks? Measure(DumpSample sample, DumpForm form)
    {
        List<long> places = [];
        UbiEraseHeader header = default;

        // A changed form needs a copy of the bytes, so it is looked for in the dump's head alone.
        SampleWindow head = sample.Windows[0];
        IReadOnlyList<SampleWindow> windows = form.ChangesBytes ? [head with { Bytes = [.. head.Bytes] }] : sample.Windows;
        foreach (SampleWindow window in windows)
        {
            form.Restore(window.Bytes);
            foreach (int offset in Content.FindBlockHeaders(window.Bytes))
            {
                places.Add(window.Offset + offset);
                UbiEraseHeader.TryRead(window.Bytes.AsSpan(offset), out header);
            }
        }

        // On small pages Linux puts both headers into the first one, and the data begins with the second.
        int pageBytes = header.PageBytes ?? (header.DataOffset == SmallestPage ? SmallestPage : UsualPage);
        return CommonDistance(places) is > 0 and long distance ? new UbiBlocks(distance, pageBytes, form) : null;
    }
}
