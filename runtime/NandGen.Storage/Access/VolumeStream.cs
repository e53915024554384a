using static System.FormattableString;

namespace NandGen.Storage.Access;

/// <summary>A volume as a stream. Drivers are synchronous, so the asynchronous calls do their work before they return.</summary>
internal sealed class VolumeStream(NandVolume volume) : Stream
{
    private bool _isDisposed;

    public override bool CanRead => !_isDisposed && !volume.IsDisposed;

    public override bool CanSeek => CanRead;

    public override bool CanWrite => CanRead && !volume.IsReadOnly;

    public override long Length => volume.SectorCount * volume.SectorBytes;

    public override long Position
    {
        get;
        set
        {
            CheckOpen();
            ArgumentOutOfRangeException.ThrowIfNegative(value);
            field = value;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        CheckOpen();
        int length = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        volume.ReadBytes(Position, buffer[..length]);
        Position += length;
        return length;
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        Stream.ValidateBufferArguments(buffer, offset, count);
        return Read(buffer.AsSpan(offset, count));
    }

    public override int ReadByte()
    {
        Span<byte> value = stackalloc byte[1];
        return Read(value) == 0 ? -1 : value[0];
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        try
        {
            return cancellationToken.IsCancellationRequested ? ValueTask.FromCanceled<int>(cancellationToken) : new(Read(buffer.Span));
        }
        catch (Exception failure)
        {
            return ValueTask.FromException<int>(failure);
        }
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        Stream.ValidateBufferArguments(buffer, offset, count);
        return ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        CheckOpen();
        volume.WriteBytes(Position, buffer);
        Position += buffer.Length;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        Stream.ValidateBufferArguments(buffer, offset, count);
        Write(buffer.AsSpan(offset, count));
    }

    public override void WriteByte(byte value) => Write([value]);

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Complete(() => Write(buffer.Span), cancellationToken));

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        Stream.ValidateBufferArguments(buffer, offset, count);
        return WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();
    }

    public override void Flush()
    {
        CheckOpen();
        volume.Flush();
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Complete(Flush, cancellationToken);

    public override long Seek(long offset, SeekOrigin origin)
    {
        long position = offset + origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            SeekOrigin.End => Length,
            _ => throw new ArgumentOutOfRangeException(nameof(origin)),
        };
        if (position < 0)
        {
            throw new IOException("The position would lie before the start of the volume.");
        }

        Position = position;
        return position;
    }

    public override void SetLength(long value)
    {
        if (value != Length)
        {
            throw new NotSupportedException(Invariant($"Formatting has fixed the volume's length at {Length} bytes."));
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !_isDisposed)
        {
            _isDisposed = true;
            volume.FlushForDisposal();
        }

        base.Dispose(disposing);
    }

    private static Task Complete(Action action, CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            return Task.FromCanceled(cancellationToken);
        }

        try
        {
            action();
            return Task.CompletedTask;
        }
        catch (Exception failure)
        {
            return Task.FromException(failure);
        }
    }

    private void CheckOpen() => ObjectDisposedException.ThrowIf(!CanRead, this);
}
