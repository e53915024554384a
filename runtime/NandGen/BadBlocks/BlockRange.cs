namespace NandGen;

/// <summary>Reads, writes and erases a run of blocks, such as a partition, around its bad blocks.</summary>
/// <remarks>
/// The driver must be initialized, and unlocked for a write or erase. A locked block throws; it is never taken for a bad one.
/// Each operation throws <see cref="NandContactException"/> if the chip stops answering for good before its last cycle.
/// </remarks>
public sealed class BlockRange
{
    /// <summary>Describes a range. It sends nothing.</summary>
    /// <param name="chip">The driver.</param>
    /// <param name="firstBlock">The range's first block.</param>
    /// <param name="blockCount">Its blocks, bad ones included. Without it, the range runs to the end of the chip.</param>
    /// <param name="table">The chip's bad blocks, to which those that fail are added. Without it, each operation reads the markers.</param>
    public BlockRange(INandChip chip, int firstBlock = 0, int? blockCount = null, BadBlockTable? table = null)
    {
        ArgumentNullException.ThrowIfNull(chip);
        ArgumentOutOfRangeException.ThrowIfNegative(firstBlock);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(firstBlock, chip.Info.Blocks);
        (Chip, FirstBlock, BlockCount, Table) = (chip, firstBlock, blockCount ?? (chip.Info.Blocks - firstBlock), table);
        ArgumentOutOfRangeException.ThrowIfNegative(BlockCount, nameof(blockCount));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(BlockCount, chip.Info.Blocks - firstBlock, nameof(blockCount));
        if (table is not null && BadBlockTableFormat.Geometry(table.Info) != BadBlockTableFormat.Geometry(chip.Info))
        {
            throw new ArgumentException(
                $"The table is for {table.Info.Name}, whose geometry is not that of {chip.Info.Name}.", nameof(table));
        }
    }

    /// <summary>The driver.</summary>
    public INandChip Chip { get; }

    /// <summary>The range's first block.</summary>
    public int FirstBlock { get; }

    /// <summary>The range's blocks, bad ones included.</summary>
    public int BlockCount { get; }

    /// <summary>The chip's bad blocks, if a table was given.</summary>
    public BadBlockTable? Table { get; }

    /// <summary>
    /// How many blocks in a row may fail before the supply or wiring is blamed: the operation throws, and marks none of them.
    /// </summary>
    public int MaxFailuresInARow { get; init; } = 8;

    /// <summary>Copies the range to a stream.</summary>
    /// <param name="destination">The stream.</param>
    /// <param name="options">What to read, and how.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the read between blocks.</param>
    /// <returns>What was read, skipped and corrected.</returns>
    /// <exception cref="NandUncorrectableException">A page cannot be corrected, and the options do not say to go on.</exception>
    /// <exception cref="NandOutOfBlocksException">The range holds less than the options ask for. Nothing was read.</exception>
    public RangeReport Read(
        Stream destination,
        RangeReadOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyTo(destination, isAsync: false, options ?? new(), progress, cancellationToken).GetAwaiter().GetResult();

    /// <summary>
    /// Copies the range to a stream, and makes only asynchronous calls of it. The chip's own work still blocks its thread.
    /// </summary>
    /// <inheritdoc cref="Read"/>
    public Task<RangeReport> ReadAsync(
        Stream destination,
        RangeReadOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyTo(destination, isAsync: true, options ?? new(), progress, cancellationToken);

    /// <summary>Stores a stream. When a block fails, its pages go to the next good block, and only then is it marked.</summary>
    /// <param name="source">The stream, from its present position. If it can seek, its size is checked before anything is erased.</param>
    /// <param name="options">Where to write, and how.</param>
    /// <param name="progress">Told of each block once it is stored.</param>
    /// <param name="cancellationToken">Stops the write between blocks, never within a replacement.</param>
    /// <returns>What was written, skipped and retired.</returns>
    /// <exception cref="InvalidDataException">The stream ends early, or within a page that may not be padded.</exception>
    /// <exception cref="NandOutOfBlocksException">The range has too few good blocks.</exception>
    /// <exception cref="NandVerifyException">A page reads back wrong.</exception>
    /// <exception cref="NandProtectedException">A block is locked or WP# is low.</exception>
    /// <exception cref="NandProgramException">A block failed and took no mark, and there is no table to hold it.</exception>
    public RangeReport Write(
        Stream source,
        RangeWriteOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyFrom(source, isAsync: false, options ?? new(), progress, cancellationToken).GetAwaiter().GetResult();

    /// <summary>Stores a stream, and makes only asynchronous calls of it. The chip's own work still blocks its thread.</summary>
    /// <inheritdoc cref="Write"/>
    public Task<RangeReport> WriteAsync(
        Stream source,
        RangeWriteOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyFrom(source, isAsync: true, options ?? new(), progress, cancellationToken);

    /// <summary>Erases the range's good blocks, and retires those that fail.</summary>
    /// <param name="includeBadBlocks">
    /// Whether to erase bad blocks too, and take them for good. The factory's marks are lost for ever.
    /// </param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the erase between blocks.</param>
    /// <returns>What was erased, skipped and retired.</returns>
    /// <exception cref="NandProtectedException">A block is locked or WP# is low.</exception>
    /// <exception cref="NandProgramException">A block failed and took no mark, and there is no table to hold it.</exception>
    public RangeReport Erase(
        bool includeBadBlocks = false, IProgress<BlockProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Contact.Throughout(
            Chip.AsPageDevice(), () => RangeEraser.Erase(new RangeWalk(this, nameof(Erase), progress, cancellationToken), includeBadBlocks));

    // Without isAsync nothing is awaited that has not finished, so the task has ended when it is returned.
    private Task<RangeReport> CopyTo(
        Stream destination, bool isAsync, RangeReadOptions options, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(destination);
        var walk = new RangeWalk(this, nameof(Read), progress, cancellationToken)
        {
            LooksTwice = options.Verifies,
            DoubtsMarks = !options.TrustsMarks && options.BadBlocks != BadBlockHandling.Dump,
        };
        return Contact.ThroughoutAsync(Chip.AsPageDevice(), () => new RangeReader(walk, options).CopyTo(new(destination, isAsync, cancellationToken)));
    }

    private Task<RangeReport> CopyFrom(
        Stream source, bool isAsync, RangeWriteOptions options, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(source);
        var walk = new RangeWalk(this, nameof(Write), progress, cancellationToken) { DoubtsMarks = !options.TrustsMarks };
        return Contact.ThroughoutAsync(Chip.AsPageDevice(), () => new RangeWriter(walk, options).CopyFrom(new(source, isAsync, cancellationToken)));
    }
}
