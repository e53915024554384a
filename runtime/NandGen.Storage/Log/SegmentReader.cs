using NandGen.Storage.Media;
using NandGen.Storage.Records;

namespace NandGen.Storage.Log;

/// <summary>What one copy of a record turned out to be.</summary>
internal enum Copy
{
    Erased,
    Unreadable,

    /// <summary>Right, but near the ECC's limit.</summary>
    Fading,
    Sound,
}

/// <summary>Reads records from either of their copies.</summary>
/// <param name="medium">The blocks.</param>
/// <param name="place">Where the block that the log knows by a number lies.</param>
/// <param name="isBad">Whether the block in a place is bad. Then it counts as erased.</param>
internal sealed class SegmentReader(Medium medium, Func<int, int> place, Func<int, bool> isBad)
{
    /// <summary>An erased page may have more flips than a weak code corrects. A record has many times as many zeros.</summary>
    private const int MostStrayZeros = 16;

    /// <summary>The copy that was read last.</summary>
    public Record Record { get; } = new(medium.Info.PageBytes);

    /// <summary>Whether a record had a copy that is fading or lost.</summary>
    public bool HasMetDecay { get; set; }

    public bool TryRead(Segment segment, int page)
    {
        for (int tries = 0; tries < Medium.ReadTries; tries++)
        {
            Copy first = Read(segment, segment.First, page);
            HasMetDecay |= first != Copy.Sound;
            if (first >= Copy.Fading || Read(segment, segment.Second, page) >= Copy.Fading)
            {
                return true;
            }
        }

        return false;
    }

    public Copy Read(Segment segment, int block, int page)
    {
        if (isBad(place(block)))
        {
            return Copy.Erased;
        }

        EccResult result = medium.Read(place(block), page, Record.Bytes);
        if (Record.IsIntact && Record.HasKnownVersion && Record.SegmentAt(page) == segment)
        {
            return result.ShouldRewrite || result.IsUncorrectable ? Copy.Fading : Copy.Sound;
        }

        medium.CheckContact();
        bool isErased = result.IsErased || BitCounts.Zeros(Record.Bytes) <= MostStrayZeros;
        return isErased ? Copy.Erased : Copy.Unreadable;
    }

    /// <summary>Reads both copies, and returns the worse.</summary>
    public Copy ReadBoth(Segment segment, int page)
    {
        Copy first = Read(segment, segment.First, page);
        Copy second = Read(segment, segment.Second, page);
        return first < second ? first : second;
    }

    public bool IsBegun(Segment segment, int block, int page) => Read(segment, block, page) != Copy.Erased;

    /// <summary>The last page that either block has begun to program.</summary>
    public int FindLastPage(Segment segment)
    {
        int begun = 0;
        int erased = medium.Info.PagesPerBlock;
        while (erased - begun > 1)
        {
            int page = (begun + erased) / 2;
            if (IsBegun(segment, segment.First, page) || Read(segment, segment.Second, page) >= Copy.Fading)
            {
                begun = page;
            }
            else
            {
                erased = page;
            }
        }

        return begun;
    }
}
