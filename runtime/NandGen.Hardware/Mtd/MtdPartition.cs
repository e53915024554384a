using System.Globalization;

namespace NandGen.Hardware;

/// <summary>What sysfs says of one MTD device, which is a partition or a whole chip.</summary>
/// <param name="number">The N of <c>/dev/mtdN</c>.</param>
/// <param name="folder">Its folder, under that of its controller and those of any partitions that contain it.</param>
internal sealed class MtdPartition(int number, DirectoryInfo folder)
{
    private const int WritableFlag = 0x400;
    private const int OneBitEmulationFlag = 0x4000;

    public int Number => number;

    public string Name => Text(folder, "name");

    public string Type => Text(folder, "type");

    public bool IsNand => Type is "nand" or "mlc-nand";

    public long Bytes => Value(folder, "size");

    public int BlockBytes => (int)Value(folder, "erasesize");

    public int PageBytes => (int)Value(folder, "writesize");

    /// <summary>The flips in one ECC sector from which the kernel advises a rewrite.</summary>
    public int RewriteThreshold => (int)Value(folder, "bitflip_threshold");

    private long Flags => Value(folder, "flags");

    /// <summary>This partition's folder, and then those of the partitions around it.</summary>
    private IEnumerable<DirectoryInfo> Nest
    {
        get
        {
            for (DirectoryInfo? each = folder; each is not null && Value(each, "erasesize") > 0; each = each.Parent)
            {
                yield return each;
            }
        }
    }

    private long OffsetOnChip => Nest.Sum(each => Value(each, "offset"));

    private string Controller => Nest.Last().Parent!.FullName;

    public PageDeviceInfo Describe(string path, bool isReadOnlyNode) => new()
    {
        Name = path,
        PageBytes = PageBytes,
        PagesPerBlock = BlockBytes / PageBytes,
        Blocks = checked((int)(Bytes / BlockBytes)),
        SpareBytes = (int)Value(folder, "oobsize"),
        IsReadOnly = isReadOnlyNode || (Flags & WritableFlag) == 0,
        BitsPerCell = Type == "mlc-nand" && (Flags & OneBitEmulationFlag) == 0 ? 2 : 1,
        EccStrength = (int)Value(folder, "ecc_strength"),
        EccStepBytes = (int)Value(folder, "ecc_step_size"),
        SubPageBytes = Value(folder, "subpagesize") is > 0 and long bytes ? (int)bytes : null,
        Identity = folder.FullName,
    };

    /// <summary>Sysfs names a partition's controller but not its chip, so two like chips on one controller seem to overlap too.</summary>
    public bool MayOverlap(MtdPartition other)
    {
        bool mayShareChip = Controller == other.Controller && Type == other.Type && BlockBytes == other.BlockBytes;
        return mayShareChip && OffsetOnChip < other.OffsetOnChip + other.Bytes && other.OffsetOnChip < OffsetOnChip + Bytes;
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"mtd{number} \"{Name}\"");

    // Older kernels lack some of the files.
    private static string Text(DirectoryInfo folder, string name)
    {
        string path = Path.Combine(folder.FullName, name);
        return File.Exists(path) ? File.ReadAllText(path).TrimEnd('\n') : "";
    }

    private static long Value(DirectoryInfo folder, string name) => Text(folder, name) switch
    {
        "" => 0,
        ['0', 'x', .. string digits] => long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture),
        string digits => long.Parse(digits, CultureInfo.InvariantCulture),
    };
}
