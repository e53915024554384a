namespace NandGen.Ecc;

/// <summary>Tests words against all the BCH codes of one field, with none of the tables that each code needs for speed.</summary>
/// <remarks>A word is whole bytes, the highest power first. Trailing zeros do not keep it from being a codeword.</remarks>
internal sealed unsafe class SyndromeProbe(int polynomial, BitOrder order)
{
    private readonly GaloisField _field = new(new BchParameters(DataBytes: 1, Strength: 1, polynomial, SwapBits: false));

    // For each odd root, the logarithm of each byte's value there.
    private readonly ushort[]?[] _byteLogs = new ushort[BchParameters.MaxStrength][];

    /// <summary>The strength of the strongest code of which this is a codeword.</summary>
    public int CountRoots(ReadOnlySpan<byte> word)
    {
        int roots = 0;
        while (roots < BchParameters.MaxStrength && Evaluate(word, roots) == 0)
        {
            roots++;
        }

        return roots;
    }

    /// <summary>A word's syndrome at the root with this index, from that of its head and the bytes that follow it.</summary>
    public ushort Extend(ushort ofHead, ReadOnlySpan<byte> tail, int root)
    {
        int shift = 8 * ((2 * root) + 1) * tail.Length % _field.Order;
        int syndrome = _field.Powers[_field.Logs[ofHead] + shift] ^ Evaluate(tail, root);
        GC.KeepAlive(this);
        return (ushort)syndrome;
    }

    /// <summary>Whether a word seems to be fewer flips from a codeword than it has syndromes. One random word in 2^m does.</summary>
    public bool IsNearCodeword(ReadOnlySpan<ushort> syndromes)
    {
        int* locator = stackalloc int[BchParameters.MaxStrength + 1];
        fixed (ushort* first = syndromes)
        {
            int flips = FlipLocator.FindLocator(_field, syndromes.Length, first, locator);
            GC.KeepAlive(this);
            return flips >= 0 && flips < syndromes.Length;
        }
    }

    private int Evaluate(ReadOnlySpan<byte> word, int root)
    {
        (int exponent, int modulus) = ((2 * root) + 1, _field.Order);
        ushort* powers = _field.Powers;
        int sum = 0;
        fixed (ushort* logs = _byteLogs[root] ??= Tabulate(exponent))
        {
            for (int i = word.Length - 1, log = 0, step = 8 * exponent % modulus; i >= 0; i--)
            {
                sum ^= powers[logs[word[i]] + log];
                log += step - modulus;
                log += modulus & (log >> 31);
            }
        }

        GC.KeepAlive(this);
        return sum;
    }

    private ushort[] Tabulate(int exponent)
    {
        ushort[] values = new ushort[256];
        for (int bit = 0; bit < 8; bit++)
        {
            int power = order switch { BitOrder.HighestFirst => bit, BitOrder.LowestFirst => 7 - bit, _ => bit ^ 4 };
            for (int lower = 0; lower < 1 << bit; lower++)
            {
                values[(1 << bit) | lower] = (ushort)(values[lower] ^ _field.Powers[power * exponent % _field.Order]);
            }
        }

        return Array.ConvertAll(values, value => _field.Logs[value]);
    }
}
