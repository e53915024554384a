using System.Buffers.Binary;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>One caller's way through a log, in batches. Between two batches the log may grow, lose records or move.</summary>
/// <param name="sectors">The store's sectors.</param>
/// <param name="layout">Its layout.</param>
/// <param name="entry">The log. Records that are appended after this call are not read.</param>
/// <param name="from">The lowest number that is wanted.</param>
/// <param name="context">The place that an error names.</param>
internal sealed class RingReader(SectorEdits sectors, StoreLayout layout, LogEntry entry, long from, NandContext context)
{
    private const int BatchBytes = 32 << 10;

    private readonly long _endNumber = entry.EndNumber;
    private long _wanted = from;

    // The next frame, and the number that is due there.
    private long _offset = -1;
    private long _number;

    /// <summary>The next records, or none at the end.</summary>
    /// <exception cref="NandLogDamagedException">The next record is lost.</exception>
    public List<NandRecord> ReadBatch()
    {
        List<NandRecord> records = [];
        _wanted = Math.Max(_wanted, entry.DroppedNumber);
        if (_wanted >= _endNumber || entry.Start == entry.End)
        {
            return records;
        }

        var ring = new RingSectors(sectors, layout, entry);
        if (_offset < entry.Start)
        {
            Seek(ring);
        }

        long batchEnd = Math.Max(_offset, entry.Start) + BatchBytes;
        while (_offset < entry.End && _number < _endNumber && (records.Count == 0 || _offset < batchEnd))
        {
            long offset = _offset;
            if (!TryReadFrame(ring, ref offset, records))
            {
                // The caller gets the records before the loss first, and the next batch meets it again.
                return records.Count > 0 ? records : throw Damaged(ring, offset / layout.PayloadBytes);
            }

            _offset = offset;
        }

        return records;
    }

    /// <summary>Goes to a frame at or before the wanted record.</summary>
    private void Seek(RingSectors ring)
    {
        for (long index = ring.Find(_wanted); index * layout.PayloadBytes < entry.End; index++)
        {
            RingHeader header = ring.HeaderOf(index) ?? throw Damaged(ring, index);
            if (header.ContinuedBytes < layout.PayloadBytes)
            {
                _offset = (index * layout.PayloadBytes) + header.ContinuedBytes;
                _number = header.Number;
                return;
            }
        }

        _offset = entry.End;
        _number = entry.EndNumber;
    }

    private bool TryReadFrame(RingSectors ring, ref long offset, List<NandRecord> records)
    {
        if (!TryReadCode(ring, ref offset, out int code))
        {
            return false;
        }

        int length = code == Frame.JumpCode ? sizeof(long) : code - 1;
        if (length > Math.Min(NandStore.MaxValueBytes, entry.End - offset))
        {
            return false;
        }

        byte[] bytes = new byte[length];
        if (!ring.TryCopy(ref offset, bytes))
        {
            return false;
        }

        if (code == Frame.JumpCode)
        {
            return TryJump(BinaryPrimitives.ReadInt64LittleEndian(bytes));
        }

        if (_number >= _wanted && _offset >= entry.Start)
        {
            records.Add(new NandRecord(_number, bytes));
            _wanted = _number + 1;
        }

        _number++;
        return true;
    }

    private bool TryJump(long number)
    {
        if (number <= _number)
        {
            return false;
        }

        _number = number;
        return true;
    }

    private static bool TryReadCode(RingSectors ring, ref long offset, out int code)
    {
        code = 0;
        Span<byte> next = stackalloc byte[1];
        for (int index = 0; index < Frame.MostCodeBytes && ring.TryCopy(ref offset, next); index++)
        {
            code |= (next[0] & ~Frame.MoreFollows) << (index * Frame.BitsInAByte);
            if (next[0] < Frame.MoreFollows)
            {
                return true;
            }
        }

        return false;
    }

    private NandLogDamagedException Damaged(RingSectors ring, long index)
    {
        long resumeFrom = ring.NumberAfter(index);
        return new NandLogDamagedException(
            context,
            Invariant($"a page of the log '{entry.Name}' cannot be read, so the records just before number {resumeFrom} are lost. ")
            + "Read on from that number.",
            resumeFrom);
    }
}
