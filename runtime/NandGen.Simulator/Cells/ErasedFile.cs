namespace NandGen.Simulation;

/// <summary>A file that reads as FFh past its end.</summary>
internal sealed class ErasedFile(string path, FileAccess? lockedFor) : IDisposable
{
    private static readonly byte[] Padding = ErasedBytes.New(1 << 16);

    private readonly FileStream _file = Open(path, lockedFor);

    public long Length => _file.Length;

    public void Dispose() => _file.Dispose();

    public void Cut(long length) => _file.SetLength(length);

    public bool IsErasedFrom(long offset)
    {
        byte[] tail = new byte[Length - offset];
        Read(offset, tail);
        return Bytes.AreErased(tail);
    }

    public void Read(long offset, Span<byte> bytes)
    {
        _file.Position = offset;
        bytes[_file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)..].Fill(Bytes.Erased);
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        long length = Length;
        if (offset >= length && Bytes.AreErased(bytes))
        {
            return;
        }

        try
        {
            // The file grows by blank bytes only, so that a kill never leaves it ending in half a page of data.
            long end = offset + bytes.Length;
            for (_file.Position = length; _file.Position < end;)
            {
                _file.Write(Padding, 0, (int)Math.Min(Padding.Length, end - _file.Position));
            }

            _file.Position = offset;
            _file.Write(bytes);
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            // A full disk must not leave part of a page, or the image would not open again.
            if (offset >= length)
            {
                _file.SetLength(length);
            }

            if (failure is IOException)
            {
                throw;
            }

            // FileStream takes a limit on a file's size for a wrong argument.
            throw new IOException($"{path} would be larger than the file system, or a limit of this user, allows.", failure);
        }
    }

    private static FileStream Open(string path, FileAccess? lockedFor)
    {
        if (lockedFor == FileAccess.Read)
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1);
        }

        FileShare share = lockedFor is null ? FileShare.Read : FileShare.None;
        return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, share, bufferSize: 1);
    }
}
