using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>Puts into sentences each sign that a partition's data is not what its board stored.</summary>
internal static class ContentDoubts
{
    public static IEnumerable<string> Find(DumpSurvey survey, PartitionMap map, IReadOnlyList<PartitionContents> partitions)
    {
        List<string> doubts = [];
        foreach (PartitionContents contents in partitions)
        {
            Partition partition = contents.Partition;
            if (Shortfall(survey.Blocks, map, partition) is { } shortfall)
            {
                doubts.Add(shortfall);
            }

            if (contents.UncorrectablePages > 0)
            {
                doubts.Add($"{partition.Name}: {Words.Counted(contents.UncorrectablePages, "page")} cannot be corrected{Hit(contents)}.");
            }

            AddFaults(doubts, partition.Name, contents.Items);
        }

        doubts.AddRange(SplitUbi(survey, partitions));
        if (MayBeRaw(survey, partitions))
        {
            doubts.Add($"No layout fits {survey.Info.Name}, and no checksum shows that it is data. If it is, pass --spare-bytes 0.");
        }

        return doubts;
    }

    /// <summary>Says so if the dump ends before a partition does. A guess ends where the dump does, even within a block.</summary>
    public static string? Shortfall(DumpBlocks blocks, PartitionMap map, Partition partition)
    {
        long lacking = Math.Min(partition.Size, partition.Offset + partition.Size - blocks.Length);
        return lacking > 0 && !map.IsGuess && !partition.IsGap
            ? $"{partition.Name}: {blocks.Info.Name} ends {lacking} bytes before this partition does."
            : null;
    }

    /// <summary>
    /// A raw dump in an unknown layout is taken for data. Its spare bytes would break long checksums and shift every start.
    /// </summary>
    private static bool MayBeRaw(DumpSurvey survey, IReadOnlyList<PartitionContents> partitions)
    {
        if (survey.Blocks.Dump is not { Format.SpareBytes: 0, Detection: not null } || survey.Blocks.Remapping.Table is not null)
        {
            return false;
        }

        IEnumerable<ContentItem> items = Flatten(partitions.SelectMany(contents => contents.Items));
        return !items.Any(item => item.Checksums == Checksums.Hold && item.Size > survey.Info.PageBytes)
            && !Enumerable.Range(1, survey.Info.Blocks - 1).Any(block => survey.KindAt(block) is not null);
    }

    private static string NameOf(ContentItem item) => item.Name is { Length: > 0 } name ? $"{item.Description} '{name}'" : item.Description;

    private static string Hit(PartitionContents contents)
    {
        string[] names = [.. Flatten(contents.Items).Where(item => item.UncorrectablePages > 0).Select(NameOf)];
        return names.Length == 0 ? ", outside anything recognised" : $", in {string.Join(", ", names)}";
    }

    private static IEnumerable<ContentItem> Flatten(IEnumerable<ContentItem> items) =>
        items.SelectMany(item => Flatten(item.Items).Prepend(item));

    private static void AddFaults(List<string> doubts, string path, IEnumerable<ContentItem> items)
    {
        foreach (ContentItem item in items)
        {
            if (item.Fault is not null)
            {
                doubts.Add($"{path}, {NameOf(item)}: {item.Fault}");
            }

            AddFaults(doubts, $"{path}, {NameOf(item)}", item.Items);
        }
    }

    /// <summary>A partition that cuts through UBI gives volumes that lack blocks, and nothing in UBI would show it.</summary>
    private static IEnumerable<string> SplitUbi(DumpSurvey survey, IReadOnlyList<PartitionContents> partitions)
    {
        List<int>[] images = [.. MapGuess.UbiStretches(survey)];
        foreach (PartitionContents contents in partitions.Where(contents => contents.Items.Any(item => item.Kind == ContentKind.Ubi)))
        {
            Partition partition = contents.Partition;
            foreach (List<int> image in images.Where(image => image.Exists(IsInside)))
            {
                // A and B sides may be written from one image, and then each has its volume table.
                int[] outside = [.. image.Where(block => !IsInside(block) && survey.Heads[block].VolumeHeader is not null)];
                if (outside.Length > 0
                    && !Array.Exists(outside, block => survey.Heads[block].VolumeHeader!.Value.VolumeId == UbiScan.TableVolume))
                {
                    yield return $"{partition.Name}: block {outside[0]} belongs to its UBI, but lies outside it. The map is not this "
                        + "dump's, or the dump was read with its bad blocks skipped.";
                }
            }

            bool IsInside(int block) => partition.FirstBlock <= block && block <= partition.LastBlock;
        }
    }
}
