using System.Text.RegularExpressions;

namespace NandGen.Identifying;

/// <summary>An ID as a person has it: hex bytes, a word in either byte order, or a line of a log.</summary>
/// <param name="Readings">The bytes that it may mean, the plainest reading first.</param>
/// <param name="Bus">The bus that the log speaks of, if it does.</param>
internal sealed partial record TypedId(IReadOnlyList<byte[]> Readings, NandBusKind? Bus)
{
    private const int MaxBytes = 32;

    // A hex number that stands alone and is no size.
    private const string Word = @"(?:0x)?[0-9a-f]+h?(?![\w.]\w|\w|\s*[kmg]i?(?:b|bit|bytes?)\b)";

    /// <summary>Reads a text that is nothing but hex.</summary>
    public static TypedId? FromHex(string text)
    {
        string[] words = text.Split([.. " \t\r\n\u00A0\uFEFF,:;-{}[]()\"'"], StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 && words.All(word => PlainWord().IsMatch(word)) ? From(words, bus: null) : null;
    }

    /// <summary>Finds the flash chip's ID in a log.</summary>
    /// <param name="log">The log.</param>
    /// <param name="namesChip">Whether it gives the chip's model or maker.</param>
    public static TypedId? FromLog(ChipLog log, bool namesChip)
    {
        IdLine[] all = [.. log.Lines.Select(line => new IdLine(line, WordsOf(line))).Where(line => line.Words.Length > 0)];

        // A whole boot log has other IDs too. They count only if it says nothing else of the chip.
        IdLine[] aboutNand = [.. all.Where(line => ChipLog.IsAboutNand(line.Text))];
        IdLine[] lines = aboutNand.Length > 0 || namesChip ? aboutNand : all;
        if (lines.Length == 0)
        {
            return null;
        }

        if (lines.FirstOrDefault(line => line.Bytes.Length >= 2) is not { } first)
        {
            // A few drivers give each byte a line.
            IdLine[] two = [.. lines.Union(all).Take(2)];
            return From([.. two.SelectMany(line => line.Words)], ChipLog.BusOf(string.Join(' ', two.Select(line => line.Text))));
        }

        // A kernel prints two bytes of the ID, of which its boot loader may have printed more.
        IdLine longest = lines.Where(line => line.Bytes.AsSpan().StartsWith(first.Bytes)).MaxBy(line => line.Bytes.Length)!;
        return From(longest.Words, ChipLog.BusOf(longest.Text) ?? ChipLog.BusOf(first.Text));
    }

    private static string[] WordsOf(string line)
    {
        List<string> words = [];
        foreach (Match match in Labelled().Matches(line))
        {
            // A run of bytes ends at a word of another kind, such as a size or a name that is also hex.
            string[] run = [.. match.Groups["word"].Captures.Select(capture => capture.Value)];
            words.AddRange(run.TakeWhile(word => AreSpelledAlike(word, run[0])));
        }

        return [.. words];
    }

    private static bool AreSpelledAlike(string word, string other) =>
        HasPrefix(word) == HasPrefix(other) && (BytesOf(word).Length > 1) == (BytesOf(other).Length > 1);

    private static bool HasPrefix(string word) => word.StartsWith("0x", StringComparison.OrdinalIgnoreCase);

    private static TypedId From(string[] words, NandBusKind? bus)
    {
        byte[][] parts = [.. words.Select(BytesOf)];
        if (parts.Sum(part => part.Length) > MaxBytes)
        {
            throw new FormatException($"More than {MaxBytes} bytes are no ID. 'nandgen onfi' reads a parameter page.");
        }

        // A driver that prints a register prints its lowest byte last, and some print only the bytes after the first two that way.
        byte[][] readings =
        [
            [.. parts.SelectMany(part => part)],
            [.. parts.SelectMany(Enumerable.Reverse)],
            [.. parts[0], .. parts.Skip(1).SelectMany(Enumerable.Reverse)],
            [.. parts.SelectMany(part => part).Reverse()],
        ];
        return new TypedId([.. readings.DistinctBy(Convert.ToHexString)], bus);
    }

    private static byte[] BytesOf(string word)
    {
        string digits = (HasPrefix(word) ? word[2..] : word).TrimEnd('h', 'H');
        return Convert.FromHexString(digits.Length % 2 == 0 ? digits : $"0{digits}");
    }

    // Only a number marked as hex may have lost a leading zero: 'EFA' is a slip of the hand.
    [GeneratedRegex("^(?:0x[0-9a-f]+|(?:[0-9a-f]|(?:[0-9a-f]{2})+)h?)$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainWord();

    [GeneratedRegex(
        @"(?:(?:(?<![a-z])(?:[mdv]|mfr|maf|man|dev|device|chip|flash|nand|jedec|ext|read)?ids?(?:\d|\[\d\])?"
        + @"(?:\s+(?:bytes|is|data))?)(?![a-z])"
        + @"|\bmfg|\b(?:mfr|manufacturer|maker|vendor|device|dev)(?:\s+code)?(?=[\s:=]+0x))"
        + $@"[\s:=\[(]+(?<word>{Word})(?:[ \t,:-]+(?<word>{Word})){{0,31}}",
        RegexOptions.IgnoreCase,
        matchTimeoutMilliseconds: 5000)]
    private static partial Regex Labelled();

    private sealed record IdLine(string Text, string[] Words)
    {
        public byte[] Bytes { get; } = [.. Words.SelectMany(BytesOf)];
    }
}
