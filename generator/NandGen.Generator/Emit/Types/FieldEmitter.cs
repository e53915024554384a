namespace NandGen.Generator.Emit.Types;

/// <summary>Writes one named bit field as a property: a Boolean, an enum of its named values, or a number.</summary>
internal static class FieldEmitter
{
    public static string TypeOf(Field field) => field.Values.Count > 0 ? field.Name + "Value" : field.Bits.Count == 1 ? "bool" : "int";

    /// <summary>The field's docs.</summary>
    public static string Summary(Field field, string? place = null)
    {
        string bits = field.Bits.Count == 1 ? $"Bit {field.Bits[0]}"
            : IsAdjacent(field) ? $"Bits {field.Bits[0]}-{field.Bits[field.Bits.Count - 1]}"
            : $"Bits {Commas(field.Bits.Select(bit => $"{bit}"))}";
        return Tag("summary", Join(" ", [Doc(field.Summary), $"{bits}{place}{If(field.IsActiveLow, ", when it is 0")}."]))!;
    }

    /// <summary>The expression for the field's value in a byte.</summary>
    public static string Read(Field field, string raw)
    {
        string masked = $"({raw} & {Hex(field.Mask)})";
        string number = IsAdjacent(field)
            ? ShiftRight(masked, LowestBit(field.Mask))
            : $"({Join(" | ", field.Bits.Select((bit, index) =>
                ShiftLeft($"({ShiftRight(raw, bit)} & 1)", field.Bits.Count - 1 - index)))})";
        return TypeOf(field) switch
        {
            "bool" => $"{masked} {(field.IsActiveLow ? "==" : "!=")} 0",
            "int" => number.Substring(1, number.Length - 2),
            var type => $"({type}){number}",
        };
    }

    public static string? Enum(Field field) => field.Values.Count == 0 ? null : Braces(
        Lines(Tag("summary", $"The values of <see cref=\"{field.Name}\"/>."), $"public enum {TypeOf(field)}"),
        Blocks(field.Values.Select(value => Lines(
            Tag("summary", $"The code {Convert.ToString(value.Value, 2).PadLeft(field.Bits.Count, '0')}."),
            $"{value.Name} = {value.Value},"))));

    private static bool IsAdjacent(Field field) => field.Bits.Select((bit, index) => bit + index).Distinct().Count() == 1;
}
