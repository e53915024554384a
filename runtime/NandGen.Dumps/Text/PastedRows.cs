using System.Text.RegularExpressions;

namespace NandGen.Dumps;

/// <summary>
/// Reads the rows of a hex dump that went through a mail or a web page. Its spacing cannot be trusted, so every style is offered.
/// </summary>
internal static partial class PastedRows
{
    private const int MaxBytes = 1 << 20;

    public static IEnumerable<byte[]> Readings(string text)
    {
        string[] lines = [.. text.Split('\n').Select(Clean).Where(line => line.Length > 0)];
        foreach (int groupDigits in (int[])[2, 4, 8, HexRow.AnyDigits])
        {
            HexRow[] rows = [.. lines.Select(line => new HexRow(line, groupDigits))];
            int usualBytes = UsualRowBytes(rows);

            // hexdump, od and U-Boot's md print words, whose low byte comes first in memory. xxd prints bytes in groups.
            bool[] orders = groupDigits > 2 ? [false, true] : [false];
            foreach (bool isLowByteFirst in orders)
            {
                // The letters can look like hex, so rows are cut to the usual width. od counts its offsets in octal.
                yield return Join(rows, new DumpStyle(groupDigits, usualBytes, OffsetRadix: 16, isLowByteFirst));
                yield return Join(rows, new DumpStyle(groupDigits, usualBytes, OffsetRadix: 8, isLowByteFirst));
                yield return Join(rows, new DumpStyle(groupDigits, int.MaxValue, OffsetRadix: 16, isLowByteFirst));
            }
        }
    }

    private static string Clean(string line) => JoinerOfBytes().Replace(TerminalLine.Clean(line.TrimStart('>', ' ', '\t')), " ");

    private static int UsualRowBytes(HexRow[] rows)
    {
        IEnumerable<int> lengths = rows.Select(row => row.Bytes(isLowByteFirst: false).Length).Where(length => length >= HexRow.LeastBytes);
        return lengths.GroupBy(length => length).MaxBy(sameLength => sameLength.Count())?.Key ?? 0;
    }

    private static byte[] Join(HexRow[] rows, DumpStyle style)
    {
        using var joined = new MemoryStream();
        var joiner = new RowJoiner(joined);
        foreach (HexRow row in rows)
        {
            long? offset = row.Offset(style.OffsetRadix!.Value);
            if (joiner.IsRepeating && offset - joiner.NextOffset < MaxBytes - joined.Length)
            {
                joiner.RepeatUntil(offset!.Value, CancellationToken.None);
            }

            byte[] bytes = row.Bytes(style.IsLowByteFirst);
            if (row.IsRepeat)
            {
                joiner.IsRepeating = true;
            }
            else if (style.RowBytes > 0 && IsData(row, bytes))
            {
                joiner.Add(bytes[..Math.Min(style.RowBytes, bytes.Length)], offset);
            }
        }

        joiner.Finish();
        return joined.ToArray();
    }

    private static bool IsData(HexRow row, byte[] bytes)
    {
        bool fillsLine = row is { Groups: > 0, WordsBefore: 0, WordsAfter: 0 };
        bool followsOffset = row.WordsBefore == 1 && row.Offset(16) is not null;
        return bytes.Length >= HexRow.LeastBytes || fillsLine || followsOffset;
    }

    // 4F:4E and 4F-4E.
    [GeneratedRegex(@"(?<=\b[0-9a-fA-F]{2})[:-](?=[0-9a-fA-F]{2}\b)")]
    private static partial Regex JoinerOfBytes();
}
