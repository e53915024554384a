using NandGen.Ecc;

namespace NandGen.Tool.Shell;

/// <summary>A host's code in a report.</summary>
internal sealed record HostEccJson(
    EccAlgorithm Algorithm, int Strength, int StepBytes, int Polynomial, bool SwapBits, bool SmartMediaOrder, ParityPlacement Placement,
    int? ParityOffset, int ProtectedSpareBytes, bool IsMasked, int MarkerOffset, int MarkerBytes)
{
    public static HostEccJson? Of(HostEcc? ecc) => ecc is null ? null : new(
        ecc.Algorithm, ecc.Strength, ecc.StepBytes, ecc.Polynomial, ecc.SwapBits, ecc.SmartMediaOrder, ecc.Placement,
        ecc.ParityOffset, ecc.ProtectedSpareBytes, ecc.IsMasked, ecc.MarkerOffset, ecc.MarkerBytes);
}
