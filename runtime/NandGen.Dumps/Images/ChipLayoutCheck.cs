using NandGen.Boards;
using NandGen.Detection;

namespace NandGen.Dumps.Images;

/// <summary>One partition in another page layout than all the others verifies, and is of no use to the board.</summary>
internal static class ChipLayoutCheck
{
    private const int PagesLookedAt = 8;

    public static void Require(ImageFile file, ChipPartitions chip, CancellationToken cancellation)
    {
        IPageDevice device = chip.Blocks.Pages;
        byte[] data = new byte[device.Device.PageBytes];
        List<int> unreadable = [];
        int readable = 0;
        foreach (Partition area in chip.Map.Areas)
        {
            BlockRange range = chip.Blocks.Narrow(area.FirstBlock, area.BlockCount);
            foreach (int block in range.BlocksToFill(new RangeWriteOptions { TrustsMarks = true }, cancellation).Take(1))
            {
                if (!device.TryReadPage(block, 0, data, out _))
                {
                    unreadable.Add(block);
                }
                else if (!Blankness.IsUniform(data))
                {
                    readable++;
                }
            }
        }

        // A boot loader often has a layout of its own, so it takes more than the first block to decide.
        if (unreadable.Count > readable && unreadable[^1] > 0)
        {
            Contact.Require(device);
            string found = DetectIn(device, unreadable, cancellation) is { } name ? $" They seem to be in the layout {name}." : "";
            throw file.Refusal(
                ImageFault.OtherLayout, $"would be written in a page layout in which the chip's partitions cannot be read.{found}");
        }
    }

    private static string? DetectIn(IPageDevice device, List<int> blocks, CancellationToken cancellation)
    {
        PageDeviceInfo info = device.Device;
        if (device.Find<IRawPages>() is not { } pages)
        {
            return null;
        }

        using var sample = new MemoryStream();
        byte[] raw = new byte[info.RawPageBytes];
        foreach (int block in blocks)
        {
            for (int page = 0; page < Math.Min(PagesLookedAt, info.PagesPerBlock); page++)
            {
                pages.ReadPageRaw(block, page, raw);
                sample.Write(raw);
            }
        }

        sample.Position = 0;
        var sizes = new DetectionOptions { PageBytes = info.PageBytes, SpareBytes = info.SpareBytes };
        return LayoutCatalogue.BuiltIn.Detect(sample, sizes, cancellation) is { Family: not null, Layout.Name: var name } ? name : null;
    }
}
