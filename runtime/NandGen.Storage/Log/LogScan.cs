using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.State;

namespace NandGen.Storage.Log;

/// <summary>A block that begins with a record.</summary>
/// <param name="Block">Where it was found.</param>
/// <param name="Segment">The segment that the record names.</param>
/// <param name="Shape">Its volume's shape.</param>
/// <param name="Traits">The record's traits.</param>
/// <param name="OwnNumber">The number that its volume has for the block.</param>
internal sealed record LogBlock(int Block, Segment Segment, VolumeShape Shape, RecordTraits Traits, int OwnNumber)
{
    public bool IsInImage => Traits.HasFlag(RecordTraits.InImage);

    /// <summary>Where its volume begins, going by where the block lies.</summary>
    public int Origin => Block - OwnNumber;
}

/// <summary>A record in a format that this release cannot read.</summary>
internal sealed record ForeignRecord(int Version, int Block);

/// <summary>What the first pages of a volume's blocks hold. The log may lie in any of them, so no block wears before the others.</summary>
internal sealed class LogScan
{
    /// <summary>The most flips with which four raw bytes may still be a record's magic.</summary>
    private const int MostFlipsInMagic = 6;

    private readonly Medium _medium;
    private readonly Record _record;
    private readonly Dictionary<int, bool> _isBad = [];
    private readonly HashSet<int> _onlyPeekedAt = [];
    private readonly List<int> _ofFormat1 = [];

    private LogScan(Medium medium)
    {
        _medium = medium;
        _record = new Record(medium.Info.PageBytes);
    }

    /// <summary>In rising order, bad blocks included.</summary>
    public List<LogBlock> Blocks { get; } = [];

    /// <summary>The blocks whose first page is not erased.</summary>
    public HashSet<int> WrittenBlocks { get; } = [];

    public HashSet<int> UnreadableBlocks { get; } = [];

    public ForeignRecord? OtherVersion { get; private set; }

    /// <summary>The highest serial in any block, so that a new segment outranks even what a bad one holds.</summary>
    public uint LastSerial => Blocks.Count == 0 ? 0 : Blocks.Max(block => block.Segment.Serial);

    /// <summary>Reads every first page whole.</summary>
    public static LogScan Thorough(Medium medium)
    {
        var scan = new LogScan(medium);
        for (int block = 0; block < medium.Blocks; block++)
        {
            scan.Inspect(block);
        }

        scan.NumberFormat1Blocks();
        return scan;
    }

    /// <summary>Reads only a header's worth of most blocks. It does not list all written blocks.</summary>
    /// <returns><see langword="null"/> unless raw reads have proved to show records as they are.</returns>
    public static LogScan? Quick(Medium medium)
    {
        var scan = new LogScan(medium);
        for (int block = 0; block < medium.Blocks; block++)
        {
            if (!scan.TryPeek(block))
            {
                return null;
            }
        }

        scan.NumberFormat1Blocks();
        return scan.Blocks.Count > 0 ? scan : null;
    }

    /// <summary>Whether a block is bad, so that its records count for nothing. Erasing a chip or restoring a backup leaves them.</summary>
    public bool IsBad(int block)
    {
        if (!_isBad.TryGetValue(block, out bool isBad))
        {
            isBad = !_medium.Reaches(block) || _medium.IsListed(block) || _medium.IsMarked(block, isKnownGood: true);
            _isBad[block] = isBad;
        }

        return isBad;
    }

    /// <summary>Whether a block holds records that a quick scan could not see, because its first page is destroyed.</summary>
    public bool HasOverlooked(int block) => _onlyPeekedAt.Contains(block) && ReadRecord(block) is not null;

