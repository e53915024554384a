using NandGen.Dumps;
using NandGen.Storage;
using NandGen.TestParts;
using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

public sealed class ContentsTests : IDisposable
{
    private static readonly int[] Bad = [1, 8, 13, 21, 29];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EachPartition_IsListedWithWhatItHolds()
    {
        DumpContents contents = DumpContents.Read(Written(Bad).Put(20, Files.Sample("big.jffs2")));

        Assert.Empty(contents.Doubts.Concat(contents.Warnings));
        Assert.Equal(Map, contents.Partitions.Select(entry => entry.Partition).Spell());
        Assert.Equal(Bad, contents.Partitions.SelectMany(entry => entry.BadBlocks));
        Assert.Equal(
            [
                "U-Boot image:Hold",
                "U-Boot environment:Hold",
                "FIT:Hold(kernel:Hold device tree:Hold)",
                "JFFS2, big-endian:Hold",
                "UBI:Hold(volume:None(SquashFS:None) static volume:Hold(FIT:Hold(kernel:Hold device tree:Hold)))",
            ],
            contents.Partitions.Select(entry => Outline(entry.Items)));
    }

    [Fact]
    public void Extract_WritesEachPartitionWithoutItsBadBlocks_AndEachVolume()
    {
        DumpContents contents = DumpContents.Extract(Written(Bad), _folder.PathOf("out"));

        Assert.True(contents.IsTrusted);
        AssertSame(Padded(Files.Sample("kernel.itb"), 7 * Block), Load("out/kernel.bin"));
        AssertSame(Padded(Files.Sample("ubi.bin"), 35 * Block), Load("out/ubi.bin"));
        AssertSame(Padded(Files.Sample("root.sqfs"), 4 * (Block - (2 * Page))), Load("out/ubi/rootfs.bin"));

        // The volume is called ../../recovery.
        AssertSame(Files.Sample("kernel.itb"), Load("out/ubi/_._.._recovery.bin"));
        Assert.Equal(7, Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories).Length);
        Assert.StartsWith("unsquashfs -d ", contents.In("ubi").Items[0].Items[0].Items[0].Command);
    }

    [Fact]
    public void NamesFromAMap_StayInsideTheFolder_AndApart()
    {
        var options = new ContentsOptions
        {
            Partitions = PartitionSource.FromMtdparts(@"nand:16k(../a),16k(/etc/a),16k(..\a),16k(CON),16k(-rf),16k(a:b),16k(a*b),-(..x)"),
        };

        DumpContents.Extract(Blank(), _folder.PathOf("out"), options);

        Assert.Equal(
            ["_._a-2.bin", "_._a.bin", "_.x.bin", "_CON.bin", "_etc_a.bin", "_rf.bin", "a_b-2.bin", "a_b.bin"],
            Directory.GetFiles(_folder.Root, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(_folder.PathOf("out"), path)).Order(StringComparer.Ordinal));
    }

    [SkippableFact]
    public void Extract_ReplacesNothingUnasked_AndFollowsNoLink()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        string outside = _folder.Write("outside/precious", "kept");
        string folder = Directory.CreateDirectory(_folder.PathOf("out")).FullName;
        File.CreateSymbolicLink(_folder.PathOf("out/kernel.bin"), outside);
        var force = new ContentsOptions { Overwrites = true };

        Assert.Contains("exists", Assert.Throws<ArgumentException>(() => DumpContents.Extract(Written(), folder)).Message);
        Directory.CreateSymbolicLink(_folder.PathOf("out/ubi"), _folder.PathOf("outside"));
        Assert.Contains("a link", Assert.Throws<ArgumentException>(() => DumpContents.Extract(Written(), folder, force)).Message);
        Assert.Equal(2, Directory.GetFileSystemEntries(folder).Length);

        Directory.Delete(_folder.PathOf("out/ubi"));
        DumpContents.Extract(Written(), folder, force);
        Assert.Equal("kept", File.ReadAllText(outside));
    }

    [Theory]
    [InlineData(0, 40, "u-boot, U-Boot image: Its header fails")]
    [InlineData(1, 9000, "u-boot, U-Boot image 'U-Boot': It fails its checksum")]
    [InlineData(8, 9000, "env, U-Boot environment: It fails its checksum")]
    [InlineData(13, 100, "kernel, FIT 'Sample', kernel 'kernel': It fails its hash")]
    [InlineData(21, 2000, "config, JFFS2, little-endian: Nodes fail their checksums in 1 of its blocks, first in block 21")]
    [InlineData(31, Page + 10, "ubi, UBI: 1 of its blocks, first block 31, hold data but no valid header")]
    [InlineData(35, 5000, "static volume '../../recovery': The data in block 35 fails its checksum")]
    public void AFlipThatEccMissed_IsFoundByAChecksum(int block, int offset, string doubt)
    {
        byte[] data = Written().Data();
        data[(block * Block) + offset] ^= 4;

        DumpContents contents = DumpContents.Read(Blank().Put(0, data));

        Assert.Contains(contents.Doubts, found => found.Contains(doubt));
        Assert.Single(contents.Partitions, entry => !entry.Items.All(item => item.IsWhole));
    }

    [Fact]
    public void AUbiBlockThatLostOnlyItsFirstHeader_StillCounts()
    {
        byte[] data = Written().Data();
        data[(31 * Block) + 9] ^= 4;

        Assert.True(DumpContents.Extract(Blank().Put(0, data), _folder.Root).IsTrusted);
        Assert.True(Load("ubi/rootfs.bin").AsSpan().StartsWith(Files.Sample("root.sqfs")));
    }

    [Fact]
    public void AnUncorrectablePage_IsNamedWithWhatItHits()
    {
        MemoryDevice chip = Written();
        chip.Unreadable.UnionWith([(31, 7), (6, 0)]);

        DumpContents contents = DumpContents.Read(chip);

        Assert.Equal(
            [
                "u-boot: 1 page cannot be corrected, outside anything recognised.",
                "ubi: 1 page cannot be corrected, in UBI, volume 'rootfs', SquashFS.",
            ],
            contents.Doubts);
        Assert.True(DumpContents.Read(chip, new ContentsOptions { Partition = "kernel" }).IsTrusted);
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void InAFileOfData_ABadBlockIsLeftOutWhereAChecksumProvesIt(byte fill)
    {
        using RawDump dump = OpenData(Written(1, 13, 21, 31).Data(fill));

        DumpContents contents = DumpContents.Extract(dump, _folder.Root);

        Assert.Empty(contents.Doubts);
        Assert.Equal([13], contents.In("kernel").BadBlocks);
        AssertSame(Padded(Files.Sample("kernel.itb"), 7 * Block), Load("kernel.bin"));
        Assert.True(Load("ubi/rootfs.bin").AsSpan().StartsWith(Files.Sample("root.sqfs")));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void InAFileOfData_AHoleThatNothingProves_IsADoubt(byte fill)
    {
        byte[] unrecognised = Files.Sample("zImage");
        using RawDump dump = OpenData(Written(1, 13).Put(0, Files.Sample("root.sqfs")).Put(12, unrecognised).Data(fill));

        DumpContents contents = DumpContents.Read(dump);

        Assert.Contains(contents.Doubts, doubt => doubt.Contains("u-boot, SquashFS: A whole block inside it is blank"));
        Assert.Contains(contents.Warnings, warning => warning.Contains("kernel: Block 13 is blank"));
    }

    [Fact]
    public void ADumpWhoseBadBlocksWereSkipped_IsNotTrusted()
    {
        byte[] data = Written(5, 25).Data();
        using RawDump dump = OpenData([.. data.Chunk(Block).Where((_, block) => block is not (5 or 25)).SelectMany(block => block)]);

        DumpContents contents = DumpContents.Read(dump);

        Assert.Contains(contents.Doubts, doubt => doubt.Contains("ends 32768 bytes before"));
        Assert.Contains(contents.Doubts, doubt => doubt.Contains("Linux would not attach it"));
    }

    [Fact]
    public void AMapThatCutsThroughUbi_IsNotTrusted()
    {
        var options = new ContentsOptions { Partitions = PartitionSource.FromMtdparts("nand:0x1c000@0x64000(ubi)"), Partition = "ubi" };
        Assert.Contains(DumpContents.Read(Written(), options).Doubts, doubt => doubt.Contains("block 32 belongs to its UBI"));
    }

    [Fact]
    public void AUbiImageOverTheRestOfAnOlderOne_GivesNoVolumes()
    {
        DumpContents contents = DumpContents.Read(Written().Put(28, Files.Sample("ubi-other.bin")[..(4 * Block)]));

        Assert.Contains("different UBI images (99 and 1234)", Assert.Single(contents.Doubts));
        Assert.Empty(contents.In("ubi").Items[0].Items);
    }

    [Fact]
    public void WithNoMap_TheBoundsAreGuesses()
    {
        MemoryDevice chip = Blank(2).Put(0, Files.Sample("u-boot.img")).Put(6, Files.Sample("zImage")).Put(12, Files.Sample("root.sqfs"))
            .Put(20, Files.Sample("little.jffs2"));
        NandVolume.Format(chip.Slice(24, 40)).Dispose();

        DumpContents contents = DumpContents.Read(chip);

        Assert.Empty(contents.Doubts);
        Assert.True(contents.Map.IsGuess);
        Assert.Equal("uimage 0-5, data 6-11, squashfs 12-19, jffs2 20-23, volume 24-63", contents.Map.Partitions.Spell());
        Assert.Contains("guesses", contents.Map.ToYaml("b"));
        Assert.Contains("No partition map", Assert.Throws<InvalidDataException>(() => PartitionSource.Auto.PlaceOn(chip)).Message);
    }

    [Fact]
    public void AUbiImageAlone_IsNotCutByTheMapOfItsBoard()
    {
        using RawDump dump = OpenData(Files.Sample("ubi.bin"));

        DumpContents contents = DumpContents.Extract(dump, _folder.Root);

        Assert.Empty(contents.Doubts);
        Assert.True(Load("ubi/rootfs.bin").AsSpan().StartsWith(Files.Sample("root.sqfs")));
    }

    [Fact]
    public void AVolumeOfOurOwn_IsMountedAndRead()
    {
        MemoryDevice chip = Blank(30);
        byte[] sector = [.. Enumerable.Range(0, Page).Select(index => (byte)(index * 7))];
        using (NandVolume volume = NandVolume.Format(chip.Slice(16, 48)))
        {
            volume.Write(5, sector);
        }

        var options = new ContentsOptions { Partitions = PartitionSource.FromMtdparts("nand:256k(boot),-(data)") };
        Assert.Equal("NandGen volume:Hold", Outline(DumpContents.Read(chip, options).In("data").Items));

        int page = chip.Data().AsSpan().IndexOf(sector) / Page;
        byte[] data = chip.Data();
        data[page * Page] ^= 1;
        MemoryDevice flipped = Blank().Put(0, data);
        flipped.Bad.Add(30);
        Assert.Contains("data, NandGen volume: 1 sector cannot be read.", DumpContents.Read(flipped, options).Doubts);
    }

    [Fact]
    public void DataOutsideEveryPartition_IsListedAsAGap()
    {
        var options = new ContentsOptions { Partitions = PartitionSource.FromMtdparts("nand:64k(a),64k@128k(b),128k@320k(c)") };
        Assert.Equal(
            "a 0-3, b 8-11, gap-0x30000 12-19, c 20-27, gap-0x70000 28-63",
            DumpContents.Read(Written(), options).Partitions.Select(entry => entry.Partition).Spell());
    }

    [Fact]
    public void ACancelledExtraction_LeavesNoFile()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new ContentsOptions { OnFile = path => cancellation.Cancel(), Partition = "kernel" };

        Assert.Throws<OperationCanceledException>(() => DumpContents.Extract(Written(), _folder.Root, options, cancellation.Token));

        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    private static string Outline(IEnumerable<ContentItem> items) => string.Join(
        " ", items.Select(item => $"{item.Description}:{item.Checksums}{(item.Items.Count > 0 ? $"({Outline(item.Items)})" : "")}"));

    private byte[] Load(string name) => File.ReadAllBytes(_folder.PathOf(name));
}
