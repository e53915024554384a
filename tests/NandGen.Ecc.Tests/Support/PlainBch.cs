using System.Numerics;

namespace NandGen.Ecc.Tests;

/// <summary>BCH as the textbook has it: long division, Berlekamp-Massey, and a search of every position.</summary>
internal sealed class PlainBch
{
    private readonly int _dataBytes;
    private readonly int _strength;
    private readonly bool _swapBits;
    private readonly int _order;
    private readonly int[] _powers;
    private readonly int[] _logs;
    private readonly BigInteger _generator;

    public PlainBch(int dataBytes, int strength, int polynomial, bool swapBits)
    {
        (_dataBytes, _strength, _swapBits) = (dataBytes, strength, swapBits);
        int m = BitOperations.Log2((uint)polynomial);
        _order = (1 << m) - 1;
        _powers = new int[_order];
        _logs = new int[_order + 1];
        for (int i = 0, power = 1; i < _order; i++)
        {
            (_powers[i], _logs[power]) = (power, i);
            power = (power << 1) > _order ? (power << 1) ^ polynomial : power << 1;
        }

        // The generator has the roots a^1 to a^2t and all their conjugates.
        int[] product = [1];
        IEnumerable<int> roots = Enumerable.Range(1, 2 * strength).SelectMany(i => Enumerable.Range(0, m).Select(k => (i << k) % _order));
        foreach (int root in roots.Distinct())
        {
            product = AddScaled([0, .. product], product, _powers[root], 0);
        }

        _generator = Enumerable.Reverse(product).Aggregate(BigInteger.Zero, (sum, coefficient) => (sum << 1) | coefficient);
        ParityBits = product.Length - 1;
        ParityBytes = ((m * strength) + 7) / 8;
    }

    public int ParityBits { get; }

    public int ParityBytes { get; }

    public byte[] Encode(ReadOnlySpan<byte> data)
    {
        BigInteger remainder = Remainder(data, new byte[ParityBytes]);
        byte[] parity = new byte[ParityBytes];
        for (int bit = 0; bit < ParityBits; bit++)
        {
            parity[bit / 8] |= (remainder >> (ParityBits - 1 - bit)).IsEven ? (byte)0 : MaskOf(bit);
        }

        return parity;
    }

    /// <summary>Returns the flips corrected, or -1 if no codeword is within the strength.</summary>
    public int Correct(Span<byte> data, Span<byte> parity)
    {
        BigInteger remainder = Remainder(data, parity);
        if (remainder.IsZero)
        {
            return 0;
        }

        int[] terms = [.. Enumerable.Range(0, ParityBits).Select(degree => (int)((remainder >> degree) & 1))];
        (int[] locator, int count) = FindLocator([.. Enumerable.Range(1, 2 * _strength).Select(i => Evaluate(terms, _powers[i % _order]))]);
        int length = (8 * _dataBytes) + ParityBits;
        int[] flips =
            [.. Enumerable.Range(0, length).Where(bit => Evaluate(locator, _powers[(_order - (length - 1 - bit)) % _order]) == 0)];
        if (count > _strength || flips.Length != count)
        {
            return -1;
        }

        foreach (int bit in flips)
        {
            (bit / 8 < _dataBytes ? ref data[bit / 8] : ref parity[(bit / 8) - _dataBytes]) ^= MaskOf(bit);
        }

        return count;
    }

    private byte MaskOf(int bit) => (byte)(_swapBits ? 1 << (bit % 8) : 0x80 >> (bit % 8));

    private BigInteger Remainder(ReadOnlySpan<byte> data, ReadOnlySpan<byte> parity)
    {
        byte[] word = [.. data, .. parity];
        BigInteger remainder = 0;
        for (int bit = 0; bit < (8 * _dataBytes) + ParityBits; bit++)
        {
            remainder = (remainder << 1) | ((word[bit / 8] & MaskOf(bit)) != 0 ? 1 : 0);
            remainder ^= remainder.GetBitLength() > ParityBits ? _generator : 0;
        }

        return remainder;
    }

    private (int[] Locator, int Count) FindLocator(int[] syndromes)
    {
        int[] locator = [1];
        int[] previous = [1];
        (int count, int shift, int previousDiscrepancy) = (0, 1, 1);
        for (int n = 0; n < syndromes.Length; n++, shift++)
        {
            int discrepancy = 0;
            for (int i = 0; i <= count && i < locator.Length; i++)
            {
                discrepancy ^= Multiply(locator[i], syndromes[n - i]);
            }

            int[] next =
                AddScaled(locator, previous, Multiply(discrepancy, _powers[(_order - _logs[previousDiscrepancy]) % _order]), shift);
            if (discrepancy != 0 && 2 * count <= n)
            {
                (count, previous, previousDiscrepancy, shift) = (n + 1 - count, locator, discrepancy, 0);
            }

            locator = discrepancy == 0 ? locator : next;
        }

        return (locator, count);
    }

    /// <summary>Returns a + factor * x^shift * b. Coefficients come lowest first.</summary>
    private int[] AddScaled(int[] a, int[] b, int factor, int shift)
    {
        int[] sum = new int[Math.Max(a.Length, b.Length + shift)];
        a.CopyTo(sum, 0);
        for (int i = 0; i < b.Length; i++)
        {
            sum[i + shift] ^= Multiply(b[i], factor);
        }

        return sum;
    }

    private int Evaluate(int[] coefficients, int x)
    {
        int value = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
        {
            value = Multiply(value, x) ^ coefficients[i];
        }

        return value;
    }

    private int Multiply(int a, int b) => a == 0 || b == 0 ? 0 : _powers[(_logs[a] + _logs[b]) % _order];
}
