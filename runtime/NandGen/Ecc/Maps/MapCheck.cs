#if IN_DEFINITIONS
using NandGen.Ecc;

namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>The part of a page map in which a fault lies.</summary>
internal enum MapPart
{
    Sizes,
    Code,
    Scrambler,
    Field,
    Swaps,
    Marker,
}

/// <summary>Why a page map cannot be used. The field is an index into the map's fields, or -1.</summary>
internal sealed record MapFault(MapPart Part, string Message, int Field = -1);

/// <summary>Finds the first reason why a page map cannot be encoded and decoded.</summary>
internal static class MapCheck
{
    public const int MaxAreaBytes = 1 << 16;
    public const int MaxSectors = 256;
    public const int MaxFields = 4096;
    public const int MaxSeeds = 1024;
    public const int MaxSwaps = 64;
    public const int MaxReedSolomonParityBits = 128;

    public static MapFault? Find(PageMap map) =>
        Fault(MapPart.Sizes, CheckSizes(map))
        ?? Fault(MapPart.Code, CheckCode(map.Code))
        ?? Fault(MapPart.Scrambler, CheckScrambler(map.Scrambler))
        ?? map.Fields.Select((field, index) => Fault(MapPart.Field, CheckField(map, field), index)).FirstOrDefault(IsFault)
        ?? FindOverlap(map.Fields)
        ?? FindSectorFault(map)
        ?? Fault(MapPart.Swaps, CheckSwaps(map))
        ?? Fault(MapPart.Marker, CheckMarker(map));

    public static string? CheckCode(SectorCode code)
    {
        bool isBch = code.Algorithm == EccAlgorithm.Bch;
        bool isHamming = code.Algorithm == EccAlgorithm.Hamming;
        return code switch
        {
            { Algorithm: not (EccAlgorithm.Bch or EccAlgorithm.Hamming or EccAlgorithm.ReedSolomon) } =>
                "the code must be BCH, Hamming or Reed-Solomon",
            { Strength: < 1 or > CodeSizes.MaxStrength } => $"the strength must be 1 to {CodeSizes.MaxStrength}, not {code.Strength}",
            { BitOrder: < BitOrder.HighestFirst or > BitOrder.LowNibbleFirst } => $"{code.BitOrder} is no bit order",
            _ when isHamming && (code.Strength != 1 || code.Polynomial != 0) => "Hamming has a strength of 1 and no polynomial",
            _ when !isHamming && !CodeSizes.IsPrimitive(code.Polynomial) =>
                $"the polynomial must be primitive, of degree 5 to 15, and written with its top bit, which 0x{code.Polynomial:X} is not",
            _ when !isBch && (code.IsMasked || code.BitOrder != BitOrder.HighestFirst) => "only BCH has a bit order or can be masked",
            _ when isBch && code.IsReversed => "only Hamming and Reed-Solomon can be reversed",
            { Algorithm: EccAlgorithm.ReedSolomon } when code.Polynomial < 0x100 || code.ParityBits > MaxReedSolomonParityBits =>
                $"Reed-Solomon needs symbols of at least 8 bits, and has at most {MaxReedSolomonParityBits} bits of parity",
            { ParityPattern: not null } when !isHamming || code.IsReversed => "only Hamming has a parity pattern, and is then not reversed",
            { ParityPattern: { } pattern } when HammingPattern.CheckWords(pattern) is { } wrongWords => wrongWords,
            _ when code.ParityXor.Count != 0 && code.ParityXor.Count != code.ParityBytes =>
                $"what the parity is XORed with must have its {code.ParityBytes} bytes, not {code.ParityXor.Count}",
            _ => null,
        };
    }

    private static bool IsFault(MapFault? fault) => fault is not null;

    private static MapFault? Fault(MapPart part, string? message, int field = -1) => message is null ? null : new(part, message, field);

