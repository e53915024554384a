using static NandGen.Core.Tests.Bench;

namespace NandGen.Core.Tests.BadBlocks;

/// <summary>What happens when a program or erase fails.</summary>
public class ReplacementTests
{
    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void FailureAtEveryProgramAndErase_OneAtATime_LosesNothing(string part)
    {
        const int Pages = (2 * PagesPerBlock) + 3;
        int[] blocks = [1, 3, 4];
        byte[] data = RandomBytes((Pages * PageBytes) - 100);
        for (int program = 0; program < Pages; program++)
        {
            AssertSurvives(blocks[program / PagesPerBlock], chip => chip.Faults.FailNextProgram(program));
        }

        for (int erase = 0; erase < blocks.Length; erase++)
        {
            AssertSurvives(blocks[erase], chip => chip.Faults.FailNextErase(erase));
        }

        void AssertSurvives(int failingBlock, Action<NandSimulator> inject)
        {
            Bench bench = Of(part);
            bench.Chip.MarkFactoryBad(2);
            inject(bench.Chip);

            RangeReport report = bench.Range(1, 5).Write(data);

            // https://github.com/u-boot/u-boot/commit/987f1e56edb1: the mark must be in the chip, for a new driver to find.
            Assert.Equal([failingBlock], report.FailedBlocks);
            Assert.True(data.AsSpan().SequenceEqual(new BlockRange(bench.Reopen(), 1, 5).Read(data.Length)));
        }
    }

    [Theory]
    [InlineData(Bench.Parallel, false)]
    [InlineData(Bench.Parallel, true)]
    [InlineData(Spi, false)]
    [InlineData(Spi, true)]
    public void PagesOfAnEarlierWrite_MoveWithTheNewOnes_EvenIfTheReplacementFailsToo(string part, bool isRaw)
    {
        Bench bench = Of(part);
        byte[] data = RandomBytes(6 * PageBytes);
        BlockRange range = bench.Range(1, 3);
        range.Write(data[..(3 * PageBytes)], new() { IsRaw = isRaw });
        bench.Chip.Faults.FailPage(1, 4);
        bench.Chip.Faults.FailPage(2, 2);

        RangeReport report = range.Write(data[(3 * PageBytes)..], new() { IsRaw = isRaw, Erases = false, Offset = 3 * PageBytes });

        Assert.Equal([1, 2], report.FailedBlocks);
        Assert.Equal(data, range.Read(data.Length, new() { IsRaw = isRaw }));
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void BlockWhosePagesHaveNowhereToGo_IsNotMarked(string part)
    {
        Bench bench = Of(part);
        byte[] page = RandomBytes(PageBytes);
        BlockRange range = bench.Range(1, 1);
        range.Write(page);
        bench.Chip.Faults.FailNextProgram();

        Assert.Throws<NandOutOfBlocksException>(() => range.Write(page, new() { Erases = false, Offset = PageBytes }));

        Assert.Equal(page, range.Read(PageBytes));
    }

    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void BlockThatTakesNoMark_GoesInTheTable_AndThrowsWithoutOne(string part)
    {
        Bench bench = Of(part);
        byte[] page = RandomBytes(PageBytes);
        bench.Chip.Faults.FailBlock(1, canBeMarked: false);
        bench.Chip.Faults.FailBlock(5, canBeMarked: false);
        var table = new BadBlockTable(bench.Flash.Info);
        using var saved = new StringWriter();
        table.Changed += (_, _) => table.Write(saved);

        bench.Range(1, table: table).Write(page);

        BadBlockTable loaded = BadBlockTable.Read(new StringReader(saved.ToString()), bench.Flash.Info);
        Assert.Equal(BlockState.Unmarked, loaded[1]);
        Assert.Equal(page, bench.Range(1, table: loaded).Read(PageBytes));
        Assert.Contains("Use a bad-block table", Assert.Throws<NandProgramException>(() => bench.Range(5).Write(page)).Message);
    }

    [Fact]
    public void LockedBlock_IsNeverTakenForABadOne()
    {
        // This part powers up locked, and shows that with the bits that also mean a failure.
        INandChip flash = NandProbe.Identify(new SpiNandSimulator(FM25G02BI3.Info), FM25G02BI3.Part);
        var table = new BadBlockTable(flash.Info);
        var range = new BlockRange(flash, 1, 4, table);

        Assert.Throws<NandProtectedException>(() => range.Write([1]));
        Assert.Throws<NandProtectedException>(() => range.Write([1], new() { Erases = false }));
        Assert.Throws<NandProtectedException>(() => range.Erase());

        Assert.Empty(table.BadBlocks);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void WhenEveryBlockFails_NoneIsMarked(bool writes)
    {
        Bench bench = Of();
        Enumerable.Range(1, 20).ToList().ForEach(block => bench.Chip.Faults.FailBlock(block));
        BlockRange range = bench.Range(1, 30);

        Assert.Contains("8 blocks in a row failed", Assert.Throws<NandException>(() => writes ? range.Write([1]) : range.Erase()).Message);

        Assert.DoesNotContain(Enumerable.Range(1, 30), bench.Flash.IsBadBlock);
    }

    // https://github.com/espressif/idf-extra-components, spi_nand_flash 1.0.0
    [Theory]
    [MemberData(nameof(BothBuses), MemberType = typeof(Bench))]
    public void EraseOfTheWholeChip_SendsMarkedBlocksNoCommand_AndRetiresThoseThatFail(string part)
    {
        Bench bench = Of(part);
        bench.Flash.ProgramPage(3, 0, RandomBytes(PageBytes));
        bench.Chip.MarkFactoryBad(2);
        bench.Chip.MarkFactoryBad(700);
        bench.Chip.Faults.FailBlock(2047);

        RangeReport report = bench.Range().Erase();

        Assert.Equal([2, 700], report.SkippedBlocks);
        Assert.Equal([2047], report.FailedBlocks);
        Assert.Equal((2048 - 2, (2048L - 3) * BlockBytes), (bench.Chip.EraseCount, report.DataBytes));
        Assert.Equal([2, 700, 2047], BadBlockTable.Scan(bench.Reopen()).BadBlocks);
        Assert.Equal(Blank(PageBytes), bench.Peek(3, 0));
    }

    [Fact]
    public void EraseOfBadBlocksToo_MakesThemGood()
    {
        Bench bench = Of();
        bench.Flash.MarkBadBlock(1);
        var table = new BadBlockTable(bench.Flash.Info) { [1] = BlockState.Marked };

        bench.Range(1, 1, table).Erase(includeBadBlocks: true);

        Assert.Equal((false, false), (table.IsBad(1), bench.Flash.IsBadBlock(1)));
    }
}
