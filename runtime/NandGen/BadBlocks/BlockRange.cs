using System.Diagnostics.CodeAnalysis;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>Reads, writes and erases a run of blocks, such as a partition, around its bad blocks.</summary>
/// <remarks>
/// The driver must be initialized, and unlocked for a write or erase. A locked block throws; it is never taken for a bad one.
/// Each operation throws <see cref="NandContactException"/> if the chip stops answering for good before its last cycle.
/// </remarks>
[Usage("one-thread")]
public sealed class BlockRange
{
    /// <summary>Describes a range. It sends nothing.</summary>
    /// <param name="chip">The driver.</param>
    /// <param name="firstBlock">The range's first block.</param>
    /// <param name="blockCount">Its blocks, bad ones included. Without it, the range runs to the end of the chip.</param>
    /// <param name="table">The chip's bad blocks, to which those that fail are added. Without it, each operation reads the markers.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
    [View(First = nameof(firstBlock), Count = nameof(blockCount))]
    public BlockRange(
        INandChip chip, [Usage("min=0")] int firstBlock = 0, [Usage("min=0 counts")] int? blockCount = null, BadBlockTable? table = null)
        : this(chip.AsPageDevice(), firstBlock, blockCount, table)
    {
    }

    /// <summary>Describes a range of a device's blocks. It sends nothing.</summary>
    /// <param name="device">The device. Raw pages need its <see cref="IRawPages"/>, and spare bytes its <see cref="ISparePages"/>.</param>
    /// <param name="firstBlock">The range's first block.</param>
    /// <param name="blockCount">Its blocks, bad ones included. Without it, the range runs to the end of the device.</param>
    /// <param name="table">The bad blocks of the device, or of the one that it is a slice of. Those that fail are added.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
    [View(First = nameof(firstBlock), Count = nameof(blockCount))]
    public BlockRange(
        IPageDevice device,
        [Usage("min=0")] int firstBlock = 0,
        [Usage("min=0 counts")] int? blockCount = null,
        BadBlockTable? table = null)
    {
        ArgumentNullException.ThrowIfNull(device);
        int blocks = device.Device.Blocks;
        ArgumentOutOfRangeException.ThrowIfNegative(firstBlock);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(firstBlock, blocks);
        BlockCount = blockCount ?? (blocks - firstBlock);
        ArgumentOutOfRangeException.ThrowIfNegative(BlockCount, nameof(blockCount));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(BlockCount, blocks - firstBlock, nameof(blockCount));
        if (table is not null && !table.Fits(device.Device) && !table.Fits(device.Whole().Device))
        {
            throw table.Misfit(device.Device, nameof(table));
        }

        Pages = device;
        FirstBlock = firstBlock;
        Table = table;
    }

    /// <summary>The driver.</summary>
    /// <exception cref="InvalidOperationException">The range is on a slice or another device. Use <see cref="Pages"/>.</exception>
    [Usage("whole-chip")]
    public INandChip Chip => (Pages as ChipPages)?.Chip ?? throw new InvalidOperationException($"{Pages.Device.Name} is no whole driver.");

    /// <summary>The device that the range lies on.</summary>
    public IPageDevice Pages { get; }

    /// <summary>The range's first block.</summary>
    public int FirstBlock { get; }

    /// <summary>The range's blocks, bad ones included.</summary>
    public int BlockCount { get; }

    /// <summary>The chip's bad blocks, if a table was given.</summary>
    public BadBlockTable? Table { get; }

    /// <summary>
    /// Linux's table on the same chip. Its bad blocks count beside those of <see cref="Table"/>, and its own blocks are passed over. It is
    /// saved whenever a write or erase meets a bad block that it lacks.
    /// </summary>
    public LinuxBadBlockTable? LinuxTable
    {
        get;
        init => field = value is null || value.Lists(Pages) ? value : throw new ArgumentException("The table is not this chip's.");
    }

    /// <summary>
    /// How many blocks in a row may fail before the supply or wiring is blamed: the operation throws, and marks none of them.
    /// </summary>
    public int MaxFailuresInARow { get; init; } = 8;

    internal int EndBlock => FirstBlock + BlockCount;

    /// <summary>Some blocks of this range, with the same tables. They keep their numbers.</summary>
    /// <param name="firstBlock">The first block, by its number on the device.</param>
    /// <param name="blockCount">The blocks, bad ones included.</param>
    /// <returns>The narrower range.</returns>
    [Usage("view pure first=firstBlock count=blockCount")]
    public BlockRange Narrow([Usage("min=0")] int firstBlock, [Usage("min=0 counts")] int blockCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(firstBlock, FirstBlock);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(blockCount, EndBlock - firstBlock);
        return new BlockRange(Pages, firstBlock, blockCount, Table) { LinuxTable = LinuxTable, MaxFailuresInARow = MaxFailuresInARow };
    }

