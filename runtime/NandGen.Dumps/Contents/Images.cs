using System.IO.Hashing;
using NandGen.Formats;

namespace NandGen.Boards;

/// <summary>Recognises and checks the things that state their own length: boot images, trees, environments and SquashFS.</summary>
internal static class Images
{
    private const string CutShort = "It runs past the end of what holds it.";
    private const string FailsChecksum = "It fails its checksum.";

    /// <summary>Those of a run, in order. What lies inside one is not listed beside it.</summary>
    public static List<ContentItem> Find(BlockRun run)
    {
        List<ContentItem> items = [];
        long end = 0;
        foreach ((long offset, ContentKind kind) in run.Sightings())
        {
            if (offset >= end && Read(run, offset, kind) is { } item)
            {
                items.Add(WithLostPages(item, run));
                end = offset + item.Size;
            }
        }

        return items;
    }

    /// <summary>What lies at a sighting, or null if the magic number was chance.</summary>
    public static ContentItem? Read(BlockRun run, long offset, ContentKind sighted)
    {
        // Programs hold these magic numbers, and U-Boot its default variables, but not at the start of a block.
        bool beginsBlock = offset % run.BlockBytes == 0;
        return sighted switch
        {
            ContentKind.BootImage => ReadBootImage(run, offset, beginsBlock),
            ContentKind.DeviceTree => DeviceTree.BeginsAt(run, offset) ? ReadTree(run, offset) : null,
            ContentKind.Environment => ReadEnvironment(run, offset, beginsBlock),
            _ => ReadSquashFs(run, offset),
        };
    }

    private static ContentItem WithLostPages(ContentItem item, BlockRun run) => item with
    {
        UncorrectablePages = run.CountLostPages(item.Offset, item.Size),
        Items = [.. item.Items.Select(inner => WithLostPages(inner, run))],
    };

    private static ContentItem? ReadBootImage(BlockRun run, long offset, bool beginsBlock)
    {
        const string Description = "U-Boot image";
        if (!BootImageHeader.TryRead(run.ReadUpTo(offset, BootImageHeader.Bytes), out BootImageHeader header))
        {
            var headerOnly = new ContentItem(ContentKind.BootImage, offset, BootImageHeader.Bytes, Checksums.Fail);
            return beginsBlock ? headerOnly with { Description = Description, Fault = "Its header fails its checksum." } : null;
        }

        var item = new ContentItem(ContentKind.BootImage, offset, BootImageHeader.Bytes + (long)header.DataBytes, Checksums.Hold)
        {
            Description = Description,
            Name = header.Name,
        };
        if (!run.Holds(offset, item.Size))
        {
            return item.Failing(CutShort);
        }

        var crc = new Crc32();
        run.ReadInChunks(offset + BootImageHeader.Bytes, header.DataBytes, crc.Append);
        return crc.GetCurrentHashAsUInt32() == header.DataCrc ? item : item.Failing(FailsChecksum);
    }

    private static ContentItem ReadTree(BlockRun run, long offset)
    {
        DeviceTree tree;
        FitImage? fit;
        try
        {
            tree = DeviceTree.Read(run, offset, "It");
            fit = FitImage.Of(tree);
        }
        catch (InvalidDataException damage)
        {
            return new ContentItem(ContentKind.DeviceTree, offset, DeviceTree.Magic.Length, Checksums.Fail)
            {
                Description = "device tree or FIT",
                Fault = damage.Message,
            };
        }

        if (fit is null)
        {
            return new ContentItem(ContentKind.DeviceTree, offset, tree.Size, Checksums.None)
            {
                Description = "device tree",
                Name = tree.Root.Text("model"),
            };
        }

        ContentItem[] parts = [.. fit.Parts.Select(part => ReadPart(run, fit, part))];
        Checksums all = parts.Aggregate(Checksums.None, (verdict, part) => verdict.And(part.Checksums));
        return new ContentItem(ContentKind.Fit, offset, fit.Size, all) { Description = "FIT", Name = fit.Description, Items = parts };
    }

    private static ContentItem ReadPart(BlockRun run, FitImage fit, FitImage.Part part)
    {
        string? type = part.Node.Text("type");
        var item = new ContentItem(ContentKind.FitPart, part.Data.Offset, part.Data.Size, fit.Check(part))
        {
            Description = type == "flat_dt" ? "device tree" : type ?? "image",
            Name = part.Node.Name,
        };
        if (item.Checksums != Checksums.Fail)
        {
            return item;
        }

        return item.Failing(run.Holds(item.Offset, item.Size) ? "It fails its hash." : CutShort);
    }

    private static ContentItem? ReadEnvironment(BlockRun run, long offset, bool beginsBlock)
    {
        if (BootEnvironment.Read(run, offset) is not { } environment || !(environment.IsIntact || beginsBlock))
        {
            return null;
        }

        var item =
            new ContentItem(ContentKind.Environment, offset, environment.Size, Checksums.Hold) { Description = "U-Boot environment" };
        return environment.IsIntact ? item : item.Failing(FailsChecksum);
    }

    private static ContentItem? ReadSquashFs(BlockRun run, long offset)
    {
        if (SquashFs.SizeAt(run, offset) is not long size)
        {
            return null;
        }

        var item = new ContentItem(ContentKind.SquashFs, offset, size, Checksums.None) { Description = "SquashFS" };
        if (!run.Holds(offset, size))
        {
            return item.Failing(CutShort);
        }

        // Compressed data is never a whole block of filler.
        bool hasHole = run.IndexesOf(offset, size - run.BlockBytes + 1).Any(index => run.FactsOf(index) is null or { IsFiller: true });
        return hasHole ? item.Failing("A whole block inside it is blank: it is lost, or is a bad block that has no mark.") : item;
    }
}
