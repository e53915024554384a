namespace NandGen.Storage;

/// <summary>Appends to one log, and drops from it.</summary>
/// <remarks>
/// A number may have left the device by the time a cut takes its record, so it must never be given again. Each commit therefore claims
/// numbers ahead, and after a cut the log goes on behind that claim. An append that is not covered by a stored claim waits for a commit.
/// </remarks>
internal sealed class RingLog(SectorEdits sectors, StoreLayout layout, LogEntry entry)
{
    private const int NumbersAhead = 65_536;

    private long _nextNumber = entry.UnusedNumber;
    private long _appends;

    public LogEntry Entry => entry;

    /// <summary>The number that the next record gets.</summary>
    public long NextNumber => _nextNumber;

    /// <summary>Whether its row has changed since the last commit.</summary>
    public bool IsUnsaved { get; set; }

    public bool IsDeleted { get; set; }

    /// <summary>Whether a record has a number that no commit has claimed, so that no caller may see it yet.</summary>
    public bool HasUnclaimedNumber => _nextNumber > entry.UnusedNumber;

    public bool HasNumbersToGiveBack => _nextNumber < entry.UnusedNumber;

    public int MaxRecordBytes
    {
        get
        {
            long room = Math.Min(entry.MaxBytes - Frame.MostCodeBytes, (long)layout.BatchPages * layout.PayloadBytes);
            return (int)Math.Min(NandStore.MaxValueBytes, room);
        }
    }

    public long Append(ReadOnlySpan<byte> record)
    {
        PassLostTail();
        if (entry.EndNumber != _nextNumber)
        {
            WriteFrame(Frame.JumpTo(_nextNumber), [], _nextNumber);
        }

        Span<byte> code = stackalloc byte[Frame.MostCodeBytes];
        WriteFrame(code[..Frame.WriteCode(code, record.Length)], record, _nextNumber + 1);
        IsUnsaved = true;
        _appends++;
        return _nextNumber++;
    }

    /// <summary>Sets the claim for the coming commit.</summary>
    /// <param name="isLast">Whether the store is closing, so that the next to open it need leave no gap.</param>
    public void ClaimNumbers(bool isLast)
    {
        // A device that wakes to store one record claims nothing, and so needs no second commit to give the claim back.
        entry.UnusedNumber = isLast || _appends <= 1 ? _nextNumber : _nextNumber + NumbersAhead;
    }

    /// <summary>Drops the records before a number, and releases the sectors before an offset that is no later than its record.</summary>
    public void DropBefore(long number, long offset)
    {
        long first = entry.Start / layout.PayloadBytes;
        entry.DroppedNumber = Math.Max(entry.DroppedNumber, number);
        entry.DroppedOffset = Math.Max(entry.Start, offset);
        IsUnsaved = true;

        // The sectors may run over the ring's end.
        int count = (int)((entry.Start / layout.PayloadBytes) - first);
        int untilEnd = Math.Min(count, entry.Ring.End - entry.SectorOf(first));
        sectors.Release(new SectorRun(entry.SectorOf(first), untilEnd));
        sectors.Release(new SectorRun(entry.Ring.First, count - untilEnd));
    }

    /// <summary>New records never join a sector that is lost, since they could not be read either.</summary>
    private void PassLostTail()
    {
        long index = Math.DivRem(entry.End, layout.PayloadBytes, out long used);
        if (used > 0 && RingHeader.IsLost(sectors.Edit(entry.SectorOf(index))))
        {
            entry.End = (index + 1) * layout.PayloadBytes;
        }
    }

    private void WriteFrame(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, long numberAfter)
    {
        long start = entry.End;
        long end = start + head.Length + body.Length;
        Write(head);
        Write(body);
        entry.EndNumber = numberAfter;

        void Write(ReadOnlySpan<byte> bytes)
        {
            while (!bytes.IsEmpty)
            {
                int sector = entry.SectorOf(Math.DivRem(entry.End, layout.PayloadBytes, out long used));
                Span<byte> data = used == 0 ? sectors.Replace(sector) : sectors.Edit(sector);
                if (used == 0)
                {
                    HeaderHere().Write(data);
                }

                Span<byte> room = data[(RingHeader.Bytes + (int)used)..];
                int count = Math.Min(room.Length, bytes.Length);
                bytes[..count].CopyTo(room);
                bytes = bytes[count..];
                entry.End += count;
            }
        }

        RingHeader HeaderHere() => entry.End == start
            ? new RingHeader(entry.EndNumber, 0)
            : new RingHeader(numberAfter, (int)Math.Min(end - entry.End, layout.PayloadBytes));
    }
}
