namespace NandGen.Boards;

/// <summary>A named range of whole blocks. Its data begins in its first good block, and skips the bad ones inside it.</summary>
public sealed record Partition
{
    internal Partition(string name, int firstBlock, int blockCount, long blockBytes)
    {
        Name = name;
        FirstBlock = firstBlock;
        BlockCount = blockCount;
        Offset = firstBlock * blockBytes;
        Size = blockCount * blockBytes;
    }

    /// <summary>Its name, which no other partition of its map has in any letter case. It may be any text that a dump holds.</summary>
    public string Name { get; internal init; }

    /// <summary>Its first block.</summary>
    public int FirstBlock { get; }

    /// <summary>Its blocks, bad ones included.</summary>
    public int BlockCount { get; }

    /// <summary>Its last block.</summary>
    public int LastBlock => FirstBlock + BlockCount - 1;

    /// <summary>The data bytes before it, bad blocks included.</summary>
    public long Offset { get; }

    /// <summary>Its data bytes, bad blocks included.</summary>
    public long Size { get; }

    /// <summary>The file that a factory image holds here, as a board file names it: relative to that file.</summary>
    public string? File { get; internal init; }

    /// <summary>The disk image that a factory image holds here as a volume, as a board file names it.</summary>
    public string? Volume { get; internal init; }

    /// <summary>Whether a board file wants the chip to protect it.</summary>
    public bool IsLocked { get; internal init; }

    /// <summary>Whether the map does not name these blocks: they lie between or after its partitions.</summary>
    public bool IsGap { get; internal init; }

    /// <summary>Its name and blocks.</summary>
    /// <returns>Such as <c>kernel (blocks 12-27)</c>.</returns>
    public override string ToString() => $"{Name} (blocks {FirstBlock}-{LastBlock})";

    internal bool Contains(Partition other) => FirstBlock <= other.FirstBlock && other.LastBlock <= LastBlock;
}
