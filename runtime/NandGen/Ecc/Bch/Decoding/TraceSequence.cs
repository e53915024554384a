using System.Numerics;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>The trace of c x^k at every position x = a^i of a step, for one k and any c, as a window on one table.</summary>
/// <remarks>
/// Multiplying by c only moves the sequence along, since c x^k is (a^j x)^k for some j. Where k shares a factor with the order of the
/// field, that holds within each of as many classes of c, and each class has a sequence. Bit b of byte i of a window is position
/// i + b * (the window's length), so that a move by one position is a move by one byte.
/// </remarks>
internal sealed unsafe class TraceSequence
{
    // Pinned, so that the pointer into it holds while this object lives. The sequences are followed by a window of zeros.
    private readonly byte[] _storage;
    private readonly byte* _start;
    private readonly uint _classes;
    private readonly uint _period;
    private readonly uint _classBytes;

    // 1 / classes, and the move for each power of a^classes over the period, as fractions of 2^32. They save two divisions.
    private readonly ulong _reciprocal;
    private readonly uint _move;

    public TraceSequence(GaloisField field, int k, int windowBytes)
    {
        int order = field.Order;
        k %= order;
        _classes = (uint)order;
        for (uint rest = (uint)k; rest != 0;)
        {
            (_classes, rest) = (rest, _classes % rest);
        }

        _period = (uint)order / _classes;
        _classBytes = _period + (uint)windowBytes;
        _reciprocal = (uint.MaxValue / _classes) + 1UL;
        _storage = GC.AllocateArray<byte>((int)(_classes * _classBytes) + windowBytes, pinned: true);
        _start = (byte*)Unsafe.AsPointer(ref _storage[0]);

        byte[] traces = EightTraces(field, (int)((long)k * windowBytes % order));
        for (int c = 0; c < _classes; c++)
        {
            byte* sequence = _start + (c * _classBytes);
            for (int i = 0, log = c; i < _classBytes; i++, log = field.Reduce(log + k))
            {
                int element = field.Powers[log];
                sequence[i] = (byte)(traces[element & 0xFF] ^ traces[256 + (element >> 8)]);
                if (log == _classes && i < _period)
                {
                    _move = (uint)(((ulong)i << 32) / _period) + 1;
                }
            }
        }
    }

    /// <summary>Writes the windows of m values of c into a list, a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GetWindows(GaloisField field, ushort* factors, byte** windows, nint stride)
    {
        ushort* logs = field.Logs;
        for (ushort* end = factors + field.Bits; factors < end; factors++, windows += stride)
        {
            uint log = logs[*factors];
            if (*factors == 0)
            {
                *windows = _start + (_classes * _classBytes);
            }
            else if (_classes == 1)
            {
                *windows = _start + (((ulong)(log * _move) * _period) >> 32);
            }
            else
            {
                uint power = (uint)((log * _reciprocal) >> 32);
                *windows = _start + ((log - (power * _classes)) * _classBytes) + (((ulong)(power * _move) * _period) >> 32);
            }
        }
    }

    /// <summary>
    /// Bit b is the trace of an element times a^(b * stride). The map is linear, so each byte of the element has a table.
    /// </summary>
    private static byte[] EightTraces(GaloisField field, int stride)
    {
        byte[] traces = new byte[512];
        for (int entry = 0; entry < traces.Length; entry++)
        {
            int value = entry & 0xFF;
            int element = (entry < 256 ? value : value << 8) & field.Order;
            if (!BitOperations.IsPow2(value))
            {
                traces[entry] = (byte)(traces[entry - (value & -value)] ^ traces[entry - value + (value & -value)]);
                continue;
            }

            for (int bit = 0; bit < 8; bit++, element = field.Multiply(element, field.Powers[stride]))
            {
                traces[entry] |= (byte)(field.Trace(element) << bit);
            }
        }

        return traces;
    }
}
