using System.Text;
using static NandGen.Boards.Tests.SampleBoard;

namespace NandGen.Boards.Tests;

/// <summary>Maps as people have them, on a device of 64 blocks of 16 KiB.</summary>
public class MapTests
{
    private const string Two = "boot 0-7, rest 8-63";

    private const string LinuxLog = """
        [    0.000000] Kernel command line: console=ttyS0,115200 rootfstype=squashfs
        [    0.812000] 1 fixed-partitions partitions found on MTD device spi0.0
        [    0.813000] Creating 1 MTD partitions on "spi0.0":
        [    0.814000] 0x000000000000-0x000000040000 : "nor"
        [    0.901000] Creating 2 MTD partitions on "gpmi-nand":
        [    0.902000] 0x000000000000-0x000000020000 : "boot"
        mtd.c:12(probe) prints this in between
        [    0.904000] 0x000000020000-0x000000100000 : "rest"
        """;

    [Theory]
    [InlineData("mtdparts=nand0:128k(boot),-(rest)", Two)]
    [InlineData("mtdparts=mtdparts=nand0:128K(boot),-(rest)", Two)]
    [InlineData("nand0:0x20000(boot)ro,896k(rest)lk", Two)]
    [InlineData("mtdparts=nand0:131072@0(boot)rolk,-@0x20000(rest)slc", Two)]
    [InlineData("mtdparts=nand0:0400000(boot),-(rest)", Two)]
    [InlineData("mtdparts=nand0:896k@128k(rest),128k@0(boot)", Two)]
    [InlineData("mtdparts=nand0:128KiB(boot), -(rest)", Two)]
    [InlineData("console=ttyS0 cmdlinepart.mtdparts=0000:00:1f.5:128k(boot),-(rest) root=ubi0:rootfs", Two)]
    [InlineData("mtdparts=spi-nor:256k(nor);omap2-nand.0:128k(boot),-(rest)", Two)]
    [InlineData(@"setenv mtdparts 'mtdparts=spi0.0:4k(nor)\;spi0.1:128k(boot),-(rest)'; saveenv", Two)]
    [InlineData("CONFIG_MTDPARTS_DEFAULT=\"mtdparts=nand0:128k(boot),-(rest)\"", Two)]
    [InlineData("mtdparts=nand0:128k,-", "Partition_000 0-7, Partition_001 8-63")]
    [InlineData("mtdparts=nand0:128k(0:SBL 1),1m@0(all)", "all 0-63, 0:SBL 1 0-7")]
    public void Mtdparts_IsReadInEachSpelling(string text, string partitions)
    {
        Assert.True(PartitionSource.IsMtdparts(text));
        Assert.Equal(partitions, PartitionSource.FromMtdparts(text).PlaceOn(Blank()).Partitions.Spell());
        Assert.Equal(partitions, FromText(text).Partitions.Spell());
    }

