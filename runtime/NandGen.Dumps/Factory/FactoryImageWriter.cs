using NandGen.Storage;
using static System.FormattableString;

namespace NandGen.Boards;

/// <summary>Appends a board's partitions to an image, one after another.</summary>
internal sealed class FactoryImageWriter(BoardDefinition board, IReadOnlyList<ChipInfo> chips, Func<string, Stream> openFile, Stream image)
{
    private readonly PageDeviceInfo[] _devices = [.. chips.Select(PageDeviceInfo.Of)];
    private readonly List<string> _warnings = [];

    private long BlockBytes => _devices[0].BlockBytes;

    public FactoryImage Write(CancellationToken cancellationToken)
    {
        List<FactoryPartition> rows = [];
        foreach (Partition partition in CommonPartitions())
        {
            cancellationToken.ThrowIfCancellationRequested();
            PadTo(partition.Offset);
            int used = Append(partition, cancellationToken);
            PadTo(partition.Offset + (used * BlockBytes));
            rows.Add(new FactoryPartition(partition.Name, partition.FirstBlock, partition.LastBlock, used));
        }

        foreach (ChipInfo chip in chips.Where(chip => chip.Layout.HasHostCode))
        {
            _warnings.Add($"{chip.Name} needs the host's ECC, which the image lacks. Unless the programmer adds it, use 'nandgen encode'.");
        }

        return new FactoryImage(chips, rows, _warnings);
    }

    /// <summary>The partitions with data, which must lie alike on all chips.</summary>
    private Partition[] CommonPartitions()
    {
        if (_devices.Length == 0)
        {
            throw new InvalidDataException($"The board {board.Name} lists no chips, so the size of a page is not known. Name a chip.");
        }

        PageDeviceInfo first = _devices[0];
        Partition[] partitions = FilledOn(first);
        if (partitions.Length == 0)
        {
            throw new InvalidDataException(
                $"No partition of the board {board.Name} has a 'file' or a 'volume', so there is nothing to write.");
        }

        foreach (PageDeviceInfo other in _devices.Skip(1))
        {
            if (other.PageBytes != first.PageBytes || other.BlockBytes != first.BlockBytes || !FilledOn(other).SequenceEqual(partitions))
            {
                throw new InvalidDataException(
                    $"{first.Name} and {other.Name} differ in their pages, or in the partitions of the board {board.Name}. "
                    + "Name one chip, and make an image for each.");
            }
        }

        return partitions;
    }

    private Partition[] FilledOn(PageDeviceInfo device) =>
        [.. board.PlaceOn(device).Partitions.Where(one => one.File is not null || one.Volume is not null).OrderBy(one => one.FirstBlock)];

    /// <summary>Appends a partition's data, and returns the good blocks that it needs.</summary>
    private int Append(Partition partition, CancellationToken cancellationToken)
    {
        string name = partition.File ?? partition.Volume!;
        using Stream file = openFile(name);
        if (file.Length == 0)
        {
            throw new InvalidDataException($"{name}, for the partition {partition}, is empty.");
        }

        return partition.File is null ? AppendVolume(partition, file, cancellationToken) : AppendFile(partition, file);
    }

    private int AppendFile(Partition partition, Stream file)
    {
        if (file.Length > partition.Size)
        {
            throw new InvalidDataException(
                Invariant($"{partition.File} has {file.Length} bytes, but the partition {partition} holds {partition.Size}."));
        }

        int used = (int)((file.Length + BlockBytes - 1) / BlockBytes);
        if (used == partition.BlockCount)
        {
            _warnings.Add($"{partition.File} fills the partition {partition}, so a chip with a bad block there cannot be used.");
        }

        file.CopyTo(image);
        return used;
    }

    private int AppendVolume(Partition partition, Stream disk, CancellationToken cancellationToken)
    {
        // The volume must suit the worst of the chips in each respect.
        PageDeviceInfo worst = _devices.MaxBy(device => device.MaxBadBlocks ?? (device.Blocks / 50))! with
        {
            BitsPerCell = _devices.Max(device => device.BitsPerCell),
            NeedsScrambling = _devices.Any(device => device.NeedsScrambling),
        };
        var place = new NandVolumeOptions { FirstBlock = partition.FirstBlock, BlockCount = partition.BlockCount };
        try
        {
            // The volume's blank blocks count as used, so that the programmer rejects a chip on which it would be read-only from the start.
            return partition.BlockCount - VolumeImage.Pack(disk, image, worst, place, cancellationToken: cancellationToken).MaxBadBlocks;
        }
        catch (Exception unfit) when (unfit is InvalidDataException or ArgumentOutOfRangeException or NotSupportedException)
        {
            // The user has passed no argument, so its name would only puzzle.
            string cause = unfit.Message.Replace(" (Parameter 'options')", "");
            throw new InvalidDataException($"The partition {partition} cannot take its volume: {cause}", unfit);
        }
    }

    private void PadTo(long offset)
    {
        byte[] erased = new byte[BlockBytes];
        erased.AsSpan().Fill(0xFF);
        while (image.Length < offset)
        {
            image.Write(erased, 0, (int)Math.Min(erased.Length, offset - image.Length));
        }
    }
}
