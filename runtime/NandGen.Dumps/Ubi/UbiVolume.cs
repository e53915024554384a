using NandGen.Formats;

namespace NandGen.Boards;

/// <summary>A volume, with the bytes that reading its device under Linux gives.</summary>
internal sealed class UbiVolume
{
    private readonly DumpSurvey _survey;
    private readonly UbiScan _scan;
    private readonly string? _fault;

    public UbiVolume(DumpSurvey survey, UbiScan scan, UbiVolumeRecord record)
    {
        (_survey, _scan) = (survey, scan);
        Record = record;
        Dictionary<int, int> written = scan.BlocksOf(record.Id);
        int blockBytes = survey.Blocks.BlockBytes - scan.DataOffset - record.PadBytes;
        int count = record.ReservedBlocks;
        long length = (long)count * blockBytes;
        if (record.IsStatic)
        {
            // A static volume is as long as what was written to it.
            count = written.Count == 0 ? 0 : Math.Clamp(HeaderOf(written.Values.First()).UsedBlocks, 1, count);
            int lastBytes = written.TryGetValue(count - 1, out int last) ? Math.Clamp(HeaderOf(last).DataBytes, 0, blockBytes) : blockBytes;
            length = count == 0 ? 0 : ((count - 1L) * blockBytes) + lastBytes;
        }

        int[] blocks = [.. Enumerable.Range(0, count).Select(index => written.GetValueOrDefault(index, BlockRun.Unmapped))];
        Run = new BlockRun(survey, blocks, scan.DataOffset, blockBytes, length);
        _fault = FindFault(written, count);
    }

    public UbiVolumeRecord Record { get; }

    public BlockRun Run { get; }

    /// <summary>Checks it and what it holds, for which all its blocks are read.</summary>
    public ContentItem Describe()
    {
        int[] written = [.. Run.Blocks.Where(block => block != BlockRun.Unmapped)];
        var item = new ContentItem(ContentKind.UbiVolume, 0, Run.Length, Record.IsStatic ? Checksums.Hold : Checksums.None)
        {
            Description = Record.IsStatic ? "static volume" : "volume",
            Name = Record.Name,
            UncorrectablePages = Run.CountLostPages(0, Run.Length),
            Items = FileSystems.Find(Run) is { } fileSystem ? [fileSystem] : Images.Find(Run),
        };
        if (_fault is not null)
        {
            return item.Failing(_fault);
        }

        if (written.Where(block => _survey.FactsOf(block).UbiData == Checksums.Fail).ToArray() is [int failing, ..])
        {
            return item.Failing($"The data in block {failing} fails its checksum.");
        }

        // A copy that a power cut ended is whole up to there. One with lost pages may have been finished, and have decayed.
        if (_scan.UnfinishedCopies.Where(IsOwnAndUnreadable).ToArray() is [int copy, ..])
        {
            return item with { Fault = $"Block {copy}, the newest copy of one of its blocks, cannot be read. An older copy stands in." };
        }

        return item;
    }

    private bool IsOwnAndUnreadable(int block) => HeaderOf(block).VolumeId == Record.Id && _survey.FactsOf(block).LostPages.Count > 0;

    private UbiVolumeHeader HeaderOf(int block) => _survey.Heads[block].VolumeHeader!.Value;

    private string? FindFault(Dictionary<int, int> written, int count)
    {
        if (Record.IsBeingUpdated)
        {
            return "An update of it was interrupted, so Linux refuses to read it.";
        }

        foreach ((int index, int block) in written)
        {
            UbiVolumeHeader header = HeaderOf(block);
            bool isStatic = header.VolumeType == UbiVolumeRecord.Static;
            if (index >= count || isStatic != Record.IsStatic || header.PadBytes != Record.PadBytes
                || (isStatic && header.UsedBlocks != count))
            {
                return $"The header of block {block} does not agree with the volume table.";
            }
        }

        return Record.IsStatic && written.Count < count ? $"{count - written.Count} of its {count} blocks are missing." : null;
    }
}
