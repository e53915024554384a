using System.Globalization;

namespace NandGen.Tool.Shell;

/// <summary>Reads and writes numbers as people do.</summary>
internal static class Numbers
{
    private const string BytePrefixes = "KMGT";
    private const string HertzPrefixes = "KMG";

    /// <summary>Bytes, such as <c>131072</c>, <c>0x20000</c> or <c>128KiB</c>. As in datasheets, K and KB are 1024 too.</summary>
    public static long Size(string text, string name) =>
        Scaled(text, BytePrefixes, 1024, ["iB", "B"]) ?? throw Wrong(name, "a size such as 131072, 0x20000 or 128KiB", text);

    public static int Count(string text, string name) =>
        Scaled(text, BytePrefixes, 1024, ["iB", "B"]) is long count and <= int.MaxValue
            ? (int)count
            : throw Wrong(name, "a whole number such as 512 or 0x200", text);

    public static int Hertz(string text, string name) =>
        Scaled(text, HertzPrefixes, 1000, ["Hz"]) is long hertz and > 0 and <= int.MaxValue
            ? (int)hertz
            : throw Wrong(name, "a frequency such as 8MHz", text);

    public static long SampleRate(string text, string name) =>
        Scaled(text, HertzPrefixes, 1000, ["Hz", "S/s", "Sa/s"]) is long hertz and > 0
            ? hertz : throw Wrong(name, "a rate such as 24MHz", text);

    /// <summary><c>8-15</c>, with both ends, or one number.</summary>
    public static (int First, int Last) Range(string text, string name)
    {
        string[] ends = text.Split('-', '\u2013');
        return ends.Length <= 2 && Whole(ends[0].Trim()) is long first && Whole(ends[^1].Trim()) is long last and < int.MaxValue
            && first <= last
            ? ((int)first, (int)last)
            : throw Wrong(name, "a number, or a rising range such as 8-15", text);
    }

    /// <summary>Hex bytes, apart or run together, with or without <c>0x</c> or <c>h</c>.</summary>
    public static byte[] HexBytes(string text, string name)
    {
        string[] words =
            [.. text.Split([' ', '\t', '\u00A0', ',', ':', '-'], StringSplitOptions.RemoveEmptyEntries).Select(WithoutHexMark)];
        return words.Length > 0 && words.All(word => word.All(char.IsAsciiHexDigit) && (word.Length == 1 || word.Length % 2 == 0))
            ? [.. words.SelectMany(word => Convert.FromHexString(word.PadLeft(2, '0')))]
            : throw Wrong(name, "hex bytes such as EF AA 21", text);
    }

    /// <summary>In the largest unit that leaves it whole, such as <c>256 MiB</c>.</summary>
    public static string Bytes(long bytes)
    {
        int unit = 0;
        for (; bytes > 0 && bytes % 1024 == 0 && unit < BytePrefixes.Length; unit++)
        {
            bytes /= 1024;
        }

        return unit == 0 ? Counted(bytes, "byte") : $"{bytes} {BytePrefixes[unit - 1]}iB";
    }

    public static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Rising numbers with their runs joined, such as <c>3, 7-9</c>.</summary>
    public static string Runs(IEnumerable<int> numbers) => string.Join(", ", numbers
        .Select((number, index) => (Number: number, Run: number - index))
        .GroupBy(item => item.Run, item => item.Number)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static UsageException Wrong(string name, string expected, string text) => new($"{name} must be {expected}, not '{text}'.");

    private static long? Scaled(string text, string prefixes, int step, string[] units)
    {
        text = text.Trim().Replace("_", "");
        if (Whole(text) is long whole)
        {
            return whole;
        }

        bool meansBits = text is [.., 'M' or 'G' or 'T', 'b'];
        string? unit = units.FirstOrDefault(unit => text.EndsWith(unit, StringComparison.OrdinalIgnoreCase));
        text = text[..^(unit?.Length ?? 0)];
        int power = text.Length == 0 ? 0 : prefixes.IndexOf(char.ToUpperInvariant(text[^1])) + 1;
        string digits = text[..^Math.Min(power, 1)].TrimEnd();

        // Gb is gigabits on every datasheet, and to many readers 1.000 is a thousand.
        if (meansBits || digits.Length > 15 || digits.EndsWith(".000", StringComparison.Ordinal))
        {
            return null;
        }

        decimal? number = Whole(digits)
            ?? (decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal parsed)
                ? parsed
                : (decimal?)null);
        number *= (long)Math.Pow(step, power);
        return number <= long.MaxValue && decimal.IsInteger(number.Value) ? (long)number : null;
    }

    private static long? Whole(string text)
    {
        string digits = WithoutHexMark(text);
        NumberStyles style = digits == text ? NumberStyles.None : NumberStyles.AllowHexSpecifier;
        return long.TryParse(digits, style, CultureInfo.InvariantCulture, out long number) && number >= 0 ? number : null;
    }

    private static string WithoutHexMark(string text) => text switch
    {
        ['0', 'x' or 'X', _, ..] => text[2..],
        [_, .., 'h' or 'H'] => text[..^1],
        _ => text,
    };
}
