using NandGen.Definitions.Language;

namespace NandGen.Definitions.Binding;

/// <summary>The sizes of the runtime's BCH codes. The compiler cannot load the runtime, so a test holds the two together.</summary>
internal static class BchSize
{
    public const int MaxStrength = 128;

    private const int MinFieldBits = 5;
    private const int MaxFieldBits = 15;

    /// <summary>The parity bytes of a step, or null if no field is large enough.</summary>
    public static int? ParityBytes(int coveredBytes, int strength, int polynomial)
    {
        int first = polynomial != 0 ? Degree(polynomial) : Math.Min(MaxFieldBits, Degree((8 * coveredBytes) + 1) + 1);
        for (int bits = first; bits <= (polynomial != 0 ? first : MaxFieldBits); bits++)
        {
            int order = (1 << bits) - 1;
            if (bits * strength < order && coveredBytes <= (order - ParityBits(order, strength)) / 8)
            {
                return ((bits * strength) + 7) / 8;
            }
        }

        return null;
    }

    public static bool IsPrimitive(int polynomial)
    {
        int bits = polynomial > 0 ? Degree(polynomial) : 0;
        if (bits is < MinFieldBits or > MaxFieldBits)
        {
            return false;
        }

        int power = 1;
        for (int period = 1; period < 1 << bits; period++)
        {
            power = (power << 1) ^ (power >> (bits - 1) == 0 ? 0 : polynomial);
            if (power == 1)
            {
                return period == (1 << bits) - 1;
            }
        }

        return false;
    }

    private static int Degree(int polynomial) => Literals.BitsFor((polynomial >> 1) + 1);

    // The generator's roots are the first 2t powers and their conjugates.
    private static int ParityBits(int order, int strength)
    {
        HashSet<int> roots = [];
        for (int exponent = 1; exponent < 2 * strength; exponent += 2)
        {
            int conjugate = exponent;
            while (roots.Add(conjugate))
            {
                conjugate = 2 * conjugate % order;
            }
        }

        return roots.Count;
    }
}
