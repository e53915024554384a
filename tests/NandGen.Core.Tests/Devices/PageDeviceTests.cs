using static NandGen.Core.Tests.Bench;

namespace NandGen.Core.Tests.Devices;

public class PageDeviceTests
{
    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void ASliceOfASlice_CountsFromZero_InEveryOptionalInterfaceToo(string part)
    {
        Bench bench = Of(part);
        bench.Chip.MarkFactoryBad(86);
        IPageDevice slice = bench.Flash.AsPageDevice().Slice(80, 20).Slice(5, 3);
        byte[] data = RandomBytes(PageBytes);
        byte[] raw = new byte[PageBytes];

        slice.ProgramPage(0, 0, data);
        slice.Find<IPageRuns>()!.ProgramPages(2, 1, data);
        slice.Find<IRawPages>()!.ReadPageRaw(2, 1, raw);

        Assert.Equal(data, bench.Peek(85, 0));
        Assert.Equal(data, bench.Peek(87, 1));
        Assert.Equal(data, raw);
        Assert.Equal((3, 85), (slice.Device.Blocks, slice.Device.FirstBlock));
        Assert.Equal(bench.Flash.AsPageDevice().Device.Identity, slice.Device.Identity);
        Assert.Equal(86, Assert.Throws<NandBadBlockException>(() => slice.EraseBlock(1)).Block);
    }

    [Fact]
    public void NoCallLeavesASlice()
    {
        Bench bench = Of();
        IPageDevice slice = bench.Flash.AsPageDevice().Slice(10, 2);

        Assert.Throws<ArgumentOutOfRangeException>(() => slice.EraseBlock(2));
        Assert.Throws<ArgumentOutOfRangeException>(() => slice.MarkBadBlock(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => slice.Find<IPageRuns>()!.ProgramPages(1, 1, new byte[BlockBytes]));
        Assert.Throws<ArgumentOutOfRangeException>(() => slice.Slice(1, 2));
        Assert.Null(slice.Find<INandChip>());
        Assert.Equal(0, bench.Chip.EraseCount);
        Assert.Equal(Blank(PageBytes), bench.Peek(12, 0));
    }

    [Fact]
    public void ASlice_OffersOnlyWhatItsDeviceHas_AndAJobThatNeedsMoreIsRefusedFirst()
    {
        IPageDevice slice = new MemoryDevice().Slice(4, 8);
        var range = new BlockRange(slice);
        byte[] data = RandomBytes(512);
        range.Write(data);

        Assert.Null(slice.Find<IRawPages>());
        Assert.Null(slice.Find<IContactCheck>());
        Assert.Throws<NotSupportedException>(() => range.Write(data, new() { IsRaw = true }));
        Assert.Throws<NotSupportedException>(() => range.Write(data, new() { HasSpare = true }));
        Assert.Throws<NotSupportedException>(() => range.Write(data, new() { DestroysMarks = true }));
        Assert.Throws<NotSupportedException>(() => range.EraseForJffs2());
        Assert.Equal(data, range.Read(512));
    }

    [Fact]
    public void ADevicesOwnListOfBadBlocks_IsBelievedBesideATable_WhichCanBeSavedAndRead()
    {
        var device = new MemoryDevice { Bad = { 5 } };
        BadBlockTable table = BadBlockTable.ScanDevice(device);
        device.Bad.Add(6);
        device.Failing.Add(7);

        RangeReport report = new BlockRange(device.Slice(4, 8), table: table).Write(RandomBytes(2 * 16 * 512));

        Assert.Equal([1, 2], report.SkippedBlocks);
        Assert.Equal([3], report.FailedBlocks);
        using var text = new StringWriter();
        table.Write(text);
        Assert.Equal([5, 6, 7], BadBlockTable.ReadFor(device.Device, new StringReader(text.ToString())).BadBlocks);
    }

    [Theory]
    [InlineData(false, "85 19 03 20 08 00 00 00")]
    [InlineData(true, "19 85 20 03 00 00 00 08")]
    public void AnEraseForJffs2_LeavesOnlyTheCleanmarker_AndThePageStillTakesData(bool isBigEndian, string marker)
    {
        Bench bench = Of();
        bench.Chip.MarkFactoryBad(1);
        byte[] data = RandomBytes(PageBytes);

        Assert.Equal([1], bench.Range(0, 3).EraseForJffs2(isBigEndian).SkippedBlocks);

        // As flash_erase --jffs2 leaves it under Linux's software ECC: behind the two bytes of the bad-block marker.
        byte[] expected = [.. Blank(PageBytes + 2), .. Convert.FromHexString(marker.Replace(" ", "")), .. Blank(54)];
        Assert.Equal(expected, bench.Chip.PeekPage(2, 0));
        bench.Flash.ProgramPage(2, 0, data);
        Assert.Equal(data, bench.Range(2, 1).Read(PageBytes));
    }
}
