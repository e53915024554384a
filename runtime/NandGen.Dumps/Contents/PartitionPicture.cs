using NandGen.Dumps;
using NandGen.Dumps.Pictures;

namespace NandGen.Boards;

/// <summary>Draws a row for each partition, with a bar that shows where on the chip it lies.</summary>
internal static class PartitionPicture
{
    private const int MostRows = 64;
    private const int MostLetters = 24;
    private const int RowHeight = 18;
    private const int NameWidth = 170;
    private const int LabelWidth = 260;

    public static void Draw(Svg svg, PartitionMap map)
    {
        svg.Heading(Words.Counted(map.Partitions.Count, "partition"), map.IsGuess ? "Their bounds are guesses." : $"From {map.Source}.");
        const int Left = Svg.Left + LabelWidth;
        double scale = (double)(Svg.Width - LabelWidth) / (map.Areas[^1].LastBlock + 1);
        foreach (Partition partition in map.Partitions.Take(MostRows))
        {
            svg.Text(Svg.Left, svg.Y + 11, partition.Name.Length > MostLetters ? partition.Name[..MostLetters] + "\u2026" : partition.Name);
            svg.Text(Svg.Left + NameWidth, svg.Y + 11, $"{partition.FirstBlock}\u2013{partition.LastBlock}", colour: Svg.Faint);
            svg.Box(Left, svg.Y + 1, Svg.Width - LabelWidth, 12, "#e9ecf0");
            double width = Math.Max(1, partition.BlockCount * scale);
            svg.Box(Left + (partition.FirstBlock * scale), svg.Y + 1, width, 12, "#3b82c4", $"{partition}");
            svg.Y += RowHeight;
        }

        svg.Y += RowHeight;
    }
}
