using System.Security;
using System.Text;

namespace NandGen.Dumps.Pictures;

/// <summary>A picture that is drawn from the top down.</summary>
internal sealed class Svg
{
    public const int Left = 24;
    public const int Width = 912;
    public const string Ink = "#1f2933";
    public const string Faint = "#616e7c";

    private readonly StringBuilder _body = new();

    /// <summary>Where the next thing goes.</summary>
    public double Y { get; set; } = 12;

    public void Heading(string text, string remark)
    {
        Text(Left, Y + 20, text, 15, weight: "bold");
        Text(Left, Y + 38, remark, 12, Faint);
        Y += 50;
    }

    public void Box(double x, double y, double width, double height, string colour, string? tip = null) => _body.Append(
        FormattableString.Invariant(
            $"<rect x=\"{x:0.##}\" y=\"{y:0.##}\" width=\"{width:0.##}\" height=\"{height:0.##}\" fill=\"{colour}\""))
        .Append(tip is null ? "/>\n" : $"><title>{Escape(tip)}</title></rect>\n");

    public void Text(
        double x, double y, string text, int size = 11, string colour = Ink, string anchor = "start", string weight = "normal") =>
        _body.Append(FormattableString.Invariant($"<text x=\"{x:0.##}\" y=\"{y:0.##}\" font-size=\"{size}\" fill=\"{colour}\" "))
            .Append($"text-anchor=\"{anchor}\" font-weight=\"{weight}\">{Escape(text)}</text>\n".AsSpan());

    public void Legend(IEnumerable<(string Name, string Colour)> keys)
    {
        double x = Left;
        foreach ((string name, string colour) in keys)
        {
            double width = 34 + (6.2 * name.Length);
            if (x > Left && x + width > Left + Width)
            {
                x = Left;
                Y += 18;
            }

            Box(x, Y + 8, 12, 12, colour);
            Text(x + 17, Y + 18, name);
            x += width;
        }

        Y += 34;
    }

    public override string ToString()
    {
        string size = $"width=\"{Width + (2 * Left)}\" height=\"{(int)Y}\"";
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {Width + (2 * Left)} {(int)Y}\" "
            + $"font-family=\"Helvetica, Arial, sans-serif\">\n<rect {size} fill=\"#ffffff\"/>\n{_body}</svg>\n";
    }

    // XML has no way to write most control characters.
    private static string Escape(string text) =>
        SecurityElement.Escape(string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter)));
}
