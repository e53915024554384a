using System.Buffers.Binary;

namespace NandGen;

/// <summary>The offsets of the fields that ONFI and JEDEC put in different places. Names and geometry lie alike in both.</summary>
internal sealed class ParameterPageLayout : RedundantCopies.IJudge
{
    public static ParameterPageLayout Onfi { get; } = new()
    {
        Format = ParameterPageFormat.Onfi,
        Length = 256,

        // Some SPI parts use ONFI's layout and CRC without claiming its name.
        Signatures = ["ONFI"u8.ToArray(), "NAND"u8.ToArray()],
        Revisions =
        [
            null, new(1, 0), new(2, 0), new(2, 1), new(2, 2), new(2, 3), new(3, 0), new(3, 1), new(3, 2), new(4, 0), new(4, 1), new(4, 2),
        ],
        FeatureMask = 0xFFFF,
        Copies = 14,
        MaxBadBlocks = 103,
        Endurance = 105,
        GuaranteedGoodBlocks = 107,
        ProgramsPerPage = 110,
        Ecc = 112,
        PlaneBits = 113,
        TimingModes = 129,
        ArrayTimes = 133,
        ColumnChangeTime = 139,
        VendorRevision = 164,
    };

    public static ParameterPageLayout Jedec { get; } = new()
    {
        Format = ParameterPageFormat.Jedec,
        Length = 512,
        Signatures = ["JESD"u8.ToArray()],
        Revisions = [null, null, new(1, 0)],

        // Only the lowest four bits mean what ONFI's do.
        FeatureMask = 0x000F,
        Copies = 13,
        ProgramsPerPage = 103,
        PlaneBits = 104,
        TimingModes = 144,
        ArrayTimes = 153,
        ColumnChangeTime = 161,
        GuaranteedGoodBlocks = 208,
        Ecc = 211,
        MaxBadBlocks = 213,
        Endurance = 215,
        VendorRevision = 420,
    };

    public static IReadOnlyList<ParameterPageLayout> All { get; } = [Onfi, Jedec];

    public required ParameterPageFormat Format { get; init; }

    public required int Length { get; init; }

    public required byte[][] Signatures { get; init; }

    /// <summary>The revision that each bit of the revision field stands for, from bit 0.</summary>
    public required Version?[] Revisions { get; init; }

    public required int FeatureMask { get; init; }

    public required int Copies { get; init; }

    public required int MaxBadBlocks { get; init; }

    public required int Endurance { get; init; }

    public required int GuaranteedGoodBlocks { get; init; }

    public required int ProgramsPerPage { get; init; }

    public required int Ecc { get; init; }

    public required int PlaneBits { get; init; }

    public required int TimingModes { get; init; }

    /// <summary>tPROG, then tBERS, then tR.</summary>
    public required int ArrayTimes { get; init; }

    public required int ColumnChangeTime { get; init; }

    public required int VendorRevision { get; init; }

    public static ushort StoredCrc(ReadOnlySpan<byte> copy) => BinaryPrimitives.ReadUInt16LittleEndian(copy[^2..]);

    public int CountSignatureBytes(ReadOnlySpan<byte> copy)
    {
        int best = 0;
        foreach (byte[] signature in Signatures)
        {
            best = Math.Max(best, RedundantCopies.CountEqualBytes(copy, signature));
        }

        return best;
    }

    public bool CrcHolds(ReadOnlySpan<byte> copy) => ParameterPage.ComputeCrc(copy[..^2]) == StoredCrc(copy);
}