    private bool TryPeek(int block)
    {
        Span<byte> header = _record.Header;
        if (!_medium.TryPeek(block, header))
        {
            return false;
        }

        if (_record.HasIntactHeader && IsInPlace(block, page: 0))
        {
            Add(block, page: 0);
        }
        else if (BitCounts.Flips(header[..Record.Magic.Length], Record.Magic) <= MostFlipsInMagic)
        {
            Inspect(block);
        }
        else
        {
            if (header.ContainsAnyExcept((byte)0xFF))
            {
                _onlyPeekedAt.Add(block);
            }

            _medium.CheckContact();
        }

        return true;
    }

    private void Inspect(int block)
    {
        int? page = ReadRecord(block);
        if (page is not null && !IsInPlace(block, page.Value))
        {
            // If a glitch swallows a command, the chip sends or even programs the page that it read before.
            _medium.CheckContact();
            _medium.Read(block, 1, _record.Bytes);
            page = _record.IsIntact && IsInPlace(block, page: 1) ? 1 : ReadRecord(block);
        }

        if (page is null)
        {
            // No loss of contact can then be short enough to pass unseen, and long enough to hide both blocks of a segment.
            _medium.CheckContact();
        }
        else if (_record.HasKnownVersion)
        {
            Add(block, page.Value);
        }
        else if (!IsBad(block))
        {
            OtherVersion = new(_record.Version, block);
        }
    }

    /// <summary>Reads a block's first record, and returns its page.</summary>
    private int? ReadRecord(int block)
    {
        EccResult result = _medium.Read(block, 0, _record.Bytes);
        if (!result.IsErased)
        {
            WrittenBlocks.Add(block);
        }

        if (result.IsUncorrectable)
        {
            UnreadableBlocks.Add(block);
        }

        if (_record.IsIntact)
        {
            return 0;
        }

        if (!result.IsUncorrectable && !_record.HasMagic)
        {
            return null;
        }

        // Every record describes its segment, so the second stands in for a first that is lost.
        _medium.Read(block, 1, _record.Bytes);
        return _record.IsIntact ? 1 : null;
    }

    private bool IsInPlace(int block, int page)
    {
        Segment segment = _record.SegmentAt(page);
        return _record.Version == 1 ? block == segment.First || block == segment.Second : block == OwnNumber(segment);
    }

    private int OwnNumber(Segment segment) => _record.Has(RecordTraits.SecondCopy) ? segment.Second : segment.First;

    private void Add(int block, int page)
    {
        if (_record.Version == 1)
        {
            _ofFormat1.Add(Blocks.Count);
        }

        Segment segment = _record.SegmentAt(page);
        Blocks.Add(new LogBlock(block, segment, _record.Shape, _record.Traits, OwnNumber(segment)));
    }

    /// <summary>
    /// Format 1 does not say which copy a block is. It is the second if that puts its volume where it was made, or where both blocks of
    /// some segment put it.
    /// </summary>
    private void NumberFormat1Blocks()
    {
        if (_ofFormat1.Count == 0)
        {
            return;
        }

        HashSet<int> origins = FindOriginsOfPairs();
        foreach (int index in _ofFormat1)
        {
            LogBlock asFirst = Blocks[index];
            LogBlock asSecond = asFirst with { OwnNumber = asFirst.Segment.Second };
            int stated = asFirst.Shape.FirstBlock - _medium.FirstBlockOnChip;
            bool isFirst = origins.Contains(asFirst.Origin);
            if (!isFirst && (origins.Contains(asSecond.Origin) || asSecond.Origin == stated))
            {
                Blocks[index] = asSecond;
            }
        }
    }

    private HashSet<int> FindOriginsOfPairs()
    {
        Dictionary<int, Segment> segments = Blocks.ToDictionary(block => block.Block, block => block.Segment);
        HashSet<int> origins = [];
        foreach (LogBlock block in Blocks)
        {
            int origin = block.Block - block.Segment.First;
            if (segments.GetValueOrDefault(origin + block.Segment.Second) == block.Segment)
            {
                origins.Add(origin);
            }
        }

        return origins;
    }
}
