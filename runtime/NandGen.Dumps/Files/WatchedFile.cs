namespace NandGen.Dumps;

/// <summary>
/// An unbuffered file that remembers a failed write. It reports a limit on a file's size as a full disk is reported, where
/// <see cref="FileStream"/> takes that for a wrong argument.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="options">How to open it.</param>
/// <param name="title">What messages call it.</param>
internal sealed class WatchedFile(string path, FileStreamOptions options, string title) : FileStream(path, options)
{
    public IOException? Failure { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        // The base class would copy through an array, as it does for any class that derives from it.
        int count = RandomAccess.Read(SafeFileHandle, buffer, Position);
        Position += count;
        return count;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write([value]);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            RandomAccess.Write(SafeFileHandle, buffer, Position);
            Position += buffer.Length;
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            throw Remember(failure);
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override void SetLength(long value)
    {
        try
        {
            base.SetLength(value);
        }
        catch (ArgumentOutOfRangeException failure) when (value >= 0)
        {
            throw Remember(failure);
        }
    }

    private IOException Remember(Exception failure)
    {
        string cause =
            failure is IOException ? failure.Message : "It would be larger than the file system, or a limit of this user, allows.";
        Failure = new IOException($"{title} cannot be written. {cause}", failure);
        return Failure;
    }
}
