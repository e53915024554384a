using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NandGen.Ecc;

/// <summary>Searches every position of a step for the roots of a locator f, with one bit for each position and no multiplication.</summary>
/// <remarks>
/// f(x) is zero exactly where the traces of f(x), a f(x) and so on to a^(m-1) f(x) all are. An element and its square have one trace,
/// so each of those is a constant plus the traces of c x^k for odd k alone, which <see cref="TraceSequence"/> has ready.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class TraceSearch
{
    // Six sums stay in registers on every processor, and waste little at the end of the usual steps.
    private const int Sums = 6;

    private readonly GaloisField _field;
    private readonly int _codewordBits;
    private readonly int _windowBytes;

    // For x, x^3, x^5 and so on. Each is built when a locator first has such a term.
    private readonly TraceSequence?[] _sequences;

    // By s, nibble of an element e and its value: the 2^s-th root of a^p e for each plane p. Roots add as their elements do.
    private readonly Vector256<ushort>[] _roots;

    public TraceSearch(GaloisField field, int codewordBits, int maxDegree)
    {
        _field = field;
        _codewordBits = codewordBits;
        int groupBytes = Sums * Vector<byte>.Count;
        _windowBytes = (codewordBits + (8 * groupBytes) - 1) / (8 * groupBytes) * groupBytes;
        _sequences = new TraceSequence[(maxDegree + 1) / 2];
        _roots = new Vector256<ushort>[64 * (BitOperations.Log2((uint)maxDegree) + 1)];
        fixed (Vector256<ushort>* table = _roots)
        {
            for (int row = 0; row < _roots.Length; row++)
            {
                for (int plane = 0; plane < field.Bits; plane++)
                {
                    ((ushort*)(table + row))[plane] = (ushort)(row < 64
                        ? field.Multiply(field.Powers[plane], ((row % 16) << (4 * (row / 16))) & field.Order)
                        : field.SquareRoot(((ushort*)(table + row - 64))[plane]));
                }
            }
        }
    }

    /// <summary>Finds the logarithms of the roots, if the step has as many distinct ones as the degree.</summary>
    /// <param name="polynomial">The coefficients from the highest, which is 1.</param>
    /// <param name="degree">The degree.</param>
    /// <param name="positions">Receives the logarithms.</param>
    public bool FindPositions(int* polynomial, int degree, int* positions)
    {
        int planes = _field.Bits;
        int terms = (degree + 1) / 2;
        byte** windows = stackalloc byte*[planes * terms];
        ListWindows(polynomial, degree, windows, terms);

        byte* buffer = stackalloc byte[_windowBytes + Vector<byte>.Count];
        byte* nonzero = buffer + (-(nint)buffer & (Vector<byte>.Count - 1));
        new Span<byte>(nonzero, _windowBytes).Clear();
        int constantLog = _field.Logs[polynomial[degree]];
        for (int plane = 0; plane < planes; plane++)
        {
            long constant = -_field.Trace(_field.Powers[constantLog + plane]);
            if (Vector.IsHardwareAccelerated)
            {
                MarkByVectors(windows + (plane * terms), terms, constant, nonzero, _windowBytes);
            }
            else
            {
                MarkByWords(windows + (plane * terms), terms, constant, nonzero, _windowBytes);
            }
        }

        return Collect(nonzero, positions) == degree;
    }

    private static void MarkByVectors(byte** windows, nint count, long constant, byte* nonzero, nint bytes)
    {
        var first = new Vector<long>(constant);
        for (nint offset = 0; offset < bytes; offset += Sums * Vector<byte>.Count)
        {
            Vector<long> a = first, b = first, c = first, d = first, e = first, f = first;
            for (nint i = 0; i < count; i++)
            {
                byte* window = windows[i] + offset;
                a ^= Load(window, 0);
                b ^= Load(window, 1);
                c ^= Load(window, 2);
                d ^= Load(window, 3);
                e ^= Load(window, 4);
                f ^= Load(window, 5);
            }

            var marks = (Vector<long>*)(nonzero + offset);
            marks[0] |= a;
            marks[1] |= b;
            marks[2] |= c;
            marks[3] |= d;
            marks[4] |= e;
            marks[5] |= f;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<long> Load(byte* window, int index) => Vector.Load((long*)window + (index * Vector<long>.Count));
    }

    private static void MarkByWords(byte** windows, nint count, long constant, byte* nonzero, nint bytes)
    {
        for (nint offset = 0; offset < bytes; offset += 3 * sizeof(long))
        {
            long a = constant, b = constant, c = constant;
            for (nint i = 0; i < count; i++)
            {
                byte* window = windows[i] + offset;
                a ^= Unsafe.ReadUnaligned<long>(window);
                b ^= Unsafe.ReadUnaligned<long>(window + 8);
                c ^= Unsafe.ReadUnaligned<long>(window + 16);
            }

            long* marks = (long*)(nonzero + offset);
            (marks[0], marks[1], marks[2]) = (marks[0] | a, marks[1] | b, marks[2] | c);
        }
    }

    /// <summary>For each plane and odd k, gathers the terms in x^k, x^2k, x^4k and so on into one, and lists its window.</summary>
    private void ListWindows(int* polynomial, int degree, byte** windows, int terms)
    {
        fixed (Vector256<ushort>* table = _roots)
        {
            for (int k = 1; k <= degree; k += 2)
            {
                Vector256<ushort> sum = default;
                Vector256<ushort>* rows = table;
                for (int exponent = k; exponent <= degree; exponent *= 2, rows += 64)
                {
                    nint term = polynomial[degree - exponent];
                    sum ^= rows[term & 15] ^ rows[16 + ((term >> 4) & 15)] ^ rows[32 + ((term >> 8) & 15)] ^ rows[48 + (term >> 12)];
                }

                Vector256<ushort> factors = sum;
                (_sequences[k / 2] ?? Build(k)).GetWindows(_field, (ushort*)&factors, windows + (k / 2), terms);
            }
        }
    }

    // Of two that are built at once, both threads must use the one that is kept alive.
    private TraceSequence Build(int k)
    {
        var built = new TraceSequence(_field, k, _windowBytes);
        return Interlocked.CompareExchange(ref _sequences[k / 2], built, null) ?? built;
    }

    /// <summary>Positions within the step are distinct elements, so there are no more roots among them than the degree.</summary>
    private int Collect(byte* nonzero, int* positions)
    {
        int found = 0;
        for (int first = 0; first < _windowBytes; first += 64 * sizeof(ulong))
        {
            // The words with a root are noted without a branch, because no predictor can guess them.
            ulong hits = 0;
            for (int offset = Math.Min(first + (64 * sizeof(ulong)), _windowBytes) - 32; offset >= first; offset -= 32)
            {
                Vector256<ulong> words = Vector256.Load((ulong*)(nonzero + offset));
                hits = (hits << 4) | (Vector256.Equals(words, Vector256<ulong>.AllBitsSet).ExtractMostSignificantBits() ^ 15);
            }

            for (; hits != 0; hits &= hits - 1)
            {
                int offset = first + (8 * BitOperations.TrailingZeroCount(hits));
                for (ulong zeros = ~*(ulong*)(nonzero + offset); zeros != 0; zeros &= zeros - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(zeros);
                    int position = offset + (bit >> 3) + ((bit & 7) * _windowBytes);
                    if (position < _codewordBits)
                    {
                        positions[found++] = position;
                    }
                }
            }
        }

        return found;
    }
}
