using System.Globalization;
using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;

namespace NandGen.Definitions.Boards;

/// <summary>A partition as its file states it, which is not yet placed on a chip.</summary>
/// <param name="Entry">Its place in the file.</param>
/// <param name="Identifier">Its name in C#.</param>
/// <param name="Blocks">Its first and last block, if it is stated in blocks.</param>
/// <param name="Offset">Its first byte, or null if it follows the partition before it.</param>
/// <param name="Size">Its bytes, or null for the rest of the chip.</param>
/// <param name="IsLocked">Whether it is write-protected.</param>
internal sealed record StatedPartition(
    Value Entry, string Identifier, (int First, int Last)? Blocks, long? Offset, long? Size, bool IsLocked)
{
    private const string Rest = "rest";
    private const long MaxBytes = 1L << 48;
    private const int MaxBlock = 1 << 24;

    // As in datasheets, K and KB are 1024. Mb and Gb are bits there, so they are no units here.
    private static readonly (string Name, decimal Size)[] Units =
    [
        ("", 1), ("B", 1), ("K", 1 << 10), ("KB", 1 << 10), ("KiB", 1 << 10), ("M", 1 << 20), ("MB", 1 << 20), ("MiB", 1 << 20),
        ("G", 1 << 30), ("GB", 1 << 30), ("GiB", 1 << 30), ("Mb", 0), ("Gb", 0),
    ];

    /// <summary>Reads a partition's keys. After a fault, which it reports, the result means nothing.</summary>
    public static StatedPartition Bind(Value entry, string identifier)
    {
        Value blocks = entry["blocks"];
        Value offset = entry["offset"];
        Value size = entry["size"];
        if (blocks.Exists && (offset.Exists || size.Exists))
        {
            blocks.Conflict("cannot stand beside 'offset' or 'size'. Keep one way to say where the partition lies.");
        }
        else if (!entry.DeclaredKeys.Contains("blocks") || size.Exists || offset.Exists)
        {
            size.Required("Give 'blocks', such as 0-15, or a 'size', such as 8MiB or rest.");
        }
        else
        {
            blocks.Required("Give the first and last block, such as 0-15.");
        }

        if (entry["file"].Exists && entry["volume"].Exists)
        {
            entry["volume"].Conflict("cannot stand beside 'file'. A partition holds one or the other.");
        }

        foreach (Value path in new[] { entry["file"], entry["volume"] }.Where(path => path.Text is ""))
        {
            path.Fail(ProblemKind.BadValue, "must be a file's name.");
        }

        long? bytes = size.Text?.Is(Rest) == true ? null : size.Read(ReadSize, $"a size above 0 such as 8MiB or 0x800000, or {Rest}");
        long? start = offset.Read(ReadBytes, "a number of bytes such as 2MiB or 0x200000");
        return new StatedPartition(entry, identifier, blocks.Range(MaxBlock), start, bytes, entry["locked"].IsTrue());
    }

    private static long? ReadSize(string text) => ReadBytes(text) is long bytes and > 0 ? bytes : null;

    private static long? ReadBytes(string text)
    {
        string digits = text.Replace("_", "");
        if (digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
        {
            return ReadHex(digits.Substring(2));
        }

        if (digits.EndsWith("h", StringComparison.OrdinalIgnoreCase))
        {
            return ReadHex(digits.Substring(0, digits.Length - 1));
        }

        // To many readers 128.000 is a hundred and twenty-eight thousand.
        if (digits.Contains(".000") || Literals.Quantity(digits, Units) is not double bytes)
        {
            return null;
        }

        return bytes <= MaxBytes && bytes == Math.Floor(bytes) ? (long)bytes : null;
    }

    private static long? ReadHex(string digits) =>
        long.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long bytes) && bytes is >= 0 and <= MaxBytes
            ? bytes
            : null;
}
