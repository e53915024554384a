using NandGen.Boards;
using NandGen.CompilerServices;

namespace NandGen.Dumps;

/// <summary>What a file is said to be, and where it is to go.</summary>
public sealed record ImageOptions
{
    /// <summary>The form of the file's pages, and how they are written. Its <see cref="RangeOptions.Length"/> is not used.</summary>
    public RangeWriteOptions Write { get; init; } = new();

    /// <summary>The bytes to pass over at the file's start.</summary>
    [Usage("min=0")]
    public long InputOffset { get; init; }

    /// <summary>The bytes of the file to write. Without it, all the rest.</summary>
    [Usage("min=0")]
    public long? InputLength { get; init; }

    /// <summary>Whether each spare in the file begins with the free bytes, packed together, as with nandwrite's <c>-a</c>.</summary>
    public bool PlacesFreeBytes { get; init; }

    /// <summary>Whether only the file's spare bytes are written, as with nandwrite's <c>-O</c>.</summary>
    public bool WritesOnlySpare { get; init; }

    /// <summary>Whether the file is written even if it looks wrong. What does not fit is still refused.</summary>
    public bool IsTakenAsItIs { get; init; }

    /// <summary>
    /// Whether the range is one partition. The rest of an older UBI image in it is then erased; otherwise such a write is refused.
    /// </summary>
    public bool RangeIsPartition { get; init; }

    /// <summary>
    /// The map of the range's whole device. Without <see cref="PartitionName"/> the file is a whole chip's, and each partition is written
    /// to its place. An automatic map is then looked for in the file, and otherwise on the chip.
    /// </summary>
    public PartitionSource? Partitions { get; init; }

    /// <summary>The one partition that the file is for.</summary>
    public string? PartitionName { get; init; }
}
