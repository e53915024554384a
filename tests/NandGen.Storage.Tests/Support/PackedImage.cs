namespace NandGen.Storage.Tests;

/// <summary>Packs images, and writes them as a programmer does.</summary>
internal static class PackedImage
{
    /// <summary>An image whose first sectors hold these versions, up to the last block that it uses.</summary>
    public static byte[] Of(PageDeviceInfo size, NandVolumeOptions options, int[] versions)
    {
        var standIn = new SnapshotDevice(size.Blocks, size.PagesPerBlock, size.PageBytes);
        NandVolume.BuildImage(standIn, options, volume =>
        {
            foreach ((int sector, int version) in versions.Index().Where(sector => sector.Item != 0))
            {
                // Flushes lengthen the log, so that a larger image ends in later blocks, as a real one does.
                volume.Put(sector, version);
                if (sector < 48)
                {
                    volume.Flush();
                }
            }
        });

        var image = new MemoryStream();
        new BlockRange(standIn).Read(image);
        byte[] bytes = image.ToArray();
        long blocks = (bytes.AsSpan().LastIndexOfAnyExcept((byte)0xFF) / size.BlockBytes) + 1;
        return bytes[..(int)(blocks * size.BlockBytes)];
    }

    /// <summary>Fills good blocks from the first on, and erases no others.</summary>
    public static void Write(IPageDevice device, byte[] image)
    {
        IEnumerable<int> goodBlocks = Enumerable.Range(0, device.Device.Blocks).Where(block => !device.IsBadBlock(block));
        foreach ((byte[] bytes, int block) in image.Chunk((int)device.Device.BlockBytes).Zip(goodBlocks))
        {
            device.EraseBlock(block);
            foreach ((int page, byte[] data) in bytes.Chunk(device.Device.PageBytes).Index())
            {
                if (data.AsSpan().ContainsAnyExcept((byte)0xFF))
                {
                    device.ProgramPage(block, page, data);
                }
            }
        }
    }
}
