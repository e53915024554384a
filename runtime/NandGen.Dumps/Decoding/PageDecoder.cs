using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>What one layout made of a page.</summary>
/// <param name="Layout">The layout.</param>
/// <param name="Ecc">The result of its worst sector.</param>
/// <param name="CorrectedBits">The flips that were corrected in all its sectors.</param>
/// <param name="FailedSectors">The sectors that are uncorrectable.</param>
internal readonly record struct PageAttempt(DumpLayout Layout, EccResult Ecc, int CorrectedBits, int FailedSectors)
{
    public bool IsRight => !Ecc.IsUncorrectable;

    public bool IsWritten => !Ecc.IsUncorrectable && !Ecc.IsErased;
}

/// <summary>Decodes one page at a time. It corrects a copy, so that a failed attempt never changes what the next layout sees.</summary>
internal sealed class PageDecoder(DumpFormat format, bool keepsSpare)
{
    private const int MostSectors = 1024;

    private readonly byte[] _corrected = new byte[format.RawPageBytes];
    private readonly byte[] _free = new byte[keepsSpare ? format.RawPageBytes : 0];
    private readonly int[] _flips = new int[MostSectors];
    private DumpLayout? _layout;

    /// <summary>The raw page of the last attempt, after correction.</summary>
    public ReadOnlySpan<byte> Corrected => _corrected;

    /// <summary>Decodes a page into its place in the output. One that holds less is padded, so that offsets hold.</summary>
    public PageAttempt Decode(DumpLayout layout, int number, ReadOnlySpan<byte> raw, Span<byte> output)
    {
        _layout = layout;
        raw.CopyTo(_corrected);
        Span<byte> free = keepsSpare ? _free.AsSpan(0, layout.Layout.FreeBytes) : default;
        EccResult result = layout.Codec.Decode(number, _corrected, output[..layout.DataBytes], free, _flips);
        if (keepsSpare && layout.DataBytes == format.Layout.PageBytes)
        {
            layout.Spare.Write(raw, _corrected, free, output);
        }
        else if (output.Length > layout.DataBytes)
        {
            output[layout.DataBytes..].Fill(byte.MaxValue);
        }

        if (result is { BitFlips: 0, IsUncorrectable: false })
        {
            return new PageAttempt(layout, result, CorrectedBits: 0, FailedSectors: 0);
        }

        int bits = 0;
        int failed = 0;
        foreach (int flips in _flips.AsSpan(0, layout.Sectors))
        {
            bits += Math.Max(flips, 0);
            failed += flips < 0 ? 1 : 0;
        }

        return new PageAttempt(layout, result, bits, failed);
    }

    /// <summary>The evidence, in bits, that the page of the last attempt is in its layout.</summary>
    public double Evidence()
    {
        double bits = 0;
        for (int sector = 0; sector < _layout!.Sectors; sector++)
        {
            bits += _layout.Evidence.Of(sector, _flips[sector], _corrected);
        }

        return bits;
    }

    /// <summary>
    /// Whether the last attempt took noise for a page with flips. A code that corrects two bits does so in one sector of eight, but
    /// noise also covers the marker, which the layout keeps erased.
    /// </summary>
    public bool HasCorrectedNoise(PageAttempt attempt, ReadOnlySpan<byte> raw, ReadOnlySpan<byte> output)
    {
        DumpLayout layout = attempt.Layout;
        if (!attempt.IsWritten || attempt.Ecc.BitFlips == 0 || !layout.KeepsMarker || layout.Marker.Column >= raw.Length)
        {
            return false;
        }

        bool isMarkerWritten = BitCounts.Zeros(raw.Slice(layout.Marker.Column, 1)) > 1;
        return isMarkerWritten && Evidence() == 0 && !Blankness.IsUniform(output[..layout.DataBytes]);
    }

    /// <summary>
    /// Whether the last attempt may have corrected a bit that was right. Hamming does so in every other sector whose parity was never
    /// written, as in a page of another layout.
    /// </summary>
    public bool MayHaveMiscorrected(ReadOnlySpan<byte> data)
    {
        if (_layout!.Layout.Algorithm != EccAlgorithm.Hamming || Evidence() > 0)
        {
            return false;
        }

        int stepBytes = _layout.Layout.StepBytes;
        for (int sector = 0; sector < _layout.Sectors && (sector + 1) * stepBytes <= data.Length; sector++)
        {
            ReadOnlySpan<byte> bytes = data.Slice(sector * stepBytes, stepBytes);
            if (_flips[sector] > 0 && !Blankness.IsUniform(bytes) && bytes.ContainsAnyExcept((byte)0, byte.MaxValue))
            {
                return true;
            }
        }

        return false;
    }
}