    private static string? CheckSizes(PageMap map)
    {
        if (map.PageBytes is < 1 or > MaxAreaBytes || map.SpareBytes is < 0 or > MaxAreaBytes)
        {
            return $"a page and its spare have at most {MaxAreaBytes} bytes each, not {map.PageBytes}+{map.SpareBytes}";
        }

        return map.Fields.Count > MaxFields ? $"a page has at most {MaxFields} fields, not {map.Fields.Count}" : null;
    }

    private static string? CheckScrambler(Scrambler? scrambler) => scrambler switch
    {
        null => null,
        { Bits: < 8 or > 31 } or { Skip: < 0 or > 1 << 16 } => "the scrambler's register has 8 to 31 bits, and skips 0 to 65536 shifts",
        { Seeds.Count: 0 or > MaxSeeds } => $"the scrambler needs 1 to {MaxSeeds} seeds",
        _ when scrambler.Seeds.Append(scrambler.Taps).Any(value => value >> scrambler.Bits != 0) =>
            $"the scrambler's taps and seeds must fit its {scrambler.Bits} bits",
        _ => null,
    };

    private static string? CheckField(PageMap map, PageField field)
    {
        int rawBytes = map.PageBytes + map.SpareBytes;
        bool needsSector = field.IsProtected || field.Kind == FieldKind.Parity;
        bool movesBytes =
            map.Scrambler is not null || map.Code.Algorithm != EccAlgorithm.Bch || map.Code.BitOrder == BitOrder.LowNibbleFirst;
        return field switch
        {
            { Kind: < FieldKind.Data or > FieldKind.Padding } => $"{field.Kind} is no kind of field",
            _ when field.Sector < (needsSector ? 0 : -1) || field.Sector >= MaxSectors =>
                $"{Describe(field)} must belong to a sector from 0 to {MaxSectors - 1}",
            { Offset: < 0 } or { Length: < 1 } => $"{Describe(field)} cannot have {field.Length} bits at bit {field.Offset}",
            _ when field.Length > (8 * rawBytes) - field.Offset =>
                $"{Describe(field)} would end at column {((long)field.Offset + field.Length - 1) / 8}, but the raw page has {rawBytes} "
                    + "bytes",
            { Kind: FieldKind.Data } when field.Length % 8 != 0 => $"{Describe(field)} must be a whole number of bytes",
            { IsWholeBytes: false, IsFree: true } when !SharesLastByteWithParity(map, field) =>
                $"{Describe(field)} must begin and end on a byte, unless the sector's parity fills the last",
            { IsWholeBytes: false } when movesBytes =>
                $"{Describe(field)} must begin and end on a byte, unless the code is BCH, unscrambled, with the highest or lowest bit "
                    + "first",
            { IsConstant: false } when field.IsStoredPlain => $"{Describe(field)} cannot be stored plain, as it is no constant",
            _ => null,
        };
    }

    // Free bytes are copied whole. That is harmless only where the parity, which is written after them, takes the rest of the byte.
    private static bool SharesLastByteWithParity(PageMap map, PageField free)
    {
        int end = free.Offset + free.Length;
        return free.Offset % 8 == 0
            && map.Fields.Any(next => next is { Kind: FieldKind.Parity, Length: >= 8 } && next.Sector == free.Sector && next.Offset == end);
    }

    private static MapFault? FindOverlap(IReadOnlyList<PageField> fields)
    {
        int[] order = [.. Enumerable.Range(0, fields.Count).OrderBy(index => fields[index].Offset)];
        for (int i = 1; i < order.Length; i++)
        {
            (PageField lower, PageField upper) = (fields[order[i - 1]], fields[order[i]]);
            if (upper.Offset < lower.Offset + lower.Length)
            {
                string message = $"column {upper.Offset / 8} cannot hold both {Describe(lower)} and {Describe(upper)}";
                return new MapFault(MapPart.Field, message, Math.Max(order[i - 1], order[i]));
            }
        }

        return null;
    }

