using System.Numerics;

namespace NandGen;

/// <summary>Compares reads of the same cells, bit by bit.</summary>
internal static class BitCounts
{
    public static int Zeros(ReadOnlySpan<byte> bytes)
    {
        int zeros = 0;
        foreach (byte value in bytes)
        {
            zeros += BitOperations.PopCount((byte)~value);
        }

        return zeros;
    }

    /// <summary>The bits in which two reads of one length differ.</summary>
    public static int Flips(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int flips = 0;
        for (int index = first.CommonPrefixLength(second); index < first.Length; index++)
        {
            flips += BitOperations.PopCount((uint)(first[index] ^ second[index]));
        }

        return flips;
    }

    /// <summary>Each bit as most of the reads have it. A tie goes to the first read.</summary>
    public static byte[] Majority(IReadOnlyList<byte[]> reads)
    {
        byte[][] voters = [.. reads];
        byte[] majority = [.. voters[0]];
        for (int column = 0; column < majority.Length; column++)
        {
            int disputed = 0;
            foreach (byte[] read in voters)
            {
                disputed |= read[column] ^ majority[column];
            }

            for (int bit = 1; bit <= disputed; bit <<= 1)
            {
                if (IsOutvoted(voters, column, bit))
                {
                    majority[column] ^= (byte)bit;
                }
            }
        }

        return majority;
    }

    private static bool IsOutvoted(byte[][] voters, int column, int bit)
    {
        int against = 0;
        foreach (byte[] read in voters)
        {
            if (((read[column] ^ voters[0][column]) & bit) != 0)
            {
                against++;
            }
        }

        return 2 * against > voters.Length;
    }
}
