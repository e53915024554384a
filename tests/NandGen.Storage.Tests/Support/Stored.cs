using System.IO.Compression;

namespace NandGen.Storage.Tests;

/// <summary>Volumes and images of 48 blocks that earlier releases wrote. All later ones must open them, so none is made anew.</summary>
internal static class Stored
{
    /// <summary>What all but the small image hold: every seventh sector is trimmed, and the first twenty were written often.</summary>
    public static int[] Versions => [.. Enumerable.Range(0, 400).Select(VersionOf)];

    public static int[] SmallVersions => [.. Enumerable.Range(0, 400).Select(sector => sector < 60 ? sector + 2000 : 0)];

    public static byte[] Read(string name, int format = 1)
    {
        string path = Repository.PathOf($"tests/NandGen.Storage.Tests/format-{format}/{name}.bin.gz");
        using var zip = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        var bytes = new MemoryStream();
        zip.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Puts a raw dump on a blank device, marks included. The other spare bytes are no part of the volume's format.</summary>
    public static void Restore(string name, IPageDevice device, int format = 1)
    {
        const int MarkerColumn = 512 + 5;
        foreach ((int block, byte[][] pages) in Read(name, format).Chunk(512 + 16).Chunk(16).Index())
        {
            for (int page = 0; page < 16 && pages[page].AsSpan(0, 512).ContainsAnyExcept((byte)0xFF); page++)
            {
                device.ProgramPage(block, page, pages[page].AsSpan(0, 512));
            }

            if (pages[0][MarkerColumn] == 0)
            {
                device.MarkBadBlock(block);
            }
        }
    }

    private static int VersionOf(int sector)
    {
        if (sector % 7 == 0)
        {
            return 0;
        }

        return sector + (sector < 20 ? 40_000 : 1);
    }
}
