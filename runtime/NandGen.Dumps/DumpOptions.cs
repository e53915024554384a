using NandGen.Boards;
using NandGen.CompilerServices;
using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>One read of a chip.</summary>
/// <param name="Name">What messages call it. If it ends in <c>.gz</c>, the bytes are unpacked.</param>
/// <param name="Stream">Its bytes, from the current position. The dump that is opened from it closes it.</param>
public sealed record DumpFile(string Name, Stream Stream)
{
    /// <summary>The spare bytes of all pages, if the reader kept them in a file of their own.</summary>
    public DumpFile? Spare { get; init; }
}

/// <summary>What is known of a dump. The rest is found in the dump itself.</summary>
public sealed record DumpOptions
{
    /// <summary>The chip. It gives the sizes and the marker, and its own layout unless <see cref="DetectsLayout"/> is set.</summary>
    public ChipInfo? Part { get; init; }

    /// <summary>The data bytes in a page, if not the part's.</summary>
    public int? PageBytes { get; init; }

    /// <summary>The spare bytes that the dump has for a page, if not the part's. With 0 the file is the data already.</summary>
    public int? SpareBytes { get; init; }

    /// <summary>The pages in a block, if not the part's.</summary>
    public int? PagesPerBlock { get; init; }

    /// <summary>The board's ECC. Of a controller's layout, the parameters that are not given are found in the dump.</summary>
    public BoardEcc Ecc { get; init; } = new();

    /// <summary>The layout of every page. It takes the place of <see cref="Ecc"/>, and gives the page's sizes.</summary>
    public PageLayout? Layout { get; init; }

    /// <summary>Whether the data must prove the layout, although <see cref="Part"/> has one or a controller's is named.</summary>
    /// <remarks>Of an <see cref="Ecc"/> that names none, only the algorithm then counts: layouts with another are not tried.</remarks>
    public bool DetectsLayout { get; init; }

    /// <summary>Whether a file that shows neither a layout nor spare bytes is taken for the data itself. Otherwise it is refused.</summary>
    public bool MayBeData { get; init; }

    /// <summary>The families that detection tries.</summary>
    public LayoutCatalogue Catalogue { get; init; } = LayoutCatalogue.BuiltIn;

    /// <summary>How the file differs from the chip's raw pages. If it is null, that is found in the dump.</summary>
    public DumpForm? Form { get; init; }

    /// <summary>The bad blocks. They are believed before the markers, and before a table that Linux left in the dump.</summary>
    public BadBlockTable? BadBlocks { get; init; }
}

/// <summary>What <see cref="RawDump.Decode(Stream, DecodeOptions, CancellationToken)"/> writes, and whom it tells.</summary>
public sealed record DecodeOptions
{
    /// <summary>What stands for a bad block. By default that is what it holds, so that offsets are the chip's.</summary>
    public BadBlockHandling BadBlocks { get; init; } = BadBlockHandling.Dump;

    /// <summary>Whether each page's data is followed by a spare that holds its free bytes and any bad-block mark.</summary>
    public bool HasSpare { get; init; }

    /// <summary>
    /// The partition map, if bad blocks are to be skipped inside each partition. Each is then filled up with FFh, so that the next begins
    /// at its offset, and <see cref="BadBlocks"/> has no effect. Blocks that NMBM remaps come in their logical order.
    /// </summary>
    public PartitionSource? Partitions { get; init; }

    /// <summary>
    /// The only partition to write, without its bad blocks. With no <see cref="Partitions"/>, the dump's own map is used.
    /// </summary>
    public string? Partition { get; init; }

    /// <summary>Whether to make <see cref="DecodeReport.Picture"/>.</summary>
    public bool DrawsPicture { get; init; }

    /// <summary>The most threads to use. The data and the report do not depend on it.</summary>
    [Usage("min=1")]
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told of each block once it is written: in order and one at a time, but on any thread. Bytes are raw ones.</summary>
    public IProgress<BlockProgress>? Progress { get; init; }

    /// <summary>Told of each warning that decoding adds to <see cref="RawDump.Warnings"/>, as soon as there is cause for it.</summary>
    public Action<DumpWarning>? OnWarning { get; init; }

    internal DecodeScope? Scope { get; init; }
}
