using NandGen.Ecc;

namespace NandGen.Definitions.Tests;

internal static class RuntimeLayout
{
    /// <summary>The layout that the part's driver would build, which throws if the runtime disagrees with the reader.</summary>
    public static PageLayout Of(Chip chip)
    {
        (int page, int spare) = (chip.Geometry.PageBytes, chip.Geometry.SpareBytes);
        if (chip.HostEcc?.Options is not { } code)
        {
            EccStep[] steps =
            [
                .. chip.OnDieEcc!.Segments.Select(
                    step => new EccStep(Ranges([step.Data]), Ranges(step.ProtectedSpare), Ranges(step.Parity))),
            ];
            return PageLayout.ForOnDie(page, spare, chip.Ecc.Strength, steps, Ranges(chip.OnDieEcc.Free));
        }

        return PageLayout.ForHost(page, spare, new HostEcc
        {
            Algorithm = Enum.Parse<EccAlgorithm>(code.Algorithm.ToString()),
            Strength = code.Strength,
            StepBytes = code.StepBytes,
            Polynomial = code.Polynomial,
            Placement = Enum.Parse<ParityPlacement>(code.Placement.ToString()),
            ParityOffset = code.ParityOffset,
            ProtectedSpareBytes = code.ProtectedSpareBytes,
            MarkerOffset = code.MarkerOffset,
            MarkerBytes = code.MarkerBytes,
        });
    }

    private static ByteRange[] Ranges(IEnumerable<Region> regions) =>
        [.. regions.Select(region => new ByteRange(region.Offset, region.Length))];
}
