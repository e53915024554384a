namespace NandGen.Ecc;

/// <summary>Computes the twelve pairs of parity bits, not yet inverted.</summary>
internal static class HammingParity
{
    public static uint Compute(ReadOnlySpan<byte> data)
    {
        uint pairs = 0;
        for (int bit = 0; bit < 8 * data.Length; bit++)
        {
            int address = (bit >> 3) | ((bit & 7) << 9);
            for (int pair = 0; pair < 12 && ((data[bit >> 3] >> (bit & 7)) & 1) != 0; pair++)
            {
                pairs ^= 1u << ((2 * pair) + ((address >> pair) & 1));
            }
        }

        return pairs;
    }
}
