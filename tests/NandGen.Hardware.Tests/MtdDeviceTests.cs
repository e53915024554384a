using static NandGen.Hardware.Tests.StandInMtdKernel;

namespace NandGen.Hardware.Tests;

/// <summary>What a running kernel cannot easily be made to do. The tests of the command meet a real one.</summary>
public sealed class MtdDeviceTests
{
    private static readonly byte[] Data = [.. Enumerable.Range(0, Page).Select(index => (byte)(index * 7))];

    [Theory]
    [InlineData("/dev/mtd1")]
    [InlineData("mtd1")]
    [InlineData("data")]
    public void APartition_IsFoundByPathOrName_WithTheSizesOfSysfs(string wanted)
    {
        using StandInMtdKernel kernel = Board();
        using MtdDevice device = kernel.Open(wanted);

        Assert.Equal(("/dev/mtd1", "data"), (device.Device.Name, device.PartitionName));
        Assert.Equal((2048, 64), (device.Device.PageBytes, device.Device.SpareBytes));
        Assert.Equal((64, 65536), (device.Device.PagesPerBlock, device.Device.Blocks));
    }

    [Theory]
    [InlineData("rootfs", "There are mtd0 \"boot\", mtd1 \"data\"")]
    [InlineData("/dev/mtd7", "neither the path nor the name")]
    [InlineData("/dev/mtdblock1", "Open /dev/mtd1")]
    [InlineData("twin", "mtd2 \"twin\", mtd3 \"twin\". Give the path")]
    public void AWrongName_IsRefusedWithTheRemedy(string wanted, string message)
    {
        using StandInMtdKernel kernel = Board();
        kernel.AddPartition(2, "twin", 0, Block);
        kernel.AddPartition(3, "twin", Block, Block);

        Assert.Contains(message, Assert.Throws<IOException>(() => kernel.Open(wanted)).Message);
    }

