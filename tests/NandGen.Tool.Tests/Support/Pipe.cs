namespace NandGen.Tool.Tests;

/// <summary>A stream that cannot seek and gives little at a time. It counts what is written to it, and tells of each transfer.</summary>
internal sealed class Pipe(byte[] content, Action<long>? onTransfer = null) : Stream
{
    public long Transferred { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        count = (int)Math.Min(Math.Min(count, 5000), content.Length - Transferred);
        content.AsSpan((int)Transferred, count).CopyTo(buffer.AsSpan(offset));
        Write(buffer, offset, count);
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Transferred += count;
        onTransfer?.Invoke(Transferred);
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
