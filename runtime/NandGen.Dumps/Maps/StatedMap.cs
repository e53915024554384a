namespace NandGen.Boards;

/// <summary>What a source says of the kind of flash that a table is for.</summary>
internal enum FlashKind
{
    Unknown,
    Nand,
    Other,
}

/// <summary>A partition in bytes, as a source states it. Without a size it reaches to the end of the chip.</summary>
internal sealed record StatedRange(string Name, long Offset, long? Size);

/// <summary>One flash chip's table as a source states it, which is not yet held against any geometry.</summary>
/// <param name="Source">Where it is written, for messages.</param>
/// <param name="Kind">What flash it is for. A board with NAND often has NOR too.</param>
/// <param name="Ranges">The partitions, in the source's order.</param>
internal sealed record StatedMap(string Source, FlashKind Kind, IReadOnlyList<StatedRange> Ranges)
{
    public const int MaxPartitions = 1024;

    /// <summary>More than any chip has, and little enough that sums of offsets cannot overflow.</summary>
    public const long MaxBytes = 1L << 44;

    private static readonly string[] NandWords = ["nand", "nmbm", "nfc", "gpmi"];
    private static readonly string[] OtherWords = ["nor", "cfi-flash", "jedec-flash", "physmap", "m25p", "dataflash", "eeprom", "mmc"];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Tells the kind from a device's name or its "compatible" strings.</summary>
    public static FlashKind KindOf(string description)
    {
        if (Array.Exists(NandWords, Mentions))
        {
            return FlashKind.Nand;
        }

        return Array.Exists(OtherWords, Mentions) ? FlashKind.Other : FlashKind.Unknown;

        bool Mentions(string word) => description.Contains(word, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Of tables that are each for another chip: where one says that it is NAND's, those that say nothing are not.</summary>
    public static List<StatedMap> OfDistinctChips(List<StatedMap> maps) =>
        maps.Exists(map => map.Kind == FlashKind.Nand) ? maps.FindAll(map => map.Kind == FlashKind.Nand) : maps;

    /// <summary>The table as a user can pass it back.</summary>
    public string ToMtdparts() => "mtdparts=nand:" + string.Join(',', Ranges.Select(Spell));

    private static string Spell(StatedRange range) =>
        $"{(range.Size is long size ? $"0x{size:x}" : "-")}@0x{range.Offset:x}({range.Name.Replace(')', '_')})";
}
