using NandGen.CompilerServices;

namespace NandGen.Storage;

/// <summary>Where a volume lies, and how it is made and opened.</summary>
public sealed record NandVolumeOptions
{
    /// <summary>The volume's first block on the device. Mounting needs the same blocks as formatting, under any numbers.</summary>
    [Usage("min=0")]
    public int FirstBlock { get; init; }

    /// <summary>
    /// Its blocks, bad ones included; by default all to the end of the device. Mounting needs the value that formatting had.
    /// </summary>
    [Usage("min=1 max=65534 counts")]
    public int? BlockCount { get; init; }

    /// <summary>
    /// The sectors that formatting gives the volume. By default they are 85 % of its pages, and fewer on a small range. Fewer sectors
    /// mean less wear, and more room for transactions.
    /// </summary>
    [Usage("min=1 sets=SectorCount")]
    public long? SectorCount { get; init; }

    /// <summary>
    /// How many of the volume's blocks may be bad, the factory's included, before it turns read-only. Formatting fixes it. By default
    /// it is the maker's allowance for the chip, but on a small range no more than a sixteenth of the blocks, or four.
    /// </summary>
    [Usage("min=0")]
    public int? MaxBadBlocks { get; init; }

    /// <summary>Blocks that formatting is to treat as bad, beside those that are marked.</summary>
    public BadBlockTable? BadBlocks { get; init; }

    /// <summary>Whether each write is read back from the chip. Without that, a glitch on the bus can lose a write unseen.</summary>
    public bool Verifies { get; init; } = true;

    /// <summary>Whether the mounted volume never programs or erases, so that the chip may be locked.</summary>
    [Usage("read-only")]
    public bool IsReadOnly { get; init; }

    /// <summary>
    /// Whether to mount, read-only, a volume that has lost both copies of some metadata. Sectors may then hold older contents, and no
    /// error says which. <see cref="NandVolumeHealth.LostRecords"/> says whether that can be so.
    /// </summary>
    [Usage("read-only")]
    public bool Salvages { get; init; }

    /// <summary>The clock by which <see cref="NandVolume.Maintain"/> keeps to its time.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>The note that formatting commits together with the volume.</summary>
    internal byte[]? FirstNote { get; init; }

    /// <summary>Is given the note by a mount before that writes or takes over, and may refuse the volume by throwing.</summary>
    internal Action<byte[]>? CheckNote { get; init; }
}
