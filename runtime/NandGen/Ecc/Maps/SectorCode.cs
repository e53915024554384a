using System.ComponentModel;

#if IN_DEFINITIONS
using NandGen.Ecc;

namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>What computes a page's parity.</summary>
public enum EccAlgorithm
{
    /// <summary>The host, with a binary BCH code.</summary>
    Bch,

    /// <summary>The host, with a Hamming code.</summary>
    Hamming,

    /// <summary>The chip.</summary>
    OnDie,

    /// <summary>The host, with a Reed-Solomon code that takes each byte as one symbol. Only a page map can ask for it.</summary>
    ReedSolomon,
}

/// <summary>The order in which a BCH code takes the bits of a byte. A page map's offsets count bits in the same order.</summary>
public enum BitOrder
{
    /// <summary>Bit 7 first, as Linux's software BCH does.</summary>
    HighestFirst,

    /// <summary>Bit 0 first.</summary>
    LowestFirst,

    /// <summary>Bits 3 to 0, then bits 7 to 4.</summary>
    LowNibbleFirst,
}

/// <summary>The code that protects each ECC sector of a page map.</summary>
/// <param name="Algorithm">BCH, Hamming or Reed-Solomon. In a layout whose parity the host does not compute, it is the chip.</param>
/// <param name="Strength">The most flips that are corrected in a sector. Reed-Solomon counts wrong symbols instead.</param>
public sealed record SectorCode(EccAlgorithm Algorithm, int Strength)
{
    /// <summary>The primitive polynomial of the field, with its top bit. Hamming has none.</summary>
    public int Polynomial { get; init; }

    /// <summary>The order in which BCH takes the bits of a byte.</summary>
    public BitOrder BitOrder { get; init; }

    /// <summary>Whether BCH parity is stored XOR the mask that makes an erased sector a codeword, as Linux stores it.</summary>
    public bool IsMasked { get; init; }

    /// <summary>Another name for <see cref="IsMasked"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsInverted { get => IsMasked; init => IsMasked = value; }

    /// <summary>
    /// For Hamming, whether the parity is in SmartMedia's byte order. For Reed-Solomon, whether the sector's last byte is the highest
    /// power and the parity starts with the lowest.
    /// </summary>
    public bool IsReversed { get; init; }

    /// <summary>Bytes that each sector's parity is stored XOR with: one for each parity byte, or none.</summary>
    public IReadOnlyList<byte> ParityXor { get; init; } = [];

    /// <summary>Another name for <see cref="ParityXor"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<byte> Mask { get => ParityXor; init => ParityXor = value; }

    /// <summary>
    /// For a Hamming code other than Linux's, what each bit of the parity holds: eight words for each byte, from its bit 7 to its bit 0.
    /// </summary>
    /// <remarks>
    /// A data bit's address is eight times its byte's index plus its place in that byte. The word <c>o5</c> is the XOR of the data bits
    /// whose address has bit 5 set, <c>e5</c> that of the others, and <c>p</c> that of all. <c>0</c> and <c>1</c> are constants, and
    /// <c>~</c> before a word complements it.
    /// </remarks>
    public string? ParityPattern { get; init; }

    /// <summary>The bits that a sector's parity takes.</summary>
    public int ParityBits => Algorithm switch
    {
        EccAlgorithm.Hamming => ParityPattern is null ? 24 : HammingPattern.CountBits(ParityPattern),
        EccAlgorithm.ReedSolomon => 2 * Strength * CodeSizes.Degree(Polynomial),
        _ => Strength * CodeSizes.Degree(Polynomial),
    };

    /// <summary>The parity's bits, rounded up to bytes.</summary>
    public int ParityBytes => (ParityBits + 7) / 8;

    internal bool IsErasedACodeword =>
        ParityXor.Count == 0 && (IsMasked || this is { Algorithm: EccAlgorithm.Hamming, ParityPattern: null });
}
