using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Binds what only SPI parts have.</summary>
internal static class SpiBinder
{
    public static SpiTraits Bind(Value root, RegisterFile registers, Geometry geometry, Addressing address)
    {
        Value section = root["spi"];
        Value planeBit = section["planeBit"];
        if (geometry.Planes > 1)
        {
            planeBit.Required("Give the column bit that carries the plane, such as 12, or none.", root["geometry"]["planes"]);
        }

        int? load = BindPlaneBit(planeBit.IsMap ? planeBit["load"] : planeBit, root, geometry, address);
        int? read = planeBit.IsMap ? BindPlaneBit(planeBit["read"], root, geometry, address) : load;
        double? clock = section["maxClock"].Read<double>(
            text => Literals.Quantity(text, ("Hz", 1), ("kHz", 1_000), ("MHz", 1_000_000)) is >= 1 and <= 2e9 and var hertz ? hertz : null,
            "a frequency such as 104MHz");
        return new SpiTraits(
            (int?)clock,
            registers.BindSetting(section["quadEnable"]),
            load,
            read,
            BindTargetSelect(section["targetSelect"], root, registers, geometry),
            section["writeEnable"].Choice("before-load", "after-load") != 1,
            section["loadClearsCache"].Flag(),
            BindWraps(section["wraps"], root, geometry, address))
        {
            IdContinuation = root["idContinues"].HexBytes()?.Bytes ?? [],
            ContinuousRead = BindContinuousRead(section["continuousRead"], root["startUp"], registers),
        };
    }

    // A user who replaces the built-in start-up has a chip that does not need it to leave that mode.
    private static Setting? BindContinuousRead(Value setting, Value startUp, RegisterFile registers) =>
        setting.IsBuiltIn && startUp is not { Exists: true, IsBuiltIn: true } ? null : registers.BindOptionalSetting(setting);

    private static int? BindPlaneBit(Value value, Value root, Geometry geometry, Addressing address)
    {
        int? bit = value.Text?.Is("none") == true ? null : value.Number(0, 30);
        int lowest = ArrayBinder.ColumnBits(geometry);
        int highest = (8 * address.ColumnCycles) - Literals.BitsFor(geometry.Planes);
        if (geometry.Planes > 1 && (bit < lowest || bit > highest))
        {
            value.Conflict($"must lie above the column and within its bytes: {lowest} to {highest}, not {bit}.", root["geometry"]["page"]);
        }

        // A family states the bit once, for those of its members that have planes.
        return geometry.Planes > 1 ? bit : null;
    }

    private static Setting? BindTargetSelect(Value value, Value root, RegisterFile registers, Geometry geometry)
    {
        if (value.Text is null || registers.Find(value.Text, value) is not var (register, field))
        {
            return null;
        }

        if (field.Bits.Count < Literals.BitsFor(geometry.Targets))
        {
            value.Conflict($"has {field.Bits.Count} bits, too few for {geometry.Targets} targets.", root["geometry"]["targets"]);
        }

        return geometry.Targets > 1 ? new Setting(register.Address, field.Mask, 0) : null;
    }

    private static EquatableArray<Wrap> BindWraps(Value table, Value root, Geometry geometry, Addressing address)
    {
        List<Wrap> wraps = [];
        foreach (Value row in table.Entries)
        {
            if (row.AtKey.Number(1, 1 << 17) is not int bytes || row.Read(Literals.Hex, "column bits in hex, such as 4000") is not int bits)
            {
                continue;
            }

            if (bytes > geometry.RawPageBytes || bits % (1 << ArrayBinder.ColumnBits(geometry)) != 0
                || bits >= 1L << (8 * address.ColumnCycles))
            {
                row.Conflict("must be a length within the raw page, chosen by bits above the column.", root["geometry"]);
            }
            else if (wraps.Any(other => other.Bytes == bytes || other.ColumnBits == bits))
            {
                row.Fail(ProblemKind.Duplicate, "repeats the length or the bits of another wrap.");
            }

            wraps.Add(new Wrap(bytes, bits));
        }

        return [.. wraps];
    }
}
