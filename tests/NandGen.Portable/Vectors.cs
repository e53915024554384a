using System.Globalization;
using System.Text.RegularExpressions;
using NandGen.Ecc;

namespace NandGen.Portable;

/// <summary>Holds the codes to the parities and verdicts that Linux gave. netstandard2.1 has no JSON, and the files are simple.</summary>
internal static class Vectors
{
    private delegate void Encoder(ReadOnlySpan<byte> data, Span<byte> parity);

    private delegate EccResult Corrector(Span<byte> data, Span<byte> parity);

    public static string Check(string folder)
    {
        string[] bch = File.ReadAllLines(Path.Combine(folder, "bch-vectors.jsonl"));
        string[] hamming = File.ReadAllLines(Path.Combine(folder, "hamming-vectors.jsonl"));
        int right = bch.Count(line =>
        {
            int polynomial = Convert.ToInt32(Value(line, "poly"), 16);
            var code = new BchCode(Number(Value(line, "step")), Number(Value(line, "t")), polynomial, Value(line, "swapBits") == "true");
            return Holds(line, "parity", code.Encode, code.Correct, code.Strength);
        });
        right += hamming.Count(line =>
        {
            var code = new HammingCode(Number(Value(line, "step")), Value(line, "smOrder") == "true");
            return Holds(line, "ecc", code.Encode, code.Correct, code.Strength);
        });
        return $"{right} of {bch.Length + hamming.Length} vectors";
    }

    private static bool Holds(string line, string parityKey, Encoder encode, Corrector correct, int strength)
    {
        byte[] data = Bytes(Value(line, "data")), expected = Bytes(Value(line, parityKey));
        byte[] parity = new byte[expected.Length];
        encode(data, parity);
        MatchCollection errors = Regex.Matches(line, @"""flips"":\[([0-9,]*)\],""result"":(-?[0-9]+)");
        return parity.SequenceEqual(expected) && errors.Count > 0 && errors.All(error =>
        {
            byte[] word = [.. data, .. parity];
            int[] flips = [.. error.Groups[1].Value.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Number)];
            Array.ForEach(flips, bit => word[bit / 8] ^= (byte)(1 << (bit % 8)));
            EccResult result = correct(word.AsSpan(0, data.Length), word.AsSpan(data.Length));
            bool isRestored = flips.Length > strength || word.AsSpan(0, data.Length).SequenceEqual(data);
            return isRestored && (result.IsUncorrectable ? -1 : result.BitFlips) == Number(error.Groups[2].Value);
        });
    }

    private static string Value(string line, string key) => Regex.Match(line, $@"""{key}"":""?(\w+)").Groups[1].Value;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static byte[] Bytes(string hex) =>
        [.. Enumerable.Range(0, hex.Length / 2).Select(index => Convert.ToByte(hex.Substring(2 * index, 2), 16))];
}
