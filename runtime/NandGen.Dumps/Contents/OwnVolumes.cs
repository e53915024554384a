using NandGen.Dumps;
using NandGen.Storage;

namespace NandGen.Boards;

/// <summary>Finds NandGen's own volumes, and checks each by mounting it and reading every sector.</summary>
internal static class OwnVolumes
{
    /// <summary>The volumes that have metadata in some blocks, each with the block that it begins in, counted from the first.</summary>
    public static List<(int Start, VolumePlace Place)> Find(DumpSurvey survey, int firstBlock, int blockCount)
    {
        if (!survey.GoodBlocks(firstBlock, blockCount).Exists(block => survey.Heads[block].BeginsVolumeLog))
        {
            return [];
        }

        // A place in blocks that are just the volume's has the number that the volume was made for.
        int count = Math.Min(blockCount, survey.Info.Blocks - firstBlock);
        IEnumerable<VolumePlace> places = VolumeSearch.Of(survey.Blocks.Device.Slice(firstBlock, count)).Volumes;
        return [.. places.Select(place => (place.BlockCount >= count ? 0 : Math.Clamp(place.FirstBlock, 0, count - 1), place))];
    }

    public static ContentItem Check(DumpSurvey survey, VolumePlace place, long offset)
    {
        var item = new ContentItem(ContentKind.Volume, offset, place.BlockCount * survey.Info.BlockBytes, Checksums.Hold)
        {
            Description = "NandGen volume",
        };
        try
        {
            using NandVolume volume = NandVolume.Mount(place.AsPageDevice(), new NandVolumeOptions { IsReadOnly = true });
            int lost = VolumeImage.Export(volume, disk: null, progress: null, survey.Blocks.Cancellation).Count;
            if (lost > 0)
            {
                return item.Failing($"{Words.Counted(lost, "sector")} cannot be read.");
            }

            return volume.GetHealth().LostRecords > 0 ? item.Failing("It has lost metadata, so any sector may be out of date.") : item;
        }
        catch (Exception failure) when (failure is NandVolumeException or InvalidDataException or NotSupportedException)
        {
            return item.Failing($"It does not mount. {failure.Message}");
        }
    }
}
