using NandGen.Storage;

namespace NandGen.Boards;

/// <summary>One partition of a surveyed device: which blocks are its data, and what they hold.</summary>
internal sealed class PartitionReader
{
    private readonly DumpSurvey _survey;
    private readonly bool _isInnermost;
    private readonly List<string> _warnings = [];

    public PartitionReader(DumpSurvey survey, Partition partition, bool isInnermost)
    {
        (_survey, _isInnermost) = (survey, isInnermost);
        Partition = partition;
        Run = BlockRun.Of(survey, survey.GoodBlocks(partition.FirstBlock, partition.BlockCount));
        if (!isInnermost)
        {
            return;
        }

        _warnings.AddRange(Run.Blocks.Where(block => survey.Heads[block].HasFlippedMarker).Select(block =>
            $"The marker of block {block} has one zero bit. The block holds data, so that is taken for a flip."));
        if (!survey.Blocks.KnowsBadBlocks)
        {
            Run = WithoutHoles(Run);
        }

        Ubi = UbiDevice.Attach(survey, Run.Blocks);
        _warnings.AddRange(Ubi?.Warnings ?? []);
    }

    public Partition Partition { get; }

    /// <summary>Its data, without its bad blocks.</summary>
    public BlockRun Run { get; }

    public UbiDevice? Ubi { get; }

    public IEnumerable<string> Warnings => _warnings.Select(warning => $"{Partition.Name}: {warning}");

    public PartitionContents Describe()
    {
        int end = Math.Min(Partition.LastBlock + 1, _survey.Info.Blocks);
        IEnumerable<int> blocks = Enumerable.Range(Partition.FirstBlock, Math.Max(0, end - Partition.FirstBlock));
        return new PartitionContents(Partition)
        {
            BadBlocks = [.. blocks.Except(Run.Blocks).Where(block => _survey.Heads[block] is { IsBad: true } or { IsSkipped: false })],
            UncorrectablePages = Run.CountLostPages(0, Run.Length),
            IsErased = Run.Length > 0 && IsErased(),
            Items = _isInnermost ? FindItems() : [],
        };
    }

    public bool IsErased() =>
        Run.Blocks.All(block => _survey.Heads[block].IsErased && _survey.FactsOf(block) is { UsedBytes: 0, LostPages: [] });

    private static int CountHolding(List<ContentItem> images) => images.Count(image => image.Checksums == Checksums.Hold);

    private static int CountFailing(List<ContentItem> images) => images.Count(image => image.Checksums == Checksums.Fail);

    private ContentItem DescribeVolume(int start, VolumePlace place)
    {
        long offset = (long)Run.Blocks.Count(block => block < Partition.FirstBlock + start) * Run.BlockBytes;
        ContentItem volume = OwnVolumes.Check(_survey, place, offset);
        return volume with { UncorrectablePages = Run.CountLostPages(offset, volume.Size) };
    }

    private List<ContentItem> FindItems()
    {
        // What a volume's sectors hold is not the partition's.
        if (OwnVolumes.Find(_survey, Partition.FirstBlock, Partition.BlockCount) is [_, ..] volumes)
        {
            return volumes.ConvertAll(volume => DescribeVolume(volume.Start, volume.Place));
        }

        ContentItem? container = Ubi?.Describe(Run) ?? FileSystems.Find(Run);
        List<ContentItem> images = Images.Find(Run);
        if (container is null)
        {
            return images;
        }

        IEnumerable<ContentItem> beside =
            images.Where(image => image.Offset < container.Offset || image.Offset >= container.Offset + container.Size);
        return [.. beside.Append(container).OrderBy(item => item.Offset)];
    }

    private void WarnOfFillers(BlockRun run, int[] fillers, List<ContentItem> images)
    {
        // UBI, JFFS2 and our volumes do not mind a block that is out of use.
        bool mindsHoles = !run.Blocks.Any(block => _survey.Heads[block].IsUbi || _survey.Heads[block].BeginsVolumeLog
            || _survey.FactsOf(block).Nodes is not null);
        IEnumerable<int> proved = images.Where(image => image.Checksums == Checksums.Hold)
            .SelectMany(image => run.IndexesOf(image.Offset, image.Size))
            .Select(index => run.Blocks[index]);
        if (mindsHoles && fillers.Except(proved).ToArray() is [int first, ..])
        {
            _warnings.Add(
                $"Block {first} is blank, and data follows it. If it is a bad block, that data is out of place. A raw dump tells.");
        }
    }

    /// <summary>
    /// In a file of data a bad block is filler with no mark. Filler is taken for one only if an image's checksum proves it.
    /// </summary>
    private BlockRun WithoutHoles(BlockRun whole)
    {
        int[] plain = [.. whole.Blocks.Where(block => !_survey.Heads[block].IsUbi)];
        int lastWritten = plain.LastOrDefault(block => !_survey.FactsOf(block).IsFiller, -1);
        int[] fillers = [.. plain.Where(block => block < lastWritten && _survey.FactsOf(block).IsFiller)];
        List<ContentItem> images = fillers.Length == 0 ? [] : Images.Find(whole);
        if (CountFailing(images) == 0)
        {
            WarnOfFillers(whole, fillers, images);
            return whole;
        }

        // An image may truly hold a block of zeros, or an erased one, so each kind of filler is also tried alone.
        int[] erased = Array.FindAll(fillers, block => _survey.FactsOf(block).UsedBytes == 0);
        foreach (int[] holes in new[] { [.. fillers.Except(erased)], erased, fillers })
        {
            BlockRun run = BlockRun.Of(_survey, [.. whole.Blocks.Except(holes)]);
            List<ContentItem> mended = Images.Find(run);
            if (CountFailing(mended) == 0 && CountHolding(mended) > CountHolding(images))
            {
                _warnings.Add($"Its checksums hold only without blocks {string.Join(", ", holes)}, which are taken for bad ones.");
                return run;
            }
        }

        return whole;
    }
}
