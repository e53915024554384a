using System.Globalization;

#if IN_DEFINITIONS
namespace NandGen.Definitions.Maps;
#else
namespace NandGen.Ecc;
#endif

/// <summary>Which data bits a bit of Hamming parity is the XOR of.</summary>
internal enum ParitySource
{
    None,
    All,
    AddressBitClear,
    AddressBitSet,
}

/// <summary>One word of a <see cref="SectorCode.ParityPattern"/>.</summary>
internal readonly record struct PatternBit(ParitySource Source, int AddressBit, bool IsComplemented);

/// <summary>Reads and checks the <see cref="SectorCode.ParityPattern"/> of a Hamming code.</summary>
internal static class HammingPattern
{
    private const int MaxBits = 32;

    public static int CountBits(string pattern) => WordsOf(pattern).Length;

    /// <summary>The bits of a pattern that has been checked.</summary>
    public static PatternBit[] Read(string pattern) => [.. WordsOf(pattern).Select(word => ReadWord(word)!.Value)];

    /// <summary>Why the text is no pattern, or null.</summary>
    public static string? CheckWords(string pattern)
    {
        string[] words = WordsOf(pattern);
        if (words.Length is 0 or > MaxBits || words.Length % 8 != 0)
        {
            return $"the parity pattern has eight words for each of 1 to {MaxBits / 8} bytes, not {words.Length} in all";
        }

        string? wrong = words.FirstOrDefault(word => ReadWord(word) is null);
        return wrong is null ? null : $"the parity pattern has words such as o5, e5, ~e5, p, 0 and 1, and not '{wrong}'";
    }

    /// <summary>Why a pattern cannot correct one flip and detect two in a sector of this size, or null.</summary>
    public static string? CheckSector(string pattern, int dataBytes)
    {
        if (dataBytes is not (128 or 256 or 512))
        {
            return "this Hamming code covers 128, 256 or 512";
        }

        int[] addressBits = [.. Enumerable.Range(0, 12).Where(bit => 1 << bit < 8 * dataBytes)];
        PatternBit[] bits = Read(pattern);
        bool isComplete = HasEach(ParitySource.AddressBitSet) && HasEach(ParitySource.AddressBitClear);
        int last = addressBits.Last();
        return isComplete ? null : $"its parity pattern must then have o0 to o{last} and e0 to e{last}, once each";

        bool HasEach(ParitySource source) =>
            bits.Where(bit => bit.Source == source).Select(bit => bit.AddressBit).OrderBy(bit => bit).SequenceEqual(addressBits);
    }

    private static string[] WordsOf(string pattern) => pattern.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static PatternBit? ReadWord(string word)
    {
        bool isComplemented = word[0] == '~';
        string name = word.Substring(isComplemented ? 1 : 0).ToUpperInvariant();
        if (name is "0" or "1")
        {
            return new PatternBit(ParitySource.None, AddressBit: 0, isComplemented != (name == "1"));
        }

        if (name == "P")
        {
            return new PatternBit(ParitySource.All, AddressBit: 0, isComplemented);
        }

        string digits = name.Length > 0 && name[0] is 'O' or 'E' ? name.Substring(1) : "";
        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int addressBit))
        {
            return null;
        }

        return new PatternBit(name[0] == 'O' ? ParitySource.AddressBitSet : ParitySource.AddressBitClear, addressBit, isComplemented);
    }
}
