using NandGen.Ecc;

namespace NandGen.Tool.Parts;

/// <summary>Turns a definition's ECC into the runtime's, with no compiler.</summary>
internal static class Layouts
{
    public static HostEcc ToRuntime(Model.HostCode code) => new()
    {
        Algorithm = code.Algorithm == Model.CodeKind.Hamming ? EccAlgorithm.Hamming : EccAlgorithm.Bch,
        Strength = code.Strength,
        StepBytes = code.StepBytes,
        Polynomial = code.Polynomial,
        SwapBits = code.SwapBits,
        SmartMediaOrder = code.SmartMediaOrder,
        Placement = code.Placement switch
        {
            Model.Placement.Interleaved => ParityPlacement.Interleaved,
            Model.Placement.InterleavedAroundMarker => ParityPlacement.InterleavedAroundMarker,
            _ => ParityPlacement.Spare,
        },
        ParityOffset = code.ParityOffset,
        ProtectedSpareBytes = code.ProtectedSpareBytes,
        IsMasked = code.IsMasked,
        MarkerOffset = code.MarkerOffset,
        MarkerBytes = code.MarkerBytes,
    };

    /// <summary>The layout for a host's code or, without one, a layout that only parts data from spare.</summary>
    public static PageLayout For(Geometry sizes, HostEcc? ecc) => ecc is null
        ? PageLayout.ForOnDie(sizes.PageBytes, sizes.SpareBytes, strength: 0, [new EccStep([new(0, sizes.PageBytes)], [], [])], free: [])
        : PageLayout.ForHost(sizes.PageBytes, sizes.SpareBytes, ecc);

    public static string Describe(HostEcc? ecc) => ecc is null
        ? "no ECC"
        : (ecc.Algorithm == EccAlgorithm.Hamming ? "Hamming" : $"BCH-{ecc.Strength}") + $" per {ecc.StepBytes} bytes"
            + (ecc.Placement == ParityPlacement.Spare ? "" : ", interleaved")
            + (ecc.SwapBits ? ", bits swapped" : "")
            + (ecc.IsMasked ? "" : ", unmasked");
}