    [Fact]
    public void NorFlash_DoesNotOpen()
    {
        using StandInMtdKernel kernel = Board();
        kernel.AddPartition(2, "spi", 0, Block, type: "nor");

        Assert.Contains("flashcp", Assert.Throws<NotSupportedException>(() => kernel.Open("spi")).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APagePastFourGiB_IsStoredThere_AndItsFlipsAreCounted(bool hasMemRead)
    {
        using StandInMtdKernel kernel = Board(hasMemRead);
        using MtdDevice device = kernel.Open("data");
        long offset = (40_000L * Block) + (3 * Page);
        byte[] read = new byte[Page];

        device.EraseBlock(40_000);
        device.ProgramPage(40_000, 3, Data);

        Assert.Equal(Data, kernel.RawPageAt(offset)[..Page]);
        for (int flips = 0; flips <= 4; flips++)
        {
            kernel.Flips[offset] = flips;
            Assert.True(device.TryReadPage(40_000, 3, read, out EccResult result));
            Assert.Equal(new EccResult { BitFlips = flips, ShouldRewrite = flips >= 3 }, result);
            Assert.Equal(Data, read);
        }

        device.ReadPageRaw(40_000, 3, read.AsSpan(0, 1));
        Assert.Equal(0x0F, read[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnUncorrectablePage_IsNeverGood_EvenAfterARawRead(bool hasMemRead)
    {
        using StandInMtdKernel kernel = Board(hasMemRead);
        using MtdDevice device = kernel.Open("data");
        kernel.Flips[0] = 5;

        device.ReadPageRaw(0, 0, new byte[1]);

        Assert.False(device.TryReadPage(0, 0, new byte[Page], out EccResult result));
        Assert.Equal(EccResult.Uncorrectable, result);
        Assert.False(device.TryReadPageWithSpare(0, 0, new byte[Page + Spare], out _));
    }

    [Fact]
    public void WithoutMemRead_AnotherReadersFailure_DoesNotCondemnAGoodPage()
    {
        using StandInMtdKernel kernel = Board(hasMemRead: false);
        using MtdDevice device = kernel.Open("data");
        kernel.OthersFailures = 2;

        Assert.True(device.TryReadPage(0, 0, new byte[Page], out EccResult result));
        Assert.True(result.IsErased);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OfTheSpare_OnlyTheFreeBytesAreStored(bool hasMemRead)
    {
        using StandInMtdKernel kernel = Board(hasMemRead);
        using MtdDevice device = kernel.Open("data");
        byte[] read = new byte[Page + Spare];

        device.ProgramPageWithSpare(1, 0, new byte[Page + Spare]);
        Assert.True(device.TryReadPageWithSpare(1, 0, read, out _));

        Assert.Equal("FFFF" + new string('0', 2 * 34) + new string('F', 2 * 28), Convert.ToHexString(read, Page, Spare));
    }

    [Theory]
    [InlineData("ubi", "ubidetach -m 1")]
    [InlineData("mount", "mounted on /mnt/data")]
    [InlineData("inner", "overlaps mtd2 \"inner\", which is attached")]
    [InlineData("whole", "overlaps mtd2 \"whole\", which is mounted")]
    [InlineData("flag", "Remove 'read-only'")]
    [InlineData("node", "without 'ro'")]
    public void APartitionThatIsInUseOrReadOnly_CanBeReadButNotChanged(string obstacle, string remedy)
    {
        using StandInMtdKernel kernel = Board(flags: obstacle == "flag" ? 0 : 0x400);
        using MtdDevice device = kernel.Open(obstacle == "node" ? "/dev/mtd1ro" : "data");
        switch (obstacle)
        {
            case "ubi":
                kernel.AttachUbi(1);
                break;
            case "mount":
                kernel.Mount(1);
                break;
            case "inner":
                kernel.AddPartition(2, "inner", 0, Block, within: "mtd1");
                kernel.AttachUbi(2);
                break;
            case "whole":
                kernel.AddPartition(2, "whole", 0, 9L << 30);
                kernel.Mount(2);
                break;
        }

        Action[] changes =
        [
            device.RequireWritable, () => device.EraseBlock(0), () => device.ProgramPage(0, 0, Data),
            () => device.ProgramPageRaw(0, 0, Data), () => device.MarkBadBlock(0),
        ];

        Assert.All(changes, change => Assert.Contains(remedy, Assert.Throws<NandProtectedException>(change).Message));
        Assert.Equal(0, kernel.Changes);
        Assert.True(device.TryReadPage(0, 0, new byte[Page], out _));
    }

    [Fact]
    public void ANeighbourInUse_IsNoObstacle_AndAnOverlapCanBeWaived()
    {
        using StandInMtdKernel kernel = Board();
        using MtdDevice device = kernel.Open("data");
        kernel.Mount(0);
        device.EraseBlock(0);

        kernel.AddPartition(2, "second chip", 0, 1L << 30);
        kernel.AttachUbi(2);
        Assert.Throws<NandProtectedException>(() => device.EraseBlock(0));
        device.IgnoresOverlaps = true;
        device.EraseBlock(0);

        Assert.Equal(2, kernel.Changes);
    }

    [Fact]
    public void ASecondWriter_IsRefusedUntilTheFirstIsClosed()
    {
        using StandInMtdKernel kernel = Board();
        using MtdDevice second = kernel.Open("data");
        using (MtdDevice first = kernel.Open("data"))
        {
            first.EraseBlock(0);
            Assert.Contains("another program", Assert.Throws<NandProtectedException>(() => second.EraseBlock(0)).Message);
        }

        second.EraseBlock(0);
        Assert.Equal(2, kernel.Changes);
    }

    [Fact]
    public void ABadBlock_IsNeitherProgrammedNorErased()
    {
        using StandInMtdKernel kernel = Board();
        using MtdDevice device = kernel.Open("data");

        device.MarkBadBlock(5);

        Assert.Equal([5], kernel.BadBlocks);
        Assert.Throws<NandBadBlockException>(() => device.ProgramPage(5, 0, Data));
        Assert.Throws<NandBadBlockException>(() => device.ProgramPageRaw(5, 0, Data));
        Assert.Throws<NandBadBlockException>(() => device.EraseBlock(5));
        Assert.Equal(1, kernel.Changes);
    }

    [Theory]
    [InlineData(5, false, typeof(NandProgramException), typeof(NandEraseException))]
    [InlineData(5, true, typeof(NandProtectedException), typeof(NandProtectedException))]
    [InlineData(110, false, typeof(NandException), typeof(NandException))]
    public void OnlyAnIOErrorOfAnUnlockedBlock_BlamesTheBlock(int error, bool isLocked, Type ofProgram, Type ofErase)
    {
        using StandInMtdKernel kernel = Board();
        using MtdDevice device = kernel.Open("data");
        kernel.WriteError = error;
        kernel.IsLocked = isLocked;

        Assert.Throws(ofProgram, () => device.ProgramPage(1, 0, Data));
        Assert.Throws(ofErase, () => device.EraseBlock(1));
    }

    private static StandInMtdKernel Board(bool hasMemRead = true, int flags = 0x400)
    {
        var kernel = new StandInMtdKernel { HasMemRead = hasMemRead };
        kernel.AddPartition(0, "boot", 0, 8 * Block);
        kernel.AddPartition(1, "data", 8 * Block, 8L << 30, flags: flags);
        return kernel;
    }
}
