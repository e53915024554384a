#if IN_DEFINITIONS
namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>Two bytes of a raw page that change places before encoding, usually to keep data off the bad-block marker.</summary>
/// <param name="First">One column.</param>
/// <param name="Second">The other.</param>
public readonly record struct ColumnSwap(int First, int Second);

/// <summary>
/// How a controller lays a page out, to the bit. A page is read in this order: descramble, correct, undo the swaps, take the fields.
/// </summary>
/// <remarks>It is a record so that <c>with</c> makes variants of it. Its lists compare by reference.</remarks>
public sealed record PageMap
{
    /// <summary>The layout's name, followed by its parameters if it comes from a family, as in <c>name:strength=8</c>.</summary>
    public required string Name { get; init; }

    /// <summary>The bytes in the chip's page, without the spare.</summary>
    public required int PageBytes { get; init; }

    /// <summary>The spare bytes in the chip's page.</summary>
    public required int SpareBytes { get; init; }

    /// <summary>The code of every sector.</summary>
    public required SectorCode Code { get; init; }

    /// <summary>The fields. Data, free bytes and each sector's codeword are taken in this order. Bits in no field stay erased.</summary>
    public required IReadOnlyList<PageField> Fields { get; init; }

    /// <summary>
    /// Where a block that is written in this layout still shows whether it is bad. It is empty if there is no such place.
    /// </summary>
    public ByteRange Marker { get; init; }

    /// <summary>The swaps, in the order in which reading undoes them.</summary>
    public IReadOnlyList<ColumnSwap> Swaps { get; init; } = [];

    /// <summary>The scrambler, if there is one.</summary>
    public Scrambler? Scrambler { get; init; }

    /// <summary>The data bytes that a page holds. Layouts for boot code may use less than the chip's page.</summary>
    public int DataBytes => Fields.Where(part => part.Kind == FieldKind.Data).Sum(part => part.Length / 8);

    /// <summary>The number of ECC sectors.</summary>
    public int Sectors => Fields.Count == 0 ? 0 : Fields.Max(part => part.Sector) + 1;

    /// <summary>The data bytes in the largest sector.</summary>
    internal int StepBytes => Fields.Where(part => part.Kind == FieldKind.Data).GroupBy(part => part.Sector)
        .Select(sector => sector.Sum(part => part.Length / 8)).DefaultIfEmpty().Max();

    /// <summary>Whether some columns hold FFh in every page that is written, as a bad-block marker's must.</summary>
    /// <param name="columns">The columns.</param>
    /// <returns>False if data, parity, free bytes or a scrambled constant can fall on any of them.</returns>
    public bool KeepsErased(ByteRange columns) => Enumerable.Range(columns.Offset, columns.Length).All(KeepsErased);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Gives a map that names no marker the first spare byte, if written pages keep that erased.</summary>
    internal PageMap WithUsualMarker() =>
        Marker.Length == 0 && SpareBytes > 0 && KeepsErased(PageBytes) ? this with { Marker = new(PageBytes, 1) } : this;

    internal PageField[][] FieldsBySector()
    {
        ILookup<int, PageField> sectors = Fields.ToLookup(part => part.Sector);
        return [.. Enumerable.Range(0, Sectors).Select(sector => sectors[sector].ToArray())];
    }

    private bool KeepsErased(int column)
    {
        int source = SourceOf(column);
        foreach (PageField part in Fields)
        {
            if (part.Touches(source) && !(part.IsConstant && part.Fill == 0xFF))
            {
                return false;
            }

            bool isScrambled = Scrambler is not null && part.Sector >= 0 && !(part.IsStoredPlain && source == column);
            if (isScrambled && part.Touches(column))
            {
                return false;
            }
        }

        return true;
    }

    // The column whose byte the swaps bring to this one.
    private int SourceOf(int column)
    {
        foreach (ColumnSwap swap in Swaps)
        {
            if (column == swap.First)
            {
                column = swap.Second;
            }
            else if (column == swap.Second)
            {
                column = swap.First;
            }
        }

        return column;
    }
}
