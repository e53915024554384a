using NandGen.CompilerServices;
using NandGen.Dumps.Decoding;

namespace NandGen.Dumps;

/// <summary>What the data of a raw image is like.</summary>
public sealed record EncodeOptions
{
    /// <summary>Whether each page's data is followed by a spare. Its free bytes and its bad-block marker go into the image.</summary>
    public bool HasSpare { get; init; }

    /// <summary>Whether pages that are all FFh stay erased, as UBI needs. It matters only if they would get parity.</summary>
    public bool SkipsBlankPages { get; init; }

    /// <summary>Whether a short last page is filled with FFh. Otherwise it is an error.</summary>
    public bool PadsLastPage { get; init; }

    /// <summary>2 or 4 if the board reverses the bytes of each word of its data before it computes the parity. Otherwise 0.</summary>
    public int SwappedDataWordBytes { get; init; }

    /// <summary>Told how many bytes of the data are done: in order and one at a time, but on any thread.</summary>
    public Action<long>? OnProgress { get; init; }
}

/// <summary>What went into a raw image.</summary>
/// <param name="InputBytes">The bytes that were read.</param>
/// <param name="Pages">The pages that were written.</param>
/// <param name="MarkedBlocks">The blocks that the spare bytes in the data mark as bad.</param>
public sealed record EncodeReport(long InputBytes, long Pages, IReadOnlyList<int> MarkedBlocks);

/// <summary>Makes the raw pages that a board would write.</summary>
public static class RawImage
{
    /// <summary>Adds the parity to data, and lays each page out.</summary>
    /// <param name="data">The data, from its current position.</param>
    /// <param name="output">Receives the raw pages.</param>
    /// <param name="format">Their format.</param>
    /// <param name="options">What the data is like.</param>
    /// <param name="cancellation">Stops the work between blocks.</param>
    /// <returns>What went into the image.</returns>
    /// <exception cref="InvalidDataException">The data ends within a page, which the options do not allow.</exception>
    public static EncodeReport Encode(
        [Usage("source=all")] Stream data,
        [Usage("destination")] Stream output,
        DumpFormat format,
        EncodeOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(format);
        options ??= new EncodeOptions();
        Opening.StatedFormat.RequireWordSize(options.SwappedDataWordBytes);
        int inputBytes = options.HasSpare ? format.RawPageBytes : format.Layout.PageBytes;
        var layout = new DumpLayout(format.Layout, format);
        List<int> marked = [];
        var pipeline = new BlockPipeline(format.PagesPerBlock * inputBytes, format.RawBlockBytes, Environment.ProcessorCount);
        long bytes = pipeline.Run(data, output, () => new Encoder(format, layout, options, marked), cancellation);
        if (bytes % inputBytes != 0 && !options.PadsLastPage)
        {
            throw new InvalidDataException($"The data's {bytes} bytes are no whole number of {inputBytes}-byte pages.");
        }

        return new EncodeReport(bytes, (bytes + inputBytes - 1) / inputBytes, marked);
    }

    private sealed class Encoder(DumpFormat format, DumpLayout layout, EncodeOptions options, List<int> marked) : IPieceWork
    {
        private const byte Erased = 0xFF;

        private readonly int _inputBytes = options.HasSpare ? format.RawPageBytes : layout.DataBytes;
        private readonly byte[] _free = new byte[options.HasSpare ? layout.Layout.FreeBytes : 0];

        public void Convert(Piece piece)
        {
            int pages = (piece.InputBytes + _inputBytes - 1) / _inputBytes;
            piece.Input.AsSpan(piece.InputBytes..(pages * _inputBytes)).Fill(Erased);
            int firstPage = format.FirstPage + (int)(piece.Offset / _inputBytes);
            for (int page = 0; page < pages; page++)
            {
                Span<byte> raw = piece.Output.AsSpan(page * format.RawPageBytes, format.RawPageBytes);
                EncodePage(firstPage + page, piece.Input.AsSpan(page * _inputBytes, _inputBytes), raw);
            }

            piece.OutputBytes = pages * format.RawPageBytes;
        }

        public void Settle(Piece piece)
        {
            if (!options.HasSpare || !layout.KeepsMarker)
            {
                return;
            }

            int block = (int)(piece.Offset / _inputBytes / format.PagesPerBlock);
            for (int start = 0; start < piece.OutputBytes; start += format.RawBlockBytes, block++)
            {
                ReadOnlySpan<byte> raw = piece.Output.AsSpan(start, Math.Min(format.RawBlockBytes, piece.OutputBytes - start));
                if (Marks.Grade(layout.Marker, format.RawPageBytes, raw) != MarkGrade.None)
                {
                    marked.Add(block);
                }
            }
        }

        public void Finish(Piece piece) => options.OnProgress?.Invoke(piece.Offset + piece.InputBytes);

        private void EncodePage(int number, Span<byte> source, Span<byte> raw)
        {
            Span<byte> data = source[..layout.DataBytes];
            DumpForm.SwapWords(data, options.SwappedDataWordBytes);
            if (options.HasSpare)
            {
                layout.Spare.ReadFreeBytes(source, _free);
            }

            if (options.SkipsBlankPages && !data.ContainsAnyExcept(Erased) && !_free.AsSpan().ContainsAnyExcept(Erased))
            {
                raw.Fill(Erased);
            }
            else
            {
                layout.Codec.Encode(number, data, raw, _free);
            }

            if (options.HasSpare)
            {
                layout.Spare.RestoreMark(source, raw);
            }
        }
    }
}
