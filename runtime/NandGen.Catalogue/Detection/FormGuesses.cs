using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Lists the forms that a file may have if it is not plain pages, the likeliest first. Only a layout proves one.</summary>
internal sealed class FormGuesses(DumpSample sample, PageSizes sizes)
{
    private const int MostStripes = 5;
    private const int MostErasedRuns = 64;
    private const int MostEdges = 3;
    private const int SmallestRoundHeader = 8;
    private const int LargestRoundHeader = 8192;

    /// <summary>What a reader may do to the bytes.</summary>
    public static IReadOnlyList<DumpForm> ByteChanges { get; } =
    [
        new() { SwappedWordBytes = 2 },
        new() { IsInverted = true },
        new() { SwappedWordBytes = 4 },
        new() { SwappedWordBytes = 2, IsInverted = true },
        new() { SwappedWordBytes = 4, IsInverted = true },
    ];

    /// <summary>Grids that begin where the file does or end where it does, with the bytes as they are or changed.</summary>
    public IEnumerable<PageGrid> FromEitherEnd(IEnumerable<PageSize> likely)
    {
        foreach (PageSize size in likely)
        {
            foreach (DumpForm change in ByteChanges.Prepend(DumpForm.Plain))
            {
                if (sample.Length % size.Raw is > 0 and long header)
                {
                    yield return new PageGrid(size, change with { HeaderBytes = header });
                }

                if (!change.IsPlain)
                {
                    yield return new PageGrid(size, change);
                }
            }
        }
    }

    /// <summary>Grids for a file that has a header, and whose end is a trailer or is cut short.</summary>
    public IEnumerable<PageGrid> FromNeitherEnd(PageSize size)
    {
        // A length that divides the file may still hide a header and a trailer that add up to whole pages.
        IEnumerable<long> starts = ErasedRunEnds(size).Concat(BesideStripes(size)).Concat(RoundHeaders());
        return starts.Select(start => (start + size.Raw) % size.Raw).Distinct()
            .Where(header => header != 0 && header != sample.Length % size.Raw)
            .Select(header => new PageGrid(size, new DumpForm { HeaderBytes = header }));
    }

    private static IEnumerable<long> RoundHeaders()
    {
        for (long header = LargestRoundHeader; header >= SmallestRoundHeader; header /= 2)
        {
            yield return header;
        }
    }

    // The commonest stripes are the marker, unused bytes at the page's end, and free bytes at its start.
    private IEnumerable<long> BesideStripes(PageSize size)
    {
        foreach (ByteRange run in sizes.StripesOf(size).Runs.OrderByDescending(run => run.Length).Take(MostStripes))
        {
            yield return run.Offset - size.Page;
            yield return run.Offset + run.Length;
            yield return run.Offset;
        }
    }

    // Where erased pages end, a written one begins.
    private IEnumerable<long> ErasedRunEnds(PageSize size)
    {
        SampleWindow head = sample.Windows[0];
        byte[] erased = ErasedBytes.New(size.Raw / 2);
        List<long> ends = [];
        int offset = 0;
        while (ends.Count < MostErasedRuns && head.Bytes.AsSpan(offset).IndexOf(erased) is >= 0 and int start)
        {
            int length = head.Bytes.AsSpan(offset + start).IndexOfAnyExcept(byte.MaxValue);
            if (length < 0)
            {
                break;
            }

            offset += start + length;
            if (Blankness.IsWritten(head.Bytes.AsSpan(offset, Math.Min(64, head.Bytes.Length - offset))))
            {
                ends.Add(offset % size.Raw);
            }
        }

        return ends.GroupBy(end => end).OrderByDescending(same => same.Count()).Take(MostEdges).Select(same => same.Key);
    }
}
