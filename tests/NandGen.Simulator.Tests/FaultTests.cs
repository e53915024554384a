using System.Numerics;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

public sealed class FaultTests
{
    private const string LoadPage = $"C 80 | {B5P0} | W 2048";

    [Fact]
    public void RandomFlips_FollowTheRateAndTheSeed_AndLeaveTheCells()
    {
        int[] counts = FlipsInReads(seed: 1, cap: int.MaxValue);

        // 100 reads of 2,111 bytes at one flip in a thousand bits, within four standard deviations.
        Assert.InRange(counts.Sum(), 1689 - 165, 1689 + 165);
        Assert.Equal(counts, FlipsInReads(seed: 1, cap: int.MaxValue));
        Assert.NotEqual(counts, FlipsInReads(seed: 2, cap: int.MaxValue));
        Assert.Equal(3, FlipsInReads(seed: 1, cap: 3).Max());

        static int[] FlipsInReads(int seed, int cap)
        {
            var host = new RawHost(Mx, new() { Seed = seed });
            (host.Chip.Faults.BitFlipRate, host.Chip.Faults.MaxFlipsPerRead) = (0.001, cap);
            IEnumerable<byte[]> reads = Enumerable.Range(0, 100).Select(_ => host.Run($"{Read} | R 2112").LastRead);
            int[] counts = [.. reads.Select(read => read.Sum(value => BitOperations.PopCount((byte)~value)))];
            Assert.True(IsErased(host.Chip.PeekPage(5, 0)));
            return counts;
        }
    }

    [Theory]
    [InlineData("C FF | wait")]
    [InlineData("power-cycle")]
    public void AnInterruptedProgram_ClearsOnlySomeOfItsBits(string interruption) =>
        AssertTorn(new RawHost(Mx).Run($"{LoadPage} | C 10 | delay 1000 | {interruption}").Chip);

    [Fact]
    public void AFailedProgram_LeavesATornPage() => AssertTorn(new RawHost(Mx).Run($"fail-program | {LoadPage} | {Finish} = E1").Chip);

    [Fact]
    public void AnInterruptedErase_SetsOnlySomeBits() =>
        AssertTorn(new RawHost(Mx).Run($"{LoadPage} | {Finish} | C 60 | {Block5} | C D0 | power-cycle").Chip);

    [Fact]
    public void PowerLoss_StrikesAtItsCycle_AndLastsUntilThePowerCycle()
    {
        var host = new RawHost(Mx);
        host.Chip.Faults.LosePowerAfter(1 + 5 + 2048 + 1);
        host.Run($"{LoadPage} | C 10");

        Assert.Throws<NandPowerLossException>(() => host.Run("wait"));
        Assert.Throws<NandPowerLossException>(() => host.Run("delay 1000000 | C FF"));

        AssertTorn(host.Run($"power-cycle | delay 1000000 | {Status} = E0").Chip);
    }

    [Fact]
    public void ScheduledFailures_HitTheOperationsNamed()
    {
        (NandSimulator chip, INandChip flash) = Start(Fsn);
        chip.Faults.FailNextProgram(skip: 2);
        chip.Faults.FailPage(4, 0);
        chip.Faults.FailNextErase(skip: 1);

        Assert.Equal([2, 4], Failing<NandProgramException>(6, block => flash.ProgramPageRaw(block, 0, [1])));
        Assert.Equal([11], Failing<NandEraseException>(3, block => flash.EraseBlock(block), first: 10));
        Assert.Equal([new(2, 0), new(4, 0), new(11, null)], chip.Faults.Failures);
        Assert.Equal((6, 3), (chip.ProgramCount, chip.EraseCount));

        static int[] Failing<TException>(int count, Action<int> write, int first = 0) =>
            [.. Enumerable.Range(first, count).Where(block => Record.Exception(() => write(block)) is TException)];
    }

    [Fact]
    public void ABlock_WearsOutAfterItsCycles()
    {
        (NandSimulator chip, INandChip flash) = Start(Fsn);
        Assert.Equal(100_000, chip.Faults.WearOutCycles);
        chip.Faults.WearOutCycles = 2;
        Array.ForEach([1, 1, 2], block => flash.EraseBlock(block));

        Assert.Throws<NandEraseException>(() => flash.EraseBlock(1));
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(Chips))]
    public void AUsedBlockThatFails_CanBeMarked_UnlessItIsDead(string part)
    {
        (NandSimulator chip, INandChip flash) = Start(part);
        flash.ProgramPages(5, 0, RandomBytes(3 * chip.Info.PageBytes));
        chip.Faults.FailBlock(5);
        chip.Faults.FailBlock(6, canBeMarked: false);
        Assert.Throws<NandProgramException>(() => flash.ProgramPage(5, 3, RandomBytes(chip.Info.PageBytes)));

        flash.MarkBadBlock(5);

        Assert.True(flash.IsBadBlock(5));
        Assert.Throws<NandProgramException>(() => flash.MarkBadBlock(6));
        Assert.Empty(chip.Warnings);
    }

    [Theory]
    [InlineData(Mx, true)]
    [InlineData(Fsn, false)]
    [InlineData(Spi, false)]
    public void AStuckChip_TimesOut_AndInitializeBringsItBack(string part, bool hasReadyPin)
    {
        (NandSimulator chip, INandChip flash) = Start(part, new() { HasReadyPin = hasReadyPin });
        chip.Faults.StickBusy();

        Assert.Throws<NandTimeoutException>(() => flash.ReadPageRaw(1, 0, new byte[4]));

        flash.Initialize();
        Assert.False(flash.IsBadBlock(1));
    }

    [Fact]
    public void DamagedCopies_DifferInOneByte()
    {
        var host = new RawHost(Fsn);
        byte[] whole = [.. host.Run("C EC | A 00 | wait | R 768").LastRead, .. host.Run("C ED | A 00 | wait | R 512").LastRead];

        host.Chip.Faults.DamageParameterPage(copy: 1, offset: 10);
        host.Chip.Faults.DamageUniqueId(copy: 2, offset: 3);

        byte[] damaged = [.. host.Run("C EC | A 00 | wait | R 768").LastRead, .. host.Run("C ED | A 00 | wait | R 512").LastRead];
        Assert.Equal([256 + 10, 768 + 64 + 3], Enumerable.Range(0, whole.Length).Where(index => whole[index] != damaged[index]));
    }

    [Fact]
    public void ImpossibleFaults_AreRefused()
    {
        NandSimulator chip = new RawHost(Spi).Chip;

        Assert.Throws<ArgumentOutOfRangeException>("column", () => chip.FlipBit(0, 0, 2176, 0));
        Assert.Throws<ArgumentOutOfRangeException>("page", () => chip.FlipBit(0, 64, 0, 0));
        Assert.Throws<ArgumentOutOfRangeException>("block", () => chip.MarkFactoryBad(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => chip.Faults.BitFlipRate = double.NaN);
        Assert.Throws<NotSupportedException>(() => chip.Faults.DamageParameterPage(0));
    }

    private static void AssertTorn(NandSimulator chip)
    {
        byte[] meant = RawHost.Filler(2048);
        byte[] cells = chip.PeekPage(5, 0)[..2048];

        Assert.NotEqual(meant, cells);
        Assert.False(IsErased(cells));
        Assert.Equal(meant, meant.Zip(cells, (wanted, found) => (byte)(wanted & found)));
    }
}
