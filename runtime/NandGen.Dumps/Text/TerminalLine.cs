using System.Text.RegularExpressions;

namespace NandGen.Dumps;

/// <summary>Takes from a line what was added on its way from the program that printed it.</summary>
internal static partial class TerminalLine
{
    /// <summary>Removes colours, and the timestamp, whose digits would pass for hex.</summary>
    public static string Clean(string line)
    {
        string plain = line.Contains('\e') ? ColourCode().Replace(line, "") : line;

        // Web pages harden blanks, and serial lines add a NUL here and there.
        plain = plain.Replace('\u00A0', ' ').Replace('\0', ' ');
        return plain[Timestamp().Match(plain).Length..];
    }

    [GeneratedRegex(@"\e\[[0-9;]*[mK]")]
    private static partial Regex ColourCode();

    [GeneratedRegex(
        """
        ^(?:[ \t]*
          (?: \[ (?=[^\]]{0,48}\d[:.]\d) [^\]]{1,64} \]                     # [2025-06-18 12:00:00.123] or [    1.234567]
            | (?: \d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T_ ]                        # 2025-06-18T12:00:00Z
                | (?:[A-Z][a-z][a-z][ ]+){1,2}\d\d?[ ] )?                   # Jun 18 12:00:00
              \d\d?:\d\d:\d\d (?:[.,]\d+|:\d{3})? (?:Z|[+-]\d\d:?\d\d)? :? (?=\s|$)
            | \d+\.\d{3,} :? (?=\s|$) )                                     # seconds
          (?:[ ]?(?:->|[:|>-])(?=\s|$))?
        ){1,2}
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Timestamp();
}
