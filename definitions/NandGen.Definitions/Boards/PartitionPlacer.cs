using NandGen.Definitions.Binding;

namespace NandGen.Definitions.Boards;

/// <summary>Places a board's partitions on one chip, and reports those that are misaligned, overlap or lie past its end.</summary>
internal sealed class PartitionPlacer(BoardChip chip, HashSet<Value> reported)
{
    private readonly List<PlacedPartition> _placed = [];

    /// <summary>The partitions in the file's order, or null after a fault.</summary>
    /// <param name="partitions">What the file states.</param>
    public Placement? Place(IReadOnlyList<StatedPartition> partitions)
    {
        long? next = 0;
        foreach (StatedPartition partition in partitions)
        {
            // One that follows a faulty partition has no place, and no fault of its own.
            bool followsFaulty = next is null && partition is { Blocks: null, Offset: null };
            next = followsFaulty ? null : Add(partition, next ?? 0);
        }

        return _placed.Count == partitions.Count ? new Placement(chip, [.. _placed]) : null;
    }

    /// <summary>Gives the block after the partition, or null after a fault.</summary>
    private long? Add(StatedPartition partition, long nextBlock)
    {
        Value entry = partition.Entry;
        if (!IsAligned(partition, "offset", partition.Offset) || !IsAligned(partition, "size", partition.Size))
        {
            return null;
        }

        long first = partition.Blocks?.First ?? partition.Offset / chip.BlockBytes ?? nextBlock;
        long last = partition.Blocks?.Last ?? first + (partition.Size / chip.BlockBytes) - 1 ?? Math.Max(first, chip.Blocks - 1);
        if (last >= chip.Blocks)
        {
            Report(entry, entry, $"takes blocks {first}-{last}, but the last block of {chip.Name} is {chip.Blocks - 1}.");
            return null;
        }

        if (_placed.Find(other => other.FirstBlock <= last && first <= other.LastBlock) is { } overlapped)
        {
            string other = $"'{overlapped.Name}' (blocks {overlapped.FirstBlock}-{overlapped.LastBlock})";
            Report(entry, entry, $"(blocks {first}-{last}) overlaps {other} on {chip.Name}.");
            return null;
        }

        int count = (int)(last - first + 1);
        _placed.Add(new(entry.Key, partition.Identifier, (int)first, count, entry["file"].Text, entry["volume"].Text, partition.IsLocked));
        return last + 1;
    }

    private bool IsAligned(StatedPartition partition, string key, long? bytes)
    {
        if (bytes is not long stated || stated % chip.BlockBytes == 0)
        {
            return true;
        }

        long above = ((stated / chip.BlockBytes) + 1) * chip.BlockBytes;
        Report(
            partition.Entry,
            partition.Entry[key],
            $"is not aligned: it is no multiple of the {chip.BlockBytes / 1024} KiB blocks of {chip.Name}. The next one is 0x{above:X}.");
        return false;
    }

    // A slip is one error, however many chips the board lists.
    private void Report(Value partition, Value place, string fault)
    {
        if (reported.Add(partition))
        {
            place.Conflict(fault);
        }
    }
}
