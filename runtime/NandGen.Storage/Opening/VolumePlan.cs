using NandGen.Storage.Media;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Opening;

/// <summary>Checks a device and the options, and works out the sizes of a new volume.</summary>
internal static class VolumePlan
{
    private const int UsablePercent = 85;

    public static Medium MediumOf(IPageDevice device, NandVolumeOptions options)
    {
        ArgumentNullException.ThrowIfNull(device);
        PageDeviceInfo info = device.Device;
        if (info.PageBytes is < 512 or > 65536 || info.PagesPerBlock is < 8 or > 256)
        {
            throw new NotSupportedException(
                $"{info.Name} cannot hold a volume, which needs pages of 512 bytes to 64 KiB, 8 to 256 to a block.");
        }

        int blocks = options.BlockCount ?? (info.Blocks - options.FirstBlock);
        if (options.FirstBlock < 0 || blocks <= 0 || blocks > info.Blocks - options.FirstBlock || blocks > VolumeShape.MostBlocks)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                Invariant($"A volume of {blocks} blocks from block {options.FirstBlock} on does not fit: {info.Name} has {info.Blocks} ")
                + Invariant($"blocks, and a volume takes {VolumeShape.MostBlocks} at most."));
        }

        if (options.BadBlocks?.Device is { } listed && listed.Blocks != info.Blocks)
        {
            throw new ArgumentException(
                Invariant($"The bad-block table is for {listed.Blocks} blocks of {listed.Name}, not {info.Blocks} of {info.Name}."),
                nameof(options));
        }

        return new Medium(device, options.FirstBlock, blocks, options.Verifies, options.BadBlocks);
    }

    /// <summary>Where cells hold several bits, a cut during one program can destroy a page that was stored long before.</summary>
    public static void RefusePairedPages(IPageDevice device)
    {
        if (device.Device.NeedsScrambling || device.AskBitsPerCell() > 1)
        {
            throw new NotSupportedException(
                $"{device.Device.Name} cannot hold a volume: its cells pair pages or need scrambling, so a power cut could destroy data "
                + "that was flushed. Use a part with one bit in a cell.");
        }
    }

    public static VolumeShape ShapeOf(Medium medium, NandVolumeOptions options, int badBlocks)
    {
        PageDeviceInfo info = medium.Info;
        int maxBad = options.MaxBadBlocks ?? DefaultMaxBadBlocks(medium, badBlocks);
        if (maxBad < badBlocks || maxBad > medium.Blocks + 4)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), Invariant($"{badBlocks} of the {medium.Blocks} blocks are bad, so {maxBad} cannot be the most."));
        }

        int pages = medium.Blocks * info.PagesPerBlock;
        long wanted = options.SectorCount ?? (VolumeShape.DivideUp(medium.Blocks * UsablePercent, 100) * info.PagesPerBlock);
        var shape = new VolumeShape(
            info.PageBytes, info.PagesPerBlock, medium.FirstBlockOnChip, medium.Blocks, maxBad, (int)Math.Clamp(wanted, 1, pages));
        int most = shape.MostSectors;
        if (most == 0 || wanted <= 0 || options.SectorCount > most)
        {
            string room = Invariant($"{medium.Blocks} blocks of {info.Name}, of which {badBlocks} are bad and {maxBad} may be,");
            throw new ArgumentOutOfRangeException(
                nameof(options),
                most == 0 ? $"{room} are too few for a volume." : Invariant($"{room} hold 1 to {most} sectors, not {wanted}."));
        }

        return shape with { Sectors = Math.Min(shape.Sectors, most) };
    }

    private static int DefaultMaxBadBlocks(Medium medium, int badBlocks)
    {
        // Where the maker's figure is not known, the 2 % that most allow.
        int allowance = medium.Info.MaxBadBlocks ?? VolumeShape.DivideUp(medium.Device.Whole().Device.Blocks * 20, 1024);

        // A small range would otherwise give most of its blocks to failures that lie elsewhere.
        int share = Math.Max(4, medium.Blocks / 16);
        return Math.Max(badBlocks + 2, Math.Min(allowance, share));
    }
}
