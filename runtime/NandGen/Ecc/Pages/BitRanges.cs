using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NandGen.Ecc;

/// <summary>Treats some stretches of a raw page's bits as one run.</summary>
internal readonly struct BitRanges
{
    private readonly (int Offset, int Length)[] _ranges;
    private readonly bool _isLowestFirst;

    public BitRanges(IEnumerable<PageField> fields, BitOrder order)
    {
        List<(int Offset, int Length)> joined = [];
        foreach (PageField field in fields)
        {
            if (joined is [.., var last] && last.Offset + last.Length == field.Offset)
            {
                joined[^1] = (last.Offset, last.Length + field.Length);
            }
            else
            {
                joined.Add((field.Offset, field.Length));
            }

            Length += field.Length;
        }

        _ranges = [.. joined];
        _isLowestFirst = order == BitOrder.LowestFirst;
        Bytes = _ranges is [var only] && (only.Offset | only.Length) % 8 == 0 ? new ByteRange(only.Offset / 8, only.Length / 8) : default;
    }

    /// <summary>The number of bits.</summary>
    public int Length { get; }

    /// <summary>The run, if it is one stretch of whole bytes; else empty.</summary>
    public ByteRange Bytes { get; }

    /// <summary>Copies the run to the bits of <paramref name="destination"/> from <paramref name="start"/>.</summary>
    public void Gather(ReadOnlySpan<byte> raw, Span<byte> destination, int start = 0)
    {
        foreach ((int offset, int length) in _ranges)
        {
            Copy(raw, offset, destination, start, length);
            start += length;
        }
    }

    /// <summary>Fills the run with the bits of <paramref name="source"/> from <paramref name="start"/>.</summary>
    public void Scatter(ReadOnlySpan<byte> source, Span<byte> raw, int start = 0)
    {
        foreach ((int offset, int length) in _ranges)
        {
            Copy(source, start, raw, offset, length);
            start += length;
        }
    }

    /// <summary>Copies the run from one raw page to another.</summary>
    public void CopyBetween(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        foreach ((int offset, int length) in _ranges)
        {
            Copy(source, offset, destination, offset, length);
        }
    }

    /// <summary>Gives each bit the value that it has in a page of these bytes.</summary>
    public void Fill(Span<byte> raw, byte value)
    {
        foreach ((int offset, int length) in _ranges)
        {
            (int head, int whole, int tail) = Split(offset, length);
            int first = (offset + head) >> 3;
            Blend(raw, offset >> 3, value, Mask(offset & 7, head));
            raw.Slice(first, whole).Fill(value);
            Blend(raw, first + whole, value, Mask(0, tail));
        }
    }

    /// <summary>Counts zero bits, stopping once there are more than <paramref name="limit"/>.</summary>
    public int CountZeros(ReadOnlySpan<byte> raw, int limit)
    {
        int zeros = 0;
        for (int i = 0; i < _ranges.Length && zeros <= limit; i++)
        {
            (int offset, int length) = _ranges[i];
            (int head, int whole, int tail) = Split(offset, length);
            int first = (offset + head) >> 3;
            zeros += head == 0 ? 0 : BitOperations.PopCount((uint)(~raw[offset >> 3] & Mask(offset & 7, head)));
            zeros += tail == 0 ? 0 : BitOperations.PopCount((uint)(~raw[first + whole] & Mask(0, tail)));
            zeros += CountZerosOfBytes(raw.Slice(first, whole), limit - zeros);
        }

        return zeros;
    }

    private static int CountZerosOfBytes(ReadOnlySpan<byte> bytes, int limit)
    {
        int zeros = 0;
        while (zeros <= limit && bytes.Length >= sizeof(ulong))
        {
            ulong word = ~MemoryMarshal.Read<ulong>(bytes);
            zeros += BitOperations.PopCount(word);
            int next = word != 0 ? sizeof(ulong) : bytes.IndexOfAnyExcept(Buffers.Erased);
            bytes = next < 0 ? default : bytes[next..];
        }

        for (int i = 0; i < bytes.Length && zeros <= limit; i++)
        {
            zeros += BitOperations.PopCount((byte)~bytes[i]);
        }

        return zeros;
    }

    // The bits before the first byte boundary, the whole bytes, and the bits after them.
    private static (int Head, int Whole, int Tail) Split(int offset, int length)
    {
        int head = Math.Min(length, -offset & 7);
        return (head, (length - head) >> 3, (length - head) & 7);
    }

    private static void Blend(Span<byte> bytes, int index, int value, int mask)
    {
        if (mask != 0)
        {
            bytes[index] = (byte)((bytes[index] & ~mask) | (value & mask));
        }
    }

    // Each byte takes the high bits of one source byte as its low bits, and the low bits of another as its high bits.
    private static void Splice(ReadOnlySpan<byte> low, ReadOnlySpan<byte> high, Span<byte> destination, int shift)
    {
        if (!Vector.IsHardwareAccelerated || destination.Length < Vector<byte>.Count)
        {
            for (int i = 0; i < destination.Length; i++)
            {
                destination[i] = (byte)((low[i] >> shift) | (high[i] << (8 - shift)));
            }

            return;
        }

        ref byte lows = ref MemoryMarshal.GetReference(low[..destination.Length]);
        ref byte highs = ref MemoryMarshal.GetReference(high[..destination.Length]);
        ref byte results = ref MemoryMarshal.GetReference(destination);
        var lowBits = new Vector<byte>((byte)(0xFF >> shift));
        nuint last = (nuint)(destination.Length - Vector<byte>.Count);
        for (nuint next = 0; next < (nuint)destination.Length; next += (nuint)Vector<byte>.Count)
        {
            // The last vector overlaps the one before it. Processors shift no lanes narrower than 16 bits.
            nuint at = next < last ? next : last;
            Vector<ushort> right = Vector.AsVectorUInt16(Vector.LoadUnsafe(ref lows, at)) >>> shift;
            Vector<ushort> left = Vector.AsVectorUInt16(Vector.LoadUnsafe(ref highs, at)) << (8 - shift);
            Vector.ConditionalSelect(lowBits, Vector.AsVectorByte(right), Vector.AsVectorByte(left)).StoreUnsafe(ref results, at);
        }
    }

    private int Mask(int first, int count) => ((1 << count) - 1) << (_isLowestFirst ? first : 8 - first - count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ReadOnlySpan<byte> source, int from, Span<byte> destination, int to, int length)
    {
        if (((from | to | length) & 7) == 0)
        {
            source.Slice(from >> 3, length >> 3).CopyTo(destination[(to >> 3)..]);
        }
        else
        {
            CopyShifted(source, from, destination, to, length);
        }
    }

    private void CopyShifted(ReadOnlySpan<byte> source, int from, Span<byte> destination, int to, int length)
    {
        (int head, int whole, int tail) = Split(to, length);
        CopyIntoByte(source, from, destination, to, head);
        (from, to) = (from + head, to + head);
        ReadOnlySpan<byte> bytes = source[(from >> 3)..];
        Span<byte> body = destination.Slice(to >> 3, whole);
        int shift = from & 7;
        if (shift == 0 || whole == 0)
        {
            bytes[..whole].CopyTo(body);
        }
        else if (_isLowestFirst)
        {
            Splice(bytes, bytes[1..], body, shift);
        }
        else
        {
            Splice(bytes[1..], bytes, body, 8 - shift);
        }

        CopyIntoByte(source, from + (8 * whole), destination, to + (8 * whole), tail);
    }

    private void CopyIntoByte(ReadOnlySpan<byte> source, int from, Span<byte> destination, int to, int count)
    {
        if (count > 0)
        {
            (int first, int second) = (source[from >> 3], source[(from + count - 1) >> 3]);
            int value = _isLowestFirst
                ? (first | (second << 8)) >> (from & 7) << (to & 7)
                : ((first << 8) | second) << (from & 7) >> (8 + (to & 7));
            Blend(destination, to >> 3, value, Mask(to & 7, count));
        }
    }
}
