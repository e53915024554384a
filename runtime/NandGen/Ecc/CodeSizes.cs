namespace NandGen.Ecc;

/// <summary>The sizes of codes. The compiler cannot load the runtime, so the library that reads definitions compiles this too.</summary>
internal static class CodeSizes
{
    public const int MaxStrength = 128;
    public const int MinFieldBits = 5;
    public const int MaxFieldBits = 15;

    public static int Degree(long polynomial)
    {
        int degree = 0;
        while ((polynomial >>= 1) > 0)
        {
            degree++;
        }

        return degree;
    }

    /// <summary>The degree of a BCH code's field: its polynomial's, or else the smallest that holds the codeword, or the largest.</summary>
    public static int FieldBits(int dataBytes, int strength, int polynomial)
    {
        if (polynomial != 0)
        {
            return Degree(polynomial);
        }

        // Linux takes the smallest field that holds the data, and refuses the code if the parity does not fit too.
        int bits = Math.Max(MinFieldBits, Math.Min(MaxFieldBits, Degree((8L * dataBytes) + 1) + 1));
        while (bits < MaxFieldBits && dataBytes > MaxDataBytes(bits, strength))
        {
            bits++;
        }

        return bits;
    }

    public static int MaxDataBytes(int fieldBits, int strength) =>
        fieldBits * strength >= Order(fieldBits) ? 0 : (Order(fieldBits) - ParityBits(fieldBits, strength)) / 8;

    public static int ParityBytes(int fieldBits, int strength) => ((fieldBits * strength) + 7) / 8;

    /// <summary>The degree of the generator polynomial, whose roots are the first 2t powers and their conjugates.</summary>
    public static int ParityBits(int fieldBits, int strength)
    {
        int bits = 0;
        for (int exponent = 1; exponent < 2 * strength; exponent += 2)
        {
            bits += CountNewConjugates(exponent, Order(fieldBits));
        }

        return bits;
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

    /// <summary>Whether a polynomial has a degree that is supported, and the powers of x run through all nonzero values.</summary>
    public static bool IsPrimitive(int polynomial)
    {
        int bits = Degree(polynomial);
        if (bits is < MinFieldBits or > MaxFieldBits)
        {
            return false;
        }

        int period = 0;
        int power = 1;
        do
        {
            period++;
            power = (power << 1) ^ (polynomial & -(power >> (bits - 1)));
        }
        while (power != 1 && period <= Order(bits));
        return period == Order(bits);
    }

    private static int Order(int fieldBits) => (1 << fieldBits) - 1;
}
