namespace NandGen.Boards;

/// <summary>A stream that hands what is written to it on in whole blocks. A last, short one is filled up with FFh.</summary>
internal sealed class BlockSink(int blockBytes, BlockSink.Receiver receive) : Stream
{
    private readonly byte[] _begun = new byte[blockBytes];
    private int _filled;
    private int _block;

    public delegate void Receiver(int block, ReadOnlySpan<byte> data);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            ReadOnlySpan<byte> piece = buffer[..Math.Min(buffer.Length, blockBytes - _filled)];
            buffer = buffer[piece.Length..];
            if (piece.Length == blockBytes)
            {
                receive(_block++, piece);
                continue;
            }

            piece.CopyTo(_begun.AsSpan(_filled));
            _filled += piece.Length;
            if (_filled == blockBytes)
            {
                Finish();
            }
        }
    }

    /// <summary>Hands on the block that has been begun, if there is one.</summary>
    public void Finish()
    {
        if (_filled > 0)
        {
            _begun.AsSpan(_filled).Fill(0xFF);
            _filled = 0;
            receive(_block++, _begun);
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
