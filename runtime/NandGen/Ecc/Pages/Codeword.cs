using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NandGen.Ecc;

/// <summary>Brings the bits of one codeword from their places in a raw page to the form that its code takes, and back.</summary>
[SkipLocalsInit]
internal sealed class Codeword
{
    private readonly IStepCode code;
    private readonly BitRanges message;
    private readonly BitRanges parity;
    private readonly byte[] mask;
    private readonly bool swapsNibbles;
    private readonly bool isInPlace;

    // A message that is no whole number of bytes is encoded behind bits that the code takes for zeros, which change no parity.
    private readonly int spareBits;
    private readonly byte zero;

    // For correction such a message borrows the parity's first bits instead, and zeros follow the parity. The code is cyclic, so
    // that is a codeword too, and the data need not be shifted.
    private readonly BitRanges longMessage;
    private readonly BitRanges shortParity;
    private readonly BitRanges trailingZeros;
    private readonly byte borrowedMask;
    private readonly byte[] shortMask;

    public Codeword(PageField[] fields, SectorCode description, Func<int, IStepCode> codeFor)
    {
        BitOrder order = description.BitOrder;
        PageField[] protectedFields = [.. fields.Where(field => field.IsProtected)];
        PageField[] parityFields = [.. fields.Where(field => field.Kind == FieldKind.Parity)];
        (message, parity) = (new BitRanges(protectedFields, order), new BitRanges(parityFields, order));
        code = codeFor((message.Length + 7) / 8);
        mask = [.. description.ParityXor];
        swapsNibbles = order == BitOrder.LowNibbleFirst;
        isInPlace = message.Bytes.Length > 0 && parity.Bytes.Length > 0 && mask.Length == 0 && !swapsNibbles;
        spareBits = -message.Length & 7;
        zero = description.IsMasked ? byte.MaxValue : (byte)0;

        int usedBits = spareBits > 0 && code is BchCode bch ? bch.ParityBits : parity.Length;
        longMessage = new BitRanges([.. protectedFields, .. Slice(parityFields, 0, spareBits)], order);
        shortParity = new BitRanges(Slice(parityFields, spareBits, usedBits), order);
        trailingZeros = Run(usedBits - spareBits, usedBits);
        shortMask = new byte[mask.Length];
        if (mask.Length > 0)
        {
            Run(0, spareBits).Gather(mask, new Span<byte>(ref borrowedMask), -spareBits & 7);
            Run(spareBits, usedBits).Gather(mask, shortMask);
        }

        BitRanges Run(int start, int end) => new(start == end ? [] : [new(FieldKind.Parity, 0, start, end - start)], order);
    }

    public int Strength => code.Strength;

    /// <summary>Counts zero bits, stopping once there are more than the code corrects.</summary>
    public int CountZeros(ReadOnlySpan<byte> raw)
    {
        int zeros = parity.CountZeros(raw, Strength);
        return zeros > Strength ? zeros : zeros + message.CountZeros(raw, Strength - zeros);
    }

    public void Erase(Span<byte> raw)
    {
        message.Fill(raw, Buffers.Erased);
        parity.Fill(raw, Buffers.Erased);
    }

    public void Copy(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        message.CopyBetween(source, destination);
        parity.CopyBetween(source, destination);
    }

    public void WriteParity(Span<byte> raw)
    {
        if (isInPlace)
        {
            code.Encode(raw.Slice(message.Bytes.Offset, message.Bytes.Length), raw.Slice(parity.Bytes.Offset, parity.Bytes.Length));
        }
        else
        {
            WriteGatheredParity(raw);
        }
    }

    public EccResult Correct(Span<byte> raw) => isInPlace
        ? code.Correct(raw.Slice(message.Bytes.Offset, message.Bytes.Length), raw.Slice(parity.Bytes.Offset, parity.Bytes.Length))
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
        Span<byte> bytes = stackalloc byte[code.DataBytes];
        Span<byte> check = stackalloc byte[code.ParityBytes];
        (bytes[^1], bytes[0]) = (0, zero);
        message.Gather(raw, bytes, spareBits);
        OrderNibbles(bytes);
        code.Encode(bytes, check);
        OrderNibbles(check);
        Keystreams.Apply(mask, check[..mask.Length]);
        parity.Scatter(check, raw);
    }

    private EccResult CorrectGathered(Span<byte> raw)
    {
        Span<byte> bytes = stackalloc byte[code.DataBytes];
        Span<byte> check = stackalloc byte[code.ParityBytes];
        check.Fill(zero);
        shortParity.Gather(raw, check);
        longMessage.Gather(raw, bytes);
        ToggleForm(bytes, check, isStored: true);
        EccResult result = code.Correct(bytes, check);
        if (result.BitFlips == 0)
        {
            return result;
        }

        // A flip cannot lie in a bit that the page does not have.
        if (trailingZeros.CountZeros(check, spareBits) != (zero == 0 ? spareBits : 0))
        {
            return EccResult.Uncorrectable;
        }

        ToggleForm(bytes, check, isStored: false);
        longMessage.Scatter(bytes, raw);
        shortParity.Scatter(check, raw);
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

        if (shortMask.Length > 0)
        {
            bytes[^1] ^= borrowedMask;
            Keystreams.Apply(shortMask, check);
        }

        OrderNibbles(bytes);
        if (isStored)
        {
            OrderNibbles(check);
        }
    }

    private void OrderNibbles(Span<byte> bytes)
    {
        if (swapsNibbles)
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
