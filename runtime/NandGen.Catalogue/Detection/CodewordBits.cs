using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Lines one BCH sector's bits up as a word for <see cref="SyndromeProbe"/>: message, parity, and zeros to a whole byte.</summary>
internal sealed class CodewordBits
{
    private static readonly DumpForm Complement = new() { IsInverted = true };

    private readonly BitRanges _bits;
    private readonly bool _isMasked;

    public CodewordBits(IEnumerable<PageField> sector, SectorCode code)
    {
        List<PageField> fields = [.. sector.Where(field => field.IsProtected)];
        int left = CodeSizes.ParityBits(CodeSizes.Degree(code.Polynomial), code.Strength);
        foreach (PageField parity in sector.Where(field => field.Kind == FieldKind.Parity && left > 0))
        {
            fields.Add(parity with { Length = Math.Min(left, parity.Length) });
            left -= parity.Length;
        }

        _bits = new BitRanges(fields, code.BitOrder);
        _isMasked = code.IsMasked;
    }

    /// <summary>Makes the word in a buffer that is at least as long as a raw page.</summary>
    public ReadOnlySpan<byte> Gather(ReadOnlySpan<byte> raw, Span<byte> buffer)
    {
        Span<byte> word = buffer[..((_bits.Length + 7) / 8)];
        word[^1] = _isMasked ? byte.MaxValue : (byte)0;
        _bits.Gather(raw, word);
        if (_isMasked)
        {
            Complement.Restore(word);
        }

        return word;
    }
}
