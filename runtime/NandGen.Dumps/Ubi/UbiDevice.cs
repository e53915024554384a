namespace NandGen.Boards;

/// <summary>Some blocks, attached as UBI.</summary>
internal sealed class UbiDevice
{
    private const int TableCopies = 2;

    /// <summary>An image from ubinize is shorter than its volumes. Beyond this, the table is taken to be hostile.</summary>
    private const long MaxBytesBeyondBlocks = 1L << 30;

    private readonly DumpSurvey _survey;
    private readonly IReadOnlyList<int> _blocks;
    private readonly List<string> _warnings = [];
    private readonly string? _refusal;

    /// <param name="survey">The device.</param>
    /// <param name="blocks">The good blocks from the first that has a header of UBI's to the partition's end.</param>
    private UbiDevice(DumpSurvey survey, IReadOnlyList<int> blocks)
    {
        (_survey, _blocks) = (survey, blocks);
        try
        {
            var scan = new UbiScan(survey, blocks);
            DataOffset = scan.DataOffset;
            Volumes = [.. ReadTable(scan).Select(record => new UbiVolume(survey, scan, record))];
            _warnings.AddRange(scan.UnfinishedCopies.Select(block =>
                $"A write to block {block} was interrupted. The copy before it is used, as Linux does."));
            _warnings.AddRange(Volumes.Where(volume => volume.Record.Grows).Select(volume =>
                $"Linux will grow '{volume.Record.Name}' to all free blocks. It is given with the size that it has until then."));
        }
        catch (InvalidDataException refusal)
        {
            _refusal = refusal.Message;
        }
    }

    /// <summary>The volumes, in the table's order. There are none if Linux would not attach the blocks.</summary>
    public IReadOnlyList<UbiVolume> Volumes { get; } = [];

    public IReadOnlyList<string> Warnings => _warnings;

    private int DataOffset { get; }

    /// <summary>The UBI among some good blocks, or null if none of them has a header of UBI's.</summary>
    public static UbiDevice? Attach(DumpSurvey survey, IEnumerable<int> blocks) =>
        blocks.SkipWhile(block => !survey.Heads[block].IsUbi).ToArray() is [_, ..] own ? new UbiDevice(survey, own) : null;

    /// <summary>
    /// The blocks that the volumes and their table need, without Linux's own reserves. Null if there is no UBI to attach.
    /// </summary>
    public static int? ReservedBlocks(IPageDevice device)
    {
        DumpSurvey survey = DumpSurvey.Of(device);
        return Attach(survey, survey.GoodBlocks(0, device.Device.Blocks)) is { _refusal: null } ubi
            ? TableCopies + ubi.Volumes.Sum(volume => volume.Record.ReservedBlocks)
            : null;
    }

    /// <summary>Checks it and its volumes, for which all its blocks are read.</summary>
    /// <param name="partition">The run that its blocks are the end of.</param>
    public ContentItem Describe(BlockRun partition)
    {
        long offset = (long)(partition.Blocks.Count - _blocks.Count) * partition.BlockBytes;
        var item = new ContentItem(ContentKind.Ubi, offset, partition.Length - offset, Checksums.Hold)
        {
            Description = "UBI",
            UncorrectablePages = partition.CountLostPages(offset, partition.Length - offset),
            Items = [.. Volumes.Select(volume => volume.Describe())],
        };
        if (_refusal is not null)
        {
            return item.Failing($"Linux would not attach it. {_refusal}");
        }

        return _blocks.Where(HoldsDataWithoutHeader).ToArray() is [int first, ..] orphans
            ? item.Failing($"{orphans.Length} of its blocks, first block {first}, hold data but no valid header. Any volume may lack them.")
            : item;
    }

    // A header that a power cut tore has no data behind it.
    private bool HoldsDataWithoutHeader(int block)
    {
        BlockHead head = _survey.Heads[block];
        BlockFacts facts = _survey.FactsOf(block);
        if (head.IsUbi)
        {
            return head.VolumeHeader is null && facts.UsedBytes > 0;
        }

        return !facts.IsFiller && facts.UsedBytes > DataOffset;
    }

    private List<UbiVolumeRecord> ReadTable(UbiScan scan)
    {
        Dictionary<int, int> copies = scan.BlocksOf(UbiScan.TableVolume);
        if (copies.Count == 0)
        {
            // Linux makes the table of a device that was only formatted.
            return _blocks.Any(block => _survey.Heads[block].VolumeHeader is not null)
                ? throw new InvalidDataException("The volume table is missing.")
                : [];
        }

        // The first copy is written first, so it is the newer one if it is whole.
        List<UbiVolumeRecord>? table = ReadCopy(0);
        if (table is null)
        {
            table = ReadCopy(1) ?? throw new InvalidDataException("Both copies of the volume table are damaged.");
            _warnings.Add("The first copy of the volume table is damaged or missing. The second is used, as Linux does.");
        }

        long reserved = table.Sum(volume => (long)volume.ReservedBlocks);
        return reserved - _blocks.Count <= MaxBytesBeyondBlocks / _survey.Blocks.BlockBytes
            ? table
            : throw new InvalidDataException(
                $"Its volumes reserve {reserved} blocks, over 1 GiB more than the {_blocks.Count} that it has.");

        List<UbiVolumeRecord>? ReadCopy(int index) =>
            copies.TryGetValue(index, out int block) ? UbiVolumeRecord.ReadTable(_survey.DataOf(block)[scan.DataOffset..]) : null;
    }
}
