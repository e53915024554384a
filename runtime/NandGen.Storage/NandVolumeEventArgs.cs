using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>What a volume has noticed. Later releases may add kinds.</summary>
public enum NandVolumeEventKind
{
    /// <summary>ECC corrected a read of a sector. The count is the most flips in one ECC sector.</summary>
    ReadCorrected,

    /// <summary>A sector was near the ECC's limit, and was written anew.</summary>
    SectorRewritten,

    /// <summary>A sector could not be read.</summary>
    SectorLost,

    /// <summary>A block has failed or was found marked, and is not used again. The count is the spare blocks that are left.</summary>
    BlockRetired,

    /// <summary>A block failed among so many that the supply is suspected. It rests until the next mount.</summary>
    BlockSetAside,

    /// <summary>A retired block has passed its test, and is used again. The count is the spare blocks.</summary>
    BlockTakenBack,

    /// <summary>A block has been erased more often than any before it. The count is its erases.</summary>
    WearRose,
}

/// <summary>Something that a volume has noticed of its chip's health.</summary>
/// <param name="kind">What it is.</param>
/// <param name="block">The block of the device.</param>
/// <param name="sector">The sector, if it is about one.</param>
/// <param name="count">The figure that the kind names, or 0.</param>
public sealed class NandVolumeEventArgs(NandVolumeEventKind kind, int block, long? sector, int count) : EventArgs
{
    /// <summary>What it is.</summary>
    public NandVolumeEventKind Kind => kind;

    /// <summary>The block of the device.</summary>
    public int Block => block;

    /// <summary>The sector, if it is about one.</summary>
    public long? Sector => sector;

    /// <summary>The figure that <see cref="Kind"/> names, or 0.</summary>
    public int Count => count;

    /// <summary>The event in one line, for a log.</summary>
    /// <returns>The line.</returns>
    public override string ToString() => kind switch
    {
        NandVolumeEventKind.ReadCorrected => Invariant($"Sector {sector} in block {block} was corrected; flips: {count}."),
        NandVolumeEventKind.SectorRewritten => Invariant($"Sector {sector} was fading in block {block}, and was written anew."),
        NandVolumeEventKind.SectorLost => Invariant($"Sector {sector} in block {block} cannot be read."),
        NandVolumeEventKind.BlockRetired => Invariant($"Block {block} is retired; spare blocks: {count}."),
        NandVolumeEventKind.BlockSetAside => Invariant($"Block {block} rests until the next mount, since many failed. Check the supply."),
        NandVolumeEventKind.BlockTakenBack => Invariant($"Block {block} passed its test; spare blocks: {count}."),
        NandVolumeEventKind.WearRose => Invariant($"Block {block} is the most worn; erases: {count}."),
        _ => Invariant($"{kind} in block {block}."),
    };
}
