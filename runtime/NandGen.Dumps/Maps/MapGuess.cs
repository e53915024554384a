using NandGen.Storage;

namespace NandGen.Boards;

/// <summary>Guesses partitions where nothing states them: each begins with the block in which something recognised begins.</summary>
internal sealed class MapGuess(DumpSurvey survey)
{
    private const string Unrecognised = "data";

    private readonly List<Stretch> _found = [];

    /// <summary>The good blocks of each UBI image, from its first header to its last.</summary>
    public static IEnumerable<List<int>> UbiStretches(DumpSurvey survey)
    {
        List<int> blocks = [];
        uint? image = null;
        foreach (int block in survey.GoodBlocks(0, survey.Info.Blocks).Where(block => survey.Heads[block].IsUbi))
        {
            uint? own = survey.Heads[block].EraseHeader?.ImageSequence;
            if (image is not null && own is not null && own != image)
            {
                yield return survey.GoodBlocks(blocks[0], blocks[^1] - blocks[0] + 1);
                blocks = [];
            }

            blocks.Add(block);
            image = own ?? image;
        }

        if (blocks.Count > 0)
        {
            yield return survey.GoodBlocks(blocks[0], blocks[^1] - blocks[0] + 1);
        }
    }

    public PartitionMap Make()
    {
        List<int> good = survey.GoodBlocks(0, survey.Info.Blocks);
        _found.AddRange(UbiStretches(survey).Select(blocks => new Stretch("ubi", blocks[0], blocks[^1])));
        FindVolumes();
        FindImages(good);
        FindTheRest(good);

        // Each takes the erased blocks after it. Those at the start are the first one's, unless something must begin it.
        List<Stretch> starts = [.. _found.OrderBy(stretch => stretch.First).Take(StatedMap.MaxPartitions)];
        if (starts.Count == 0)
        {
            starts.Add(new Stretch(Unrecognised, 0, 0));
        }
        else if (good[0] == starts[0].First || starts[0].Name is Unrecognised or "ubi" or "jffs2")
        {
            starts[0] = starts[0] with { First = 0 };
        }

        IEnumerable<int> ends = starts.Skip(1).Select(next => next.First).Append(survey.Info.Blocks);
        IEnumerable<Partition> partitions =
            starts.Zip(ends, (start, end) => new Partition(start.Name, start.First, end - start.First, survey.Info.BlockBytes));
        return new PartitionMap("guesses", survey.Info.BlockBytes, survey.Info.Blocks, partitions) { IsGuess = true };
    }

    private static string NameOf(ContentKind kind) => kind switch
    {
        ContentKind.BootImage => "uimage",
        ContentKind.Fit => "fit",
        ContentKind.Environment => "env",
        ContentKind.DeviceTree => "dtb",
        _ => "squashfs",
    };

    private bool IsTaken(int first, int last) => _found.Exists(stretch => stretch.First <= last && first <= stretch.Last);

    private void FindVolumes()
    {
        foreach ((int first, VolumePlace place) in OwnVolumes.Find(survey, 0, survey.Info.Blocks))
        {
            int last = first + place.BlockCount - 1;
            if (!IsTaken(first, last))
            {
                _found.Add(new Stretch("volume", first, last));
            }
        }
    }

    private void FindImages(List<int> good)
    {
        BlockRun run = BlockRun.Of(survey, good);
        foreach (ContentItem image in Images.Find(run).Where(image => image.Offset % run.BlockBytes == 0))
        {
            int first = good[(int)(image.Offset / run.BlockBytes)];
            int last = good[run.IndexesOf(image.Offset, image.Size).Last()];
            if (!IsTaken(first, first))
            {
                _found.Add(new Stretch(NameOf(image.Kind), first, last));
            }
        }
    }

    /// <summary>JFFS2 and unrecognised data reach over erased blocks, until something else begins.</summary>
    private void FindTheRest(List<int> good)
    {
        string? current = null;
        foreach (int block in good.TakeWhile(_ => _found.Count < StatedMap.MaxPartitions))
        {
            if (_found.Find(stretch => stretch.First <= block && block <= stretch.Last) is { } holder)
            {
                current = holder.Name;
                continue;
            }

            BlockFacts facts = survey.FactsOf(block);
            string name = facts.Nodes?.Kind == ContentKind.Jffs2 ? "jffs2" : Unrecognised;

            // What follows an image without a break is more likely its tail, or a hole's, than another partition.
            bool continuesImage = name == Unrecognised && current is not (null or "ubi" or "jffs2") && FollowsData(block);
            if (!facts.IsFiller && name != current && !continuesImage)
            {
                _found.Add(new Stretch(name, block, block));
                current = name;
            }
        }
    }

    private bool FollowsData(int block) =>
        !survey.Heads[block - 1].IsSkipped && survey.FactsOf(block - 1).UsedBytes > survey.Info.BlockBytes / 2;

    private sealed record Stretch(string Name, int First, int Last);
}
