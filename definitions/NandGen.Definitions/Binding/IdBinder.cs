using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the ID and its aliases.</summary>
internal static class IdBinder
{
    public const int MaxBytes = 8;

    public static EquatableArray<ChipId> Bind(Value root)
    {
        Value id = root["id"].Required("Give the bytes that the chip answers with, such as EF F1.");
        return
        [
            .. root["idAliases"].Items.Select(alias => Bind(alias, mask: null)).Prepend(Bind(id, root["idMask"])).OfType<ChipId>()
                .Distinct(),
        ];
    }

    public static ChipId? BindEccOnId(Value section, BusKind bus)
    {
        if (!section.Exists)
        {
            return null;
        }

        if (bus == BusKind.Spi)
        {
            section.Conflict("is only for parallel parts.");
            return null;
        }

        return Bind(section["id"].Required("Give the ID's bytes, such as xx xx xx xx 82."), section["mask"]);
    }

    private static ChipId? Bind(Value value, Value? mask)
    {
        ChipId? id = value.HexBytes(allowsWildcards: true);
        ChipId? bits = mask?.HexBytes();
        if (id is not null && bits is not null && bits.Bytes.Count != id.Bytes.Count)
        {
            mask!.Conflict($"has {bits.Bytes.Count} bytes, but the ID has {id.Bytes.Count}.", value);
        }
        else if (id is not null && bits is not null)
        {
            id = id with { Mask = [.. id.Mask.Zip(bits.Bytes, (own, stated) => (byte)(own & stated))] };
        }

        if (id?.Bytes.Count > MaxBytes)
        {
            value.Fail(ProblemKind.BadValue, $"must have at most {MaxBytes} bytes, not {id.Bytes.Count}.");
        }
        else if (id is not null && (MatchesAll(id, 0x00) || MatchesAll(id, 0xFF)))
        {
            value.Fail(ProblemKind.BadValue, "would match a bus with no chip on it, which reads as all 00h or all FFh.");
        }

        return id;
    }

    private static bool MatchesAll(ChipId id, byte level) =>
        id.Bytes.Zip(id.Mask, (value, mask) => (value ^ level) & mask).All(bits => bits == 0);
}
