using System.Text.RegularExpressions;

namespace NandGen.Tool.ParameterPages;

/// <summary>
/// Reads hex dumps: rows of equal groups of digits, with anything before them, such as an offset, and anything after, such as text.
/// </summary>
internal static partial class DumpRows
{
    private const int Unbroken = 0;
    private const int MinRowBytes = 4;
    private const int MaxBytes = 1 << 20;

    private static readonly char[] Separators =
        [' ', '\t', '\u00A0', ',', ';', '"', '\'', '|', '[', ']', '{', '}', '(', ')', '+', '=', '`'];

    public static IEnumerable<byte[]> Readings(string text)
    {
        string[][] lines = [.. Joiner().Replace(text, " ").Split('\n')
            .Select(line => line.TrimStart('>', ' ', '\t').Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 0)];
        foreach (int digits in (int[])[2, 4, 8, Unbroken])
        {
            // hexdump, od and U-Boot's md print words, whose low byte comes first in memory; xxd prints bytes in groups.
            foreach (bool isLittleEndian in digits > 2 ? [false, true] : (bool[])[false])
            {
                Row[] rows = [.. lines.Select(words => ReadRow(words, digits, isLittleEndian))];
                int usualWidth = rows.Where(row => row.Bytes.Length >= MinRowBytes).CountBy(row => row.Bytes.Length)
                    .OrderByDescending(width => width.Value).FirstOrDefault().Key;

                // The text column can look like hex, so rows are cut to the usual width. od counts its offsets in octal.
                yield return Join(rows, usualWidth, offsetRadix: 16);
                yield return Join(rows, usualWidth, offsetRadix: 8);
                yield return Join(rows, int.MaxValue, offsetRadix: 16);
            }
        }
    }

    /// <summary>A line's longest run of groups, and the word before it.</summary>
    private static Row ReadRow(string[] words, int digits, bool isLittleEndian)
    {
        (int start, int count) = (0, 0);
        for (int end = 0, run = 0; end < words.Length; end++)
        {
            run = (digits == Unbroken ? words[end].Length % 2 == 0 : words[end].Length == digits) && words[end].All(char.IsAsciiHexDigit)
                ? run + 1
                : 0;
            (start, count) = run > count ? (end + 1 - run, run) : (start, count);
        }

        byte[] bytes = [.. words.Skip(start).Take(count).Select(Convert.FromHexString)
            .SelectMany(group => isLittleEndian ? Enumerable.Reverse(group) : group)];
        string? offset = words.Length == 1 ? words[0] : start > 0 ? words[start - 1] : null;

        // A few digits among other words are prose, unless they follow an offset.
        bool isData = bytes.Length >= MinRowBytes || count == words.Length || (start == 1 && Offset(offset, 16) is not null);
        return new Row(isData ? bytes : [], offset, IsRepeat: words is ["*"]);
    }

    private static byte[] Join(Row[] rows, int width, int offsetRadix)
    {
        List<byte> bytes = [];
        (byte[] Bytes, long? Offset) previous = ([], null);
        bool repeats = false;
        foreach (Row row in rows)
        {
            long? offset = Offset(row.Offset, offsetRadix);
            if (repeats && offset is not null)
            {
                // A * stands for the row before it, as often as it takes to reach this offset.
                for (long? at = previous.Offset + previous.Bytes.Length; at < offset && bytes.Count < MaxBytes; at += previous.Bytes.Length)
                {
                    bytes.AddRange(previous.Bytes);
                }
            }

            repeats = row.IsRepeat || (repeats && offset is null);
            if (row.Bytes.Length > 0 && width > 0)
            {
                previous = (row.Bytes[..Math.Min(width, row.Bytes.Length)], offset);
                bytes.AddRange(previous.Bytes);
            }
        }

        return [.. bytes];
    }

    private static long? Offset(string? word, int radix) =>
        OffsetWord().Match(word ?? "").Groups[1].Value is { Length: > 0 } digits && (radix == 16 || digits.All(digit => digit < '8'))
            ? Convert.ToInt64(digits, radix)
            : null;

    [GeneratedRegex(@"^(?:0[xX])?([0-9a-fA-F]{2,16})[hH]?[:>]?$")]
    private static partial Regex OffsetWord();

    // 4F:4E and 4F-4E.
    [GeneratedRegex(@"(?<=\b[0-9a-fA-F]{2})[:-](?=[0-9a-fA-F]{2}\b)")]
    private static partial Regex Joiner();

    private sealed record Row(byte[] Bytes, string? Offset, bool IsRepeat);
}
