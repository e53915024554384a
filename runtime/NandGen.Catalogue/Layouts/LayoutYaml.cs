using System.Text.RegularExpressions;
using NandGen.Ecc;

namespace NandGen;

/// <summary>Writes a page map in the layout language, field by field.</summary>
internal static partial class LayoutYaml
{
    public static string Write(PageMap map, string name)
    {
        SectorCode code = map.Code;
        IEnumerable<string?> lines =
        [
            "format: 1",
            $"name: {Quote(name)}",
            $"summary: {Quote(map.Name)}",
            $"page: {map.PageBytes}",
            $"spare: {map.SpareBytes}",
            "code:",
            $"  algorithm: {Word(code.Algorithm)}",
            $"  strength: {code.Strength}",
            If(code.Polynomial != 0, $"  polynomial: 0x{code.Polynomial:X}"),
            If(code.Algorithm == EccAlgorithm.Bch, $"  bitOrder: {Word(code.BitOrder)}"),
            If(code.IsMasked, "  masked: true"),
            If(code.IsReversed, "  reversed: true"),
            code.ParityPattern is { } pattern ? $"  parityPattern: [{{ bits: {Quote(pattern)} }}]" : null,
            If(code.ParityXor.Count > 0, $"  parityXor: '{string.Join(' ', code.ParityXor.Select(value => $"{value:X2}"))}'"),
            If(map.Swaps.Count > 0, "swaps:"),
            .. map.Swaps.Select(swap => $"  - {{ column: {swap.First}, with: {swap.Second} }}"),
            $"marker: {{ at: {map.Marker.Offset}, bytes: {map.Marker.Length} }}",
            .. map.Scrambler is not { } scrambler ? [] : new[]
            {
                "scrambler:",
                $"  bits: {scrambler.Bits}",
                $"  taps: 0x{scrambler.Taps:X}",
                $"  skip: {scrambler.Skip}",
                "  seeds: [",
                string.Join(",\n", scrambler.Seeds.Chunk(16).Select(row => "    " + string.Join(", ", row.Select(seed => $"0x{seed:X4}"))))
                    + "]",
            },

            // Last, so that a file which is cut short lacks data, which shows, and not a swap, which does not.
            "fields:",
            .. map.Fields.Select(Field),
        ];
        return string.Concat(lines.OfType<string>().Select(line => line + "\n"));
    }

    private static string Field(PageField field)
    {
        string?[] keys =
        [
            $"kind: {(field.Kind == FieldKind.UnprotectedFree ? "unprotected" : Word(field.Kind))}",
            If(field.Sector >= 0, $"sector: {field.Sector}"),
            field.Offset % 8 == 0 ? $"at: {field.Offset / 8}" : $"atBit: {field.Offset}",
            field.Length % 8 == 0 ? $"bytes: {field.Length / 8}" : $"bits: {field.Length}",
            If(field.Fill != byte.MaxValue, $"fill: 0x{field.Fill:X2}"),
            If(field.Storage != default, $"stored: {Word(field.Storage)}"),
        ];
        return $"  - {{ {string.Join(", ", keys.OfType<string>())} }}";
    }

    private static string? If(bool condition, string text) => condition ? text : null;

    private static string Quote(string text) => $"'{text.Replace("'", "''").ReplaceLineEndings(" ")}'";

    public static string Word(Enum value) => InnerCapital().Replace(value.ToString(), "-$0").ToLowerInvariant();

    [GeneratedRegex("(?<=.)[A-Z]")]
    private static partial Regex InnerCapital();
}
