using NandGen.Boards;
using NandGen.CompilerServices;
using NandGen.Dumps.Images;

namespace NandGen.Dumps;

/// <summary>A chip with its partition map: the range of each partition, as the board sees it.</summary>
public sealed class ChipPartitions
{
    private ChipPartitions(BlockRange blocks, PartitionMap map)
    {
        Blocks = blocks;
        Map = map;
    }

    /// <summary>The partitions.</summary>
    public PartitionMap Map { get; }

    /// <summary>All the blocks that the map counts. On a chip that NMBM remaps they are the logical ones.</summary>
    internal BlockRange Blocks { get; }

    /// <summary>Places a map on a chip. It only reads.</summary>
    /// <param name="chip">The range of the whole chip, with any tables of its bad blocks.</param>
    /// <param name="source">The map. <see cref="PartitionSource.Auto"/> is looked for on the chip, which needs the board's layout.</param>
    /// <param name="cancellation">Stops a search.</param>
    /// <returns>The chip's partitions.</returns>
    /// <exception cref="InvalidDataException">There is no map, maps disagree, or the map does not fit the chip.</exception>
    public static ChipPartitions Find(BlockRange chip, PartitionSource source, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        RequireWhole(chip);
        Remapping remapping = Remapping.Find(chip.Pages);
        remapping.RequireReadable();
        BlockRange blocks = remapping.Table is { } table ? new BlockRange(table.View(chip.Pages)) : chip;
        PartitionMap map = source.PlaceOn(blocks.Pages.Device, () => blocks.Pages, mayBeCutShort: false, cancellation);
        Contact.Require(chip.Pages);
        return new ChipPartitions(blocks, map);
    }

    /// <summary>Looks at a chip's end for a table by which its board moves blocks, where others pass over the bad ones.</summary>
    /// <param name="chip">The whole chip, in the board's layout.</param>
    /// <returns>A sentence that says why the blocks in their own order are not the board's data, or <see langword="null"/>.</returns>
    public static string? FindRemapping(IPageDevice chip)
    {
        ArgumentNullException.ThrowIfNull(chip);
        return Contact.Throughout(chip, () => Remapping.Find(chip).Doubt);
    }

    /// <summary>The blocks of one partition, to read, write or erase.</summary>
    /// <param name="name">Its name.</param>
    /// <returns>The range, whose blocks keep their numbers on the chip.</returns>
    /// <exception cref="ArgumentException">There is none of that name.</exception>
    [Usage("pure")]
    public BlockRange RangeOf(string name) => RangeOf(Map.Find(name));

    /// <summary>
    /// Reads the whole chip, or one partition, as the board would. Each partition passes over its own bad blocks, and is filled up with FFh
    /// so that the next keeps its offset. The last is not filled up.
    /// </summary>
    /// <param name="destination">The stream.</param>
    /// <param name="name">The partition, or <see langword="null"/> for all.</param>
    /// <param name="options">How to read. It may have no offset or length.</param>
    /// <param name="progress">Told of each block.</param>
    /// <param name="cancellation">Stops the read between blocks.</param>
    /// <returns>What was read, skipped and corrected.</returns>
    public RangeReport Read(
        [Usage("destination")] Stream destination,
        string? name,
        RangeReadOptions options,
        IProgress<BlockProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(destination);
        ArgumentNullException.ThrowIfNull(options);
        if (options is not { Offset: 0, Length: null })
        {
            throw new ArgumentException("Partitions are read whole. For a piece of one, read its range.", nameof(options));
        }

        PageDeviceInfo device = Blocks.Pages.Device;
        Partition[] areas = name is null ? [.. Map.Areas] : [.. Map.Areas.Where(Map.Find(name).Contains)];
        byte[] blank = ErasedBytes.New(device.PagesPerBlock * (options.HasSpare ? device.RawPageBytes : device.PageBytes));
        var joined = new JoinedReport(areas.Sum(area => area.Size), progress);
        foreach (Partition area in areas)
        {
            RangeReport report = RangeOf(area).Read(destination, options, joined, cancellation);
            joined.Add(report);
            for (long bytes = report.DataBytes; bytes < area.Size && area != areas[^1]; bytes += device.BlockBytes)
            {
                destination.Write(blank);
            }
        }

        return joined.Finish();
    }

    internal static void RequireWhole(BlockRange chip)
    {
        ArgumentNullException.ThrowIfNull(chip);
        if (chip.BlockCount != chip.Pages.Device.Blocks)
        {
            throw new ArgumentException("A partition map counts from the chip's start, so it needs all the chip's blocks.", nameof(chip));
        }
    }

    private BlockRange RangeOf(Partition partition) => Blocks.Narrow(partition.FirstBlock, partition.BlockCount);
}
