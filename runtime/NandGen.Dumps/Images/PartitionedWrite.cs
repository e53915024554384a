using NandGen.Boards;
using NandGen.Storage;

namespace NandGen.Dumps.Images;

/// <summary>
/// Plans the write of a file partition by partition. Each takes the good blocks of its share of the file to its own good blocks, and the
/// rest of it is erased.
/// </summary>
/// <param name="image">The file.</param>
/// <param name="write">How its pages are written.</param>
/// <param name="plan">Receives a step for each partition.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class PartitionedWrite(ImageContent image, RangeWriteOptions write, ImagePlan plan, CancellationToken cancellation)
{
    /// <summary>Whether what would be wrong, but fits, is written all the same.</summary>
    public bool IsTakenAsItIs { get; init; }

    /// <summary>The table by which the file's own chip was remapped, if it was.</summary>
    public NmbmTable? SourceTable { get; init; }

    /// <summary>Whether the board's Linux will take the chip's last blocks for a bad-block table that is not there yet.</summary>
    public bool LeavesTableToLinux { get; init; }

    private int SourceBlocks => SourceTable?.LogicalBlocks ?? image.Device.Blocks;

    /// <summary>Plans every partition that a whole chip's file reaches. The others keep what they hold.</summary>
    public void PlanAll(BlockRange chip, PartitionMap map)
    {
        Partition[] reached = [.. map.Areas.Where(area => area.FirstBlock < Math.Min(SourceBlocks, chip.EndBlock))];
        Plan(chip, reached, firstBlock: 0, erasesWholeGap: false);
        if (map.Areas.Except(reached).FirstOrDefault(area => !area.IsGap) is { } beyond)
        {
            plan.Warnings.Add($"{image.File.Name} ends before {beyond}. From there on, the chip keeps what it holds.");
        }
    }

    /// <summary>Plans one partition, and with it those inside it.</summary>
    public void PlanOne(BlockRange chip, PartitionMap map, Partition partition) =>
        Plan(chip, [.. map.Areas.Where(partition.Contains)], partition.FirstBlock, erasesWholeGap: true);

    private void Plan(BlockRange chip, Partition[] areas, int firstBlock, bool erasesWholeGap)
    {
        int endOfChip = chip.EndBlock - (LeavesTableToLinux ? LinuxBadBlockTable.ReservedBlocks : 0);
        foreach (Partition area in areas)
        {
            // What the file has beyond the last area is counted to that one, so that it is never dropped unless it is blank.
            int start = Math.Min(area.FirstBlock - firstBlock, SourceBlocks);
            int end = area == areas[^1] ? SourceBlocks : Math.Min(start + area.BlockCount, SourceBlocks);
            int blocks = area.IsGap && !erasesWholeGap ? Math.Min(area.BlockCount, end - start) : area.BlockCount;
            blocks = Math.Max(0, Math.Min(blocks, endOfChip - area.FirstBlock));
            PlanArea(chip.Narrow(area.FirstBlock, blocks), area, [.. Enumerable.Range(start, end - start).Select(InFile)]);
        }
    }

    private int InFile(int block)
    {
        if (SourceTable is null)
        {
            return block;
        }

        // Passing over it would move the blocks behind it, which the board finds by their logical numbers.
        if (SourceTable.IsBad(block) || image.IsBadBlock(SourceTable.PhysicalBlock(block)))
        {
            throw new InvalidDataException($"{image.File.Name} is remapped by NMBM, whose table has no good block for block {block}.");
        }

        return SourceTable.PhysicalBlock(block);
    }

    // A table of the file's own chip is of no use to another.
    private bool IsLinuxsTable(int block) => image.Dump?.LinuxTable?.ReservedBlocks.Contains(block) == true;

    private void PlanArea(BlockRange range, Partition area, int[] share)
    {
        RangeWriteOptions options = write with { ErasesRest = true, SkipsBlankPages = write.SkipsBlankPages || write.IsRaw };
        List<int> good = [.. share.Where(block => !IsLinuxsTable(block) && !image.IsBadBlock(block))];

        // Under NMBM no block is passed over, so every block keeps its number either way.
        IReadOnlyList<VolumePlace> volumes = VolumesIn(good);
        options = options with { SkipsBlankPages = options.SkipsBlankPages || volumes.Count > 0 };
        WriteStep step = SourceTable is null && volumes.Any(volume => !volume.IsPackedImage)
            ? KeepingOffsets(range, share, options)
            : PassingOverBadBlocks(range, area, good, options);
        try
        {
            step.Check(cancellation);
        }
        catch (NandBadBlockException refusal) when (step.Options.KeepsOffsets)
        {
            throw new NandOutOfBlocksException(
                range.Pages.Device.At(nameof(BlockRange.Write)),
                $"{area} holds a volume, which knows its blocks by number, and one that it uses is bad here: block {refusal.Block}. "
                + "Unpack the volume and write it anew. Nothing was changed.");
        }

        plan.Steps.Add(step with { Partition = area });
    }

    private IReadOnlyList<VolumePlace> VolumesIn(List<int> blocks) =>
        blocks.Count == 0 ? [] : VolumeSearch.Of(image.Slice(blocks.Min(), blocks.Max() - blocks.Min() + 1)).Volumes;

    private WriteStep KeepingOffsets(BlockRange range, int[] share, RangeWriteOptions options)
    {
        List<int> needed = PartitionFit.WithoutBlankTail(image, share.Where(block => !IsLinuxsTable(block)));
        return new WriteStep(range, new CorrectedBlocks(image, needed), options with { KeepsOffsets = true });
    }

    private WriteStep PassingOverBadBlocks(BlockRange range, Partition area, List<int> good, RangeWriteOptions options)
    {
        int[] room = [.. range.BlocksToFill(options, cancellation)];
        List<int> needed = PartitionFit.Shorten(image, good, room.Length)
            ?? throw TooSmall(range, area, room.Length, $"needs {PartitionFit.WithoutBlankTail(image, good).Count}");
        ContentKind? kind = PartitionFit.LooseKind(image, needed);
        if (!IsTakenAsItIs)
        {
            // NMBM leaves no logical block bad, so UBI has as many as it had.
            int reserved = SourceTable is null ? PartitionFit.BlocksThatUbiReserves(image, needed) : 0;
            if (reserved > room.Length)
            {
                throw TooSmall(range, area, room.Length, $"has UBI volumes for which Linux needs {reserved}");
            }

            RefuseMovedSeeds(needed, room);
        }

        // UBI and JFFS2 add to blank pages later, which they cannot once those have parity.
        options = options with { SkipsBlankPages = options.SkipsBlankPages || kind is not null };
        return new WriteStep(range, new CorrectedBlocks(image, needed), options);
    }

    /// <summary>A scrambler with more seeds than a block has pages makes a block readable only at some places.</summary>
    private void RefuseMovedSeeds(List<int> from, int[] to)
    {
        if (!write.IsRaw || image.Dump?.Format.Layout.Scrambler is not { Seeds.Count: int seeds })
        {
            return;
        }

        for (int index = 0; index < from.Count; index++)
        {
            if ((long)(from[index] - to[index]) * image.Device.PagesPerBlock % seeds != 0)
            {
                throw image.File.Refusal(
                    ImageFault.OtherForm,
                    $"is scrambled by the numbers of its pages, so its block {from[index]} cannot be copied raw to block {to[index]}.");
            }
        }
    }

    private NandOutOfBlocksException TooSmall(BlockRange range, Partition area, int room, string need) => new(
        range.Pages.Device.At(nameof(BlockRange.Write)),
        $"the data does not fit: {area} has {Words.Counted(room, "good block")} on this chip, and {image.File.Name} {need}. "
        + "Nothing was changed.");
}
