namespace NandGen.Dumps;

/// <summary>How a program spelled a dump's rows. It is learnt from the start of the text, and all later rows are held to it.</summary>
/// <param name="GroupDigits">The digits between two blanks.</param>
/// <param name="RowBytes">The bytes of a full row.</param>
/// <param name="OffsetRadix">The radix of the offset that begins each row, or null if rows have none.</param>
/// <param name="IsLowByteFirst">Whether a group is a word whose last two digits come first in memory.</param>
internal sealed record DumpStyle(int GroupDigits, int RowBytes, int? OffsetRadix, bool IsLowByteFirst)
{
    private const int LeastRows = 8;

    // The likeliest comes first. od counts in octal, and both it and xxd can be told to count in decimal.
    private static readonly int[] Radixes = [16, 8, 10];

    /// <summary>The style that reads most of some lines, or null if they are no hex dump.</summary>
    public static DumpStyle? Find(IReadOnlyList<string> lines)
    {
        DumpStyle? best = null;
        long mostBytes = 0;
        foreach (int groupDigits in (int[])[2, 4, 8, HexRow.AnyDigits, 16])
        {
            HexRow[] all = [.. lines.Select(line => new HexRow(line, groupDigits))];
            HexRow[] rows = [.. all.Where(row => BeginsLine(row) && (groupDigits != HexRow.AnyDigits || row.Groups == 1))];

            // A few rows and a * can stand for a whole erased chip.
            int leastRows = all.Any(row => row.IsRepeat) ? 1 : LeastRows;
            long bytes = rows.Sum(row => (long)LengthOf(row));
            if (bytes > mostBytes && rows.Length >= leastRows && Describe(rows, groupDigits) is { } style)
            {
                best = style;
                mostBytes = bytes;
            }
        }

        return best;
    }

    /// <summary>A row's bytes, or null if the line is no row in this style.</summary>
    public byte[]? Read(HexRow row)
    {
        if (OffsetRadix is not int radix)
        {
            return row is { Groups: > 0, WordsBefore: 0, WordsAfter: 0 } ? row.Bytes(IsLowByteFirst) : null;
        }

        if (row is not { Groups: > 0, WordsBefore: 1 } || row.Offset(radix) is null)
        {
            return null;
        }

        // The letters may begin like hex, after a gap that is no wider than the one in the middle of the row.
        byte[] bytes = row.BytesBeforeGap(IsLowByteFirst);
        return bytes.Length > RowBytes ? bytes[..RowBytes] : bytes;
    }

    private static int LengthOf(HexRow row) => row.BytesBeforeGap(isLowByteFirst: false).Length;

    private static bool BeginsLine(HexRow row)
    {
        bool isBare = row is { WordsBefore: 0, WordsAfter: 0 };
        bool followsOffset = row.WordsBefore == 1 && row.Offset(16) is not null;
        return (isBare || followsOffset) && LengthOf(row) >= 2 * HexRow.LeastBytes;
    }

    private static DumpStyle? Describe(HexRow[] rows, int groupDigits)
    {
        int rowBytes = rows.GroupBy(LengthOf).MaxBy(sameLength => sameLength.Count())!.Key;
        HexRow[] numbered = [.. rows.Where(row => row.WordsBefore == 1)];
        if (2 * numbered.Length > rows.Length)
        {
            int radix = Radixes.MaxBy(candidate => CountSteps(numbered, rowBytes, candidate));
            return new DumpStyle(groupDigits, rowBytes, radix, groupDigits > 2 && ShowsLowByteFirst(numbered));
        }

        // In a row of any other width, the first group is an offset that has as many digits as the rest.
        bool isPlain = groupDigits == HexRow.AnyDigits || int.IsPow2(rowBytes);
        return isPlain ? new DumpStyle(groupDigits, rowBytes, OffsetRadix: null, IsLowByteFirst: false) : null;
    }

    /// <summary>The rows whose offset is one row after that of the row before.</summary>
    private static int CountSteps(HexRow[] rows, int rowBytes, int radix) =>
        rows.Zip(rows.Skip(1)).Count(pair => pair.Second.Offset(radix) - pair.First.Offset(radix) == rowBytes);

    private static bool ShowsLowByteFirst(HexRow[] rows)
    {
        // The letters are always in the order of memory.
        int asWritten = rows.Count(row => row.Spells(row.BytesBeforeGap(isLowByteFirst: false)));
        int reversed = rows.Count(row => row.Spells(row.BytesBeforeGap(isLowByteFirst: true)));
        if (asWritten != reversed)
        {
            return reversed > asWritten;
        }

        // xxd prints bytes in groups. hexdump and od, which put no colon after an offset, print words.
        return !rows[0].HasColon;
    }
}
