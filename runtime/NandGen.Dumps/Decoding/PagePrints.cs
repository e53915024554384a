using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>Gives equal pages equal numbers, and others hardly ever. It looks at a few bytes only, since parity sums up the rest.</summary>
internal sealed class PagePrints
{
    /// <summary>The print of a page that is erased or lost.</summary>
    public const ulong OfNoData = 0;

    private const ulong TellingBit = 1;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;
    private const int SampledColumns = 64;
    private const int SectorsLookedAt = 16;

    private readonly int[] _columns;
    private readonly int _half;

    public PagePrints(PageLayout layout)
    {
        _half = layout.PageBytes / 2;
        IEnumerable<int> parity = layout.Steps.Take(SectorsLookedAt).SelectMany(step => step.Parity.Columns().Take(2));
        IEnumerable<int> sampled =
            Enumerable.Range(0, SampledColumns).Select(index => index * (layout.PageBytes - 1) / (SampledColumns - 1));
        _columns = [.. layout.HasHostCode ? parity : sampled];
    }

    /// <summary>Whether a page's data is so varied that a second page like it is a copy, and not merely as plain.</summary>
    public static bool IsTelling(ulong print) => (print & TellingBit) != 0;

    public static ulong WithTelling(ulong print, bool isTelling) => isTelling ? print | TellingBit : print & ~TellingBit;

    public static ulong Mix(ulong print, ulong more) => (ulong.RotateLeft(print, 23) ^ more) * Multiplier;

    public ulong Of(ReadOnlySpan<byte> corrected, ReadOnlySpan<byte> data)
    {
        ulong sample = 0;
        foreach (int column in _columns)
        {
            sample = ulong.RotateLeft(sample, 7) ^ corrected[column];
        }

        // Headers of empty blocks and test patterns are alike on a sound chip too.
        ReadOnlySpan<byte> secondHalf = data.Slice(_half, _half);
        bool isTelling = !Blankness.IsUniform(secondHalf) && !secondHalf.SequenceEqual(data[.._half]);
        return WithTelling(Mix(Mix(Multiplier, sample), BitConverter.ToUInt64(data)), isTelling);
    }
}
