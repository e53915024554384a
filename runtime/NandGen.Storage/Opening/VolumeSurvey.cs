using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.State;

namespace NandGen.Storage.Opening;

/// <summary>The sizes that formatting would give.</summary>
internal sealed record VolumeSize(int Sectors, int MostSectors, int MaxBadBlocks, int Blocks);

/// <summary>A block of a volume's log.</summary>
/// <param name="Block">Where it lies on the device.</param>
/// <param name="BlockInVolume">The number that its volume has for it. An image counts only good blocks.</param>
/// <param name="StatedFirstBlock">The block of the whole chip at which the volume was made.</param>
/// <param name="Blocks">The volume's blocks.</param>
/// <param name="IsInImage">Whether the volume is an image that has not been mounted yet.</param>
internal sealed record VolumeTrace(int Block, int BlockInVolume, int StatedFirstBlock, int Blocks, bool IsInImage);

/// <summary>What a device's good blocks hold.</summary>
internal sealed record Survey(IReadOnlyList<VolumeTrace> Traces, int WrittenBlocks, bool HasNewerFormat);

/// <summary>What tools need to know before they make or open a volume. It only reads.</summary>
internal static class VolumeSurvey
{
    /// <summary>Throws as formatting would.</summary>
    public static VolumeSize Plan(IPageDevice device, NandVolumeOptions options, int badBlocks)
    {
        Medium medium = VolumePlan.MediumOf(device, options);
        VolumePlan.RefusePairedPages(device);
        VolumeShape shape = VolumePlan.ShapeOf(medium, options, badBlocks);
        return new VolumeSize(shape.Sectors, shape.MostSectors, shape.MaxBadBlocks, shape.Blocks);
    }

    public static int CountBadBlocks(IPageDevice device, NandVolumeOptions options) => VolumeOpener.CountBadBlocks(device, options);

    public static Survey Scan(IPageDevice device)
    {
        lock (SharedChip.Of(device).Gate)
        {
            var scan = LogScan.Thorough(new Medium(device, 0, device.Device.Blocks));
            IEnumerable<VolumeTrace> traces = scan.Blocks.Where(block => !scan.IsBad(block.Block)).Select(TraceOf);
            return new Survey([.. traces], scan.WrittenBlocks.Count(block => !scan.IsBad(block)), scan.OtherVersion is not null);
        }
    }

    private static VolumeTrace TraceOf(LogBlock block) =>
        new(block.Block, block.OwnNumber, block.Shape.FirstBlock, block.Shape.Blocks, block.IsInImage);
}
