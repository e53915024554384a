namespace NandGen.Ecc.Tests;

/// <summary>Makes data and damages it. Bit p is bit p % 8 of byte p / 8.</summary>
internal static class Bits
{
    public static byte[] Bytes(this Random random, int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    public static int[] Distinct(this Random random, int count, int below)
    {
        HashSet<int> values = [];
        while (values.Count < Math.Min(count, below))
        {
            values.Add(random.Next(below));
        }

        return [.. values];
    }

    public static byte[] Erased(int count) => [.. Enumerable.Repeat((byte)0xFF, count)];

    public static byte[] Flipped(this byte[] bytes, params IEnumerable<int> bits)
    {
        byte[] flipped = [.. bytes];
        foreach (int bit in bits)
        {
            flipped[bit / 8] ^= (byte)(1 << (bit % 8));
        }

        return flipped;
    }

    /// <summary>The flips corrected, or -1.</summary>
    public static int Count(this EccResult result) => result.IsUncorrectable ? -1 : result.BitFlips;

    public static byte[] Codeword(this IStepCode code, byte[] data)
    {
        byte[] word = [.. data, .. Enumerable.Repeat((byte)0xA5, code.ParityBytes)];
        code.Encode(data, word.AsSpan(data.Length));
        return word;
    }

    /// <summary>Corrects data and parity that lie in one array.</summary>
    public static EccResult Correct(this IStepCode code, byte[] word) =>
        code.Correct(word.AsSpan(0, code.DataBytes), word.AsSpan(code.DataBytes));

    public static byte[] RawPage(this PageCodec codec, byte[] data, byte[]? freeSpare = null)
    {
        byte[] raw = new byte[codec.Layout.RawPageBytes];
        codec.Encode(data, raw, freeSpare);
        return raw;
    }
}
