using static System.Buffers.Binary.BinaryPrimitives;

namespace NandGen.Storage;

/// <summary>
/// A log's row in the table. Offsets count the bytes of all frames that were ever appended, without the sectors' headers.
/// </summary>
internal sealed class LogEntry(string name, SectorRun ring, long maxBytes)
{
    public const int Bytes = 128;

    public string Name => name;

    public SectorRun Ring { get; set; } = ring;

    public long MaxBytes { get; set; } = maxBytes;

    /// <summary>The offset before which everything has been dropped.</summary>
    public long DroppedOffset { get; set; }

    /// <summary>The number before which everything has been dropped.</summary>
    public long DroppedNumber { get; set; }

    /// <summary>The offset after the last frame.</summary>
    public long End { get; set; }

    /// <summary>The number after that of the last record.</summary>
    public long EndNumber { get; set; }

    /// <summary>No caller has been given this number or a higher one, not even for a record that a cut has taken.</summary>
    public long UnusedNumber { get; set; }

    /// <summary>A record belongs to the log if its frame begins here or later. Nothing is written to make the oldest go.</summary>
    public long Start => Math.Max(DroppedOffset, End - MaxBytes);

    /// <summary>Reads a row, which is null if no log has it.</summary>
    public static LogEntry? Read(ReadOnlySpan<byte> row)
    {
        if (row[0] == 0)
        {
            return null;
        }

        var ring = new SectorRun(ReadInt32LittleEndian(row[72..]), ReadInt32LittleEndian(row[76..]));
        string name = Names.Decode(row.Slice(1, Math.Min((int)row[0], NandStore.MaxLogNameBytes)));
        return new LogEntry(name, ring, ReadInt64LittleEndian(row[80..]))
        {
            DroppedOffset = ReadInt64LittleEndian(row[88..]),
            DroppedNumber = ReadInt64LittleEndian(row[96..]),
            End = ReadInt64LittleEndian(row[104..]),
            EndNumber = ReadInt64LittleEndian(row[112..]),
            UnusedNumber = ReadInt64LittleEndian(row[120..]),
        };
    }

    public bool Fits(StoreLayout layout)
    {
        bool isInside = Ring.First >= layout.FirstLogSector && Ring.Count > 0 && (long)Ring.First + Ring.Count <= layout.LogSectorsEnd;
        bool hasRoom = MaxBytes >= NandLog.LeastBytes && MaxBytes <= layout.MaxBytesOfRing(Ring.Count);
        bool isInOrder = DroppedOffset >= 0 && DroppedOffset <= End && EndNumber >= 0 && EndNumber <= UnusedNumber;
        return isInside && hasRoom && isInOrder;
    }

    /// <summary>The volume's sector for one of the log's, which are counted on without end.</summary>
    public int SectorOf(long index) => Ring.First + (int)(index % Ring.Count);

    public byte[] ToBytes()
    {
        byte[] row = new byte[Bytes];
        byte[] encoded = Names.Encode(name);
        row[0] = (byte)encoded.Length;
        encoded.CopyTo(row, 1);
        WriteInt32LittleEndian(row.AsSpan(72), Ring.First);
        WriteInt32LittleEndian(row.AsSpan(76), Ring.Count);
        WriteInt64LittleEndian(row.AsSpan(80), MaxBytes);
        WriteInt64LittleEndian(row.AsSpan(88), DroppedOffset);
        WriteInt64LittleEndian(row.AsSpan(96), DroppedNumber);
        WriteInt64LittleEndian(row.AsSpan(104), End);
        WriteInt64LittleEndian(row.AsSpan(112), EndNumber);
        WriteInt64LittleEndian(row.AsSpan(120), UnusedNumber);
        return row;
    }
}
