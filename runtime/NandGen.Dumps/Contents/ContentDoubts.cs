using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>Puts into sentences each sign that a partition's data is not what its board stored.</summary>
internal static class ContentDoubts
{
    public static IEnumerable<string> Find(DumpSurvey survey, IReadOnlyList<PartitionContents> partitions)
    {
        List<string> doubts = [];
        foreach (PartitionContents contents in partitions)
        {
            Partition partition = contents.Partition;
            long lacking = Math.Min(partition.Size, partition.Offset + partition.Size - survey.Blocks.Length);

            // A guess ends where the dump does, even within a block.
            if (lacking >= survey.Blocks.BlockBytes || (lacking > 0 && partitions.Count > 1 && survey.Blocks.KnowsBadBlocks))
            {
                doubts.Add($"{partition.Name}: {survey.Info.Name} ends {lacking} bytes before this partition does.");
            }

            if (contents.UncorrectablePages > 0)
            {
                doubts.Add($"{partition.Name}: {Words.Counted(contents.UncorrectablePages, "page")} cannot be corrected{Hit(contents)}.");
            }

            AddFaults(doubts, partition.Name, contents.Items);
        }

        doubts.AddRange(SplitUbi(survey, partitions));
        return doubts;
    }

    private static string NameOf(ContentItem item) => item.Name is { Length: > 0 } name ? $"{item.Description} '{name}'" : item.Description;

    private static string Hit(PartitionContents contents)
    {
        string[] names = [.. Flatten(contents.Items).Where(item => item.UncorrectablePages > 0).Select(NameOf)];
        return names.Length == 0 ? ", outside anything recognised" : $", in {string.Join(", ", names)}";
    }

    private static IEnumerable<ContentItem> Flatten(IEnumerable<ContentItem> items) => items.SelectMany(item => Flatten(item.Items).Prepend(item));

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
                if (outside.Length > 0 && !Array.Exists(outside, block => survey.Heads[block].VolumeHeader!.Value.VolumeId == UbiScan.TableVolume))
                {
                    yield return $"{partition.Name}: block {outside[0]} belongs to its UBI, but lies outside it. The map is not this dump's, "
                        + "or the dump was read with its bad blocks skipped.";
                }
            }

            bool IsInside(int block) => partition.FirstBlock <= block && block <= partition.LastBlock;
        }
    }
}
