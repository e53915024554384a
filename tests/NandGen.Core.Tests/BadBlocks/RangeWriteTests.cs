using System.IO.Compression;
using static NandGen.Core.Tests.Bench;

namespace NandGen.Core.Tests.BadBlocks;

public class RangeWriteTests
{
    private static readonly RangeWriteOptions RawWithSpare = new() { IsRaw = true, HasSpare = true };

    // https://github.com/u-boot/u-boot/commit/ebb7febc92fc and https://github.com/u-boot/u-boot/commit/f4cfe4275819
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2047)]
    [InlineData(2048)]
    [InlineData(2049)]
    [InlineData(BlockBytes)]
    public void AnyLength_IsPaddedWithFF_InTheLastBlockToo(int length)
    {
        byte[] data = RandomBytes(length);
        foreach (Stream source in new Stream[] { new MemoryStream(data), Pipe(data) })
        {
            BlockRange last = Of().Range(2047);
            Assert.Equal(length, last.Write(source).DataBytes);
            Assert.Equal([.. data, .. Blank(BlockBytes - length)], last.Read(length: null));
            Assert.Equal(data, last.Read(length));
        }
    }

    [Fact]
    public void OnePastTheLastBlock_IsRefused()
    {
        Bench bench = Of();
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Range(2048));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Range(2047, 2));
        Assert.Throws<NandOutOfBlocksException>(() => bench.Range(2047).Write(Pipe(new byte[BlockBytes + 1])));
    }

    [Fact]
    public void WhatCannotWork_IsRefusedBeforeAnyErase()
    {
        Bench bench = Of();
        bench.Chip.MarkFactoryBad(2);
        BlockRange range = bench.Range(1, 2);

        Assert.Throws<NandOutOfBlocksException>(() => range.Write(new byte[BlockBytes + 1]));
        Assert.Throws<ArgumentException>(() => range.Write(new byte[1], new() { Offset = PageBytes }));
        Assert.Throws<InvalidDataException>(() => range.Write(new byte[100], new() { PadsLastPage = false }));
        Assert.Throws<InvalidDataException>(() => range.Write(new byte[100], new() { Length = 101 }));
        Assert.Contains(
            "2048 bytes are no whole number of 2112-byte pages",
                Assert.Throws<InvalidDataException>(() => range.Write(new byte[2048], RawWithSpare)).Message);
        Assert.Equal(0, bench.Chip.EraseCount);
    }

    // https://github.com/u-boot/u-boot/commit/169d54d8b33b
    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void BlankPages_GetNoProgramCommand_WhenTheyAreToBeSkipped(string part)
    {
        byte[] image =
            [.. Blank(PageBytes), .. RandomBytes(2 * PageBytes), .. Blank(PageBytes), .. RandomBytes(PageBytes), .. Blank(3 * PageBytes)];
        foreach ((bool skips, int programs) in new[] { (true, 3), (false, 8) })
        {
            Bench bench = Of(part);
            bench.Range().Write(image, new() { SkipsBlankPages = skips });
            Assert.Equal(programs, bench.Chip.ProgramCount);
            Assert.Equal(image, bench.Range().Read(image.Length));
        }
    }

    [Theory]
    [InlineData(Bench.Parallel, true)]
    [InlineData(Bench.Parallel, false)]
    [InlineData(Spi, true)]
    [InlineData(Spi, false)]
    public void DumpWithSpare_ClonesAPageWithItsFreeBytes(string part, bool isRaw)
    {
        Bench bench = Of(part);
        bench.Flash.ProgramPage(1, 0, RandomBytes(PageBytes), RandomBytes(bench.Flash.Info.Layout.FreeBytes));
        byte[] dump = bench.Range(1).Read(PageBytes, new() { IsRaw = isRaw, HasSpare = true });

        bench.Range(2).Write(dump, new() { IsRaw = isRaw, HasSpare = true });

        Assert.Equal(bench.Chip.PeekPage(1, 0), bench.Chip.PeekPage(2, 0));
    }

    [Fact]
    public void RawImageThatCarriesAMark_IsReported() =>
        Assert.True(Of().Range(1).Write(new byte[2112], RawWithSpare).Blocks[0].IsMarkedByImage);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Verify_PassesWhatEccCorrects_AndNamesTheFirstWrongPage_WithoutMarkingIt(bool isRaw)
    {
        var chip = new ParallelNandSimulator(MX30UF2G18AB.Info);
        var wires = new NoisyBus(chip);
        INandChip flash = NandProbe.Identify(wires, MX30UF2G18AB.Part);
        byte[] data = [.. new byte[2 * PageBytes], .. RandomBytes(2 * PageBytes)];
        var options = new RangeWriteOptions { IsRaw = isRaw };

        wires.Flips = 3;
        Assert.Equal(3, new BlockRange(flash, 1).Write(data, options).BitFlips);

        wires.Flips = 40;
        NandVerifyException failure = Assert.Throws<NandVerifyException>(() => new BlockRange(flash, 1).Write(data, options));
        Assert.Equal((1, 2, false), (failure.Block, failure.Page, flash.IsBadBlock(1)));
        Assert.Equal(data.Length, new BlockRange(flash, 1).Write(data, options with { Verifies = false }).DataBytes);
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void WithoutErase_UsedPagesAreRefusedUntouched(string part)
    {
        Bench bench = Of(part);
        byte[] data = RandomBytes(3 * PageBytes);
        bench.Range().Write(data);

        NandException failure =
            Assert.Throws<NandException>(() => bench.Range().Write(data, new() { Erases = false, Offset = 2 * PageBytes }));

        Assert.Equal((0, 2), (failure.Block, failure.Page));
        Assert.Equal(data, bench.Range().Read(data.Length));
    }

    [Fact]
    public void KeepingOffsets_DropsPadding_ButNeverData()
    {
        Bench bench = Of();
        bench.Chip.MarkFactoryBad(1);
        byte[] page = RandomBytes(PageBytes);

        bench.Range(1).Write([.. Blank(BlockBytes), .. page], new() { KeepsOffsets = true });

        Assert.Equal(page, bench.Peek(2, 0));
        Assert.Equal(1, Assert.Throws<NandBadBlockException>(() => bench.Range(1).Write(page, new() { KeepsOffsets = true })).Block);
    }

    [Fact]
    public void Table_OverrulesAFlippedMarker_ButLearnsOfANewerMark()
    {
        Bench bench = Of();
        var table = new BadBlockTable(bench.Flash.Info);
        bench.Flash.MarkBadBlock(1);
        bench.FlipMarker(2);
        byte[] page = RandomBytes(PageBytes);

        bench.Range(1, table: table).Write(page);

        Assert.Equal(page, bench.Peek(2, 0));
        Assert.Equal([1], table.BadBlocks);
        Assert.True(bench.Flash.IsBadBlock(1));
    }

    [Fact]
    public void Cancellation_StopsAfterAWholeBlock()
    {
        Bench bench = Of();
        byte[] data = RandomBytes(2 * BlockBytes);
        using var cancellation = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(
            () => bench.Range().Write(new MemoryStream(data), null, new Watcher(_ => cancellation.Cancel()), cancellation.Token));

        Assert.Equal([.. data[..BlockBytes], .. Blank(BlockBytes)], bench.Range().Read(data.Length));
    }

    /// <summary>A stream that cannot seek, and so has no known length.</summary>
    private static DeflateStream Pipe(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var packer = new DeflateStream(packed, CompressionLevel.NoCompression, leaveOpen: true))
        {
            packer.Write(bytes);
        }

        packed.Position = 0;
        return new DeflateStream(packed, CompressionMode.Decompress);
    }

    /// <summary>Flips bits on their way to the chip, in each page that does not begin with zeros.</summary>
    private sealed class NoisyBus(ParallelNandSimulator chip) : IParallelNandBus
    {
        public int Flips { get; set; }

        public bool HasReadyPin => chip.HasReadyPin;

        public void Command(byte opcode) => chip.Command(opcode);

        public void Address(ReadOnlySpan<byte> cycles) => chip.Address(cycles);

        public void Read(Span<byte> data, DataWidth width) => chip.Read(data, width);

        public bool WaitReady(TimeSpan timeout) => chip.WaitReady(timeout);

        public void Delay(int nanoseconds) => chip.Delay(nanoseconds);

        public void Write(ReadOnlySpan<byte> data, DataWidth width)
        {
            int flips = data.Length >= PageBytes && data[..8].ContainsAnyExcept((byte)0) ? Flips : 0;
            chip.Write([.. data.ToArray().Select((value, index) => (byte)(index < flips ? value ^ 1 : value))], width);
        }
    }
}
