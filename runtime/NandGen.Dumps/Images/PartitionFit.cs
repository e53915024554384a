using NandGen.Boards;
using NandGen.Formats;

namespace NandGen.Dumps.Images;

/// <summary>Finds the blocks of one partition's image that need no room on the chip, since an erased block means the same.</summary>
internal static class PartitionFit
{
    // Linux keeps one block for wear levelling and one for changing a block atomically, and attaches nothing without them.
    private const int UbisOwnBlocks = 2;

    /// <summary>Those of some blocks that must be written to a range of so many good ones, or null if they are too many.</summary>
    public static List<int>? Shorten(ImageContent image, IEnumerable<int> blocks, int room)
    {
        List<int> needed = WithoutBlankTail(image, blocks);
        if (needed.Count > room && LooseKind(image, needed) is not null)
        {
            DropFreeBlocks(image, needed, room);
        }

        return needed.Count <= room ? needed : null;
    }

    /// <summary>The good blocks that Linux needs to attach the UBI image in these blocks, or 0 if they hold none.</summary>
    public static int BlocksThatUbiReserves(ImageContent image, List<int> blocks)
    {
        if (LooseKind(image, blocks) != ContentKind.Ubi)
        {
            return 0;
        }

        return UbiDevice.ReservedBlocks(image.Slice(blocks[0], blocks[^1] - blocks[0] + 1)) + UbisOwnBlocks ?? 0;
    }

    /// <summary>Some blocks without their blank tail.</summary>
    public static List<int> WithoutBlankTail(ImageContent image, IEnumerable<int> blocks)
    {
        var corrected = new CorrectedBlocks(image, []);
        List<int> needed = [.. blocks];
        while (needed.Count > 0 && !corrected.Read(needed[^1]).AsSpan().ContainsAnyExcept((byte)0xFF))
        {
            needed.RemoveAt(needed.Count - 1);
        }

        return needed;
    }

    /// <summary>What the blocks hold, if it is a format that finds its blocks wherever they lie, and takes an erased one as free.</summary>
    public static ContentKind? LooseKind(ImageContent image, List<int> blocks)
    {
        foreach (int block in blocks)
        {
            ReadOnlySpan<byte> start = image.DataAt(block * image.Device.BlockBytes);
            if (UbiEraseHeader.TryRead(start, out _))
            {
                return ContentKind.Ubi;
            }

            if (Jffs2Node.TryRead(start, out _))
            {
                return ContentKind.Jffs2;
            }

            if (start.ContainsAnyExcept((byte)0xFF))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>Leaves out free blocks of UBI or JFFS2, from the end, until the rest fits. UBI loses only their counts of erases.</summary>
    private static void DropFreeBlocks(ImageContent image, List<int> blocks, int room)
    {
        for (int index = blocks.Count - 1; index >= 0 && blocks.Count > room; index--)
        {
            bool hasHeader = UbiEraseHeader.TryRead(image.DataAt(blocks[index] * image.Device.BlockBytes), out _);
            if (image.IsBlankFrom(blocks[index], hasHeader ? UbiEraseHeader.Bytes : 0))
            {
                blocks.RemoveAt(index);
            }
        }
    }
}
