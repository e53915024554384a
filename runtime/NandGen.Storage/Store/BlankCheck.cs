namespace NandGen.Storage;

/// <summary>A mount judges each block by its first page. Before a store formats unasked, this looks at all the others.</summary>
internal static class BlankCheck
{
    /// <summary>Whether a block that begins with an erased page has data further on.</summary>
    public static bool FindsData(IPageDevice device)
    {
        byte[] page = new byte[device.Device.PageBytes];
        bool hasData = Enumerable.Range(0, device.Device.Blocks).Any(block => !device.IsBadBlock(block) && HidesData(device, block, page));

        // A chip that has stopped answering looks blank.
        Contact.Require(device);
        return hasData;
    }

    private static bool HidesData(IPageDevice device, int block, byte[] data)
    {
        for (int page = 0; page < device.Device.PagesPerBlock; page++)
        {
            // A cut in an earlier attempt to format can leave pages that cannot be read, and so hold nothing that could be lost.
            bool isReadable = device.TryReadPage(block, page, data, out _);
            if (!isReadable || data.AsSpan().ContainsAnyExcept((byte)0xFF))
            {
                if (page == 0)
                {
                    return false;
                }

                if (isReadable && !data.AsSpan().StartsWith(Record.Magic))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
