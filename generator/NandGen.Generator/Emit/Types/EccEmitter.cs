using static NandGen.Generator.Emit.Types.InfoEmitter;

namespace NandGen.Generator.Emit.Types;

/// <summary>Writes the ECC parts of <c>Info</c>: what the chip needs and reports, and the page layout.</summary>
internal static class EccEmitter
{
    private const string Ecc = Nand + ".Ecc";

    public static string Need(Chip chip)
    {
        string need = $"new(Strength: {chip.Ecc.Strength}, StepBytes: {chip.Ecc.StepBytes})";
        return chip.OnDieEcc is not { } onDie ? need : Object(
            need,
            "IsOnDie = true",
            Optional("Switch", onDie.Switch),
            If(onDie.HiddenSpareBytes > 0, $"HiddenSpareBytes = {onDie.HiddenSpareBytes}"),
            onDie.Layout is { } layout ? $"OnDieLayout = {Quote(layout)}" : null,
            $"Status = {Table(onDie.Status)}",
            onDie.Detail is { } detail ? $"Detail = {Table(detail)}" : null,
            onDie.OtherDetail is { } other ? $"OtherDetail = {Table(other)}" : null,
            OptionalList("SectorFlips", onDie.SectorFlips.Select(Setting)));
    }

    public static string Layout(Chip chip) => chip.HostEcc is { } host ? HostLayout(host) : Code($"""
        {Ecc}.PageLayout.ForOnDie(
            PageBytes,
            SpareBytes,
            strength: {chip.Ecc.Strength},
            steps: {List(chip.OnDieEcc!.Segments.Select(step =>
                $"new({Regions([step.Data])}, ProtectedSpare: {Regions(step.ProtectedSpare)}, Parity: {Regions(step.Parity)})"))},
            free: {Regions(chip.OnDieEcc.Free)})
        """);

    private static string HostLayout(HostCode host) =>
        host.Map is { } map ? MapEmitter.Layout(map) : $"{Ecc}.PageLayout.ForHost(PageBytes, SpareBytes, {Options(host.Options)})";

    private static string Options(Definitions.Maps.HostEcc host) => Object(
        "new()",
        $"Algorithm = {Ecc}.EccAlgorithm.{host.Algorithm}",
        $"Strength = {host.Strength}",
        $"StepBytes = {host.StepBytes}",
        If(host.Polynomial != 0, $"Polynomial = {Hex(host.Polynomial)}"),
        If(host.SwapBits, "SwapBits = true"),
        If(host.SmartMediaOrder, "SmartMediaOrder = true"),
        $"Placement = {Ecc}.ParityPlacement.{host.Placement}",
        Optional("ParityOffset", host.ParityOffset),
        If(host.ProtectedSpareBytes > 0, $"ProtectedSpareBytes = {host.ProtectedSpareBytes}"),
        $"IsMasked = {Bool(host.IsMasked)}",
        $"MarkerOffset = {host.MarkerOffset}",
        $"MarkerBytes = {host.MarkerBytes}");

    private static string Regions(EquatableArray<Region> regions) =>
        $"[{Commas(regions.Select(region => $"new({region.Offset}, {region.Length})"))}]";

    private static string Table(EccTable table) => Object(
        $"new(Mask: {Hex(table.Mask)}, {List(table.Codes.Select(code =>
            $"new({Commas(
                $"{Nand}.EccOutcome.{code.Outcome}",
                If(code.MaxFlips > 0, $"MinFlips: {code.MinFlips}, MaxFlips: {code.MaxFlips}"))})"))})",
        OptionalHex("Register", table.Register),
        table.Command is null ? null : $"Command = {Quote(table.Command)}");
}
