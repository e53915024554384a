using NandGen.Boards;
using NandGen.Dumps.Decoding;
using NandGen.Ecc;

namespace NandGen.Dumps.Pictures;

/// <summary>Draws a dump: its page, and a square for each block that shows its flips, its state and its layout.</summary>
internal sealed class DumpPicture(DumpFormat format)
{
    private const int Columns = 64;
    private const int MostCells = 4096;
    private const int RowLabelWidth = 48;

    private static readonly string[] WearColours = ["#cfe8d5", "#f7ec9c", "#f8c86a", "#f29a4a", "#dd6b20"];
    private static readonly string[] LayoutColours = ["#3b82c4", "#14a3a3", "#8a63d2", "#7a5c3e"];

    private readonly List<Look> _blocks = [];
    private readonly Dictionary<PageLayout, Look> _layouts = [];
    private readonly Dictionary<int, Look> _looks = [];

    public void Add(DecodedBlock block)
    {
        // Equal looks share one object, since a chip has many blocks.
        Look look = LookOf(block);
        _looks.TryAdd(look.Rank, look);
        _blocks.Add(_looks[look.Rank]);
    }

    public string Draw(PartitionMap? partitions)
    {
        var svg = new Svg();
        PagePicture.Draw(svg, format);
        int inCell = Math.Max(1, (_blocks.Count + MostCells - 1) / MostCells);
        svg.Heading(
            $"{Words.Counted(_blocks.Count, "block")} of {format.PagesPerBlock} pages",
            (inCell == 1 ? "Each square is a block" : $"Each square is the worst of {inCell} blocks")
                + ". Flips are those of its worst ECC sector.");
        double size = (double)(Svg.Width - RowLabelWidth) / Columns;
        int first = 0;
        foreach (Look[] row in _blocks.Chunk(inCell).Select(cell => cell.MaxBy(look => look.Rank)!).Chunk(Columns))
        {
            svg.Text(Svg.Left + RowLabelWidth - 8, svg.Y + 10, $"{first}", 10, Svg.Faint, "end");
            for (int column = 0; column < row.Length; column++, first += inCell)
            {
                svg.Box(Svg.Left + RowLabelWidth + (column * size), svg.Y, size - 1.5, size - 1.5, row[column].Colour,
                    $"{first}: {row[column].Name}");
            }

            svg.Y += size;
        }

        svg.Legend(_looks.Values.OrderBy(look => look.Rank).Select(look => (look.Name, look.Colour)));
        if (partitions is not null)
        {
            PartitionPicture.Draw(svg, partitions);
        }

        return svg.ToString();
    }

    private Look LookOf(DecodedBlock block)
    {
        if (block.Result.State is not (BlockState.Good or BlockState.Doubtful))
        {
            return new Look(101, "bad", "#1f2933");
        }

        if (block.Result.UncorrectablePages.Count > 0)
        {
            return new Look(100, "uncorrectable", "#c81e1e");
        }

        if (block.OtherLayouts is [PageLayout layout, ..])
        {
            _layouts.TryAdd(layout, new Look(10 + _layouts.Count, layout.Name!, LayoutColours[_layouts.Count % LayoutColours.Length]));
            return _layouts[layout];
        }

        return block.ErasedPages == block.Pages ? new Look(0, "erased", "#e9ecf0") : LookOfWear(block.Result.Ecc.BitFlips);
    }

    // Each colour stands for a quarter of the code's strength.
    private Look LookOfWear(int flips)
    {
        if (flips == 0)
        {
            return new Look(1, "no flips", WearColours[0]);
        }

        int strength = Math.Max(1, format.Layout.Strength);
        int quarter = Math.Min(4, ((4 * flips) + strength - 1) / strength);
        int least = ((quarter - 1) * strength / 4) + 1;
        int most = quarter * strength / 4;
        return new Look(1 + quarter, least >= most ? Words.Counted(most, "flip") : $"{least}\u2013{most} flips", WearColours[quarter]);
    }

    /// <summary>How a block is shown. The higher rank is the one more worth seeing.</summary>
    private sealed record Look(int Rank, string Name, string Colour);
}
