using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace NandGen.Generator.Emit.Text;

/// <summary>
/// Fills a template of source text. A value of several lines keeps the indentation of its hole, a null alone on a line
/// takes the line away, and numbers never depend on the culture.
/// </summary>
[InterpolatedStringHandler]
internal struct CodeTemplate(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (formattedCount * 32));
    private bool _dropsLineEnd;

    public void AppendLiteral(string literal)
    {
        // The templates' own line ends are those of the checkout that the generator was built from.
        literal = literal.Replace("\r\n", "\n");
        if (_dropsLineEnd && literal.StartsWith("\n", StringComparison.Ordinal))
        {
            _text.Length = LineStart();
            literal = literal.Substring(1);
        }

        _dropsLineEnd = false;
        _text.Append(literal);
    }

    public void AppendFormatted(string? value)
    {
        int start = LineStart();
        int indent = 0;
        while (start + indent < _text.Length && _text[start + indent] == ' ')
        {
            indent++;
        }

        _dropsLineEnd = string.IsNullOrEmpty(value) && start + indent == _text.Length;
        _text.Append(indent == 0 ? value : value?.Replace("\n", "\n" + new string(' ', indent)));
    }

    public void AppendFormatted(long value) => AppendFormatted(value.ToString(CultureInfo.InvariantCulture));

    public override readonly string ToString() => _text.ToString().TrimEnd(' ', '\n');

    private readonly int LineStart()
    {
        int start = _text.Length;
        while (start > 0 && _text[start - 1] != '\n')
        {
            start--;
        }

        return start;
    }
}
