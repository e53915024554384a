using System.Text;
using static System.FormattableString;

namespace NandGen;

/// <summary>The text of a bad-block table, as docs/bad-blocks.md gives it.</summary>
internal static class BadBlockTableFormat
{
    public const string Signature = "nandgen-bad-blocks";
    public const int Version = 1;
    public const string GeometryKey = "geometry";
    public const string ChecksumKey = "crc32";

    public static IReadOnlyList<(string Name, BlockState State)> States { get; } =
        [("marked", BlockState.Marked), ("doubtful", BlockState.Doubtful), ("unmarked", BlockState.Unmarked)];

    public static string ToText(BadBlockTable table)
    {
        string part = string.Concat(table.Device.Name.Where(character => !char.IsControl(character)));
        return Invariant($"# {part}\n{Body(table)}{ChecksumKey} {Checksum(table):x8}\n");
    }

    public static string Geometry(PageDeviceInfo info) =>
        Invariant($"{info.PageBytes} {info.SpareBytes} {info.PagesPerBlock} {info.Blocks}");

    /// <summary>
    /// The CRC-32 of zlib over the lines as this class writes them, so that an editor's line ends or spacing do not matter.
    /// </summary>
    public static uint Checksum(BadBlockTable table)
    {
        uint crc = uint.MaxValue;
        foreach (char character in Body(table))
        {
            crc ^= character;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        return ~crc;
    }

    private static string Body(BadBlockTable table)
    {
        var text = new StringBuilder(Invariant($"{Signature} {Version}\n{GeometryKey} {Geometry(table.Device)}\n"));
        foreach (int block in table.BadBlocks)
        {
            text.Append(Invariant($"{block} {States.First(entry => entry.State == table[block]).Name}\n"));
        }

        return text.ToString();
    }
}
