using NandGen.CompilerServices;

namespace NandGen.Storage;

/// <summary>How a <see cref="NandStore"/> is made and opened.</summary>
public sealed record NandStoreOptions
{
    /// <summary>
    /// The room for all settings together, which formatting fixes and rounds up to whole pages. It may be 16 MiB at most, and takes four
    /// times as much from the logs. By default it is a thirty-second of the volume, between 4 KiB and 1 MiB.
    /// </summary>
    [Usage("min=1 max=16777216 fits")]
    public int? SettingsBytes { get; init; }

    /// <summary>How many blocks may be bad before the store turns read-only, as in <see cref="NandVolumeOptions.MaxBadBlocks"/>.</summary>
    [Usage("min=0")]
    public int? MaxBadBlocks { get; init; }

    /// <summary>Whether the store never programs or erases, so that the device may be locked, or a dump.</summary>
    [Usage("read-only")]
    public bool IsReadOnly { get; init; }

    /// <summary>The clock by which <see cref="NandStore.MaintainAsync"/> keeps to its time.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;
}
