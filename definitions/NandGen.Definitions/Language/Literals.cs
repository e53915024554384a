using System.Globalization;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Language;

/// <summary>Reads the spellings of numbers, bytes, ranges and quantities. Each method gives null for text that is not one.</summary>
internal static class Literals
{
    private static readonly char[] Blanks = [' ', '\t', '\r', '\n', '\u00A0'];
    private static readonly char[] ByteSeparators = [.. Blanks, ',', ':', '-'];

    public static string[] Words(string text) => text.Split(Blanks, StringSplitOptions.RemoveEmptyEntries);

    public static bool Is(this string text, string word) => string.Equals(text.Trim(), word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Decimal, unless it is marked as hex.</summary>
    public static int? Number(string text)
    {
        string digits = text.Trim().Replace("_", "");
        if (WithoutHexMark(digits) != digits)
        {
            return Hex(digits);
        }

        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return int.TryParse(digits, Styles, CultureInfo.InvariantCulture, out int number) && !HasThousandsPoint(digits) ? number : null;
    }

    public static int? Hex(string text) =>
        int.TryParse(WithoutHexMark(text.Trim()), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int number)
            && number >= 0
            ? number
            : null;

    public static byte? HexByte(string text) => Hex(text) is int number and <= byte.MaxValue ? (byte)number : null;

    /// <summary>Hex bytes, apart or run together, in which an x stands for any digit.</summary>
    public static ChipId? HexBytes(string text)
    {
        List<byte> bytes = [];
        List<byte> mask = [];
        foreach (string word in text.Split(ByteSeparators, StringSplitOptions.RemoveEmptyEntries))
        {
            string digits = WithoutHexMark(word).ToUpperInvariant();
            digits = digits.Length == 1 && digits != "X" ? "0" + digits : digits;
            if (digits.Length % 2 != 0 || !digits.All(digit => digit == 'X' || Uri.IsHexDigit(digit)))
            {
                return null;
            }

            for (int index = 0; index < digits.Length; index += 2)
            {
                bytes.Add(Convert.ToByte(digits.Substring(index, 2).Replace('X', '0'), 16));
                mask.Add((byte)((digits[index] == 'X' ? 0 : 0xF0) | (digits[index + 1] == 'X' ? 0 : 0x0F)));
            }
        }

        return bytes.Count > 0 ? new ChipId([.. bytes], [.. mask]) : null;
    }

    /// <summary><c>a-b</c>, in either order, or one number.</summary>
    public static (int First, int Last)? Range(string text)
    {
        string[] ends = text.Split('-', '\u2013');
        return ends.Length <= 2 && Number(ends[0]) is int first && Number(ends[ends.Length - 1]) is int last ? (first, last) : null;
    }

    /// <summary>So many binary digits, the highest first, in which an x stands for either.</summary>
    public static (int Mask, int Value)? Pattern(string text, int width)
    {
        string digits = string.Concat(Words(text)).Replace("_", "").ToUpperInvariant();
        digits = digits.StartsWith("0B", StringComparison.Ordinal) && digits.Length == width + 2
            ? digits.Substring(2)
            : digits.TrimEnd('B');
        if (digits.Length != width || !digits.All(digit => digit is '0' or '1' or 'X'))
        {
            return null;
        }

        return (Bits(digit => digit != 'X'), Bits(digit => digit == '1'));

        int Bits(Func<char, bool> isSet) => digits.Aggregate(0, (bits, digit) => (bits << 1) | (isSet(digit) ? 1 : 0));
    }

    /// <summary>A number and one of some units, in the smallest unit.</summary>
    public static double? Quantity(string text, params (string Name, decimal Size)[] units)
    {
        string whole = text.Trim().Replace("_", "");
        int length = whole.TakeWhile(character => character is (>= '0' and <= '9') or '.').Count();
        string unit = whole.Substring(length).Trim();
        decimal size = units.Where(candidate => candidate.Name == unit).Concat(units.Where(candidate => unit.Is(candidate.Name)))
            .FirstOrDefault().Size;
        return size > 0 && length <= 15
            && decimal.TryParse(
                whole.Substring(0, length), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number)
            ? (double)(number * size)
            : null;
    }

    public static double? Nanoseconds(string text) =>
        Quantity(text, ("ns", 1), ("us", 1_000), ("\u00B5s", 1_000), ("\u03BCs", 1_000), ("ms", 1_000_000), ("s", 1_000_000_000));

    /// <summary>The bits needed to tell so many things apart.</summary>
    public static int BitsFor(int count)
    {
        int bits = 0;
        while (1L << bits < count)
        {
            bits++;
        }

        return bits;
    }

    // To many readers 100.000 is a hundred thousand, so it must not pass for a hundred.
    private static bool HasThousandsPoint(string digits) => digits.EndsWith(".000", StringComparison.Ordinal);

    private static string WithoutHexMark(string text) =>
        text.Length > 2 && text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text.Substring(2)
        : text.Length > 1 && text.EndsWith("h", StringComparison.OrdinalIgnoreCase) ? text.Substring(0, text.Length - 1)
        : text;
}
