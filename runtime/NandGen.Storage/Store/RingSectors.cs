namespace NandGen.Storage;

/// <summary>Looks into a log's sectors, one at a time. It is good only until the log changes.</summary>
internal sealed class RingSectors(SectorEdits sectors, StoreLayout layout, LogEntry entry)
{
    private readonly byte[] _data = new byte[layout.SectorBytes];
    private long _loaded = -1;

    /// <summary>The index of the log's oldest sector. Indexes count on without end.</summary>
    private long First => entry.Start / layout.PayloadBytes;

    /// <summary>The index after that of its newest.</summary>
    private long End => (entry.End + layout.PayloadBytes - 1) / layout.PayloadBytes;

    /// <summary>A sector's header, or null if the sector is lost.</summary>
    public RingHeader? HeaderOf(long index)
    {
        if (_loaded != index)
        {
            sectors.Read(entry.SectorOf(index), _data);
            _loaded = index;
        }

        return RingHeader.IsLost(_data) ? null : RingHeader.Read(_data);
    }

    /// <summary>
    /// Copies bytes of frames, and moves the offset past them. At a lost sector it fails, with the offset in that sector.
    /// </summary>
    public bool TryCopy(ref long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (HeaderOf(Math.DivRem(offset, layout.PayloadBytes, out long used)) is null)
            {
                return false;
            }

            ReadOnlySpan<byte> rest = _data.AsSpan(RingHeader.Bytes + (int)used);
            int count = Math.Min(rest.Length, bytes.Length);
            rest[..count].CopyTo(bytes);
            bytes = bytes[count..];
            offset += count;
        }

        return true;
    }

    /// <summary>The last readable sector before which no record of this number or a higher one begins, or else the oldest.</summary>
    public long Find(long number)
    {
        long found = First;
        long low = First;
        long high = End;
        while (low < high)
        {
            long middle = low + ((high - low) / 2);
            long probe = FirstReadable(middle, high);
            if (probe < high && HeaderOf(probe)?.Number <= number)
            {
                found = probe;
                low = probe + 1;
            }
            else
            {
                high = middle;
            }
        }

        return found;
    }

    /// <summary>The number that is due behind a lost sector.</summary>
    public long NumberAfter(long lost)
    {
        long next = FirstReadable(lost + 1, End);
        return next < End && HeaderOf(next) is { } header ? header.Number : entry.EndNumber;
    }

    private long FirstReadable(long index, long end)
    {
        while (index < end && HeaderOf(index) is null)
        {
            index++;
        }

        return index;
    }
}
