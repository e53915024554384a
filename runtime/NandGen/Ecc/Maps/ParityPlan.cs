#if IN_DEFINITIONS
namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>How much of the spare some host ECC options take, and where. The runtime and the reader of definitions both go by it.</summary>
internal sealed class ParityPlan(HostEcc ecc, int pageBytes, int spareBytes, int stepParityBytes)
{
    public int Steps => pageBytes / ecc.StepBytes;

    public int StepParityBytes => stepParityBytes;

    public int ParityBytes => Steps * stepParityBytes;

    /// <summary>The parity and the protected bytes of all steps.</summary>
    public long NeededBytes => (long)Steps * (stepParityBytes + ecc.ProtectedSpareBytes);

    public int AvailableBytes => ecc.Placement == ParityPlacement.Interleaved ? spareBytes : spareBytes - ecc.MarkerBytes;

    /// <summary>Where in the spare the parity starts, with <see cref="ParityPlacement.Spare"/>.</summary>
    public int Offset => ecc.ParityOffset ?? LinuxOffset;

    /// <summary>The last offset at which the parity ends within the spare.</summary>
    public int LastOffset => spareBytes - ParityBytes;

    /// <summary>Whether the parity goes where Linux has it on small pages: in spare bytes 0 to 3, 6 and 7, around the marker.</summary>
    public bool IsSplit => ecc.ParityOffset is null && spareBytes == 16 && ecc.MarkerOffset == 5 && ParityBytes <= 6;

    public bool CoversMarker => !IsSplit && Offset < ecc.MarkerOffset + ecc.MarkerBytes && ecc.MarkerOffset < Offset + ParityBytes;

    private int LinuxOffset => (ecc.Algorithm, spareBytes) switch
    {
        (EccAlgorithm.Hamming, 64) => 40,
        (EccAlgorithm.Hamming, 128) => 80,
        _ => LastOffset,
    };
}
