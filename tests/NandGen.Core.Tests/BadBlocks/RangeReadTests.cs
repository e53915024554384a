using static NandGen.Core.Tests.Bench;

namespace NandGen.Core.Tests.BadBlocks;

public class RangeReadTests
{
    private static readonly byte[] Data = RandomBytes(2 * BlockBytes);

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void BadBlock_IsSkippedPaddedOrDumped(string part)
    {
        Bench bench = Of(part);
        byte[] stale = RandomBytes(BlockBytes, seed: 2);
        bench.Range(5).Write(stale, new() { IsRaw = true });
        bench.Flash.MarkBadBlock(5);
        BlockRange range = bench.Range(4, 3);
        range.Write(Data);
        (byte[] first, byte[] second) = (Data[..BlockBytes], Data[BlockBytes..]);

        Assert.Equal(Data, range.Read(length: null));
        Assert.Equal([.. first, .. Blank(BlockBytes), .. second], range.Read(length: null, new() { BadBlocks = BadBlockHandling.Pad }));
        Assert.Equal([.. first, .. stale, .. second], range.Read(length: null, new() { BadBlocks = BadBlockHandling.Dump, IsRaw = true }));
    }

    [Fact]
    public void Offset_CountsBadBlocks_UnlessToldToSkipThem()
    {
        Bench bench = Of();
        bench.Chip.MarkFactoryBad(1);
        bench.Range(1).Write(Data);
        var options = new RangeReadOptions { Offset = BlockBytes + PageBytes };

        Assert.Equal(Data[PageBytes..][..100], bench.Range(1).Read(100, options));
        Assert.Equal(Data[PageBytes..][..100], bench.Range(1).Read(100, options with { Offset = PageBytes }));
        Assert.Equal(Data[(BlockBytes + PageBytes)..][..100], bench.Range(1).Read(100, options with { OffsetSkipsBadBlocks = true }));
        Assert.Throws<ArgumentException>(() => bench.Range().Read(100, new() { Offset = 100 }));
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void UncorrectablePages_Throw_OrAreListedWhileTheRestIsRead(string part)
    {
        Bench bench = Of(part);
        BlockRange range = bench.Range(1, 2);
        range.Write(Data);
        bench.Spoil(1, 2);
        bench.Spoil(1, 7);
        for (int bit = 0; bit < 4; bit++)
        {
            bench.Chip.FlipBit(2, 5, column: 600, bit);
        }

        NandUncorrectableException stop = Assert.Throws<NandUncorrectableException>(() => range.Read(length: null));
        using var stream = new MemoryStream();
        RangeReport report = range.Read(stream, new() { ContinuesPastUncorrectable = true });

        Assert.Equal((1, 2), (stop.Block, stop.Page));
        Assert.Equal([(1, 2), (1, 7)], report.UncorrectablePages);
        Assert.Equal([(true, 0), (false, 4)], report.Blocks.Select(block => (block.Ecc.IsUncorrectable, block.Ecc.BitFlips)));
        Assert.Equal(Data.Length, stream.Length);
        Assert.Equal([2, 7], stream.ToArray().Index().Where(at => at.Item != Data[at.Index]).Select(at => at.Index / PageBytes).Distinct());
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void RawPagesAreTheArray_AndCorrectedOnesAreMended(string part)
    {
        Bench bench = Of(part);
        bench.Range(1).Write(Data[..PageBytes]);
        byte[] clean = bench.Chip.PeekPage(1, 0);
        bench.Chip.FlipBit(1, 0, column: 5, bit: 5);

        Assert.Equal(bench.Chip.PeekPage(1, 0), bench.Range(1).Read(length: 1, new() { IsRaw = true, HasSpare = true }));
        Assert.Equal(clean, bench.Range(1).Read(length: 1, new() { HasSpare = true }));
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void FlipInAUsedBlocksMarker_ShiftsTheData_ButNotWithTheTable(string part)
    {
        Bench bench = Of(part);
        var table = new BadBlockTable(bench.Flash.Info);
        bench.Range(1, 3, table).Write(Data);
        bench.FlipMarker(1);

        Assert.Equal(Data, bench.Range(1, 3, table).Read(Data.Length));

        using var shifted = new MemoryStream();
        Assert.Equal(BlockState.Doubtful, bench.Range(1, 3).Read(shifted).Blocks[0].State);
        Assert.Equal(Data[BlockBytes..], shifted.ToArray()[..BlockBytes]);
    }

    [Fact]
    public void MoreThanTheGoodBlocksHold_IsRefusedBeforeAnyByte()
    {
        Bench bench = Of();
        bench.Chip.MarkFactoryBad(2);
        using var stream = new MemoryStream();

        Assert.Throws<NandOutOfBlocksException>(() => bench.Range(1, 2).Read(stream, new() { Length = BlockBytes + 1 }));
        Assert.Equal(0, stream.Length);
    }

    // https://github.com/u-boot/u-boot/commit/1e2c5bb9e7f9 and https://github.com/sigma-star/mtd-utils/commit/f79d2b21614f
    [Fact]
    public void OffsetsAndLengthsOf4GiB_DoNotWrap()
    {
        const long FourGiB = 4L << 30;
        var bench = new Bench(HugeFlash.Part);
        (byte[] low, byte[] high) = (RandomBytes(8192, seed: 1), RandomBytes(8192, seed: 2));
        bench.Chip.MarkFactoryBad(16384);
        bench.Range().Write(low);

        RangeReport report = bench.Range().Write(high, new() { Offset = FourGiB });

        Assert.Equal([16384], report.SkippedBlocks);
        Assert.Equal([low, high], new[] { bench.Peek(0, 0), bench.Peek(16385, 0) });
        Assert.Equal(high, bench.Range().Read(8192, new() { Offset = FourGiB }));

        using var dump = new MemoryStream();
        using var cancellation = new CancellationTokenSource();
        var stopAfterOneBlock = new Watcher(progress =>
        {
            Assert.Equal((256L << 10, FourGiB), (progress.DoneBytes, progress.TotalBytes));
            cancellation.Cancel();
        });
        Assert.Throws<OperationCanceledException>(
            () => bench.Range().Read(dump, new() { Length = FourGiB }, stopAfterOneBlock, cancellation.Token));
        Assert.Equal(low, dump.ToArray()[..8192]);
    }
}
