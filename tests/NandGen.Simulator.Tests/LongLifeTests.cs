using System.Numerics;

namespace NandGen.Simulator.Tests;

public sealed class LongLifeTests
{
    private const int RawBytes = 2112;

    [Theory]
    [InlineData(Mx)]
    [InlineData(Spi)]
    public void EveryRunFromOneSnapshot_BeginsAlike_AndTearsAlike(string part)
    {
        (NandSimulator chip, INandChip flash) = Start(part);
        byte[] data = RandomBytes(2048), read = new byte[2048];
        flash.ProgramPage(5, 0, data);
        chip.Faults.FailBlock(9);
        SimulatorSnapshot snapshot = chip.TakeSnapshot();
        List<string> torn = [];

        foreach (NandSimulator each in new[] { chip, chip, Start(part).Chip })
        {
            each.Faults.FailNextErase();
            each.Restore(snapshot);
            INandChip driver = Parts.Driver(part, each);
            driver.Initialize();
            driver.UnlockAll();
            driver.ReadPage(5, 0, read);
            Assert.Equal(data, read);
            driver.ProgramPage(5, 1, data);
            driver.EraseBlock(5);
            Assert.Throws<NandEraseException>(() => driver.EraseBlock(9));

            each.Faults.LosePowerInWrite();
            Assert.Throws<NandPowerLossException>(() => driver.ProgramPage(5, 0, data));
            torn.Add(Convert.ToHexString(each.PeekPage(5, 0)));
        }

        Assert.Single(torn.Distinct());
    }

    [Fact]
    public void ASnapshot_KeepsWhatTheRulesRemember_AndFitsOnlyItsPart()
    {
        (NandSimulator chip, INandChip flash) = Start(Mx);
        flash.ProgramPage(5, 1, RandomBytes(2048));
        SimulatorSnapshot snapshot = chip.TakeSnapshot();
        flash.EraseBlock(5);

        chip.Restore(snapshot);
        flash.Initialize();
        flash.UnlockAll();

        Assert.Equal("page-order", Assert.Throws<NandRuleViolationException>(() => flash.ProgramPage(5, 0, RandomBytes(2048))).Rule);
        Assert.Throws<ArgumentException>(() => Start(Fsn).Chip.Restore(snapshot));
    }

    [Fact]
    public void AChipInAFile_HasNoSnapshots()
    {
        using var folder = new TemporaryFolder();
        using var image = new NandImageFile(folder.PathOf("chip.bin"));

        Assert.Throws<NotSupportedException>(Start(Mx, new() { Image = image }).Chip.TakeSnapshot);
    }

    [Theory]
    [InlineData("wear")]
    [InlineData("time")]
    [InlineData("reads")]
    public void EachCauseOfAge_FlipsBitsAtItsRate_KeepsThem_AndFollowsTheSeed(string cause)
    {
        byte[] half = FlipsAfter(cause, halves: 1, seed: 1), whole = FlipsAfter(cause, halves: 2, seed: 1);

        // 64 pages of 2,111 bytes at one flip in ten thousand bits, within four standard deviations.
        Assert.InRange(whole.Sum(value => BitOperations.PopCount(value)), 108 - 42, 108 + 42);
        Assert.InRange(half.Sum(value => BitOperations.PopCount(value)), 54 - 30, 54 + 30);
        Assert.All(half.Zip(whole), pair => Assert.Equal(pair.First, pair.First & pair.Second));
        Assert.Equal(whole, FlipsAfter(cause, halves: 2, seed: 1));
        Assert.NotEqual(whole, FlipsAfter(cause, halves: 2, seed: 2));
    }

    [Fact]
    public void WritingDataAgain_UndoesTimeAndReads_AndOnDieEccCountsTheFlipsMeanwhile()
    {
        (NandSimulator chip, INandChip flash) = Start(Spi);
        byte[] data = RandomBytes(2048), read = new byte[2048];
        chip.Faults.Ageing = new Ageing { RatePerYear = 5e-4, RatePerMillionReads = 1e-3 };
        flash.ProgramPage(5, 0, data);

        chip.Faults.AddAge(TimeSpan.FromDays(365));
        Assert.InRange(flash.ReadPage(5, 0, read).BitFlips, 1, 8);
        chip.Faults.AddReads(5, 10_000_000);
        Assert.False(flash.TryReadPage(5, 0, read, out _));
        flash.EraseBlock(5);
        flash.ProgramPage(5, 0, data);

        Assert.Equal(0, flash.ReadPage(5, 0, read).BitFlips);
    }

    /// <summary>A block of zeros after half or all of the age for which the rate is stated.</summary>
    private static byte[] FlipsAfter(string cause, int halves, int seed)
    {
        (NandSimulator chip, INandChip flash) = Start(Mx, new() { Seed = seed });
        chip.Faults.Ageing = new Ageing { RateWhenWorn = 1e-4, RatePerYear = 1e-4, RatePerMillionReads = 1e-4 };
        chip.Faults.AddWear(5, cause == "wear" ? halves * 50_000 : 0);
        chip.Faults.AddReads(5, cause == "reads" ? halves * 500_000 : 0);
        for (int page = 0; page < 64; page++)
        {
            chip.PokePage(5, page, new byte[RawBytes]);
        }

        chip.Faults.AddAge(TimeSpan.FromDays(cause == "time" ? halves * 182.5 : 0));
        byte[] block = new byte[64 * RawBytes];
        for (int page = 0; page < 64; page++)
        {
            flash.ReadPageRaw(5, page, block.AsSpan(page * RawBytes, RawBytes));
        }

        return block;
    }
}
