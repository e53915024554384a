using System.Formats.Tar;
using System.IO.Compression;

namespace NandGen.Boards.Tests;

/// <summary>The files that other tools made for these tests.</summary>
internal static class Files
{
    private static readonly Lazy<Dictionary<string, byte[]>> Samples = new(ReadSamples);

    public static string PathOf(string name) => Repository.PathOf($"tests/NandGen.Boards.Tests/{name}");

    /// <summary>A copy of one of the files that <c>Samples/make-samples.sh</c> makes.</summary>
    public static byte[] Sample(string name) => [.. Samples.Value[name]];

    public static byte[] Unzip(string name)
    {
        using var gzip = new GZipStream(File.OpenRead(PathOf(name)), CompressionMode.Decompress);
        return ToEnd(gzip);
    }

    private static byte[] ToEnd(Stream stream)
    {
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static Dictionary<string, byte[]> ReadSamples()
    {
        Dictionary<string, byte[]> samples = [];
        using var archive = new TarReader(new MemoryStream(Unzip("Samples/samples.tar.gz")));
        while (archive.GetNextEntry() is { } entry)
        {
            samples[Path.GetFileName(entry.Name)] = ToEnd(entry.DataStream ?? Stream.Null);
        }

        return samples;
    }
}
