using NandGen.Ecc;
using Maps = NandGen.Definitions.Maps;

namespace NandGen.Describing;

/// <summary>Copies a page map into the runtime's types. Both are compiled from one source, so their enums agree.</summary>
internal static class MapDescriber
{
    public static PageMap Describe(Maps.PageMap map) => new()
    {
        Name = map.Name,
        PageBytes = map.PageBytes,
        SpareBytes = map.SpareBytes,
        Code = new SectorCode((EccAlgorithm)map.Code.Algorithm, map.Code.Strength)
        {
            Polynomial = map.Code.Polynomial,
            BitOrder = (BitOrder)map.Code.BitOrder,
            IsMasked = map.Code.IsMasked,
            IsReversed = map.Code.IsReversed,
            ParityXor = map.Code.ParityXor,
            ParityPattern = map.Code.ParityPattern,
        },
        Fields =
        [
            .. map.Fields.Select(field => new PageField((FieldKind)field.Kind, field.Sector, field.Offset, field.Length)
            {
                Fill = field.Fill,
                Storage = (ConstantStorage)field.Storage,
            }),
        ],
        Marker = new ByteRange(map.Marker.Offset, map.Marker.Length),
        Swaps = [.. map.Swaps.Select(swap => new ColumnSwap(swap.First, swap.Second))],
        Scrambler = map.Scrambler is { } scrambler ? new(scrambler.Bits, scrambler.Taps, scrambler.Skip, scrambler.Seeds) : null,
    };
}
