using NandGen.Boards;

namespace NandGen.Dumps.Images;

/// <summary>
/// Refuses a write after which a partition would not begin at its place. A board skips bad blocks within each partition, so a bad block
/// in one must not move the next.
/// </summary>
/// <param name="image">The file.</param>
/// <param name="map">The partitions.</param>
/// <param name="firstBlock">The block of the chip that the file's first block stands for.</param>
internal sealed class ShiftCheck(ImageContent image, PartitionMap map, int firstBlock)
{
    // Leaving bad blocks out moves a partition up by a few blocks. What lies further off is something else.
    private const int FurthestShift = 8;

    private readonly DumpSurvey _survey = DumpSurvey.Of(image);

    /// <summary>The map that a file states for the chip, if it states one, and the file begins where a partition does.</summary>
    public static PartitionMap? StatedIn(ImageContent image, PageDeviceInfo chip, int firstBlock, CancellationToken cancellation)
    {
        if (image.Device.Blocks < 2 || MapSearch.In(image, cancellation).Map is not { } stated)
        {
            return null;
        }

        try
        {
            PartitionMap map = MapPlacer.Place(stated, chip, mayBeCutShort: false);
            return map.Areas.Any(area => area.FirstBlock == firstBlock) ? map : null;
        }
        catch (InvalidDataException)
        {
            // It is the map of another chip, or of the one that this device is only a partition of.
            return null;
        }
    }

    /// <summary>Checks a write that puts the file's blocks into these blocks of the chip, in order.</summary>
    public void RefuseShifts(IReadOnlyList<int> landings)
    {
        List<Beginning> beginnings = [];
        foreach (Partition partition in map.Areas.Where(area => area.FirstBlock > firstBlock && !area.IsGap))
        {
            // The board reads a partition from its first good block.
            int arriving = landings.Count(block => block < partition.FirstBlock);
            beginnings.Add(new Beginning(partition, partition.FirstBlock - firstBlock, arriving));
        }

        // What is recognised where a partition begins shows that it is in its place, as after a restore to the chip that was read.
        foreach (Beginning beginning in beginnings.Where(beginning => !IsRecognised(beginning.Arriving)))
        {
            if (beginning.Arriving != beginning.Stated && HoldsData(beginning))
            {
                // Writing by partitions is no remedy for a file in which they have moved already.
                RefuseEarlierShift();
                throw image.File.Refusal(
                    ImageFault.NeedsPartitions,
                    $"states its partitions in {map.Source}, and the chip's bad blocks would move {beginning.Partition} from its place.");
            }
        }

        RefuseEarlierShift(beginnings);
    }

    /// <summary>Checks a file each of whose partitions is taken from its own offset.</summary>
    public void RefuseEarlierShift() => RefuseShifts([.. Enumerable.Range(firstBlock, image.Device.Blocks)]);

    /// <summary>In a file without spare bytes a bad block has no mark, and only a checksum shows the hole that it leaves.</summary>
    public void RefuseHoles()
    {
        foreach (Partition area in map.Areas)
        {
            // A FIT with a hole may be recognised only as the device tree that it is.
            ContentKind? kind = _survey.GoodBlocks(area.FirstBlock, area.BlockCount) is [int first, ..] ? _survey.KindAt(first) : null;
            if (kind is not (ContentKind.BootImage or ContentKind.Fit or ContentKind.DeviceTree or ContentKind.SquashFs))
            {
                continue;
            }

            PartitionContents contents = new PartitionReader(_survey, area, isInnermost: true).Describe();
            if (contents.Items is [{ IsWhole: false } broken, ..])
            {
                throw image.File.Refusal(
                    ImageFault.AlreadyShifted,
                    $"holds something in {area} that is not whole ({broken.Description}), as when a bad block has left a hole in it.");
            }
        }
    }

    // Once a bad block is left out, all later partitions have moved. So only those behind the last that is in its place are looked at.
    private void RefuseEarlierShift(List<Beginning> beginnings)
    {
        int lastInPlace = beginnings.FindLastIndex(beginning => IsRecognised(beginning.Arriving));
        int earliest = FirstGood(lastInPlace < 0 ? 0 : beginnings[lastInPlace].Arriving) + 1;
        foreach (Beginning beginning in beginnings.Skip(lastInPlace + 1).Where(one => one.Arriving < image.Device.Blocks))
        {
            for (int block = Math.Max(earliest, beginning.Arriving - FurthestShift); block < beginning.Arriving; block++)
            {
                if (BeginsAPartition(block) && !IsInGap(block))
                {
                    throw image.File.Refusal(
                        ImageFault.AlreadyShifted,
                        $"states its partitions in {map.Source}, but what should begin {beginning.Partition} seems to begin in its block "
                        + $"{block}. Bad blocks were probably left out when it was read.");
                }
            }
        }
    }

    private int FirstGood(int block)
    {
        while (block < image.Device.Blocks && image.IsBadBlock(block))
        {
            block++;
        }

        return block;
    }

    private bool IsRecognised(int block) => BeginsAPartition(FirstGood(block));

    private bool BeginsAPartition(int block)
    {
        ContentKind? kind = block < image.Device.Blocks ? _survey.KindAt(block) : null;
        if (kind is not (ContentKind.Ubi or ContentKind.Jffs2))
        {
            return kind is not (null or ContentKind.Volume);
        }

        // Every block of these looks alike, so they begin only where the last block that holds anything is something else.
        int before = _survey.GoodBlocks(0, block).LastOrDefault(earlier => !_survey.Heads[earlier].IsErased, -1);
        return before < 0 || _survey.KindAt(before) != kind;
    }

    // Maps often leave out what Linux has no use for, such as the boot loader's environment.
    private bool IsInGap(int block) =>
        map.Areas.Any(area => area.IsGap && area.FirstBlock <= firstBlock + block && firstBlock + block <= area.LastBlock);

    private bool HoldsData(Beginning beginning)
    {
        int end = Math.Min(image.Device.Blocks, beginning.Stated + beginning.Partition.BlockCount);
        for (int block = beginning.Arriving; block < end; block++)
        {
            if (!image.IsBlankFrom(block, 0))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The block of the file that should begin a partition by its offset, and the one that would arrive there.</summary>
    private sealed record Beginning(Partition Partition, int Stated, int Arriving);
}
