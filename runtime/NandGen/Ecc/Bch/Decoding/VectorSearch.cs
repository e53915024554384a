#if NET10_0_OR_GREATER
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NandGen.Ecc;

/// <summary>Chien's search of every position in the step, 64 at a time.</summary>
/// <remarks>Elements are split into a low and a high byte, so multiplying by a constant is four 8 by 8 bit matrices for GFNI.</remarks>
[SkipLocalsInit]
internal sealed unsafe class VectorSearch : IRootFinder
{
    private const int Width = 64;

    // Enough independent terms to hide the multiplier's latency, and few enough to stay in registers.
    private const int TermsPerPass = 4;

    private readonly GaloisField field;
    private readonly int codewordBits;

    // For each k, the values of x^k at the first 64 positions, and the multiplier that takes them 64 positions on.
    private readonly Elements[] firstValues;
    private readonly Vector256<ulong>[] strides;

    // The multiplier for each value of each nibble of an element. Multipliers add as their elements do.
    private readonly Vector256<ulong>[] nibbleMultipliers = new Vector256<ulong>[4 * 16];

    public VectorSearch(BchParameters code, GaloisField field)
    {
        this.field = field;
        codewordBits = code.CodewordBits;
        for (int i = 0; i < nibbleMultipliers.Length; i++)
        {
            nibbleMultipliers[i] = BuildMultiplier(((i % 16) << (4 * (i / 16))) & field.Order);
        }

        firstValues = new Elements[code.Strength + TermsPerPass];
        strides = new Vector256<ulong>[firstValues.Length];
        for (int k = 0; k < firstValues.Length; k++)
        {
            strides[k] = MultiplierOf(field.Powers[k * Width % field.Order]);
            fixed (Elements* values = &firstValues[k])
            {
                for (int position = 0; position < Width; position++)
                {
                    int value = field.Powers[k * position % field.Order];
                    ((byte*)&values->Low)[position] = (byte)value;
                    ((byte*)&values->High)[position] = (byte)(value >> 8);
                }
            }
        }
    }

    public bool FindRoots(int* polynomial, int degree, int* roots)
    {
        int blocks = (codewordBits + Width - 1) / Width;
        byte* buffer = stackalloc byte[(blocks * sizeof(Elements)) + Width];
        var sums = (Elements*)(buffer + (-(nint)buffer & (Width - 1)));
        var constant = new Elements(Vector512.Create((byte)polynomial[degree]), Vector512.Create((byte)(polynomial[degree] >> 8)));
        for (int block = 0; block < blocks; block++)
        {
            sums[block] = constant;
        }

        for (int k = 1; k <= degree; k += TermsPerPass)
        {
            AddTerms(polynomial, degree, k, sums, sums + blocks);
        }

        // Positions within the step are distinct elements, so there are no more roots among them than the degree.
        int found = 0;
        for (int block = 0; block < blocks; block++)
        {
            ulong zeros = Vector512.Equals(sums[block].Low | sums[block].High, Vector512<byte>.Zero).ExtractMostSignificantBits();
            for (; zeros != 0; zeros &= zeros - 1)
            {
                int position = (block * Width) + BitOperations.TrailingZeroCount(zeros);
                if (position < codewordBits)
                {
                    roots[found++] = field.Powers[position];
                }
            }
        }

        return found == degree;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddTerms(int* polynomial, int degree, int k, Elements* sums, Elements* end)
    {
        Elements a = FirstValuesOf(polynomial, degree, k), b = FirstValuesOf(polynomial, degree, k + 1);
        Elements c = FirstValuesOf(polynomial, degree, k + 2), d = FirstValuesOf(polynomial, degree, k + 3);
        Multiplier strideA = new(strides[k]), strideB = new(strides[k + 1]), strideC = new(strides[k + 2]), strideD = new(strides[k + 3]);
        for (; sums < end; sums++)
        {
            sums->Low = sums->Low ^ a.Low ^ b.Low ^ c.Low ^ d.Low;
            sums->High = sums->High ^ a.High ^ b.High ^ c.High ^ d.High;
            a = strideA.Times(a);
            b = strideB.Times(b);
            c = strideC.Times(c);
            d = strideD.Times(d);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Elements FirstValuesOf(int* polynomial, int degree, int k) =>
        new Multiplier(MultiplierOf(k <= degree ? polynomial[degree - k] : 0)).Times(firstValues[k]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<ulong> MultiplierOf(int element) =>
        nibbleMultipliers[element & 15] ^ nibbleMultipliers[16 + ((element >> 4) & 15)]
        ^ nibbleMultipliers[32 + ((element >> 8) & 15)] ^ nibbleMultipliers[48 + (element >> 12)];

    private Vector256<ulong> BuildMultiplier(int element)
    {
        Span<ulong> matrices = [0, 0, 0, 0];
        for (int from = 0; from < field.Bits; from++)
        {
            int product = field.Multiply(element, 1 << from);
            for (int to = 0; to < field.Bits; to++)
            {
                matrices[(2 * (to / 8)) + (from / 8)] |= (ulong)((product >> to) & 1) << ((8 * (7 - (to % 8))) + (from % 8));
            }
        }

        return Vector256.Create<ulong>(matrices);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Elements(Vector512<byte> low, Vector512<byte> high)
    {
        public Vector512<byte> Low = low;
        public Vector512<byte> High = high;
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Multiplier(Vector256<ulong> matrices)
    {
        private readonly Vector512<ulong> lowFromLow = Vector512.Create(matrices.GetElement(0));
        private readonly Vector512<ulong> lowFromHigh = Vector512.Create(matrices.GetElement(1));
        private readonly Vector512<ulong> highFromLow = Vector512.Create(matrices.GetElement(2));
        private readonly Vector512<ulong> highFromHigh = Vector512.Create(matrices.GetElement(3));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Elements Times(Elements x) => new(
            Gfni512.Map(x.Low, lowFromLow) ^ Gfni512.Map(x.High, lowFromHigh),
            Gfni512.Map(x.Low, highFromLow) ^ Gfni512.Map(x.High, highFromHigh));
    }
}
#endif
