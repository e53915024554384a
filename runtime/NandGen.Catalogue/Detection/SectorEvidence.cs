using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Weighs how far a sector that corrects proves its layout.</summary>
/// <remarks>
/// A sector with r bits of parity that corrects with k flips among n bits would do so by chance once in 2^r / C(n, k). The logarithm of
/// that is its evidence. Parity of one repeated byte proves nothing, since it fits many codes.
/// </remarks>
internal sealed class SectorEvidence
{
    private const int LeastBits = 8;
    private const int MostHammingBits = 22;

    private readonly ByteRange[] _parityOf;
    private readonly double[] _bitsByFlips;

    public SectorEvidence(PageLayout layout)
    {
        int usedBits = UsedParityBits(layout);
        _parityOf = [.. layout.FieldsBySector().Select(fields => WholeParityBytes(fields, usedBits))];
        _bitsByFlips = WeighFlips(layout, usedBits);
    }

    /// <summary>The bytes of a raw page that hold nothing but a sector's parity.</summary>
    public ReadOnlySpan<byte> ParityOf(int sector, ReadOnlySpan<byte> raw) => raw.Slice(_parityOf[sector].Offset, _parityOf[sector].Length);

    /// <summary>Whether the parity says anything. Layouts that give the same codewords other meanings agree in this.</summary>
    public bool IsTelling(int sector, ReadOnlySpan<byte> corrected) => !Blankness.IsUniform(ParityOf(sector, corrected));

    /// <summary>The evidence in bits, or 0 if it is too little to count.</summary>
    /// <param name="sector">The sector.</param>
    /// <param name="flips">The flips that were corrected in it, or -1 if it is uncorrectable.</param>
    /// <param name="corrected">The raw page after correction.</param>
    public double Of(int sector, int flips, ReadOnlySpan<byte> corrected)
    {
        bool counts = flips >= 0 && _bitsByFlips[flips] >= LeastBits && IsTelling(sector, corrected);
        return counts ? _bitsByFlips[flips] : 0;
    }

    // A strong BCH code leaves the last of its m t bits unused, and flips there are never corrected.
    private static int UsedParityBits(PageLayout layout) => layout.Algorithm == EccAlgorithm.Bch
        ? CodeSizes.ParityBits(CodeSizes.Degree(layout.Code.Polynomial), layout.Strength)
        : layout.Code.ParityBits;

    private static ByteRange WholeParityBytes(PageField[] sector, int usedBits)
    {
        PageField parity = sector.Where(field => field.Kind == FieldKind.Parity).MaxBy(field => field.Length);
        int first = (parity.Offset + 7) / 8;
        int end = (parity.Offset + Math.Min(parity.Length, usedBits)) / 8;
        return end - first < 2 ? parity.Columns : new ByteRange(first, end - first);
    }

    private static double[] WeighFlips(PageLayout layout, int usedBits)
    {
        if (layout.Algorithm == EccAlgorithm.Hamming)
        {
            // Hamming has two bits for each bit of a place in the sector. The rest of its bytes carry nothing.
            usedBits = Math.Min(Math.Min(usedBits, MostHammingBits), 2 * int.Log2(8 * layout.StepBytes));
        }

        double places = layout.Algorithm == EccAlgorithm.ReedSolomon ? layout.StepBytes * 256.0 : (8.0 * layout.StepBytes) + usedBits;
        double[] bits = new double[layout.Strength + 1];
        bits[0] = usedBits - Math.Log2(layout.Strength + 2);
        for (int flips = 1; flips < bits.Length; flips++)
        {
            bits[flips] = bits[flips - 1] - Math.Log2(places / flips);
        }

        return bits;
    }
}
