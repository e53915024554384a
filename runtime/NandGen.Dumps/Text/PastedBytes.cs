using System.Globalization;
using System.Text.RegularExpressions;

namespace NandGen.Dumps;

/// <summary>
/// Reads bytes out of text as people paste it. It offers each reading that the text allows, and leaves the choice to a checksum.
/// </summary>
internal static partial class PastedBytes
{
    private const int MaxIndex = 1 << 16;

    public static IEnumerable<byte[]> Readings(string text)
    {
        text = text.ReplaceLineEndings("\n");
        string unquoted = QuotedPrintable().Replace(text, Unquote);
        foreach (string form in new[] { text, unquoted }.Distinct())
        {
            string code = Comment().Replace(form, " ");
            foreach (byte[] reading in PastedRows.Readings(form).Concat(PastedRows.Readings(code)))
            {
                yield return reading;
            }

            // The last number of a bare list has no comma after it.
            yield return Literals(code + ",", CodeLiteral());
            yield return Literals(code, DatasheetLiteral());
            yield return Assignments(code, lastWins: true);
            yield return Assignments(code, lastWins: false);
        }
    }

    private static byte[] Literals(string text, Regex literal) => [.. literal.Matches(text).Select(ValueOf)];

    private static byte ValueOf(Match literal)
    {
        if (literal.Groups["hex"] is { Success: true } hex)
        {
            return Convert.ToByte(hex.Value, 16);
        }

        if (literal.Groups["letter"] is { Success: true } letter)
        {
            return (byte)letter.Value[0];
        }

        return (byte)int.Parse(literal.Groups["decimal"].ValueSpan, CultureInfo.InvariantCulture);
    }

    // In a mail, =20 is a blank, and = at the end of a line joins it to the next.
    private static string Unquote(Match escape) => escape.Length == 3 ? $"{(char)Convert.ToByte(escape.Value[1..], 16)}" : "";

    // Under conditionals a byte is assigned more than once. Bytes that are never assigned are zero.
    private static byte[] Assignments(string text, bool lastWins)
    {
        Dictionary<int, byte> bytes = [];
        foreach (Match match in Assignment().Matches(text))
        {
            int index = int.Parse(match.Groups["index"].ValueSpan, CultureInfo.InvariantCulture);
            if (index < MaxIndex && (lastWins || !bytes.ContainsKey(index)))
            {
                bytes[index] = Convert.ToByte(match.Groups["hex"].Value, 16);
            }
        }

        return [.. Enumerable.Range(0, bytes.Keys.DefaultIfEmpty(-1).Max() + 1).Select(index => bytes.GetValueOrDefault(index))];
    }

    [GeneratedRegex(@"=(\n|[0-9A-F]{2})")]
    private static partial Regex QuotedPrintable();

    [GeneratedRegex(@"/\*[\s\S]*?(\*/|\z)|//.*")]
    private static partial Regex Comment();

    // 0x4F, 0x0, \x4F, 'O', or a decimal number in a list. One before a colon is an offset.
    [GeneratedRegex(@"(\b0[xX](?<hex>[0-9a-fA-F]{1,2})[uU]?\b(?!:))|\\x(?<hex>[0-9a-fA-F]{2})|'(?<letter>[ -~])'"
        + @"|(?<![\w.]|\w\[)(?<decimal>[0-9]{1,3})(?=\s{0,16}[,}\]])")]
    private static partial Regex CodeLiteral();

    [GeneratedRegex(@"\b(?<hex>[0-9a-fA-F]{2})[hH]\b")]
    private static partial Regex DatasheetLiteral();

    [GeneratedRegex(@"\[(?<index>[0-9]{1,5})\]\s*<?=\s*(8'[hH]|0[xX])(?<hex>[0-9a-fA-F]{1,2})\b")]
    private static partial Regex Assignment();
}
