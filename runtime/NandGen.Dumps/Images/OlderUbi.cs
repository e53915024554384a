using NandGen.Formats;

namespace NandGen.Dumps.Images;

/// <summary>Looks behind a UBI image's last block for blocks of an older one. Linux would mix the two, or attach neither.</summary>
internal static class OlderUbi
{
    // Some layouts put a few bytes of their own ahead of the data, so the magic is looked for, and not only at the page's start.
    private const int BytesLookedAt = 64;

    private enum Found
    {
        Nothing,
        Ubi,
        OtherData,
    }

    /// <summary>Whether the rest of the range holds such blocks, and may be erased.</summary>
    /// <param name="image">The new image.</param>
    /// <param name="device">The chip.</param>
    /// <param name="rest">The range's good blocks behind the image.</param>
    /// <param name="mayErase">Whether the range is known to be the image's partition, and the write erases.</param>
    /// <exception cref="ImageRefusedException">It holds such blocks, but may not be erased.</exception>
    public static bool MustBeErased(ImageFile image, IPageDevice device, IEnumerable<int> rest, bool mayErase)
    {
        byte[] page = new byte[device.Device.PageBytes];
        int? firstUbi = null;
        int? firstOther = null;
        foreach (int block in rest)
        {
            Found found = LookAt(device, block, page);
            firstUbi ??= found == Found.Ubi ? block : null;
            firstOther ??= found == Found.OtherData ? block : null;

            // Without known bounds, the partition is taken to end where other data begins.
            if (!mayErase && found != Found.Nothing)
            {
                break;
            }
        }

        if (firstUbi is null || (mayErase && firstOther is null))
        {
            return firstUbi is not null;
        }

        string hindrance = firstOther is null
            ? "It is not known that all blocks from there on may be erased."
            : $"Block {firstOther} holds other data, so the rest of the range is not erased unasked.";
        throw image.Refusal(ImageFault.OlderUbi, $"is a UBI image, and block {firstUbi} of an older one would stay behind it. {hindrance}");
    }

    private static Found LookAt(IPageDevice device, int block, byte[] page)
    {
        device.TryReadPage(block, 0, page, out _);
        if (page.AsSpan(0, BytesLookedAt).IndexOf(UbiEraseHeader.Magic) >= 0)
        {
            return Found.Ubi;
        }

        return page.AsSpan().ContainsAnyExcept((byte)0xFF) ? Found.OtherData : Found.Nothing;
    }
}
