namespace NandGen.Storage;

/// <summary>Where the parts of a store lie among a volume's sectors. It is part of the stored format, which docs/store.md gives.</summary>
/// <param name="SectorBytes">The bytes in a sector.</param>
/// <param name="Sectors">The volume's sectors.</param>
/// <param name="SettingsSectors">Those of one copy of the settings.</param>
internal sealed record StoreLayout(int SectorBytes, int Sectors, int SettingsSectors)
{
    public const int MostSettingsBytes = 16 << 20;

    /// <summary>The table of logs comes first, and the settings follow it.</summary>
    public const int TableBytes = NandStore.MaxLogs * LogEntry.Bytes;

    public const int LeastBatchPages = 8;

    private const int LeastDefaultSettingsBytes = 4 << 10;
    private const int MostDefaultSettingsBytes = 1 << 20;
    private const int MostBatchBytes = 128 << 10;

    public int SettingsOffset => TableSectors * SectorBytes;

    public int SettingsBytes => SettingsSectors * SectorBytes;

    /// <summary>The sectors of the table and the settings. Their second copies follow them.</summary>
    public int MirroredSectors => TableSectors + SettingsSectors;

    public int FirstLogSector => 2 * MirroredSectors;

    /// <summary>The sector after the last that a log may have.</summary>
    public int LogSectorsEnd => Sectors - ReservedSectors;

    /// <summary>The pages that may wait in memory before they are committed unasked. No record is larger.</summary>
    public int BatchPages => Math.Max(LeastBatchPages, Math.Min(Sectors / 16, MostBatchBytes / SectorBytes));

    /// <summary>The bytes of records in a sector of a log.</summary>
    public int PayloadBytes => SectorBytes - RingHeader.Bytes;

    public bool IsPossible =>
        SettingsSectors > 0 && (long)SettingsSectors * SectorBytes < MostSettingsBytes + SectorBytes && FirstLogSector <= LogSectorsEnd;

    private int TableSectors => DivideUp(TableBytes, SectorBytes);

    /// <summary>
    /// These stay empty, since a commit needs the old pages beside the new. The largest holds a batch that is nearly full, a record that
    /// begins and ends inside a sector, and both copies of the table and the settings.
    /// </summary>
    private int ReservedSectors => BatchPages + (BatchPages + 2) + (2 * MirroredSectors);

    public static StoreLayout For(int sectorBytes, int sectors, int? settingsBytes)
    {
        long share = (long)sectors * sectorBytes / 32;
        int bytes = settingsBytes ?? (int)Math.Clamp(share, LeastDefaultSettingsBytes, MostDefaultSettingsBytes);
        return new StoreLayout(sectorBytes, sectors, DivideUp(bytes, sectorBytes));
    }

    /// <summary>A log needs one sector more than its bytes fill, since they begin and end anywhere in a sector.</summary>
    public long RingSectorsFor(long maxBytes) => ((maxBytes - 1) / PayloadBytes) + 2;

    public long MaxBytesOfRing(int sectors) => Math.Max(0, sectors - 1L) * PayloadBytes;

    private static int DivideUp(int value, int unit) => (value + unit - 1) / unit;
}
