using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>What a decoding by partitions tells the pass that makes its report.</summary>
/// <param name="Map">The partitions, for the picture.</param>
/// <param name="Blocks">The physical blocks whose data is wanted, or null for all. Lost pages in the others do not count.</param>
/// <param name="Warnings">What to add to the report.</param>
internal sealed record DecodeScope(PartitionMap Map, HashSet<int>? Blocks, IReadOnlyList<DumpWarning> Warnings);

/// <summary>Decodes a dump as a chip without bad blocks would hold it: each partition at its offset, with its bad blocks skipped.</summary>
internal static class PartitionedDecode
{
    private const int Padding = -1;

    public static DecodeReport Run(RawDump dump, Stream output, DecodeOptions options, CancellationToken cancellation)
    {
        DumpBlocks blocks = DumpBlocks.Of(dump, cancellation);
        IPageDevice logical = blocks.Remapping.RequireReadable();
        blocks.RequireChipStart();
        PartitionSource source = options.Partitions ?? PartitionSource.Auto;
        PartitionMap map = source.PlaceOn(logical.Device, () => logical, mayBeCutShort: true, cancellation);
        IReadOnlyList<Partition> chosen = options.Partition is null ? map.Areas : [map.Find(options.Partition)];

        var survey = new DumpSurvey(blocks);
        int[] order = [.. chosen.SelectMany(partition => OrderOf(survey, partition, keepsSize: options.Partition is null))];
        List<DumpWarning> warnings = [.. map.Warnings.Select(warning => DumpWarning.Note(DumpWarningKind.Partitions, warning))];
        IEnumerable<string> shortfalls = chosen.Select(partition => ContentDoubts.Shortfall(blocks, map, partition)).OfType<string>();
        warnings.AddRange(shortfalls.Select(doubt => DumpWarning.Doubt(DumpWarningKind.MissingPages, doubt)));

        HashSet<int> wanted = [.. order.Where(block => block != Padding).Select(blocks.PhysicalBlock)];
        DecodeReport report = dump.Decode(Stream.Null, options with { Scope = new DecodeScope(map, wanted, warnings) }, cancellation);
        Write(dump, blocks, order, output, options.HasSpare);
        return report;
    }

    /// <summary>The map that a dump states, for its picture. Null if there is none, or if maps disagree.</summary>
    public static DecodeScope? FindForPicture(RawDump dump, CancellationToken cancellation)
    {
        if (dump.Pages is null || dump.Format.FirstPage != 0)
        {
            return null;
        }

        var survey = new DumpSurvey(DumpBlocks.Of(dump, cancellation));
        return new MapSearch(survey).Choose().Map is { } map
            ? new DecodeScope(MapPlacer.Place(map, survey.Info, mayBeCutShort: true), Blocks: null, [])
            : null;
    }

    private static IEnumerable<int> OrderOf(DumpSurvey survey, Partition partition, bool keepsSize)
    {
        int present = Math.Clamp(survey.Info.Blocks - partition.FirstBlock, 0, partition.BlockCount);

        // A volume that has been mounted knows its blocks by number.
        if (OwnVolumes.Find(survey, partition.FirstBlock, partition.BlockCount).Exists(volume => !volume.Place.IsPackedImage))
        {
            return Enumerable.Range(partition.FirstBlock, present).Select(block => survey.Heads[block].IsSkipped ? Padding : block);
        }

        IReadOnlyList<int> good = new PartitionReader(survey, partition, isInnermost: true).Run.Blocks;
        return good.Concat(Enumerable.Repeat(Padding, keepsSize ? present - good.Count : 0));
    }

    private static void Write(RawDump dump, DumpBlocks blocks, int[] order, Stream output, bool withSpare)
    {
        int pageBytes = withSpare ? dump.Format.RawPageBytes : blocks.Info.PageBytes;
        byte[] data = new byte[pageBytes * blocks.Info.PagesPerBlock];
        foreach (int block in order)
        {
            blocks.Cancellation.ThrowIfCancellationRequested();
            if (block == Padding)
            {
                Array.Fill(data, (byte)0xFF);
                output.Write(data);
                continue;
            }

            dump.ReadBlock(blocks.PhysicalBlock(block), data, withSpare);
            long pagesLeft = (blocks.Length / blocks.Info.PageBytes) - ((long)block * blocks.Info.PagesPerBlock);
            output.Write(data, 0, (int)Math.Min(blocks.Info.PagesPerBlock, pagesLeft) * pageBytes);
        }
    }
}
