using System.IO.Compression;

namespace NandGen.Dumps.Sources;

/// <summary>The bytes of one file of a dump, whether it is binary, compressed with gzip, or text.</summary>
internal sealed class DumpSource : IDisposable
{
    private readonly object _reading = new();

    public DumpSource(string name, Stream stream)
    {
        Name = name;
        Stream = stream.CanSeek && stream.Position > 0 ? new FormedStream(stream, new DumpForm { HeaderBytes = stream.Position }) : stream;
    }

    public string Name { get; }

    /// <summary>The bytes. If it can seek, the first is at position 0.</summary>
    public Stream Stream { get; private set; }

    /// <summary>What the file's text said of its pages, if it was text.</summary>
    public HexDump? Text { get; private set; }

    /// <summary>The number of bytes, or null for a pipe or a device. A device says 0, whatever it holds.</summary>
    public long? Length => Stream.CanSeek && Stream.Length > 0 ? Stream.Length : null;

    /// <summary>The bitwise majority of seekable reads of one length, which has fewer flips than any of them.</summary>
    public static DumpSource MajorityOf(IReadOnlyList<DumpSource> reads, CancellationToken cancellation)
    {
        const int PieceBytes = 1 << 16;
        long length = reads[0].Stream.Length;
        var majority = new DumpSource(reads[0].Name, Stream.Null);
        majority.Replace(copy =>
        {
            for (long offset = 0; offset < length; offset += PieceBytes)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = (int)Math.Min(PieceBytes, length - offset);
                copy.Write(BitCounts.Majority([.. reads.Select(read => read.ReadAt(offset, count))]));
            }
        });
        return majority;
    }

    /// <summary>Turns gzip and text into the bytes that they stand for. A pipe's text is known only once it is seekable.</summary>
    public void Unwrap(CancellationToken cancellation)
    {
        if (Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            Replace(copy => Unpack(copy, cancellation));
        }

        ConvertText(cancellation);
    }

    /// <summary>Keeps a pipe's bytes in a temporary file, so that they can be read more than once.</summary>
    public void MakeSeekable(CancellationToken cancellation)
    {
        if (!Stream.CanSeek)
        {
            Replace(copy => Stream.CopyToAsync(copy, cancellation).GetAwaiter().GetResult());
            ConvertText(cancellation);
        }
    }

    /// <summary>From here on, gives the bytes with a form undone. The source must be seekable.</summary>
    public void Undo(DumpForm form)
    {
        if (form.HeaderBytes + (form.Length ?? 0) > Stream.Length)
        {
            throw new InvalidDataException(
                $"{Name} has {Stream.Length} bytes, which is fewer than the {form.HeaderBytes + (form.Length ?? 0)} that were stated.");
        }

        if (form.ChangesBytes || form.HeaderBytes > 0 || form.Length is not null)
        {
            Stream = new FormedStream(Stream, form);
        }
    }

    /// <summary>Reads from any thread.</summary>
    public void ReadAt(long offset, Span<byte> bytes)
    {
        lock (_reading)
        {
            Stream.Position = offset;
            Stream.ReadExactly(bytes);
        }
    }

    public byte[] ReadAt(long offset, int count)
    {
        byte[] bytes = new byte[count];
        ReadAt(offset, bytes);
        return bytes;
    }

    /// <summary>The bytes from the first on, for one reader. Others may read meanwhile, unless this is a pipe.</summary>
    public Stream FromStart() => Length is long length ? new Cursor(this, length) : Stream;

    public void Dispose() => Stream.Dispose();

    private void Unpack(Stream copy, CancellationToken cancellation)
    {
        // Without this, a file that is cut short just ends.
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);
        try
        {
            using var packed = new GZipStream(Stream, CompressionMode.Decompress, leaveOpen: true);
            packed.CopyToAsync(copy, cancellation).GetAwaiter().GetResult();
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidDataException($"{Name} cannot be unpacked as gzip: {failure.Message}", failure);
        }
    }

    private void ConvertText(CancellationToken cancellation)
    {
        if (Stream.CanSeek && HexDump.IsText(Stream))
        {
            Replace(copy => Text = HexDump.Convert(Stream, copy, Name, cancellation));
        }
    }

    private void Replace(Action<Stream> fill)
    {
        FileStream copy = TemporaryFile.Create();
        try
        {
            fill(copy);
            copy.Position = 0;
        }
        catch
        {
            copy.Dispose();
            throw;
        }

        Stream.Dispose();
        Stream = copy;
    }

    private sealed class Cursor(DumpSource source, long length) : ViewStream(length)
    {
        protected override void ReadAt(long offset, Span<byte> bytes) => source.ReadAt(offset, bytes);
    }
}
