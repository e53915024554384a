using static NandGen.Core.Tests.Bench;

namespace NandGen.Core.Tests.BadBlocks;

/// <summary>What a range does on every device: a driver's, and one of only the six required members.</summary>
public class AnyDeviceRangeTests
{
    private const string SixMembers = "six members";
    private const int First = 20;
    private const int Blocks = 12;

    public static TheoryData<string> Kinds => [Bench.Parallel, Spi, SixMembers];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void DataLandsInTheGoodBlocksInOrder_WhicheverAreBadOrFail(string kind)
    {
        for (int seed = 0; seed < Sweep.Runs("NANDGEN_RANGE_SEEDS", quick: 8, full: 100); seed++)
        {
            var random = new Random(seed);
            var rig = new Rig(kind);
            int[] faulty = [.. Enumerable.Range(0, Blocks).OrderBy(_ => random.Next()).Take(4)];
            Array.ForEach(faulty[..2], rig.MakeBad);
            Array.ForEach(faulty[2..], rig.MakeFail);
            byte[] data = RandomBytes(random.Next(1, 8 * BlockBytes), seed);

            rig.Range.Write(data);

            int[] good = [.. Enumerable.Range(0, Blocks).Except(faulty)];
            foreach ((byte[] piece, int block) in data.Chunk(BlockBytes).Zip(good))
            {
                Assert.Equal(piece, rig.ReadBlock(block)[..piece.Length]);
            }

            Assert.Equal(data, rig.Range.Read(data.Length, new() { Verifies = true }));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void PagesOfAnEarlierWrite_MoveBeforeTheirBlockIsMarked(string kind)
    {
        var rig = new Rig(kind);
        byte[] data = RandomBytes(5 * PageBytes);
        rig.Range.Write(data[..(2 * PageBytes)]);
        rig.MakeFail(0);

        RangeReport report = rig.Range.Write(data[(2 * PageBytes)..], new() { Offset = 2 * PageBytes, Erases = false });

        Assert.Equal([0], report.FailedBlocks);
        Assert.Equal(data, rig.Range.Read(data.Length));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void WhatDoesNotFit_OrWouldLieOnABadOrUsedBlock_ChangesNothing(string kind)
    {
        var rig = new Rig(kind);
        byte[] data = RandomBytes(BlockBytes);
        rig.Range.Write(data);
        rig.MakeBad(1);

        Assert.Throws<NandOutOfBlocksException>(() => rig.Range.Write(new byte[Blocks * BlockBytes]));
        Assert.Throws<NandBadBlockException>(() => rig.Range.Write(new byte[2 * BlockBytes], new() { KeepsOffsets = true }));
        Assert.Contains("not erased", Assert.Throws<NandException>(() => rig.Range.Write(data, new() { Erases = false })).Message);
        Assert.Equal([.. data, .. Blank(BlockBytes)], rig.Range.Read(2 * BlockBytes, new() { BadBlocks = BadBlockHandling.Pad }));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnUncorrectablePage_ThrowsWithItsPlaceOnTheChip_OrIsListed(string kind)
    {
        var rig = new Rig(kind);
        rig.Range.Write(RandomBytes(2 * BlockBytes));
        rig.Spoil(1, 3);

        NandException failure = Assert.Throws<NandUncorrectableException>(() => rig.Range.Read(length: null));
        RangeReport report = rig.Range.Read(Stream.Null, new() { ContinuesPastUncorrectable = true });

        Assert.Equal((First + 1, 3), (failure.Block, failure.Page));
        Assert.Equal([(1, 3)], report.UncorrectablePages);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnErase_AndTheRestOfAWrite_SkipBadBlocksAndRetireFailingOnes(string kind)
    {
        var rig = new Rig(kind);
        byte[] data = RandomBytes(BlockBytes, seed: 2);
        rig.MakeBad(2);
        rig.Range.Write(RandomBytes(11 * BlockBytes));
        rig.MakeFail(5);

        RangeReport written = rig.Range.Write(data, new() { ErasesRest = true });

        Assert.Equal([5], written.FailedBlocks);
        Assert.Equal([.. data, .. Blank(9 * BlockBytes)], rig.Range.Read(length: null));
        Assert.Equal([2, 5], rig.Range.Erase().SkippedBlocks);
        Assert.Equal(Blank(10 * BlockBytes), rig.Range.Read(length: null));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ABadBlock_TakesItsGroupWithIt_AlsoWhenTheWriteBeginsWithinAGroup(string kind)
    {
        var rig = new Rig(kind);
        byte[] data = RandomBytes(2 * BlockBytes);
        rig.MakeBad(3);

        rig.Range.Write(data, new() { GroupBlocks = 2, Offset = BlockBytes });

        Assert.Equal(data[..BlockBytes], rig.ReadBlock(1));
        Assert.Equal(Blank(BlockBytes), rig.ReadBlock(2));
        Assert.Equal(data[BlockBytes..], rig.ReadBlock(4));
    }

    /// <summary>A slice of a device of some kind, and the faults that both kinds can have.</summary>
    private sealed class Rig
    {
        private readonly Bench? _bench;
        private readonly MemoryDevice _memory = new(blocks: 64, PagesPerBlock, PageBytes);

        public Rig(string kind)
        {
            _bench = kind == SixMembers ? null : Of(kind);
            Range = new BlockRange((_bench?.Flash.AsPageDevice() ?? _memory).Slice(First, Blocks));
        }

        public BlockRange Range { get; }

        public void MakeBad(int block)
        {
            _bench?.Chip.MarkFactoryBad(First + block);
            _memory.Bad.Add(First + block);
        }

        public void MakeFail(int block)
        {
            _bench?.Chip.Faults.FailBlock(First + block);
            _memory.Failing.Add(First + block);
        }

        public void Spoil(int block, int page)
        {
            _bench?.Spoil(First + block, page);
            _memory.Unreadable.Add((First + block, page));
        }

        public byte[] ReadBlock(int block)
        {
            byte[] data = new byte[BlockBytes];
            for (int page = 0; page < PagesPerBlock; page++)
            {
                Assert.True(Range.Pages.TryReadPage(block, page, data.AsSpan(page * PageBytes, PageBytes), out _));
            }

            return data;
        }
    }
}
