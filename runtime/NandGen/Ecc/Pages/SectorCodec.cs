namespace NandGen.Ecc;

/// <summary>Bits of a page that always hold the same value.</summary>
internal readonly record struct Constant(BitRanges Bits, byte Fill);

/// <summary>Encodes, scrambles and corrects one ECC sector of a raw page, in place. An empty key stands for no scrambler.</summary>
internal sealed class SectorCodec
{
    private readonly Constant[] _constants;
    private readonly PlainConstant[] _storedPlain;
    private readonly PageField[] _overwritten;
    private readonly ByteRange[] _scrambled;
    private readonly bool _erasedIsCodeword;

    // Null if the chip computes the parity.
    private readonly Codeword? _codeword;

    public SectorCodec(PageField[] fields, SectorCode code, Func<int, IStepCode> codeFor, bool isScrambled)
    {
        Data = new BitRanges(fields.Where(field => field.Kind == FieldKind.Data), code.BitOrder);
        Bits = new BitRanges(fields, code.BitOrder);
        _constants = ConstantsOf(fields, code.BitOrder);
        _codeword = code.Algorithm == EccAlgorithm.OnDie ? null : new Codeword(fields, code, codeFor);
        _erasedIsCodeword = !isScrambled && code.IsErasedACodeword;
        _scrambled = isScrambled ? ByteRanges.FromColumns(fields.Select(field => field.Columns).Columns()) : [];
        _overwritten = isScrambled ? [.. fields.Where(field => field.Storage == ConstantStorage.Overwritten)] : [];
        _storedPlain = isScrambled ? FindStoredPlain(fields) : [];
    }

    public BitRanges Data { get; }

    /// <summary>All the sector's fields.</summary>
    public BitRanges Bits { get; }

    /// <summary>The constants that differ from an erased page.</summary>
    public static Constant[] ConstantsOf(IEnumerable<PageField> fields, BitOrder order) =>
    [
        .. fields.Where(field => field.IsConstant && field.Fill != Buffers.Erased)
            .Select(field => new Constant(new BitRanges([field], order), field.Fill)),
    ];

    /// <summary>Puts the data and the constants into an erased page.</summary>
    public void Place(ReadOnlySpan<byte> data, Span<byte> raw)
    {
        Data.Scatter(data, raw);
        foreach ((BitRanges bits, byte fill) in _constants)
        {
            bits.Fill(raw, fill);
        }
    }

    /// <summary>Adds the parity, and scrambles the sector.</summary>
    public void Seal(Span<byte> raw, ReadOnlySpan<byte> key)
    {
        foreach ((ByteRange bytes, int keyOffset) in _storedPlain)
        {
            Keystreams.Apply(key[keyOffset..], raw.Slice(bytes.Offset, bytes.Length));
        }

        _codeword?.WriteParity(raw);
        Scramble(raw, key);
        foreach (PageField field in _overwritten)
        {
            raw.Slice(field.Offset / 8, field.Length / 8).Fill(field.Fill);
        }
    }

    /// <summary>Corrects the sector, and leaves it descrambled unless it is erased, since erased sectors were never scrambled.</summary>
    public EccResult CorrectAndDescramble(Span<byte> raw, ReadOnlySpan<byte> key)
    {
        if (_codeword is null)
        {
            return new EccResult { IsErased = Data.CountZeros(raw, 0) == 0 };
        }

        if (_erasedIsCodeword)
        {
            return _codeword.Correct(raw);
        }

        int zeros = _codeword.CountZeros(raw);
        if (zeros == 0)
        {
            return new EccResult { IsErased = true };
        }

        // The sector is taken for erased or for a codeword, whichever is fewer flips away.
        Scramble(raw, key);
        EccResult result = _codeword.Correct(raw);
        if (zeros > _codeword.Strength || (!result.IsUncorrectable && result.BitFlips < zeros))
        {
            return result with { IsErased = false };
        }

        Scramble(raw, key);
        _codeword.Erase(raw);
        return EccResult.Corrected(zeros, _codeword.Strength, isErased: true);
    }

    public void CopyCodeword(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        Data.CopyBetween(source, destination);
        _codeword?.Copy(source, destination);
    }

    /// <summary>Scrambles the sector, or descrambles it.</summary>
    public void Scramble(Span<byte> raw, ReadOnlySpan<byte> key) => Keystreams.Apply(key, _scrambled, raw);

    private static PlainConstant[] FindStoredPlain(PageField[] fields)
    {
        List<PlainConstant> found = [];
        int keyOffset = 0;
        foreach (PageField field in fields)
        {
            if (field.Storage == ConstantStorage.Plain)
            {
                found.Add(new PlainConstant(field.Columns, keyOffset));
            }

            keyOffset += field.Length / 8;
        }

        return [.. found];
    }

    /// <summary>A constant that is scrambled twice, and where in the sector's key its bytes are.</summary>
    private readonly record struct PlainConstant(ByteRange Bytes, int KeyOffset);
}
