namespace NandGen.Dumps;

/// <summary>Joins rows into bytes, and fills in those that a <c>*</c> stands for.</summary>
internal sealed class RowJoiner(Stream output)
{
    // The last row is held back, since a closing offset may show that its last byte is padding.
    private byte[] _held = [];

    /// <summary>The offset that the next row should have, if the last one had any.</summary>
    public long? NextOffset { get; private set; }

    public int LastRowBytes => _held.Length;

    /// <summary>Whether a <c>*</c> waits for the offset that ends it.</summary>
    public bool IsRepeating { get; set; }

    public void Add(byte[] row, long? offset)
    {
        output.Write(_held);
        _held = row;
        NextOffset = offset + row.Length;
        IsRepeating = false;
    }

    /// <summary>Repeats the last row until an offset is reached.</summary>
    public void RepeatUntil(long offset, CancellationToken cancellation)
    {
        for (; NextOffset < offset; NextOffset += _held.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            output.Write(_held);
        }

        IsRepeating = false;
    }

    public void Finish(int paddingBytes = 0)
    {
        output.Write(_held.AsSpan(..^paddingBytes));
        _held = [];
    }
}
