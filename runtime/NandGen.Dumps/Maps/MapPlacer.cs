namespace NandGen.Boards;

/// <summary>Turns a stated table into blocks of one device.</summary>
internal static class MapPlacer
{
    /// <param name="map">The table.</param>
    /// <param name="device">The device.</param>
    /// <param name="mayBeCutShort">Whether the device is a dump that may end before its chip does.</param>
    /// <exception cref="InvalidDataException">A partition is not whole blocks, overlaps another in part, or lies past the end.</exception>
    public static PartitionMap Place(StatedMap map, PageDeviceInfo device, bool mayBeCutShort)
    {
        List<Partition> partitions = [];
        List<StatedRange> unaligned = [];
        List<string> warnings = [.. map.Warnings];
        foreach (StatedRange range in map.Ranges.Distinct())
        {
            long size = SizeOf(range, device);
            if (size == 0)
            {
                warnings.Add($"{map.Source}: '{range.Name}' is left out, since it is empty.");
            }
            else if (range.Offset % device.BlockBytes != 0 || size % device.BlockBytes != 0)
            {
                unaligned.Add(range);
            }
            else
            {
                RequireOnDevice(map, range, device, mayBeCutShort);
                int first = (int)(range.Offset / device.BlockBytes);
                var partition = new Partition(range.Name, first, (int)(size / device.BlockBytes), device.BlockBytes);
                RequireNoPartialOverlap(map, partition, partitions);
                partitions.Add(partition);
            }
        }

        // Linux splits a firmware partition where its kernel ends, which is anywhere. The outer one is what was written.
        foreach (StatedRange range in unaligned)
        {
            long end = range.Offset + SizeOf(range, device);
            Partition outer = partitions.FindLast(other => other.Offset <= range.Offset && end <= other.Offset + other.Size)
                ?? throw new InvalidDataException(
                    $"{map.Source}: '{range.Name}' (0x{range.Offset:X} to 0x{end:X}) is not aligned to the {device.BlockBytes / 1024} KiB "
                        + $"blocks of {device.Name}.");
            warnings.Add($"{map.Source}: '{range.Name}' is not whole blocks, so it counts as part of '{outer.Name}'.");
        }

        return partitions.Count > 0
            ? new PartitionMap(map.Source, device.BlockBytes, device.Blocks, partitions) { Warnings = warnings }
            : throw new InvalidDataException($"{map.Source}: every partition is empty.");
    }

    /// <summary>A partition that takes the rest, and begins after a dump has ended, counts as one block.</summary>
    public static long SizeOf(StatedRange range, PageDeviceInfo device) =>
        range.Size ?? Math.Max(device.CapacityBytes - range.Offset, device.BlockBytes);

    private static void RequireOnDevice(StatedMap map, StatedRange range, PageDeviceInfo device, bool mayBeCutShort)
    {
        long end = range.Offset + SizeOf(range, device);
        if (end > (mayBeCutShort ? PartitionMap.MaxBlocks * device.BlockBytes : device.CapacityBytes))
        {
            throw new InvalidDataException(
                $"{map.Source}: '{range.Name}' ends at 0x{end:X}, past the end of {device.Name} at 0x{device.CapacityBytes:X}.");
        }
    }

    private static void RequireNoPartialOverlap(StatedMap map, Partition partition, List<Partition> earlier)
    {
        foreach (Partition other in earlier)
        {
            bool overlaps = other.FirstBlock <= partition.LastBlock && partition.FirstBlock <= other.LastBlock;
            if (overlaps && !other.Contains(partition) && !partition.Contains(other))
            {
                throw new InvalidDataException($"{map.Source}: {partition} overlaps {other}.");
            }
        }
    }
}