    private static MapFault? FindSectorFault(PageMap map)
    {
        PageField[][] sectors = map.FieldsBySector();
        int mostBytes = MostProtectedBytes(map.Code);
        for (int sector = 0; sector < sectors.Length; sector++)
        {
            if (CheckSector(map.Code, sectors[sector], mostBytes) is { } message)
            {
                return new MapFault(MapPart.Field, $"sector {sector} {message}");
            }
        }

        // Data is taken sector by sector, so the list must agree with that order.
        int[] owners = [.. map.Fields.Where(field => field.Kind == FieldKind.Data).Select(field => field.Sector)];
        if (!owners.SequenceEqual(owners.OrderBy(sector => sector)))
        {
            return new MapFault(MapPart.Field, "the data must be listed in the order of its sectors");
        }

        int data = map.DataBytes;
        return Fault(MapPart.Field, data < 1 || data > map.PageBytes ? $"a page holds 1 to {map.PageBytes} data bytes, not {data}" : null);
    }

    private static int MostProtectedBytes(SectorCode code)
    {
        int fieldBits = CodeSizes.Degree(code.Polynomial);
        return code.Algorithm switch
        {
            EccAlgorithm.Bch => CodeSizes.MaxDataBytes(fieldBits, code.Strength),
            EccAlgorithm.ReedSolomon => (1 << fieldBits) - 1 - (2 * code.Strength),
            _ => 512,
        };
    }

    private static string? CheckSector(SectorCode code, PageField[] fields, int mostBytes)
    {
        int bytes = (fields.Where(field => field.IsProtected).Sum(field => field.Length) + 7) / 8;
        if (bytes == 0)
        {
            return "protects nothing";
        }

        int parity = fields.Where(field => field.Kind == FieldKind.Parity).Sum(field => field.Length);
        if (parity < code.ParityBits || parity > 8 * code.ParityBytes)
        {
            return $"has {parity} bits of parity, but the code makes {code.ParityBits}";
        }

        if (code.ParityPattern is { } pattern)
        {
            return HammingPattern.CheckSector(pattern, bytes) is { } misfit ? $"protects {bytes} bytes, but {misfit}" : null;
        }

        if (code.Algorithm == EccAlgorithm.Hamming && bytes is not (256 or 512))
        {
            return $"protects {bytes} bytes, but Hamming covers 256 or 512";
        }

        return bytes > mostBytes ? $"protects {bytes} bytes, but this code covers at most {mostBytes}" : null;
    }

    private static string? CheckSwaps(PageMap map)
    {
        if (map.Swaps.Count > MaxSwaps)
        {
            return $"a page has at most {MaxSwaps} swaps";
        }

        foreach (int column in map.Swaps.SelectMany(swap => new[] { swap.First, swap.Second }))
        {
            if (column < 0 || column >= map.PageBytes + map.SpareBytes)
            {
                return $"column {column} is swapped, but lies outside the page";
            }

            if (map.Fields.Any(field => field.Kind == FieldKind.Parity && field.Touches(column)))
            {
                return $"column {column} is swapped, but holds parity";
            }
        }

        return null;
    }

    private static string? CheckMarker(PageMap map)
    {
        (int offset, int length) = map.Marker;
        if (offset < 0 || length is < 0 or > 16 || offset > map.PageBytes + map.SpareBytes - length)
        {
            return $"a bad-block marker has at most 16 bytes and lies within the page, unlike {length} at column {offset}";
        }

        return map.KeepsErased(map.Marker) ? null : $"the bad-block marker at column {offset} would not stay FFh";
    }

    private static string Describe(PageField field) => (field.Sector < 0 ? "the " : $"sector {field.Sector}'s ") + field.Kind switch
    {
        FieldKind.Data => "data",
        FieldKind.Parity => "parity",
        FieldKind.Reserved => "reserved bits",
        FieldKind.Padding => "padding",
        _ => "free bytes",
    };
}
