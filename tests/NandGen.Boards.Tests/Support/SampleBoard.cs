using NandGen.Dumps;
using NandGen.TestParts;

namespace NandGen.Boards.Tests;

/// <summary>The board that the samples are for: 64 blocks of 16 KiB.</summary>
internal static class SampleBoard
{
    public const int Page = 512;
    public const int Block = 32 * Page;
    public const string Map = "u-boot 0-7, env 8-11, kernel 12-19, config 20-27, ubi 28-63";

    public static MemoryDevice Blank(params int[] badBlocks)
    {
        var chip = new MemoryDevice(blocks: 64, pagesPerBlock: 32, Page);
        chip.Bad.UnionWith(badBlocks);
        return chip;
    }

    public static MemoryDevice Written(params int[] badBlocks) => Blank(badBlocks)
        .Put(0, Files.Sample("u-boot.img"))
        .Put(8, Files.Sample("env.bin"))
        .Put(12, Files.Sample("kernel.itb"))
        .Put(20, Files.Sample("little.jffs2"))
        .Put(28, Files.Sample("ubi.bin"));

    /// <summary>Erases and writes blocks as a boot loader does, skipping bad ones.</summary>
    public static T Put<T>(this T device, int firstBlock, byte[] data)
        where T : IPageDevice
    {
        int block = firstBlock;
        foreach (byte[] share in data.Chunk((int)device.Device.BlockBytes))
        {
            while (device.IsBadBlock(block))
            {
                block++;
            }

            device.EraseBlock(block);
            foreach ((int page, byte[] bytes) in share.Chunk(device.Device.PageBytes).Index())
            {
                device.ProgramPage(block, page, Padded(bytes, device.Device.PageBytes));
            }

            block++;
        }

        return device;
    }

    public static byte[] Padded(byte[] bytes, int length) => [.. bytes, .. Enumerable.Repeat((byte)0xFF, length - bytes.Length)];

    /// <summary>Every page's data, with a bad block as so many of one byte.</summary>
    public static byte[] Data(this IPageDevice device, byte badBlockFill = 0)
    {
        PageDeviceInfo info = device.Device;
        byte[] data = new byte[info.CapacityBytes];
        Array.Fill(data, badBlockFill);
        for (int page = 0; page < info.Blocks * info.PagesPerBlock; page++)
        {
            if (!device.IsBadBlock(page / info.PagesPerBlock))
            {
                device.TryReadPage(
                    page / info.PagesPerBlock, page % info.PagesPerBlock, data.AsSpan(page * info.PageBytes, info.PageBytes), out _);
            }
        }

        return data;
    }

    /// <summary>Opens data as a file without spare bytes.</summary>
    public static RawDump OpenData(byte[] data, int pagesPerBlock = 32) => RawDump.Open(
        [new DumpFile("data.bin", new MemoryStream(data))],
        new DumpOptions { PageBytes = Page, SpareBytes = 0, PagesPerBlock = pagesPerBlock });

    /// <summary>Such as <c>boot 0-7, rest 8-63</c>.</summary>
    public static string Spell(this IEnumerable<Partition> partitions) =>
        string.Join(", ", partitions.Select(partition => $"{partition.Name} {partition.FirstBlock}-{partition.LastBlock}"));

    public static PartitionContents In(this DumpContents contents, string partition) =>
        contents.Partitions.Single(entry => entry.Partition.Name == partition);

    public static void AssertSame(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual) => Assert.True(
        expected.SequenceEqual(actual), $"{expected.Length} and {actual.Length} bytes differ at {expected.CommonPrefixLength(actual)}.");
}
