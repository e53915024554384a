using System.Buffers.Binary;

namespace NandGen.Boards;

/// <summary>Finds the partition tables of a device tree: its flash nodes' partitions, and the mtdparts of its command line.</summary>
internal static class TreeMaps
{
    /// <exception cref="InvalidDataException">A table is malformed.</exception>
    public static List<StatedMap> Find(DeviceTree tree, string source)
    {
        List<StatedMap> maps = [];
        Visit(tree.Root, parent: null, FlashKind.Unknown, source, maps);
        maps = StatedMap.OfDistinctChips(maps);
        if (tree.Root.Child("chosen")?.Text("bootargs") is { } arguments && Mtdparts.IsIn(arguments))
        {
            maps.AddRange(Mtdparts.Parse(arguments, $"the bootargs of {source}"));
        }

        return maps;
    }

    /// <summary>The tables of each device tree in a FIT.</summary>
    public static List<StatedMap> Find(FitImage fit, string source) =>
        [.. fit.Trees(source).SelectMany(tree => Find(tree.Tree, tree.Name))];

    private static void Visit(TreeNode node, TreeNode? parent, FlashKind kind, string source, List<StatedMap> maps)
    {
        if (node.Text("status") is not (null or "okay" or "ok"))
        {
            return;
        }

        // The node nearest to the table knows best: a NOR chip may hang on a controller that is named for NAND.
        FlashKind own = parent is null ? FlashKind.Unknown : StatedMap.KindOf($"{node.Name} {node.Text("compatible")}");
        kind = own == FlashKind.Unknown ? kind : own;
        if (HoldsTable(node))
        {
            string place = $"{source} ({(node.Name == "partitions" ? parent?.Name : node.Name)})";
            List<StatedRange> ranges = [];
            AddPartitions(node, start: 0, place, ranges);
            if (ranges.Count > 0)
            {
                maps.Add(new StatedMap(place, kind, ranges));
            }

            return;
        }

        foreach (TreeNode child in node.Children)
        {
            Visit(child, node, kind, source, maps);
        }
    }

    private static bool HoldsTable(TreeNode node)
    {
        if (node.Name == "partitions" || IsFixedPartitions(node))
        {
            return true;
        }

        // Older trees put the partitions straight into the flash's node.
        return node.Child("partitions") is null && node.Cell("#size-cells") is 1 or 2 && node.Children.Any(IsOldPartition);
    }

    private static bool IsFixedPartitions(TreeNode node) => node.Text("compatible")?.Contains("fixed-partitions") == true;

    private static bool IsOldPartition(TreeNode node) => node.Has("reg") && !node.Has("compatible") && node.Children.Count == 0
        && (node.Name.StartsWith("partition", StringComparison.Ordinal) || (node.Has("label") && !node.Has("export") && !node.Has("pool")));

    private static void AddPartitions(TreeNode table, long start, string place, List<StatedRange> ranges)
    {
        foreach (TreeNode node in table.Children.Where(child => child.Has("reg")))
        {
            if (ranges.Count == StatedMap.MaxPartitions)
            {
                throw new InvalidDataException($"{place}: a table may have {StatedMap.MaxPartitions} partitions.");
            }

            byte[] reg = node.Value("reg")!;

            // Trees that forget to count their cells mean one of each.
            long addressBytes = 4L * (table.Cell("#address-cells") ?? 1);
            long sizeBytes = 4L * (table.Cell("#size-cells") ?? 1);
            if (addressBytes is not (4 or 8) || sizeBytes is not (4 or 8) || reg.Length != addressBytes + sizeBytes)
            {
                throw new InvalidDataException($"{place}: the 'reg' of {node.Name} is not one offset and one size.");
            }

            long offset = start + Number(reg.AsSpan(0, (int)addressBytes), node, place);
            long size = Number(reg.AsSpan((int)addressBytes), node, place);

            // To Linux a size of 0 is the rest of the chip.
            ranges.Add(new StatedRange(node.Text("label") ?? node.Name.Split('@')[0], offset, size == 0 ? null : size));
            if (IsFixedPartitions(node))
            {
                AddPartitions(node, offset, place, ranges);
            }
            else if (node.Child("partitions") is { } inner)
            {
                AddPartitions(inner, offset, place, ranges);
            }
        }
    }

    private static long Number(ReadOnlySpan<byte> cells, TreeNode node, string place)
    {
        ulong number = cells.Length == 4 ? BinaryPrimitives.ReadUInt32BigEndian(cells) : BinaryPrimitives.ReadUInt64BigEndian(cells);
        return number <= StatedMap.MaxBytes
            ? (long)number
            : throw new InvalidDataException($"{place}: the 'reg' of {node.Name} is larger than any flash chip.");
    }
}
