namespace NandGen.Boards;

/// <summary>The things that are recognised in a partition.</summary>
public enum ContentKind
{
    /// <summary>A kernel or firmware with the header of U-Boot's <c>mkimage</c>: a uImage.</summary>
    BootImage,

    /// <summary>A FIT, U-Boot's container of kernels and device trees.</summary>
    Fit,

    /// <summary>One of the images in a FIT.</summary>
    FitPart,

    /// <summary>A saved U-Boot environment.</summary>
    Environment,

    /// <summary>A flattened device tree.</summary>
    DeviceTree,

    /// <summary>Blocks that UBI manages.</summary>
    Ubi,

    /// <summary>One of UBI's volumes.</summary>
    UbiVolume,

    /// <summary>A SquashFS file system, of version 4.</summary>
    SquashFs,

    /// <summary>A JFFS2 file system.</summary>
    Jffs2,

    /// <summary>A UBIFS file system.</summary>
    Ubifs,

    /// <summary>A NandGen volume.</summary>
    Volume,
}

/// <summary>What the checksums of something say.</summary>
public enum Checksums
{
    /// <summary>It has none, so only the page's ECC speaks for it.</summary>
    None,

    /// <summary>All hold.</summary>
    Hold,

    /// <summary>One fails, or the thing is cut short or malformed.</summary>
    Fail,
}

/// <summary>Something that was recognised in a partition, in a UBI volume or in a FIT.</summary>
public sealed record ContentItem
{
    internal ContentItem(ContentKind kind, long offset, long size, Checksums checksums) =>
        (Kind, Offset, Size, Checksums) = (kind, offset, size, checksums);

    /// <summary>What it is.</summary>
    public ContentKind Kind { get; }

    /// <summary>What it is, in words, such as "JFFS2, big-endian".</summary>
    public string Description { get; internal init; } = "";

    /// <summary>The name that it gives itself, if any. It may be any text.</summary>
    public string? Name { get; internal init; }

    /// <summary>Where it begins in its partition or UBI volume, with bad blocks left out. A UBI volume itself has 0.</summary>
    public long Offset { get; }

    /// <summary>Its bytes.</summary>
    public long Size { get; }

    /// <summary>What its own checksums say. Those of a FIT are its parts'.</summary>
    public Checksums Checksums { get; internal init; }

    /// <summary>Why its bytes may not be what was stored, as a sentence, or null. An uncorrectable page is not named here.</summary>
    public string? Fault { get; internal init; }

    /// <summary>How many of its pages could not be corrected.</summary>
    public int UncorrectablePages { get; internal init; }

    /// <summary>What lies inside it.</summary>
    public IReadOnlyList<ContentItem> Items { get; internal init; } = [];

    /// <summary>After an extraction, the file that a UBI volume was written to.</summary>
    public string? File { get; internal init; }

    /// <summary>After an extraction, the command that opens it, if there is one.</summary>
    public string? Command { get; internal init; }

    /// <summary>Whether nothing speaks against it, nor against anything inside it.</summary>
    public bool IsWhole => Fault is null && UncorrectablePages == 0 && Items.All(item => item.IsWhole);

    internal ContentItem Failing(string fault) => this with { Checksums = Checksums.Fail, Fault = fault };
}

/// <summary>A partition, and what it holds.</summary>
public sealed record PartitionContents
{
    internal PartitionContents(Partition partition) => Partition = partition;

    /// <summary>The partition.</summary>
    public Partition Partition { get; }

    /// <summary>Its bad blocks, by their numbers on the device.</summary>
    public IReadOnlyList<int> BadBlocks { get; internal init; } = [];

    /// <summary>How many pages of its good blocks could not be corrected.</summary>
    public int UncorrectablePages { get; internal init; }

    /// <summary>Whether all its good blocks are erased.</summary>
    public bool IsErased { get; internal init; }

    /// <summary>What was recognised in it. For one that holds other partitions, that is listed under those.</summary>
    public IReadOnlyList<ContentItem> Items { get; internal init; } = [];

    /// <summary>After an extraction, the file that it was written to.</summary>
    public string? File { get; internal init; }
}

/// <summary>Joins verdicts.</summary>
internal static class ChecksumsExtensions
{
    /// <summary>One failure fails the whole, and a part without checksums takes nothing from the others.</summary>
    public static Checksums And(this Checksums one, Checksums other) => one > other ? one : other;
}