    [Theory]
    [InlineData("mtdparts=", "a device's name")]
    [InlineData("mtdparts=nand0:128k(boot", "at '(boot'")]
    [InlineData("mtdparts=nand0:128k(boot),", "a size")]
    [InlineData("mtdparts=nand0:128k(boot) 64k(env)", "a comma")]
    [InlineData("mtdparts=nand0:128k(boot);64k(env)", "a comma")]
    [InlineData("mtdparts=nand0:128 k(boot)", "a comma")]
    [InlineData("mtdparts=nand0:1.5m(boot)", "at '.5m(boot)'")]
    [InlineData("mtdparts=nand0:-(boot),64k(env)", "took the rest")]
    [InlineData("mtdparts=nand0:0128k(boot)", "octal")]
    [InlineData("mtdparts=nand0:99999999999999999999g(boot)", "fits a flash chip")]
    [InlineData("mtdparts=nand0:100k(boot)", "not aligned to the 16 KiB blocks")]
    [InlineData("mtdparts=nand0:128k(a),128k@64k(b)", "b (blocks 4-11) overlaps a (blocks 0-7)")]
    [InlineData("mtdparts=nand0:2m(a)", "past the end")]
    [InlineData("mtdparts=spi0.0:128k(a);nand0:2m(b)", "past the end")]
    [InlineData("mtdparts=spi-nor:128k(a)", "no partitions of a NAND chip")]
    [InlineData("mtdparts=spi0.0:128k(a);spi0.1:256k(b)", "disagree")]
    public void WrongMtdparts_IsRefusedWithItsCause(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => PartitionSource.FromMtdparts(text).PlaceOn(Blank())).Message);

    [Theory]
    [InlineData("board.dtb", Map)]
    [InlineData("kernel.itb", Map)]
    [InlineData("external.itb", Map)]
    [InlineData("env.bin", Map)]
    [InlineData("env-redundant.bin", Map)]
    [InlineData("old.dtb", Two)]
    [InlineData("chosen.dtb", Two)]
    [InlineData("nested.dtb", "boot 0-7, firmware 8-63, kernel 8-23, ubi 24-63")]
    public void ATreeOrEnvironment_GivesItsMap_AsAFileAndFromInsideAChip(string sample, string partitions)
    {
        byte[] file = Files.Sample(sample);
        Assert.Equal(partitions, PartitionSource.FromFile(new MemoryStream(file), sample).PlaceOn(Blank()).Partitions.Spell());

        // It begins in the middle of a block, and goes on after a bad one.
        IPageDevice chip = Blank(1).Put(0, [.. Enumerable.Repeat((byte)'x', Block - Page), .. file]);
        Assert.Equal(partitions, PartitionSource.Auto.PlaceOn(chip).Partitions.Spell());
    }

    [Fact]
    public void AFitInsideAUbiVolume_GivesItsMap() =>
        Assert.Equal(Map, PartitionSource.Auto.PlaceOn(Blank(30).Put(28, Files.Sample("ubi.bin"))).Partitions.Spell());

    [Theory]
    [InlineData(LinuxLog, Two)]
    [InlineData("0x00000000-0x00020000 : \u201Cboot\u201D\r\n\u001b[0m0x00020000-0x00100000 : \u201Crest\u201D\r\n", Two)]
    [InlineData(LinuxLog + "\n" + LinuxLog + "\nbootargs=${console} mtdparts=${mtdparts}\nmtdparts=nand0:128k(boot),-(rest)", Two)]
    [InlineData(
        LinuxLog + "\nCreating 2 MTD partitions on \"rest\":\n0x0-0x40000 : \"kernel\"\n0x40000-0xe0000 : \"ubi\"",
        "boot 0-7, rest 8-63, kernel 8-23, ubi 24-63")]
    [InlineData(LinuxLog + "\n0x20000-0x2f123 : \"kernel\"\n0x2f123-0x100000 : \"rootfs\"", Two)]
    [InlineData(
        "device nand0 <omap2-nand.0>, # parts = 2\n #: name\t\tsize\t\toffset\t\tmask_flags\n"
            + " 0: boot                0x00020000\t0x00000000\t0\n 1: rest                0x000e0000\t0x00020000\t0\n",
        Two)]
    [InlineData(
        "* nand0\n  - type: NAND flash\n  - 0x000000000000-0x000000100000 : \"nand0\"\n\t  - 0x000000000000-0x000000020000 : \"boot\"\n"
            + "\t  - 0x000000020000-0x000000100000 : \"rest\"\n\t\t  - 0x000000010000-0x000000020000 : \"inner\"\n",
        "boot 0-7, rest 8-63, inner 12-15")]
    [InlineData(
        "dev:    size   erasesize  name\nmtd0: 00040000 00010000 \"nor\"\n"
            + "mtd1: 00020000 00004000 \"boot\"\nmtd2: 000e0000 00004000 \"rest\"",
        Two)]
    public void APastedLog_GivesItsMap(string log, string partitions) => Assert.Equal(partitions, FromText(log).Partitions.Spell());

    [Theory]
    [InlineData("[    0.904000] 0x000000020000-0x000000100000 : \"rest\"", "", "log.txt(5): the log lacks 1 of the partitions")]
    [InlineData("0x000000100000 : \"rest\"", "0x0000001", "log.txt(8): this line of a partition table is damaged")]
    [InlineData("rootfstype=squashfs", "mtdparts=nand:64k(boot),-(rest)", "disagree")]
    [InlineData("rootfstype=squashfs", "mtdparts=nand:128k(rest),-(boot)", "disagree")]
    [InlineData(LinuxLog, "mtd0: 00100000 00020000 \"a\"", "no line of /proc/mtd has the 16 KiB blocks")]
    [InlineData(LinuxLog, "mtd0: 000c0000 00004000 \"a\"\nmtd1: 00080000 00004000 \"b\"", "some lie inside others")]
    [InlineData(LinuxLog, "mtd0: 00020000 00004000 \"a\"\nmtd2: 00020000 00004000 \"b\"", "one line for each")]
    [InlineData(LinuxLog, "Starting kernel ...", "log.txt states no partitions")]
    public void AFaultyLog_IsRefusedWithItsCause(string right, string wrong, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => FromText(LinuxLog.Replace(right, wrong))).Message);

    [Fact]
    public void ProcMtd_ThatDoesNotFillTheChip_SaysWhatItAssumes()
    {
        PartitionMap map = FromText("mtd0: 00020000 00004000 \"a\"\nmtd1: 00020000 00004000 \"b\"");

        Assert.Equal("a 0-7, b 8-15, gap-0x40000 16-63", map.Areas.Spell());
        Assert.Contains("no offsets", Assert.Single(map.Warnings));
    }

    [Theory]
    [InlineData("small.log")]
    [InlineData("small.proc")]
    public void WhatLinuxPrinted_GivesItsMap(string name) => Assert.Equal(
        "NAND simulator partition 0 0-7, NAND simulator partition 1 8-63",
        FromText(File.ReadAllText(Files.PathOf($"Kernel/{name}"))).Partitions.Spell());

    [Fact]
    public void MapsThatDisagree_AreBothShown_AndNoneIsChosen()
    {
        IPageDevice chip = Written().Put(8, Files.Sample("env-other.bin"));

        string message = Assert.Throws<InvalidDataException>(() => PartitionSource.Auto.PlaceOn(chip)).Message;
        DumpContents contents = DumpContents.Read(chip);

        Assert.True(contents.Map.IsGuess);
        Assert.Equal(message, Assert.Single(contents.Doubts));
        string ofEnvironment = message.Split('\n').Single(line => line.Contains("environment in block 8"));
        Assert.Equal(
            "u-boot 0-7, env 8-11, kernel 12-27, ubi 28-63", PartitionSource.FromMtdparts(ofEnvironment).PlaceOn(chip).Areas.Spell());
    }

    [Theory]
    [InlineData(2, 1, 8)]
    [InlineData(1, 2, 16)]
    [InlineData(0, 255, 8)]
    [InlineData(255, 0, 16)]
    public void OfTwoCopiesOfAnEnvironment_TheNewerCounts(byte firstSerial, byte secondSerial, int kernelBlocks)
    {
        byte[] first = Files.Sample("env-redundant.bin");
        byte[] second = Files.Sample("env-other.bin");
        (first[4], second[4]) = (firstSerial, secondSerial);

        PartitionMap map = PartitionSource.Auto.PlaceOn(Blank().Put(8, first).Put(10, second));

        Assert.Equal(kernelBlocks, map.Find("kernel").BlockCount);
    }

    [Fact]
    public void ADamagedMap_IsNotUsed()
    {
        byte[] environment = Files.Sample("env.bin");
        environment[environment.AsSpan().IndexOf("64k"u8)] = (byte)'9';
        var chip = Blank().Put(8, environment).Put(12, Files.Sample("board.dtb"));
        chip.Unreadable.Add((12, 1));

        string message = Assert.Throws<InvalidDataException>(() => PartitionSource.Auto.PlaceOn(chip)).Message;

        Assert.Contains("environment in block 8, but it fails its checksum", message);
        Assert.Contains("tree in block 12 has an uncorrectable page", message);
    }

    private static PartitionMap FromText(string text) =>
        PartitionSource.FromFile(new MemoryStream(Encoding.UTF8.GetBytes(text)), "log.txt").PlaceOn(Blank());
}
