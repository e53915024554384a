using NandGen.Definitions.Model;

namespace NandGen.Definitions.Boards;

/// <summary>A board, valid for each of its chips and equal by value. It holds no source positions.</summary>
/// <param name="Name">The board's name, as the user's text.</param>
/// <param name="Placements">The partitions on each listed chip, in the list's order.</param>
public sealed record Board(string Name, EquatableArray<Placement> Placements);

/// <summary>A chip that partitions are placed on.</summary>
/// <param name="Name">The part's name.</param>
/// <param name="BlockBytes">The data bytes in a block.</param>
/// <param name="Blocks">Its blocks.</param>
public sealed record BoardChip(string Name, long BlockBytes, int Blocks);

/// <summary>A board's partitions on one chip, in the file's order. No two overlap, and all lie on the chip.</summary>
public sealed record Placement(BoardChip Chip, EquatableArray<PlacedPartition> Partitions)
{
    /// <summary>The first and last block of the locked partitions, which lie side by side, or null if none is locked.</summary>
    public (int First, int Last)? LockedBlocks
    {
        get
        {
            PlacedPartition[] locked = [.. Partitions.Where(partition => partition.IsLocked)];
            return locked.Length == 0 ? null : (locked.Min(one => one.FirstBlock), locked.Max(one => one.LastBlock));
        }
    }
}

/// <summary>A partition on one chip.</summary>
/// <param name="Name">Its name, as the user's text.</param>
/// <param name="Identifier">Its name in C#, which no other partition of the board has.</param>
/// <param name="FirstBlock">Its first block.</param>
/// <param name="BlockCount">Its blocks, bad ones included.</param>
/// <param name="File">The file that a factory image holds here, as written.</param>
/// <param name="Volume">The disk image that a factory image holds here as a volume, as written.</param>
/// <param name="IsLocked">Whether it is write-protected.</param>
public sealed record PlacedPartition(
    string Name, string Identifier, int FirstBlock, int BlockCount, string? File, string? Volume, bool IsLocked)
{
    /// <summary>Its last block.</summary>
    public int LastBlock => FirstBlock + BlockCount - 1;
}

/// <summary>A board, or null if there are problems.</summary>
public sealed record BoardResolution(Board? Board, EquatableArray<Problem> Problems);