    /// <summary>Copies the range to a stream.</summary>
    /// <param name="destination">The stream.</param>
    /// <param name="options">What to read, and how.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the read between blocks.</param>
    /// <returns>What was read, skipped and corrected.</returns>
    /// <exception cref="NandUncorrectableException">A page cannot be corrected, and the options do not say to go on.</exception>
    /// <exception cref="NandOutOfBlocksException">The range holds less than the options ask for. Nothing was read.</exception>
    [UsesChip]
    public RangeReport Read(
        [Usage("destination")] Stream destination,
        RangeReadOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyTo(destination, isAsync: false, options ?? new(), progress, cancellationToken).GetAwaiter().GetResult();

    /// <summary>
    /// Copies the range to a stream, and makes only asynchronous calls of it. The chip's own work still blocks its thread.
    /// </summary>
    /// <inheritdoc cref="Read"/>
    [UsesChip]
    public Task<RangeReport> ReadAsync(
        [Usage("destination")] Stream destination,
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
    [UsesChip(Writes = true)]
    [Usage("writes")]
    public RangeReport Write(
        [Usage("source=all")] Stream source,
        RangeWriteOptions? options = null,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        CopyFrom(source, isAsync: false, options ?? new(), progress, cancellationToken).GetAwaiter().GetResult();

    /// <summary>Stores a stream, and makes only asynchronous calls of it. The chip's own work still blocks its thread.</summary>
    /// <inheritdoc cref="Write"/>
    [UsesChip(Writes = true)]
    [Usage("writes")]
    public Task<RangeReport> WriteAsync(
        [Usage("source=all")] Stream source,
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
    [UsesChip(Writes = true, ErasesMarksIf = nameof(includeBadBlocks))]
    [Usage("writes")]
    public RangeReport Erase(
        [Usage("destroys")] bool includeBadBlocks = false,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        EraseAll(includeBadBlocks, cleanMarker: null, progress, cancellationToken);

    /// <summary>Erases the range's good blocks and gives each JFFS2's cleanmarker, as <c>flash_erase --jffs2</c> does.</summary>
    /// <param name="isBigEndian">Whether the board's processor is big-endian.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellationToken">Stops the erase between blocks.</param>
    /// <returns>What was erased, skipped and retired.</returns>
    /// <exception cref="NotSupportedException">The page layout has no place for a cleanmarker. Nothing was erased.</exception>
    [UsesChip(Writes = true)]
    [Usage("writes")]
    public RangeReport EraseForJffs2(
        bool isBigEndian = false, IProgress<BlockProgress>? progress = null, CancellationToken cancellationToken = default) =>
        EraseAll(includesBadBlocks: false, new CleanMarker(Pages, isBigEndian), progress, cancellationToken);

    /// <summary>Makes every check that <see cref="Write"/> makes before its first erase, on a stream that can seek.</summary>
    internal void CheckWrite(Stream source, RangeWriteOptions options, CancellationToken cancellationToken)
    {
        var writer = new RangeWriter(WalkToWrite(options, progress: null, cancellationToken), options);
        Contact.ThroughoutAsync(Pages, () => writer.Plan(new RangeStream(source, isAsync: false, cancellationToken)))
            .GetAwaiter().GetResult();
    }

    /// <summary>The blocks that a write would fill if none failed, in order. Each is looked at only when it is asked for.</summary>
    internal IEnumerable<int> BlocksToFill(RangeWriteOptions options, CancellationToken cancellationToken) =>
        new RangeWriter(WalkToWrite(options, progress: null, cancellationToken), options).BlocksToFill();

    private RangeReport EraseAll(
        bool includesBadBlocks, CleanMarker? cleanMarker, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        var states = new BlockStates(this, nameof(Erase)) { IsChanging = true, IgnoresMarks = includesBadBlocks };
        var walk = new RangeWalk(states, progress, cancellationToken);
        return Contact.Throughout(Pages, () => new RangeEraser(walk, cleanMarker).EraseAll());
    }

    // Without isAsync nothing is awaited that has not finished, so the task has ended when it is returned.
    private Task<RangeReport> CopyTo(
        Stream destination, bool isAsync, RangeReadOptions options, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(destination);
        var states = new BlockStates(this, nameof(Read))
        {
            LooksTwice = options.Verifies,
            DoubtsMarks = !options.TrustsMarks && options.BadBlocks != BadBlockHandling.Dump,
        };
        var walk = new RangeWalk(states, progress, cancellationToken);
        return Contact.ThroughoutAsync(Pages, () => new RangeReader(walk, options).CopyTo(new(destination, isAsync, cancellationToken)));
    }

    private Task<RangeReport> CopyFrom(
        Stream source, bool isAsync, RangeWriteOptions options, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(source);
        RangeWalk walk = WalkToWrite(options, progress, cancellationToken);
        return Contact.ThroughoutAsync(Pages, () => new RangeWriter(walk, options).CopyFrom(new(source, isAsync, cancellationToken)));
    }

    private RangeWalk WalkToWrite(RangeWriteOptions options, IProgress<BlockProgress>? progress, CancellationToken cancellationToken)
    {
        var states = new BlockStates(this, nameof(Write))
        {
            IsChanging = true,
            DoubtsMarks = !options.TrustsMarks,
            IgnoresMarks = options.DestroysMarks,
            GroupBlocks = options.GroupBlocks,
        };
        return new RangeWalk(states, progress, cancellationToken);
    }
}
