using NandGen.Definitions.Maps;
using static NandGen.Generator.Emit.Types.InfoEmitter;

namespace NandGen.Generator.Emit.Types;

/// <summary>Writes the page layout of a part whose <c>hostEcc</c> is a controller's.</summary>
internal static class MapEmitter
{
    private const string Ecc = Nand + ".Ecc";
    private const int NumbersInLine = 12;

    public static string Layout(PageMap map) => $"{Ecc}.PageLayout.ForMap(" + Object(
        "new()",
        $"Name = {Quote(map.Name)}",
        "PageBytes = PageBytes",
        "SpareBytes = SpareBytes",
        $"Code = {CodeOf(map.Code)}",
        $"Fields = {List(map.Fields.Select(Field))}",
        $"Marker = new({map.Marker.Offset}, {map.Marker.Length})",
        If(map.Swaps.Count > 0, $"Swaps = [{Commas(map.Swaps.Select(swap => $"new({swap.First}, {swap.Second})"))}]"),
        map.Scrambler is not { } scrambler ? null
            : $"Scrambler = new(Bits: {scrambler.Bits}, Taps: {Hex(scrambler.Taps)}, Skip: {scrambler.Skip}, {Numbers(scrambler.Seeds)})")
                + ")";

    private static string CodeOf(SectorCode code) => Object(
        $"new({Ecc}.EccAlgorithm.{code.Algorithm}, Strength: {code.Strength})",
        $"Polynomial = {Hex(code.Polynomial)}",
        If(code.BitOrder != default, $"BitOrder = {Ecc}.BitOrder.{code.BitOrder}"),
        If(code.IsMasked, "IsMasked = true"),
        If(code.IsReversed, "IsReversed = true"),
        code.ParityPattern is { } pattern ? $"ParityPattern = {Quote(pattern)}" : null,
        If(code.ParityXor.Count > 0, $"ParityXor = {Numbers(code.ParityXor.Select(value => (int)value))}"));

    private static string Field(PageField field)
    {
        string more = Commas(
            If(field.Fill != byte.MaxValue, $"Fill = {Hex(field.Fill)}"),
            If(field.Storage != default, $"Storage = {Ecc}.ConstantStorage.{field.Storage}"));
        return $"new({Ecc}.FieldKind.{field.Kind}, Sector: {field.Sector}, Offset: {field.Offset}, Length: {field.Length})"
            + (more.Length > 0 ? $" {{ {more} }}" : "");
    }

    private static string Numbers(IEnumerable<int> numbers) =>
        List(numbers.Select((number, index) => (number, index)).GroupBy(item => item.index / NumbersInLine, item => Hex(item.number))
            .Select(line => Commas(line)));
}
