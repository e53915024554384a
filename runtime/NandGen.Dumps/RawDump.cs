using System.Diagnostics.CodeAnalysis;
using NandGen.Boards;
using NandGen.CompilerServices;
using NandGen.Dumps.Decoding;
using NandGen.Dumps.Opening;

namespace NandGen.Dumps;

/// <summary>A chip's raw pages with their spare bytes, from one read or merged from several, and the layout that they are in.</summary>
/// <remarks>Its members may be called from several threads.</remarks>
[Usage("resource")]
public sealed class RawDump : IDisposable
{
    /// <summary>The most reads of one chip that can be merged.</summary>
    public const int MaxReads = 16;

    private const string DistinctOverloads = "The overloads differ in their required parameters.";

    private readonly OpenedDump _dump;
    private readonly Lazy<BlockReader> _blocks;

    private RawDump(OpenedDump dump)
    {
        _dump = dump;
        _blocks = new Lazy<BlockReader>(() => new BlockReader(dump));
    }

    /// <summary>The name of the first read.</summary>
    public string Name => _dump.Name;

    /// <summary>The sizes and the main layout.</summary>
    public DumpFormat Format => _dump.Format;

    /// <summary>How the file differs from the chip's raw pages. All that is read from the dump has this undone.</summary>
    public DumpForm Form => _dump.Form;

    /// <summary>What the dump's data proves of its layout, or null if the layout was given.</summary>
    public LayoutDetection? Detection => _dump.Detection;

    /// <summary>The whole pages in the dump, or null for a pipe that is decoded as it comes.</summary>
    public long? Pages => _dump.Length / Format.RawPageBytes;

    /// <summary>What opening the dump found that the user should know. Whoever reads single blocks must heed the doubts here.</summary>
    public IReadOnlyList<DumpWarning> Warnings => _dump.Warnings;

    /// <summary>The bad-block table that Linux left in the dump, if it has one.</summary>
    internal LinuxTableInDump? LinuxTable => _dump.LinuxTable;

    /// <summary>Opens a dump, and finds its page size, its layout and the form of its file.</summary>
    /// <param name="paths">One read of a chip, several, or the data and the spare bytes of one.</param>
    /// <returns>The dump.</returns>
    /// <exception cref="LayoutNotFoundException">The data proves no layout.</exception>
    /// <exception cref="InvalidDataException">A file is empty or garbled, or the files are not of the same pages.</exception>
    public static RawDump Open([Usage("min=1 max=16")] params string[] paths) => Open(new DumpOptions(), paths);

