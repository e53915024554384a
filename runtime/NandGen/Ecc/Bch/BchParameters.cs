using System.Numerics;

namespace NandGen.Ecc;

/// <summary>What defines a BCH code, checked. Equal parameters share their tables.</summary>
internal sealed record BchParameters(int DataBytes, int Strength, int Polynomial, bool SwapBits)
{
    public const int MaxStrength = 128;
    public const int MinFieldBits = 5;
    public const int MaxFieldBits = 15;

    /// <summary>Whether the parity is stored XOR the inverted parity of an erased step, which makes that step a codeword.</summary>
    public bool IsMasked { get; init; }

    /// <summary>The degree m of the field GF(2^m).</summary>
    public int FieldBits => BitOperations.Log2((uint)Polynomial);

    public int ParityBytes => ((FieldBits * Strength) + 7) / 8;

    /// <summary>The degree of the generator polynomial, which can be less than m times the strength.</summary>
    public int ParityBits { get; } = CountParityBits(BitOperations.Log2((uint)Polynomial), Strength);

    public int CodewordBits => (8 * DataBytes) + ParityBits;

    /// <summary>The number of nonzero elements of the field, which is the most bits that a codeword can have.</summary>
    public int Order => (1 << FieldBits) - 1;

    private static ReadOnlySpan<ushort> LinuxPolynomials => [0x25, 0x43, 0x83, 0x11D, 0x211, 0x409, 0x805, 0x1053, 0x201B, 0x402B, 0x8003];

    private int MaxDataBytes => FieldBits * Strength >= Order ? 0 : (Order - ParityBits) / 8;

    public static BchParameters Create(int dataBytes, int strength, int polynomial, bool swapBits)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(dataBytes, 1);
        if (strength is < 1 or > MaxStrength)
        {
            throw new ArgumentOutOfRangeException(nameof(strength), $"A BCH code's strength must be 1 to {MaxStrength}, not {strength}.");
        }

        if (polynomial != 0)
        {
            RequirePrimitive(polynomial);
        }

        // Linux takes the smallest field that holds the data, and refuses the code if the parity does not fit too.
        int bits = Math.Clamp(BitOperations.Log2((8 * (ulong)dataBytes) + 1) + 1, MinFieldBits, MaxFieldBits);
        BchParameters parameters;
        do
        {
            parameters = new(dataBytes, strength, polynomial != 0 ? polynomial : LinuxPolynomials[bits - MinFieldBits], swapBits);
        }
        while (dataBytes > parameters.MaxDataBytes && polynomial == 0 && ++bits <= MaxFieldBits);

        if (dataBytes > parameters.MaxDataBytes)
        {
            throw new ArgumentOutOfRangeException(
                nameof(dataBytes),
                $"A BCH code of strength {strength} over GF(2^{parameters.FieldBits}) covers at most {parameters.MaxDataBytes} bytes, "
                + $"not {dataBytes}.");
        }

        return parameters;
    }

    /// <summary>The number of conjugates of the root with this exponent, or 0 if a smaller exponent is among them.</summary>
    public static int CountNewConjugates(int exponent, int order)
    {
        int count = 0;
        int conjugate = exponent;
        do
        {
            count++;
            conjugate = 2 * conjugate % order;
        }
        while (conjugate > exponent);
        return conjugate == exponent ? count : 0;
    }

    private static int CountParityBits(int fieldBits, int strength)
    {
        int bits = 0;
        for (int exponent = 1; exponent < 2 * strength; exponent += 2)
        {
            bits += CountNewConjugates(exponent, (1 << fieldBits) - 1);
        }

        return bits;
    }

    private static void RequirePrimitive(int polynomial)
    {
        int bits = BitOperations.Log2((uint)polynomial);
        if (bits is < MinFieldBits or > MaxFieldBits)
        {
            throw new ArgumentOutOfRangeException(
                nameof(polynomial),
                $"The polynomial's degree must be {MinFieldBits} to {MaxFieldBits}, but that of {polynomial:X}h is {bits}.");
        }

        int order = (1 << bits) - 1;
        int period = 0;
        int power = 1;
        do
        {
            period++;
            power = (power << 1) ^ (polynomial & -(power >> (bits - 1)));
        }
        while (power != 1 && period <= order);

        if (period != order)
        {
            throw new ArgumentException(
                $"The polynomial {polynomial:X}h is not primitive: the powers of x must run through all {order} nonzero values.",
                nameof(polynomial));
        }
    }
}
