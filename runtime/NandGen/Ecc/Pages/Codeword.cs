using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NandGen.Ecc;

/// <summary>Brings the bits of one codeword from their places in a raw page to the form that its code takes, and back.</summary>
[SkipLocalsInit]
internal sealed class Codeword
{
    private readonly IStepCode _code;
    private readonly BitRanges _message;
    private readonly BitRanges _parity;
    private readonly byte[] _mask;
    private readonly bool _swapsNibbles;
    private readonly bool _isInPlace;

    // A message that is no whole number of bytes is encoded behind bits that the code takes for zeros, which change no parity.
    private readonly int _spareBits;
    private readonly byte _zero;

    // For correction such a message borrows the parity's first bits instead, and zeros follow the parity. The code is cyclic, so
    // that is a codeword too, and the data need not be shifted.
    private readonly BitRanges _longMessage;
    private readonly BitRanges _shortParity;
    private readonly BitRanges _trailingZeros;
    private readonly byte _borrowedMask;
    private readonly byte[] _shortMask;

    public Codeword(PageField[] fields, SectorCode description, Func<int, IStepCode> codeFor)
    {
        BitOrder order = description.BitOrder;
        PageField[] protectedFields = [.. fields.Where(field => field.IsProtected)];
        PageField[] parityFields = [.. fields.Where(field => field.Kind == FieldKind.Parity)];
        (_message, _parity) = (new BitRanges(protectedFields, order), new BitRanges(parityFields, order));
        _code = codeFor((_message.Length + 7) / 8);
        _mask = [.. description.ParityXor];
        _swapsNibbles = order == BitOrder.LowNibbleFirst;
        _isInPlace = _message.Bytes.Length > 0 && _parity.Bytes.Length > 0 && _mask.Length == 0 && !_swapsNibbles;
        _spareBits = -_message.Length & 7;
        _zero = description.IsMasked ? byte.MaxValue : (byte)0;

        int usedBits = _spareBits > 0 && _code is BchCode bch ? bch.ParityBits : _parity.Length;
        _longMessage = new BitRanges([.. protectedFields, .. Slice(parityFields, 0, _spareBits)], order);
        _shortParity = new BitRanges(Slice(parityFields, _spareBits, usedBits), order);
        _trailingZeros = Run(usedBits - _spareBits, usedBits);
        _shortMask = new byte[_mask.Length];
        if (_mask.Length > 0)
        {
            Run(0, _spareBits).Gather(_mask, MemoryMarshal.CreateSpan(ref _borrowedMask, 1), -_spareBits & 7);
            Run(_spareBits, usedBits).Gather(_mask, _shortMask);
        }

        BitRanges Run(int start, int end) => new(start == end ? [] : [new(FieldKind.Parity, 0, start, end - start)], order);
    }

    public int Strength => _code.Strength;

    /// <summary>Counts zero bits, stopping once there are more than the code corrects.</summary>
    public int CountZeros(ReadOnlySpan<byte> raw)
    {
        int zeros = _parity.CountZeros(raw, Strength);
        return zeros > Strength ? zeros : zeros + _message.CountZeros(raw, Strength - zeros);
    }

    public void Erase(Span<byte> raw)
    {
        _message.Fill(raw, Buffers.Erased);
        _parity.Fill(raw, Buffers.Erased);
    }

    public void Copy(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        _message.CopyBetween(source, destination);
        _parity.CopyBetween(source, destination);
    }

    public void WriteParity(Span<byte> raw)
    {
        if (_isInPlace)
        {
            _code.Encode(raw.Slice(_message.Bytes.Offset, _message.Bytes.Length), raw.Slice(_parity.Bytes.Offset, _parity.Bytes.Length));
        }
        else
        {
            WriteGatheredParity(raw);
        }
    }

    public EccResult Correct(Span<byte> raw) => _isInPlace
        ? _code.Correct(raw.Slice(_message.Bytes.Offset, _message.Bytes.Length), raw.Slice(_parity.Bytes.Offset, _parity.Bytes.Length))
        : CorrectGathered(raw);

    // The bits from start to end of some fields, taken as one run.
    private static IEnumerable<PageField> Slice(PageField[] fields, int start, int end)
    {
        foreach (PageField field in fields)
        {
            (int from, int to) = (Math.Max(start, 0), Math.Min(end, field.Length));
            (start, end) = (start - field.Length, end - field.Length);
            if (from < to)
            {
                yield return field with { Offset = field.Offset + from, Length = to - from };
            }
        }
    }

    private void WriteGatheredParity(Span<byte> raw)
    {
        Span<byte> bytes = stackalloc byte[_code.DataBytes];
        Span<byte> check = stackalloc byte[_code.ParityBytes];
        (bytes[^1], bytes[0]) = (0, _zero);
        _message.Gather(raw, bytes, _spareBits);
        OrderNibbles(bytes);
        _code.Encode(bytes, check);
        OrderNibbles(check);
        Keystreams.Apply(_mask, check[.._mask.Length]);
        _parity.Scatter(check, raw);
    }

    private EccResult CorrectGathered(Span<byte> raw)
    {
        Span<byte> bytes = stackalloc byte[_code.DataBytes];
        Span<byte> check = stackalloc byte[_code.ParityBytes];
        check.Fill(_zero);
        _shortParity.Gather(raw, check);
        _longMessage.Gather(raw, bytes);
        ToggleForm(bytes, check, isStored: true);
        EccResult result = _code.Correct(bytes, check);
        if (result.BitFlips == 0)
        {
            return result;
        }

        // A flip cannot lie in a bit that the page does not have.
        if (_trailingZeros.CountZeros(check, _spareBits) != (_zero == 0 ? _spareBits : 0))
        {
            return EccResult.Uncorrectable;
        }

        ToggleForm(bytes, check, isStored: false);
        _longMessage.Scatter(bytes, raw);
        _shortParity.Scatter(check, raw);
        return result;
    }

    // Between the form in which a codeword is stored and the one that its code takes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToggleForm(Span<byte> bytes, Span<byte> check, bool isStored)
    {
        if (!isStored)
        {
            OrderNibbles(check);
        }

        if (_shortMask.Length > 0)
        {
            bytes[^1] ^= _borrowedMask;
            Keystreams.Apply(_shortMask, check);
        }

        OrderNibbles(bytes);
        if (isStored)
        {
            OrderNibbles(check);
        }
    }

    private void OrderNibbles(Span<byte> bytes)
    {
        if (_swapsNibbles)
        {
            SwapNibbles(bytes);
        }
    }

    private static void SwapNibbles(Span<byte> bytes)
    {
        Span<Vector<ushort>> vectors = MemoryMarshal.Cast<byte, Vector<ushort>>(bytes);
        var low = new Vector<ushort>(0x0F0F);
        foreach (ref Vector<ushort> vector in vectors)
        {
            vector = ((vector >>> 4) & low) | ((vector & low) << 4);
        }

        foreach (ref byte value in bytes[(vectors.Length * Vector<byte>.Count)..])
        {
            value = (byte)((value >> 4) | (value << 4));
        }
    }
}
