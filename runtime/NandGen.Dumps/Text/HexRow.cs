using System.Buffers;
using System.Globalization;

namespace NandGen.Dumps;

/// <summary>
/// One line of a hex dump: its longest run of equal groups of digits, with anything before it, such as an offset, and anything after
/// it, such as the bytes again as letters.
/// </summary>
internal sealed class HexRow
{
    /// <summary>In place of a number of digits: groups of any even length.</summary>
    public const int AnyDigits = 0;

    /// <summary>Fewer digits than this among other words are prose.</summary>
    public const int LeastBytes = 4;

    private const int XxdOffsetDigits = 8;

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t,;\"'|[]{}()+=`");
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdefABCDEF");

    private readonly string _line;
    private readonly int _groupDigits;
    private readonly List<Range> _words = new(24);

    public HexRow(string line, int groupDigits)
    {
        _line = line;
        _groupDigits = groupDigits;
        SplitIntoWords();
        FindLongestRun();
        if (Groups == 0 && IsShorterThanOneGroup())
        {
            Groups = 1;
            WordsBefore = 1;
        }
    }

    /// <summary>The groups in the run.</summary>
    public int Groups { get; private set; }

    /// <summary>The words before the run.</summary>
    public int WordsBefore { get; private set; }

    public int WordsAfter => _words.Count - WordsBefore - Groups;

    /// <summary>Whether the line is a <c>*</c>, which stands for the row before it as often as it takes to reach the next offset.</summary>
    public bool IsRepeat => _words.Count == 1 && Word(0) is "*";

    /// <summary>Whether the line is a single word, as the offset that ends the text of hexdump and od is.</summary>
    public bool IsOneWord => _words.Count == 1;

    /// <summary>Whether a colon follows the offset, as in xxd's text and not in hexdump's.</summary>
    public bool HasColon => WordsBefore > 0 && Word(WordsBefore - 1)[^1] == ':';

    /// <summary>The word before the run, or the line's only word, as a number. Null if it is none.</summary>
    public long? Offset(int radix)
    {
        if (!IsOneWord && WordsBefore == 0)
        {
            return null;
        }

        ReadOnlySpan<char> digits = Word(IsOneWord ? 0 : WordsBefore - 1).TrimEnd(":>").TrimEnd("hH");
        if (digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            digits = digits[2..];
        }

        if (digits.Length < 2 || !long.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long offset))
        {
            return null;
        }

        if (radix == 8)
        {
            return digits.ContainsAnyExceptInRange('0', '7') ? null : Convert.ToInt64(digits.ToString(), radix);
        }

        if (radix == 10)
        {
            return digits.ContainsAnyExceptInRange('0', '9') ? null : long.Parse(digits, CultureInfo.InvariantCulture);
        }

        return offset >= 0 ? offset : null;
    }

    /// <summary>The bytes of the whole run.</summary>
    public byte[] Bytes(bool isLowByteFirst) => BytesOf(Groups, isLowByteFirst);

    /// <summary>The bytes up to the first wide gap. Where the spacing is a program's, what follows that gap is the letters.</summary>
    public byte[] BytesBeforeGap(bool isLowByteFirst)
    {
        // Single bytes have a second blank in the middle of their row.
        int slack = _groupDigits == 2 ? 1 : 0;
        int widestGap = Groups < 2 ? 1 : GapBefore(WordsBefore + 1) + slack;
        int groups = Math.Min(Groups, 1);
        while (groups < Groups && GapBefore(WordsBefore + groups) <= widestGap)
        {
            groups++;
        }

        // At the end of a file, xxd's last group may be short.
        int next = WordsBefore + groups;
        bool hasShortGroup = next > 0 && next < _words.Count && GapBefore(next) == 1 && Word(next).Length < _groupDigits && IsHex(next);
        return BytesOf(hasShortGroup ? groups + 1 : groups, isLowByteFirst);
    }

    /// <summary>Whether the line ends in these bytes as letters.</summary>
    public bool Spells(byte[] bytes)
    {
        string letters = string.Concat(bytes.Select(HexDumpStream.LetterOf));
        return _line.AsSpan().TrimEnd().EndsWith(letters.AsSpan().TrimEnd(), StringComparison.Ordinal);
    }

    private ReadOnlySpan<char> Word(int index) => _line.AsSpan(_words[index]);

    private int GapBefore(int index) => _words[index].Start.Value - _words[index - 1].End.Value;

    private bool IsHex(int index) => Word(index).Length % 2 == 0 && !Word(index).ContainsAnyExcept(HexDigits);

    // xxd's last row may end within its first group.
    private bool IsShorterThanOneGroup() =>
        _words.Count > 1 && Word(0) is { Length: > XxdOffsetDigits } and [.., ':'] && Word(1).Length < _groupDigits && IsHex(1);

    private void SplitIntoWords()
    {
        int start = 0;
        for (int end = 0; end <= _line.Length; end++)
        {
            if (end < _line.Length && !Separators.Contains(_line[end]))
            {
                continue;
            }

            if (end > start)
            {
                _words.Add(start..end);
            }

            start = end + 1;
        }
    }

    private void FindLongestRun()
    {
        int run = 0;
        for (int index = 0; index < _words.Count; index++)
        {
            bool isGroup = (_groupDigits == AnyDigits || Word(index).Length == _groupDigits) && IsHex(index);
            run = isGroup ? run + 1 : 0;
            if (run > Groups)
            {
                Groups = run;
                WordsBefore = index + 1 - run;
            }
        }
    }

    private byte[] BytesOf(int groups, bool isLowByteFirst)
    {
        int digits = 0;
        for (int group = 0; group < groups; group++)
        {
            digits += Word(WordsBefore + group).Length;
        }

        byte[] bytes = new byte[digits / 2];
        Span<byte> rest = bytes;
        for (int group = 0; group < groups; group++)
        {
            ReadOnlySpan<char> word = Word(WordsBefore + group);
            Span<byte> groupBytes = rest[..(word.Length / 2)];
            Convert.FromHexString(word).CopyTo(groupBytes);
            if (isLowByteFirst)
            {
                groupBytes.Reverse();
            }

            rest = rest[groupBytes.Length..];
        }

        return bytes;
    }
}
