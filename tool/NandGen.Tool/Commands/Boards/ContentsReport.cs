using NandGen.Boards;

namespace NandGen.Tool.Commands;

/// <summary>Prints a dump's partitions and what they hold.</summary>
internal static partial class ContentsReport
{
    public static void Print(Terminal terminal, DumpContents contents) =>
        terminal.Report(() => [Json.Section(ToJson(contents), ContentsJson.Default)], () => PrintText(terminal, contents));

    private static void PrintText(Terminal terminal, DumpContents contents)
    {
        terminal.Line(contents.Map.IsGuess ? "Partitions, with guessed bounds:" : $"Partitions, from {contents.Map.Source}:");
        List<string[]> rows = [];
        foreach (PartitionContents entry in contents.Partitions)
        {
            Partition partition = entry.Partition;
            string blocks = $"{partition.FirstBlock}-{partition.LastBlock}";
            rows.Add([partition.Name, blocks, $"0x{partition.Offset:X}", Numbers.Bytes(partition.Size), StateOf(entry, contents.Map)]);
            AddRows(rows, entry.Items, indent: "  ");
        }

        terminal.Table(["Partition", "Blocks", "Offset", "Size", "State"], rows);
        ContentItem[] items = [.. Flatten(contents.Partitions.SelectMany(entry => entry.Items))];
        PrintList(terminal, "Written:", contents.Partitions.Select(entry => entry.File).Concat(items.Select(item => item.File)));
        PrintList(terminal, "To look inside:", items.Select(item => item.Command));
    }

    private static void AddRows(List<string[]> rows, IEnumerable<ContentItem> items, string indent)
    {
        foreach (ContentItem item in items)
        {
            string name = item.Name is { Length: > 0 } own ? $"{item.Description} '{own}'" : item.Description;
            string checksums = item.Checksums switch
            {
                Checksums.Hold => "checksums hold",
                Checksums.Fail => "DAMAGED",
                _ => "no checksum",
            };
            string offset = item.Kind == ContentKind.UbiVolume ? "" : $"+0x{item.Offset:X}";
            rows.Add([indent + name, "", offset, Numbers.Bytes(item.Size), Join(checksums, Lost(item.UncorrectablePages))]);
            AddRows(rows, item.Items, indent + "  ");
        }
    }

    private static string StateOf(PartitionContents entry, PartitionMap map)
    {
        string? content = entry switch
        {
            { IsErased: true } => "erased",
            _ when !map.Areas.Contains(entry.Partition) => "holds other partitions",
            { Items: [] } => "nothing recognised",
            _ => null,
        };
        string? bad = entry.BadBlocks.Count == 0 ? null : $"bad: {Numbers.Runs(entry.BadBlocks)}";
        return Join(content, bad, Lost(entry.UncorrectablePages));
    }

    private static string? Lost(int pages) => pages == 0 ? null : Numbers.Counted(pages, "UNCORRECTABLE page");

    private static string Join(params string?[] remarks) => string.Join("; ", remarks.OfType<string>());

    private static IEnumerable<ContentItem> Flatten(IEnumerable<ContentItem> items) =>
        items.SelectMany(item => Flatten(item.Items).Prepend(item));

    private static void PrintList(Terminal terminal, string heading, IEnumerable<string?> entries)
    {
        List<string> lines = [.. entries.OfType<string>()];
        if (lines.Count > 0)
        {
            terminal.Line();
            terminal.Line(heading);
            lines.ForEach(line => terminal.Line($"  {line}"));
        }
    }

    private static Report ToJson(DumpContents contents) => new(
        contents.Map.IsGuess ? null : contents.Map.Source,
        contents.Map.IsGuess,
        contents.Map.BlockBytes,
        contents.IsTrusted,
        [.. contents.Partitions.Select(ToJson)]);

    private static PartitionJson ToJson(PartitionContents entry) => new(
        entry.Partition.Name,
        entry.Partition.Offset,
        entry.Partition.Size,
        entry.Partition.FirstBlock,
        entry.Partition.BlockCount,
        entry.Partition.IsGap,
        entry.IsErased,
        entry.BadBlocks,
        entry.UncorrectablePages,
        entry.File,
        [.. entry.Items.Select(ToJson)]);

    private static ItemJson ToJson(ContentItem item) => new(
        item.Kind,
        item.Description,
        item.Name,
        item.Offset,
        item.Size,
        item.Checksums,
        item.UncorrectablePages,
        item.Fault,
        item.File,
        item.Command,
        [.. item.Items.Select(ToJson)]);

    private sealed record Report(string? MapSource, bool IsGuess, long BlockBytes, bool IsTrusted, PartitionJson[] Partitions);

    private sealed record PartitionJson(
        string Name,
        long Offset,
        long Size,
        int FirstBlock,
        int Blocks,
        bool IsGap,
        bool IsErased,
        IReadOnlyList<int> BadBlocks,
        int UncorrectablePages,
        string? File,
        ItemJson[] Contents);

    private sealed record ItemJson(
        ContentKind Kind,
        string Description,
        string? Name,
        long Offset,
        long Size,
        Checksums Checksums,
        int UncorrectablePages,
        string? Fault,
        string? File,
        string? Command,
        ItemJson[] Contents);

    [JsonSerializable(typeof(Report))]
    private sealed partial class ContentsJson : JsonSerializerContext;
}
