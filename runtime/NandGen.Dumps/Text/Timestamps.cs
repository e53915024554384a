using System.Text.RegularExpressions;

namespace NandGen.Dumps;

/// <summary>The times that terminals and loggers put before each line. Their digits would pass for hex.</summary>
internal static partial class Timestamps
{
    /// <summary>Removes a line's timestamp, and the colours that some terminals give to that or to the bytes.</summary>
    public static string Remove(string line)
    {
        string plain = line.Contains('\e') ? ColourCode().Replace(line, "") : line;
        return plain[AtStart().Match(plain).Length..];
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
    private static partial Regex AtStart();
}
