using NandGen.Ecc;

namespace NandGen.Dumps.Pictures;

/// <summary>Draws a page's fields by column: once to scale, and then sector by sector with room for their columns.</summary>
internal static class PagePicture
{
    private const int MostRows = 8;
    private const int RowLabelWidth = 70;

    // In the order of FieldKind.
    private static readonly (string Name, string Colour)[] Kinds =
    [
        ("data", "#a9cce8"), ("protected free", "#8fd3b6"), ("reserved", "#c9b6e4"), ("parity", "#f5b971"), ("free", "#d9efc2"),
        ("padding", "#cbd2d9"),
    ];

    public static void Draw(Svg svg, DumpFormat format)
    {
        PageField[] fields = [.. format.Layout.Fields.OrderBy(field => field.Offset)];
        svg.Heading($"A page of {format.Size} bytes", format.Layout.Description);
        DrawToScale(svg, fields, format);
        IGrouping<int, PageField>[] rows = [.. fields.GroupBy(field => field.Sector).OrderBy(row => (uint)row.Key)];
        if (rows.Length > MostRows + 1)
        {
            rows = [.. rows[..(MostRows - 2)], .. rows[^2..]];
        }

        foreach (IGrouping<int, PageField> row in rows)
        {
            DrawRow(svg, row.Key < 0 ? "no sector" : $"sector {row.Key}", [.. row.Take(12)]);
        }

        foreach (ColumnSwap swap in format.Layout.Swaps.Take(MostRows))
        {
            svg.Y += 16;
            svg.Text(Svg.Left + RowLabelWidth, svg.Y - 3, $"Columns {swap.First} and {swap.Second} change places.", colour: Svg.Faint);
        }

        svg.Legend(fields.Select(field => field.Kind).Distinct().Order().Select(kind => Kinds[(int)kind]));
    }

    private static string ColumnsOf(PageField field) =>
        field.Columns is { Length: 1 } one ? $"{one.Offset}"
            : $"{field.Columns.Offset}\u2013{field.Columns.Offset + field.Columns.Length - 1}";

    private static void DrawToScale(Svg svg, PageField[] fields, DumpFormat format)
    {
        double scale = (double)Svg.Width / (8 * format.RawPageBytes);
        svg.Box(Svg.Left, svg.Y, Svg.Width, 30, "#f0f2f5");
        foreach (PageField field in fields.OrderByDescending(field => field.Length))
        {
            (string name, string colour) = Kinds[(int)field.Kind];
            svg.Box(Svg.Left + (field.Offset * scale), svg.Y, Math.Max(1, field.Length * scale), 30, colour, $"{name} {ColumnsOf(field)}");
        }

        double spare = Svg.Left + (8 * format.PageBytes * scale);
        svg.Box(spare - 0.5, svg.Y - 4, 1, 40, Svg.Ink);
        svg.Text(Svg.Left, svg.Y + 44, "column 0", colour: Svg.Faint);
        svg.Text(spare - 4, svg.Y + 44, $"the spare begins at {format.PageBytes}", colour: Svg.Faint, anchor: "end");
        svg.Y += 56;
    }

    private static void DrawRow(Svg svg, string label, PageField[] fields)
    {
        double[] weights = [.. fields.Select(field => field.Kind == FieldKind.Data ? 3.0 : 1)];
        double unit = (Svg.Width - RowLabelWidth) / Math.Max(6, weights.Sum());
        double x = Svg.Left + RowLabelWidth;
        svg.Text(Svg.Left, svg.Y + 15, label, colour: Svg.Faint);
        foreach ((PageField field, double weight) in fields.Zip(weights))
        {
            string size = field.Length % 8 == 0 ? $"{field.Length / 8} B" : $"{field.Length} bits";
            svg.Box(x, svg.Y, (weight * unit) - 2, 22, Kinds[(int)field.Kind].Colour);
            string text = weight * unit > 100 ? $"{ColumnsOf(field)} ({size})" : ColumnsOf(field);
            svg.Text(x + (weight * unit / 2), svg.Y + 15, text, anchor: "middle");
            x += weight * unit;
        }

        svg.Y += 25;
    }
}
