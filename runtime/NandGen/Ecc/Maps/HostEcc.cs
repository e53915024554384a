#if IN_DEFINITIONS
namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>Where in a page the host puts the parity.</summary>
public enum ParityPlacement
{
    /// <summary>In the spare area, all steps in order: where Linux puts it, or from <see cref="HostEcc.ParityOffset"/>.</summary>
    Spare,

    /// <summary>After each step's data and protected bytes, from column 0. This runs over the bad-block marker: it is for dumps.</summary>
    Interleaved,

    /// <summary>As <see cref="Interleaved"/>, but stepping over the bad-block marker.</summary>
    InterleavedAroundMarker,
}

/// <summary>The code that a board uses, and where it puts the parity. The defaults are those of Linux's software BCH.</summary>
public sealed record HostEcc
{
    /// <summary>The code: BCH or Hamming.</summary>
    public EccAlgorithm Algorithm { get; init; } = EccAlgorithm.Bch;

    /// <summary>The flips that BCH corrects in a step. Hamming always corrects one.</summary>
    public int Strength { get; init; } = 4;

    /// <summary>The data bytes in a step.</summary>
    public int StepBytes { get; init; } = 512;

    /// <summary>The primitive polynomial of BCH's field, with its top bit, or 0 for Linux's default.</summary>
    public int Polynomial { get; init; }

    /// <summary>Whether BCH takes each byte of data and parity lowest bit first.</summary>
    public bool SwapBits { get; init; }

    /// <summary>Whether Hamming's first two parity bytes are in SmartMedia's order.</summary>
    public bool SmartMediaOrder { get; init; }

    /// <summary>Where the parity goes.</summary>
    public ParityPlacement Placement { get; init; }

    /// <summary>For <see cref="ParityPlacement.Spare"/>, the first parity byte's offset in the spare area; null for Linux's.</summary>
    public int? ParityOffset { get; init; }

    /// <summary>The free bytes that each step's BCH parity covers too. The steps take them in order from the first free bytes.</summary>
    public int ProtectedSpareBytes { get; init; }

    /// <summary>Whether BCH parity is stored XOR the mask that makes an erased step a codeword, as Linux MTD stores it.</summary>
    public bool IsMasked { get; init; } = true;

    /// <summary>The bad-block marker's offset in the spare area.</summary>
    public int MarkerOffset { get; init; }

    /// <summary>The bytes kept for the bad-block marker.</summary>
    public int MarkerBytes { get; init; } = 2;
}