    /// <summary>Opens a dump of which something is known.</summary>
    /// <param name="options">What is known.</param>
    /// <param name="paths">One read of a chip, several, or the data and the spare bytes of one.</param>
    /// <returns>The dump.</returns>
    /// <exception cref="LayoutNotFoundException">The data proves no layout.</exception>
    /// <exception cref="InvalidDataException">A file is empty or garbled, or its size does not fit the options.</exception>
    /// <exception cref="ArgumentException">The options are impossible.</exception>
    public static RawDump Open(DumpOptions options, [Usage("min=1 max=16")] params string[] paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        List<DumpFile> files = [];
        try
        {
            foreach (string path in paths)
            {
                files.Add(new DumpFile(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0)));
            }

            return Open(files, options);
        }
        catch
        {
            files.ForEach(file => file.Stream.Dispose());
            throw;
        }
    }

    /// <summary>Opens a dump from streams.</summary>
    /// <param name="files">
    /// The reads. Their streams are closed with the dump, or at once if it cannot be opened. One that cannot seek is copied to a temporary
    /// file, unless it is the only one and the options give the layout in full.
    /// </param>
    /// <param name="options">What is known.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The dump.</returns>
    /// <exception cref="LayoutNotFoundException">The data proves no layout.</exception>
    /// <exception cref="InvalidDataException">A file is empty or garbled, or its size does not fit the options.</exception>
    /// <exception cref="ArgumentException">The options are impossible.</exception>
    public static RawDump Open(
        [Usage("min=1 max=16")] IReadOnlyList<DumpFile> files, DumpOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentNullException.ThrowIfNull(options);
        return new RawDump(DumpOpener.Open(files, options, cancellation));
    }

    /// <summary>Corrects every page and writes its data. A page that cannot be corrected is written as it was read.</summary>
    /// <param name="output">Receives the data.</param>
    /// <returns>What was found. Believe the data only if it <see cref="DecodeReport.IsTrusted"/>.</returns>
    [Usage("tells=IsTrusted,UncorrectablePages,DamagedBlocks,Warnings")]
    public DecodeReport Decode([Usage("destination")] Stream output) => Decode(output, new DecodeOptions());

    /// <summary>Corrects every page and writes its data. A page that cannot be corrected is written as it was read.</summary>
    /// <param name="output">Receives the data.</param>
    /// <param name="options">What is written, and who is told.</param>
    /// <param name="cancellation">Stops the work between blocks.</param>
    /// <returns>What was found. Believe the data only if it <see cref="DecodeReport.IsTrusted"/>.</returns>
    /// <exception cref="InvalidDataException">A pipe ended within a page, or the partition map is missing or does not fit.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = DistinctOverloads)]
    [Usage("tells=IsTrusted,UncorrectablePages,DamagedBlocks,Warnings")]
    public DecodeReport Decode([Usage("destination")] Stream output, DecodeOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        if (options.Scope is null && (options.Partitions is not null || options.Partition is not null))
        {
            return PartitionedDecode.Run(this, output, options, cancellation);
        }

        if (options is { Scope: null, DrawsPicture: true })
        {
            options = options with { Scope = PartitionedDecode.FindForPicture(this, cancellation) };
        }

        return new DecodeRun(_dump, options, cancellation).Run(output);
    }

    /// <summary>The corrected pages as a read-only device. Pages that a last, short block lacks are uncorrectable.</summary>
    /// <returns>The device. It also offers <see cref="IRawPages"/> and <see cref="ISparePages"/>.</returns>
    [Usage("view read-only pure")]
    public IPageDevice AsPageDevice() => new DumpDevice(_dump, _blocks.Value);

    /// <summary>Corrects one block, whether it is bad or not.</summary>
    /// <param name="block">The block, counted from the dump's start.</param>
    /// <param name="data">Receives all its pages. Those that a last, short block lacks are FFh.</param>
    /// <param name="withSpare">Whether each page is followed by its spare, as with <see cref="DecodeOptions.HasSpare"/>.</param>
    /// <returns>The block's state, and the pages whose data is lost.</returns>
    /// <exception cref="ArgumentException">There is no such block, or <paramref name="data"/> has another length.</exception>
    [Usage("tells=UncorrectablePages,State,Ecc")]
    public BlockResult ReadBlock([Usage("min=0")] int block, Span<byte> data, bool withSpare) =>
        _blocks.Value.ReadBlock(block, data, withSpare);

    /// <summary>Says whether a block is bad: by the given table, or else by its markers and by Linux's table in the dump.</summary>
    /// <param name="block">The block, counted from the dump's start.</param>
    /// <returns>Its state.</returns>
    public BlockState StateOf([Usage("min=0")] int block) => _blocks.Value.GradeOf(block).State;

    /// <summary>Copies a page as the chip gave it, or as several reads merge, with nothing corrected.</summary>
    /// <param name="block">The block, counted from the dump's start.</param>
    /// <param name="page">The page in that block.</param>
    /// <param name="raw">Receives the page and its spare.</param>
    /// <exception cref="ArgumentException">There is no such page, or <paramref name="raw"/> has another length.</exception>
    public void ReadRawPage([Usage("min=0")] int block, [Usage("min=0")] int page, Span<byte> raw) =>
        _blocks.Value.ReadRawPage(block, page, raw);

    /// <summary>Closes the files.</summary>
    public void Dispose() => _dump.Dispose();

    /// <summary>Copies a whole block's raw pages with their flips corrected, each in its own layout. Erased pages are all FFh.</summary>
    internal BlockResult ReadCorrectedRaw(int block, Span<byte> raw) => _blocks.Value.ReadCorrectedRaw(block, raw);
}
