using NandGen.Definitions.Model;
using NandGen.Description;
using NandGen.Ecc;

namespace NandGen.Describing;

/// <summary>Describes what a chip needs and reports of ECC, and its page layout.</summary>
internal static class EccDescriber
{
    public static EccInfo Need(Chip chip) => new(chip.Ecc.Strength, chip.Ecc.StepBytes)
    {
        IsOnDie = chip.OnDieEcc is not null,
        Switch = RegisterDescriber.Setting(chip.OnDieEcc?.Switch),
        HiddenSpareBytes = chip.OnDieEcc?.HiddenSpareBytes ?? 0,
        OnDieLayout = chip.OnDieEcc?.Layout,
        Status = Table(chip.OnDieEcc?.Status),
        Detail = Table(chip.OnDieEcc?.Detail),
        OtherDetail = Table(chip.OnDieEcc?.OtherDetail),
        SectorFlips = RegisterDescriber.Settings(chip.OnDieEcc?.SectorFlips ?? []),
    };

    public static PageLayout Layout(Chip chip)
    {
        if (chip.HostEcc is not { } host)
        {
            EccStep[] steps = [.. chip.OnDieEcc!.Segments.Select(Step)];
            return PageLayout.ForOnDie(
                chip.Geometry.PageBytes, chip.Geometry.SpareBytes, chip.Ecc.Strength, steps, Ranges(chip.OnDieEcc.Free));
        }

        return host.Map is { } map
            ? PageLayout.ForMap(MapDescriber.Describe(map))
            : PageLayout.ForHost(chip.Geometry.PageBytes, chip.Geometry.SpareBytes, Options(host.Options));
    }

    private static EccStep Step(Segment step) => new(Ranges([step.Data]), Ranges(step.ProtectedSpare), Ranges(step.Parity));

    // Both records are compiled from one source, so their enums agree.
    private static HostEcc Options(Definitions.Maps.HostEcc host) => new()
    {
        Algorithm = (EccAlgorithm)host.Algorithm,
        Strength = host.Strength,
        StepBytes = host.StepBytes,
        Polynomial = host.Polynomial,
        SwapBits = host.SwapBits,
        SmartMediaOrder = host.SmartMediaOrder,
        Placement = (ParityPlacement)host.Placement,
        ParityOffset = host.ParityOffset,
        ProtectedSpareBytes = host.ProtectedSpareBytes,
        IsMasked = host.IsMasked,
        MarkerOffset = host.MarkerOffset,
        MarkerBytes = host.MarkerBytes,
    };

    private static ByteRange[] Ranges(EquatableArray<Region> regions) => [.. regions.Select(it => new ByteRange(it.Offset, it.Length))];

    private static EccStatusTable? Table(EccTable? table) => table is null
        ? null
        : new(table.Mask, [.. table.Codes.Select(Meaning)]) { Register = table.Register, Command = table.Command };

    private static EccStatusCode Meaning(EccCode code) =>
        new(Enum.Parse<EccOutcome>(code.Outcome.ToString()), code.MinFlips, code.MaxFlips);
}
