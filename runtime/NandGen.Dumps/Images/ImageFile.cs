using NandGen.Dumps.Sources;

namespace NandGen.Dumps.Images;

/// <summary>The part of a file that is to go on a chip, open for looking anywhere in it. It never closes the file.</summary>
internal sealed class ImageFile(string name, Stream file, long start, long length) : ViewStream(length)
{
    public string Name => name;

    /// <summary>Copies a pipe to a temporary file, so that all of it can be checked before anything is erased.</summary>
    public static FileStream Spool(Stream pipe, long mostBytes, CancellationToken cancellation)
    {
        // Ctrl+C also ends the program that feeds a pipe, and the pipe's end may arrive a moment before the signal does.
        const int SignalMilliseconds = 100;
        FileStream copy = TemporaryFile.Create();
        try
        {
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = pipe.Read(buffer, 0, (int)Math.Min(buffer.Length, mostBytes - copy.Position))) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                copy.Write(buffer, 0, count);
            }

            if (cancellation.CanBeCanceled)
            {
                cancellation.WaitHandle.WaitOne(SignalMilliseconds);
                cancellation.ThrowIfCancellationRequested();
            }

            copy.Position = 0;
            return copy;
        }
        catch (Exception failure)
        {
            copy.Dispose();

            // This is how a file system's limit on a file's size arrives.
            if (failure is ArgumentOutOfRangeException)
            {
                throw new IOException($"The input is larger than a temporary file in {Path.GetTempPath()} may be.", failure);
            }

            throw;
        }
    }

    /// <summary>Another stream of the same bytes, at their start.</summary>
    public ImageFile Reopen() => new(name, file, start, Length);

    /// <summary>Some of its bytes, and fewer at its end.</summary>
    public byte[] BytesAt(long offset, int count)
    {
        byte[] bytes = new byte[Math.Clamp(Length - offset, 0, count)];
        ReadAt(offset, bytes);
        return bytes;
    }

    public ImageRefusedException Refusal(ImageFault fault, string finding) => new(fault, $"{name} {finding}");

    protected override void ReadAt(long offset, Span<byte> bytes)
    {
        file.Position = start + offset;
        file.ReadExactly(bytes);
    }
}
