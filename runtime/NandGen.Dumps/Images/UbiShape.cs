using System.Numerics;
using NandGen.Formats;

namespace NandGen.Dumps.Images;

/// <summary>The geometry that a UBI image was made for, from the headers that begin its erase blocks.</summary>
/// <param name="BlockBytes">The greatest size that divides the distances between its headers, if it has several.</param>
/// <param name="Header">Its first header.</param>
internal sealed record UbiShape(long? BlockBytes, UbiEraseHeader Header)
{
    private const int SmallestBlock = 16 << 10;
    private const int SmallestStep = 256;
    private const int Reach = 64 << 20;

    /// <summary>Looks through the whole image, since a firmware file may have a kernel before its UBI.</summary>
    public static UbiShape? Find(ImageContent image)
    {
        for (long offset = 0; offset < image.DataBytes; offset += SmallestBlock)
        {
            if (UbiEraseHeader.TryRead(image.DataAt(offset), out UbiEraseHeader header))
            {
                return new UbiShape(CommonDistance(image, offset), header);
            }
        }

        return null;
    }

    /// <summary>The least that Linux programs at once, and so the least distance between UBI's two headers.</summary>
    /// <param name="device">The chip.</param>
    /// <param name="isInChipsLayout">Whether the chip's layout is the board's. If not, the smallest ECC sector is assumed.</param>
    public static int SubPageBytes(IPageDevice device, bool isInChipsLayout)
    {
        PageDeviceInfo info = device.Device;
        if (info.SubPageBytes is int known)
        {
            return known;
        }

        // Linux divides only the pages of parallel chips with one bit in a cell, and by the number of ECC sectors.
        if (info.Part is { Bus: NandBusKind.Spi } || info.BitsPerCell > 1 || device.AskBitsPerCell() > 1)
        {
            return info.PageBytes;
        }

        int steps = isInChipsLayout && info.EccStepBytes > 0
            ? info.PageBytes / info.EccStepBytes
            : Math.Min(4, info.PageBytes / SmallestStep);
        return steps switch
        {
            2 => info.PageBytes / 2,
            4 or 8 or 16 => info.PageBytes / 4,
            _ => info.PageBytes,
        };
    }

    /// <summary>Why Linux would not attach the image on a chip, as the end of a sentence; or null.</summary>
    public string? Misfit(PageDeviceInfo device, int subPageBytes)
    {
        if (BlockBytes is long block && block != device.BlockBytes)
        {
            return $"for blocks of {block / 1024} KiB, but {device.Name} has blocks of {device.BlockBytes / 1024} KiB.";
        }

        // The data begins on the page after the second header.
        long offset = Header.VolumeHeaderOffset;
        long endOfHeader = offset + UbiVolumeHeader.Bytes;
        if (Header.DataOffset != (endOfHeader + device.PageBytes - 1) / device.PageBytes * device.PageBytes)
        {
            string pages = Header.PageBytes is int bytes ? $"pages of {bytes} bytes" : "other pages";
            return $"for {pages}, but {device.Name} has pages of {device.PageBytes} bytes.";
        }

        // That header is programmed long after the first, so it needs a sub-page of its own, and must lie within one.
        if (offset < subPageBytes || offset % 4 != 0 || (offset % subPageBytes) + UbiVolumeHeader.Bytes > subPageBytes)
        {
            return $"with its second header at byte {offset}, but Linux programs {device.Name} in units of {subPageBytes} bytes, "
                + "and that header needs one of its own.";
        }

        return null;
    }

    // A block may be erased or bad, so the size is what all the distances have in common.
    private static long? CommonDistance(ImageContent image, long first)
    {
        long? common = null;
        for (long distance = SmallestBlock; distance <= Reach && first + distance < image.DataBytes; distance += SmallestBlock)
        {
            if (UbiEraseHeader.TryRead(image.DataAt(first + distance), out _))
            {
                common = (long)BigInteger.GreatestCommonDivisor(distance, common ?? 0);
            }
        }

        return common;
    }
}
