namespace NandGen.Driver.Tests;

/// <summary>What the guard does beyond agreeing with the analyzer and the simulator, which the differential test holds it to.</summary>
public sealed class GuardTests
{
    [Fact]
    public void ARefusalGivesTheRuleItsSourceAndTheRemedy_AndSendsNothing()
    {
        var bench = new Bench("MX30UF2G18AB");
        bench.Flash.StartRead((5, 0));
        bench.Bus.Log.Clear();

        NandSequenceException refusal = Assert.Throws<NandSequenceException>(() => bench.Flash.ReadData(new byte[16]));

        Assert.Equal(
            "MX30UF2G18AB ReadData: the chip is busy (Macronix MX30UF2G18AB datasheet, §6-2); call WaitReady first. [data-while-busy]",
            refusal.Message);
        Assert.Empty(bench.Bus.Log);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void StepsMeanTheSameWithAndWithoutAReadyPin(bool hasReadyPin)
    {
        var bench = new Bench("FSNS8A001G", new() { HasReadyPin = hasReadyPin });
        var flash = (FSNS8A001G)bench.Chip;
        byte[] read = new byte[2];

        flash.BeginProgram(new(5, 0));
        flash.WaitReady();
        flash.WriteData([1, 2, 3, 4]);
        flash.ConfirmProgram();
        flash.WaitReady();
        flash.StartRead(new(5, 0));
        flash.WaitReady();
        flash.ChangeReadColumn(2);
        flash.WaitReady();
        flash.ReadData(read);
        Assert.Equal([3, 4], read);

        flash.ReadStatus();
        flash.WaitReady();
        Assert.Equal("data-after-status", Assert.Throws<NandSequenceException>(() => bench.Flash.ReadData(read)).Rule);
    }

    [Fact]
    public void AWaitOfTheUsersOwnCounts()
    {
        var bench = new Bench("FSNS8A001G");
        var flash = (FSNS8A001G)bench.Chip;
        byte[] read = new byte[1];

        flash.StartRead(new(5, 0));
        bench.Bus.Delay(25_000);
        flash.AssumeReady();
        flash.ReadData(read);

        Assert.Equal(0xFF, read[0]);
    }

    [Fact]
    public void TransfersAddUpAgainstTheEndOfThePage()
    {
        var bench = new Bench("FSNS8A001G");

        bench.Flash.ReadPageRaw((5, 0), new byte[10], 2100);
        Assert.Equal("transfer-past-page-end", Assert.Throws<NandSequenceException>(() => bench.Flash.ReadData(new byte[3])).Rule);
        bench.Flash.ReadData(new byte[2]);

        bench.Flash.BeginProgram((5, 0), 2100);
        bench.Flash.WriteData(new byte[10]);
        Assert.Equal("transfer-past-page-end", Assert.Throws<NandSequenceException>(() => bench.Flash.WriteData(new byte[3])).Rule);
    }

    [Fact]
    public void TheIdleDieIsNotAskedWhetherTheOtherIsReady()
    {
        var bench = new Bench("FM29F08I3");
        bench.Flash.BeginErase(2048);
        bench.Flash.ConfirmErase();

        Assert.Equal("enhanced-status-target", Assert.Throws<NandSequenceException>(() => bench.Flash.ReadStatusEnhanced(5)).Rule);
        Assert.False(bench.Flash.ReadStatusEnhanced(2050).IsReady);
    }

    [Fact]
    public void AskingTheOtherDieDoesNotChangeWhoseResultComesNext()
    {
        var bench = new Bench("FM29F08I3");
        bench.Simulator.Faults.FailNextErase();
        bench.Flash.BeginErase(2048);
        bench.Flash.ConfirmErase();
        bench.Flash.WaitReady();

        Assert.False(bench.Flash.ReadStatusEnhanced(5).Failed);
        Assert.True(bench.Flash.ReadStatus().Failed);
    }

    [Fact]
    public void WriteProtectMayMoveDuringAReadAndAfterATimeout_ButNotDuringAWrite()
    {
        var bench = new Bench("MX30UF2G18AB");
        bench.Flash.StartRead((5, 0));
        bench.Flash.SetWriteProtect(false);
        bench.Flash.WaitReady();

        bench.Simulator.Faults.StickBusy();
        bench.Flash.BeginErase(5);
        bench.Flash.ConfirmErase();
        Assert.Equal("write-protect-stable", Assert.Throws<NandSequenceException>(() => bench.Flash.SetWriteProtect(true)).Rule);

        Assert.Throws<NandTimeoutException>(() => bench.Flash.WaitReady());
        bench.Simulator.Relax("write-protect-stable");
        bench.Flash.SetWriteProtect(true);
        Assert.True(bench.Flash.ReadStatus().IsWriteProtected);
    }

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void TheOperationsGiveTheSimulatorNothingToWarnOf(string part)
    {
        var bench = new Bench(part, new() { IsProtectionPinHigh = true, HasReadyPin = false });

        bench.Chip.EraseBlock(5);
        bench.Chip.EraseBlock(6);
        bench.Chip.ProgramPages(5, 0, bench.Data(pages: 3));
        bench.Chip.ProgramPage(5, 3, bench.Data());
        bench.Chip.ReadPages(5, 0, new byte[4 * bench.Facts.Page]);
        bench.Chip.CopyPage(5, 0, 6, 0);
        bench.Chip.MarkBadBlock(5);

        Assert.Empty(bench.Simulator.Warnings);
    }
}
