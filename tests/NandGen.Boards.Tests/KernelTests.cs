using System.Security.Cryptography;
using NandGen.Dumps;

namespace NandGen.Boards.Tests;

/// <summary>Dumps of chips that Linux 6.12 has used, against its own checksums of their volumes. See <c>Kernel/make-dumps.sh</c>.</summary>
public class KernelTests
{
    [Theory]
    [InlineData("large", "used")]
    [InlineData("large", "torn")]
    [InlineData("small", "used")]
    [InlineData("small", "torn")]
    public void UbiVolumes_AreThoseThatLinuxGives(string chip, string state)
    {
        using var folder = new TemporaryFolder();
        using RawDump dump = RawDump.Open(Files.PathOf($"Kernel/{chip}-{state}.raw.gz"));
        using FileStream log = File.OpenRead(Files.PathOf($"Kernel/{chip}.log"));

        DumpContents contents = DumpContents.Extract(dump, folder.Root, new() { Partitions = PartitionSource.FromFile(log, "log") });

        IReadOnlyList<ContentItem> volumes = Assert.Single(contents.Partitions[1].Items).Items;
        Assert.Equal(
            File.ReadAllLines(Files.PathOf($"Kernel/{chip}-{state}.sums")), volumes.Select(volume => $"{volume.Name} {SumOf(volume)}"));
        Assert.Equal(
            (ContentKind.Jffs2, Checksums.Hold), contents.Partitions[0].Items.Select(item => (item.Kind, item.Checksums)).Single());
        Assert.Equal((ContentKind.Ubifs, Checksums.Hold), volumes[2].Items.Select(item => (item.Kind, item.Checksums)).Single());
        Assert.Equal(state == "torn" ? 1 : 0, contents.Doubts.Count);
        Assert.Equal(state == "torn", contents.Warnings.Any(warning => warning.Contains("was interrupted. The copy before it")));

        // The dump must hold what the test is for: the header of a static volume's block that wear levelling copied.
        Assert.True(Files.Unzip($"Kernel/{chip}-{state}.raw.gz").AsSpan().IndexOf("UBI!\u0001\u0002\u0001"u8) > 0);
    }

    private static string SumOf(ContentItem volume) => volume.Fault?.Contains("Linux refuses") == true
        ? "refused"
        : Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(volume.File!)));
}
