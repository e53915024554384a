using NandGen.CompilerServices;
using NandGen.Dumps.Sources;
using NandGen.Ecc;
using NandGen.Storage;

namespace NandGen.Dumps;

/// <summary>A dump or a packed image with volumes in it. Whether the file has spare bytes is found by the volumes' checksums.</summary>
[Usage("resource")]
public sealed class VolumeDump : IDisposable
{
    private readonly DumpSource _file;
    private readonly Reading _reading;

    private VolumeDump(DumpSource file, Reading reading)
    {
        _file = file;
        _reading = reading;
    }

    /// <summary>The file's whole blocks, corrected, as a read-only device.</summary>
    [Usage("view")]
    public IPageDevice Pages => _reading.Pages;

    /// <summary>The volumes. There are none only if the file has one in a newer format, which mounting <see cref="Pages"/> names.</summary>
    public IReadOnlyList<VolumePlace> Volumes => _reading.Search.Volumes;

    /// <summary>Opens a file, and finds its volumes.</summary>
    /// <param name="file">A chip or a volume's blocks, with bad blocks in their places. Its stream is closed with the result.</param>
    /// <param name="part">The chip, with the board's layout.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The dump.</returns>
    /// <exception cref="InvalidDataException">The file holds no volume.</exception>
    public static VolumeDump Open(DumpFile file, ChipInfo part, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(part);
        var source = new DumpSource(file.Name, file.Stream);
        try
        {
            source.Unwrap(cancellationToken);
            source.MakeSeekable(cancellationToken);
            return new VolumeDump(source, ChooseReading(source, part, cancellationToken));
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        _reading.Dump.Dispose();
        _file.Dispose();
    }

    private static Reading ChooseReading(DumpSource file, ChipInfo part, CancellationToken cancellationToken)
    {
        // Both ways find a record in block 0, so in a tie the file's length decides.
        bool looksRaw = file.Stream.Length % part.RawPageBytes == 0;
        Reading? likely = TryRead(file, part, hasSpare: looksRaw, cancellationToken);
        Reading? other = TryRead(file, part, hasSpare: !looksRaw, cancellationToken);
        bool isOtherBetter = likely is null || other?.Search.MetadataBlocks > likely.Search.MetadataBlocks;
        Reading? best = isOtherBetter ? other : likely;
        (isOtherBetter ? likely : other)?.Dump.Dispose();
        if (best is not null && (best.Search.Volumes.Count > 0 || best.Search.HasNewerFormat))
        {
            return best;
        }

        best?.Dump.Dispose();
        string cause = best?.Search.IsBlank switch
        {
            null => "it is shorter than a block.",
            true => "it is blank.",
            false => "it has other data, or another part's pages.",
        };
        throw new InvalidDataException($"{file.Name} holds no volume for {part.Name}: {cause}");
    }

    private static Reading? TryRead(DumpSource file, ChipInfo part, bool hasSpare, CancellationToken cancellationToken)
    {
        long blockBytes = (long)part.PagesPerBlock * (hasSpare ? part.RawPageBytes : part.PageBytes);
        long length = file.Stream.Length / blockBytes * blockBytes;
        if (length == 0)
        {
            return null;
        }

        PageLayout layout = hasSpare ? part.Layout : PageLayout.WithoutEcc(part.PageBytes, 0);
        var options = new DumpOptions { Part = part, Layout = layout, Form = new DumpForm { Length = length } };

        // The bytes are unpacked already, and a name that ends in .gz would have them unpacked again.
        string name = file.Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file.Name[..^".gz".Length] : file.Name;
        RawDump dump = RawDump.Open([new DumpFile(name, file.FromStart())], options, cancellationToken);
        IPageDevice pages = dump.AsPageDevice();
        return new Reading(dump, pages, VolumeSearch.Of(pages));
    }

    /// <summary>The file, taken as having spare bytes or as having none.</summary>
    private sealed record Reading(RawDump Dump, IPageDevice Pages, VolumeSearch Search);
}
