using System.Numerics;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>GF(2^m) by tables of logarithms. Zero has a logarithm too, so large that every product with it reads a zero.</summary>
internal sealed unsafe class GaloisField
{
    // Pinned, so that the pointers into it hold while this object lives.
    private readonly ushort[] _storage;

    // The trace is linear, so it is the parity of some of an element's bits.
    private readonly int _traceBits;

    public GaloisField(BchParameters code)
    {
        Bits = code.FieldBits;
        Order = code.Order;
        _storage = GC.AllocateArray<ushort>(5 * (Order + 1), pinned: true);
        Logs = (ushort*)Unsafe.AsPointer(ref _storage[0]);
        Powers = Logs + Order + 1;
        Logs[0] = (ushort)LogOfZero;
        for (int exponent = 0, power = 1; exponent < Order; exponent++)
        {
            Logs[power] = (ushort)exponent;
            Powers[exponent] = Powers[exponent + Order] = (ushort)power;
            power = 2 * power > Order ? (2 * power) ^ code.Polynomial : 2 * power;
        }

        for (int bit = 0; bit < Bits; bit++)
        {
            int trace = 0;
            for (int i = 0, log = bit; i < Bits; i++, log = Reduce(2 * log))
            {
                trace ^= Powers[log];
            }

            _traceBits |= trace << bit;
        }
    }

    public int Bits { get; }

    /// <summary>The number of nonzero elements.</summary>
    public int Order { get; }

    public int LogOfZero => 2 * Order;

    public ushort* Logs { get; }

    /// <summary>The element for a logarithm, or for the sum of two.</summary>
    public ushort* Powers { get; }

    /// <summary>Brings a sum of two logarithms of nonzero elements below the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Reduce(int log) => log - Order + (Order & ((log - Order) >> 31));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Multiply(int a, int b) => Powers[Logs[a] + Logs[b]];

    /// <summary>Divides by a nonzero element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Divide(int a, int b) => Powers[Logs[a] + Order - Logs[b]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SquareRoot(int a) => a == 0 ? 0 : Powers[(Logs[a] + (Order & -(Logs[a] & 1))) >> 1];

    /// <summary>The sum of an element's conjugates, which is 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Trace(int a) => BitOperations.PopCount((uint)(a & _traceBits)) & 1;

    /// <summary>The logarithm of the square of the element with this logarithm, which may be zero's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LogOfSquare(int log) => log == LogOfZero ? log : Reduce(2 * log);

    /// <summary>Adds a multiple of one polynomial, given as logarithms, to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMultiple(int* sum, int* logs, int count, int logOfFactor)
    {
        ushort* products = Powers + logOfFactor;
        for (nint i = 0; i < count; i++)
        {
            sum[i] ^= products[(uint)logs[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeLogs(int* values, int* logs, int count)
    {
        ushort* table = Logs;
        for (nint i = 0; i < count; i++)
        {
            logs[i] = table[(uint)values[i]];
        }
    }
}
