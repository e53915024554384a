using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace NandGen.Hardware;

/// <summary>The kernel's MTD devices, and who uses them.</summary>
/// <param name="root">The folder that holds <c>sys</c> and <c>proc</c>.</param>
/// <param name="open">Opens a device node, for writing or not.</param>
internal sealed partial class MtdSystem(string root, Func<string, bool, IMtdFile> open)
{
    // File systems that sit on an MTD device, directly or through mtdblock, show this major number and the device's own as the minor.
    private const int BlockMajor = 31;

    public static MtdSystem Running { get; } = new("/", MtdFile.Open);

    public IMtdFile Open(string path, bool isWritable) => open(path, isWritable);

    public MtdNode Find(string pathOrName)
    {
        MtdPartition[] all = [.. Partitions()];
        if (all.Length == 0)
        {
            throw new IOException("This system has no MTD device. It takes Linux, with a driver for the chip and /sys mounted.");
        }

        MtdPartition[] named = Array.FindAll(all, partition => partition.Name == pathOrName);
        if (named.Length > 1)
        {
            throw new IOException($"Several partitions have that name: {List(named)}. Give the path of one.");
        }

        if (named.Length == 1)
        {
            return new MtdNode(Invariant($"/dev/mtd{named[0].Number}"), named[0], IsReadOnly: false);
        }

        return FindByPath(pathOrName, all)
            ?? throw new IOException($"'{pathOrName}' is neither the path nor the name of an MTD device. There are {List(all)}.");
    }

    /// <summary>Why the partition must not be changed just now, and what to do about it; or nothing.</summary>
    public string? FindUse(MtdPartition partition, bool looksAtOverlaps)
    {
        if (UseOf(partition) is { } use)
        {
            return $"{partition} {use}";
        }

        foreach (MtdPartition other in Partitions().Where(other => looksAtOverlaps && other.Number != partition.Number))
        {
            if (UseOf(other) is { } otherUse && partition.MayOverlap(other))
            {
                return $"{partition} overlaps {other}, which {otherUse}";
            }
        }

        return null;
    }

    private static MtdNode? FindByPath(string path, MtdPartition[] all)
    {
        // udev keeps links such as /dev/mtd/by-name/data.
        FileSystemInfo? target = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        Match node = NodeName().Match(target?.Name ?? Path.GetFileName(path));
        if (!node.Success || Array.Find(all, partition => partition.Number == NumberIn(node)) is not { } found)
        {
            return null;
        }

        if (node.Groups["block"].Success)
        {
            throw new IOException(Invariant($"{path} hides bad blocks and ECC. Open /dev/mtd{found.Number}."));
        }

        return new MtdNode(path.Contains('/') ? path : $"/dev/{path}", found, node.Groups["ro"].Success);
    }

    private static string List(MtdPartition[] partitions) => string.Join(", ", partitions.AsEnumerable());

    private static int NumberIn(Match node) => int.Parse(node.Groups["number"].Value, CultureInfo.InvariantCulture);

    private IEnumerable<MtdPartition> Partitions()
    {
        List<MtdPartition> partitions = [];
        foreach (DirectoryInfo entry in FoldersOf("sys/class/mtd"))
        {
            if (NodeName().Match(entry.Name) is { Success: true } node && !node.Groups["ro"].Success)
            {
                var folder = (DirectoryInfo?)entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry;
                partitions.Add(new MtdPartition(NumberIn(node), folder));
            }
        }

        return partitions.OrderBy(partition => partition.Number);
    }

    private string? UseOf(MtdPartition partition)
    {
        string number = partition.Number.ToString(CultureInfo.InvariantCulture);
        foreach (DirectoryInfo ubi in FoldersOf("sys/class/ubi"))
        {
            string attached = Path.Combine(ubi.FullName, "mtd_num");
            if (File.Exists(attached) && File.ReadAllText(attached).Trim() == number)
            {
                return $"is attached to UBI as {ubi.Name}. Unmount its volumes and run 'ubidetach -m {number}' first.";
            }
        }

        foreach (string mount in File.ReadLines(Path.Combine(root, "proc/self/mountinfo")))
        {
            if (mount.Split(' ') is [_, _, string device, _, string place, ..] && device == Invariant($"{BlockMajor}:{number}"))
            {
                return $"is mounted on {place}. Unmount it first.";
            }
        }

        return null;
    }

    private DirectoryInfo[] FoldersOf(string relativePath)
    {
        var folder = new DirectoryInfo(Path.Combine(root, relativePath));
        return folder.Exists ? folder.GetDirectories() : [];
    }

    [GeneratedRegex("^mtd(?<block>block)?(?<number>[0-9]{1,6})(?<ro>ro)?$")]
    private static partial Regex NodeName();
}

/// <summary>A device node and its partition. The node <c>/dev/mtdNro</c> is read-only whatever the partition is.</summary>
internal sealed record MtdNode(string Path, MtdPartition Partition, bool IsReadOnly);
