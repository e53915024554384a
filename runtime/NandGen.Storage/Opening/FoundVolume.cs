using NandGen.Storage.Log;
using NandGen.Storage.State;

namespace NandGen.Storage.Opening;

/// <summary>A volume as it was read, before anything is written.</summary>
/// <param name="Log">Its log and state. The state of an image is already fitted to the chip's bad blocks.</param>
/// <param name="LogBlocks">Where the blocks of its log lie.</param>
/// <param name="IsImage">Whether it is an image that has not been mounted yet.</param>
internal sealed record FoundVolume(LoadedLog Log, HashSet<int> LogBlocks, bool IsImage)
{
    public static FoundVolume Of(LoadedLog log, Func<int, int> place, bool isImage) =>
        new(log, [.. log.Segments.SelectMany(segment => new[] { place(segment.First), place(segment.Second) })], isImage);

    /// <summary>The blocks that hold its log or its data.</summary>
    public HashSet<int> FindUsedBlocks()
    {
        HashSet<int> used = [.. LogBlocks];
        for (int sector = 0; sector < Log.State.Shape.Sectors; sector++)
        {
            Location location = Log.State[sector];
            if (location.IsStored)
            {
                used.Add(location.Block);
            }
        }

        return used;
    }
}
