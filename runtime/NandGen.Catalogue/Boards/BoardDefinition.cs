using NandGen.Definitions.Boards;

namespace NandGen.Boards;

/// <summary>A <c>*.board.yaml</c> file at run time, checked as the compiler checks it. It is immutable.</summary>
public sealed class BoardDefinition
{
    private readonly BoardFile _file;

    private BoardDefinition(BoardFile file, Board board, NandCatalogue catalogue)
    {
        _file = file;
        Name = board.Name;
        Chips = [.. board.Placements.Select(placement => catalogue.Find(placement.Chip.Name))];
    }

    /// <summary>The board's name.</summary>
    public string Name { get; }

    /// <summary>The parts that the board may be built with. The list is empty if the file has none.</summary>
    public IReadOnlyList<ChipInfo> Chips { get; }

    /// <summary>Reads a board file, and checks its partitions on each chip that it lists.</summary>
    /// <param name="yaml">The file's text.</param>
    /// <param name="fileName">The name that errors give for the file. No file is opened.</param>
    /// <param name="catalogue">The parts that it may list. The default is the built-in ones.</param>
    /// <returns>The board.</returns>
    /// <exception cref="NandDefinitionException">The text has faults.</exception>
    public static BoardDefinition Parse(string yaml, string fileName, NandCatalogue? catalogue = null)
    {
        ArgumentNullException.ThrowIfNull(yaml);
        ArgumentNullException.ThrowIfNull(fileName);
        catalogue ??= NandCatalogue.BuiltIn;
        BoardFile file = BoardFile.Read(fileName, yaml.TrimStart('\uFEFF'));
        BoardResolution resolution = file.Resolve(catalogue.Resolve, needsChips: false);
        NandCatalogue.RefuseErrors(resolution.Problems);
        return new BoardDefinition(file, resolution.Board!, catalogue);
    }

    /// <summary>Places the partitions on a device, which need not be one of <see cref="Chips"/>.</summary>
    /// <param name="device">The device. For a part, see <see cref="PageDeviceInfo.Of"/>.</param>
    /// <returns>The partitions.</returns>
    /// <exception cref="NandDefinitionException">A partition is misaligned there, overlaps another or lies past the end.</exception>
    /// <exception cref="ArgumentException">The device's block size would move partitions from where the listed chips have them.</exception>
    public PartitionMap PlaceOn(PageDeviceInfo device)
    {
        ArgumentNullException.ThrowIfNull(device);
        PartitionMap map = Place(device.Name, device.BlockBytes, device.Blocks);
        PageDeviceInfo[] listed = [.. Chips.Select(PageDeviceInfo.Of)];
        if (listed.Length > 0 && Array.TrueForAll(listed, chip => chip.BlockBytes != device.BlockBytes) && MovesFrom(listed[0], map))
        {
            throw new ArgumentException(
                $"{_file.Path} counts in the {listed[0].BlockBytes / 1024} KiB blocks of {listed[0].Name}, but those of {device.Name} have "
                    + $"{device.BlockBytes / 1024} KiB. List that chip, or give 'offset' and 'size'.",
                nameof(device));
        }

        return map;
    }

    /// <summary>Places the partitions on a dump, which may end before they do.</summary>
    internal PartitionMap PlaceOnDump(PageDeviceInfo dump)
    {
        PartitionMap unbounded = PlaceOn(dump with { Blocks = PartitionMap.MaxBlocks });
        IEnumerable<Partition> partitions = unbounded.Partitions.Select(partition => partition.LastBlock < PartitionMap.MaxBlocks - 1
            ? partition
            : new Partition(partition.Name, partition.FirstBlock, Math.Max(1, dump.Blocks - partition.FirstBlock), dump.BlockBytes));
        return new PartitionMap(_file.Path, dump.BlockBytes, dump.Blocks, partitions);
    }

    private bool MovesFrom(PageDeviceInfo listed, PartitionMap map)
    {
        IEnumerable<long> offsets = Place(listed.Name, listed.BlockBytes, listed.Blocks).Partitions.Select(partition => partition.Offset);
        return !offsets.SequenceEqual(map.Partitions.Select(partition => partition.Offset));
    }

    private PartitionMap Place(string name, long blockBytes, int blocks)
    {
        BoardResolution resolution = _file.PlaceOn(new BoardChip(name, blockBytes, blocks));
        NandCatalogue.RefuseErrors(resolution.Problems);
        IEnumerable<Partition> partitions = resolution.Board!.Placements[0].Partitions.Select(placed =>
            new Partition(placed.Name, placed.FirstBlock, placed.BlockCount, blockBytes)
            {
                File = placed.File,
                Volume = placed.Volume,
                IsLocked = placed.IsLocked,
            });
        return new PartitionMap(_file.Path, blockBytes, blocks, partitions);
    }
}
