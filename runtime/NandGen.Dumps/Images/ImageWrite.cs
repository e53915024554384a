using NandGen.Boards;
using NandGen.CompilerServices;
using NandGen.Dumps.Images;

namespace NandGen.Dumps;

/// <summary>The write of a file to a chip, checked and ready. Preparing it only reads; <see cref="Run"/> changes the chip.</summary>
[Usage("resource")]
public sealed class ImageWrite : IDisposable
{
    private readonly ImagePlanner _planner;
    private readonly ImagePlan _plan;
    private readonly Stream? _spooled;

    private ImageWrite(ImagePlanner planner, ImagePlan plan, long fileBytes, Stream? spooled)
    {
        _planner = planner;
        _plan = plan;
        _spooled = spooled;
        FileBytes = fileBytes;
    }

    /// <summary>The bytes of the file that were looked at.</summary>
    public long FileBytes { get; }

    /// <summary>The block at which the write begins.</summary>
    public int FirstBlock => First.Range.FirstBlock + (int)(First.Options.Offset / First.Range.Pages.Device.BlockBytes);

    /// <summary>The block up to which everything is erased, or null if only the blocks that take data are.</summary>
    public int? LastErasedBlock => _plan.LastPreparedBlock ?? (Last.Options.ErasesRest ? Last.Range.EndBlock - 1 : null);

    /// <summary>The partitions and gaps that are written, each to its own blocks. A plain write has none.</summary>
    public IReadOnlyList<Partition> Partitions => [.. _plan.Steps.Select(step => step.Partition).OfType<Partition>()];

    /// <summary>What is done beyond the options, as sentences.</summary>
    public IReadOnlyList<string> Notes => _plan.Notes;

    /// <summary>What may be wrong, but is no cause for a refusal.</summary>
    public IReadOnlyList<string> Warnings => _plan.Warnings;

    /// <summary>Whether a file that is written as data has the size of whole raw blocks, though nothing in it shows spare bytes.</summary>
    public bool MayBeRawDump => _plan.MayBeRawDump;

    private WriteStep First => _plan.Steps[0];

    private WriteStep Last => _plan.Steps[^1];

    /// <summary>Looks at a file and at the chip, and refuses all that would go wrong and can be known beforehand.</summary>
    /// <param name="file">The file, from its present position. It stays open, and is needed until the write has run.</param>
    /// <param name="name">What messages call the file.</param>
    /// <param name="target">The blocks to stay within. With <see cref="ImageOptions.Partitions"/>, those of the whole chip.</param>
    /// <param name="options">What the file is, and where it goes.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The write.</returns>
    /// <exception cref="ImageRefusedException">The file would be stored wrongly.</exception>
    /// <exception cref="NandOutOfBlocksException">It does not fit, or one of its partitions does not.</exception>
    /// <exception cref="InvalidDataException">It is empty or cut short, or there is no partition map that fits.</exception>
    public static ImageWrite Prepare(
        [Usage("source")] Stream file,
        string name,
        BlockRange target,
        ImageOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(target);
        options ??= new ImageOptions();
        if (options is { PartitionName: not null, Partitions: null })
        {
            options = options with { Partitions = PartitionSource.Auto };
        }

        Stream? spooled = file.CanSeek ? null : ImageFile.Spool(file, BytesWorthReading(target, options), cancellation);
        var planner = new ImagePlanner(target, options, cancellation);
        try
        {
            ImageFile image = Narrow(spooled ?? file, name, options);
            return new ImageWrite(planner, planner.Plan(image), image.Length, spooled);
        }
        catch
        {
            planner.Dispose();
            spooled?.Dispose();
            throw;
        }
    }

    /// <summary>Erases, programs and verifies. The chip must be unlocked.</summary>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellation">Stops the write between blocks.</param>
    /// <returns>What was written, skipped and retired.</returns>
    /// <exception cref="NandException">As from <see cref="BlockRange.Write"/>.</exception>
    public RangeReport Run(IProgress<BlockProgress>? progress = null, CancellationToken cancellation = default)
    {
        _plan.Preparation?.Invoke();
        var joined = new JoinedReport(_plan.Steps.Sum(step => step.DataBytes), progress);
        foreach (WriteStep step in _plan.Steps)
        {
            step.Source.Position = 0;
            joined.Add(step.Range.Write(step.Source, step.Options, joined, cancellation));
        }

        return joined.Finish();
    }

    /// <summary>Deletes the copy of a file that could not seek.</summary>
    public void Dispose()
    {
        _planner.Dispose();
        _spooled?.Dispose();
    }

    // A little more than the range holds, in whole pages of either form, is enough to refuse a pipe that is too long.
    private static long BytesWorthReading(BlockRange range, ImageOptions options)
    {
        PageDeviceInfo chip = range.Pages.Device;
        long tooMuch = (((long)range.BlockCount * chip.PagesPerBlock / chip.PageBytes) + 1) * chip.PageBytes * chip.RawPageBytes;

        // Partitions leave a blank tail out, so a pipe that was cut off there might lose data further on.
        return options.InputOffset + (options.InputLength ?? (options.Partitions is null ? tooMuch : long.MaxValue / 2));
    }

    private static ImageFile Narrow(Stream file, string name, ImageOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.InputOffset);
        ArgumentOutOfRangeException.ThrowIfNegative(options.InputLength ?? 0);
        long bytes = file.Length - file.Position;
        long length = options.InputLength ?? (bytes - options.InputOffset);
        if (length < 0 || length > bytes - options.InputOffset)
        {
            throw new InvalidDataException($"{name} has {bytes} bytes, which are too few for the piece of it that is asked for.");
        }

        return length > 0
            ? new ImageFile(name, file, file.Position + options.InputOffset, length)
            : throw new InvalidDataException($"{name} is empty.");
    }
}
