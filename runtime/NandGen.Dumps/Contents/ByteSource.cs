namespace NandGen.Boards;

/// <summary>Bytes that are read at any offset, without being held in memory. It is not thread-safe.</summary>
internal abstract class ByteSource
{
    private const int ChunkBytes = 1 << 16;

    public delegate void ChunkReader(ReadOnlySpan<byte> chunk);

    public abstract long Length { get; }

    /// <summary>Fills the buffer. The bytes must lie within <see cref="Length"/>.</summary>
    public abstract void Read(long offset, Span<byte> buffer);

    public bool Holds(long offset, long count) => offset >= 0 && count >= 0 && offset <= Length && count <= Length - offset;

    /// <summary>So many bytes, or as many as there are.</summary>
    public byte[] ReadUpTo(long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        Read(offset, bytes);
        return bytes;
    }

    public bool StartsWith(long offset, ReadOnlySpan<byte> magic) => magic.SequenceEqual(ReadUpTo(offset, magic.Length));

    public void ReadInChunks(long offset, long count, ChunkReader reader)
    {
        byte[] buffer = new byte[Math.Min(count, ChunkBytes)];
        for (long done = 0; done < count; done += buffer.Length)
        {
            Span<byte> chunk = buffer.AsSpan(0, (int)Math.Min(buffer.Length, count - done));
            Read(offset + done, chunk);
            reader(chunk);
        }
    }
}

/// <summary>The bytes of a seekable stream.</summary>
internal sealed class StreamBytes(Stream stream) : ByteSource
{
    public override long Length { get; } = stream.Length;

    public override void Read(long offset, Span<byte> buffer)
    {
        stream.Position = offset;
        stream.ReadExactly(buffer);
    }
}
