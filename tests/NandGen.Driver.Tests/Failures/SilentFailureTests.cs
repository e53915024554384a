namespace NandGen.Driver.Tests;

/// <summary>Writes that did not happen, though the fail bit is clear.</summary>
public sealed class SilentFailureTests
{
    [Fact]
    public void AnSpiBusThatDiesIsNotTakenForAChipThatSucceeds()
    {
        var bench = new Bench("FM25G02BI3");
        bench.Bus.IsDead = true;

        Assert.Equal(5, Assert.Throws<NandException>(() => bench.Chip.ProgramPage(5, 0, bench.Data())).Block);
        Assert.Throws<NandException>(() => bench.Chip.EraseBlock(5, force: true));
        Assert.Throws<NandException>(() => bench.Chip.CopyPage(5, 0, 6, 0));
    }

    [Fact]
    public void AnSpiHostTooSlowToSeeTheChipBusyStillWrites_AndStillSeesFailures()
    {
        var bench = new Bench("FM25G02BI3");
        bench.Bus.LatencyNanoseconds = 20_000_000;

        bench.Chip.EraseBlock(5);
        bench.Chip.ProgramPage(5, 0, bench.Data());
        bench.Simulator.Faults.FailNextProgram();

        Assert.Throws<NandProgramException>(() => bench.Chip.ProgramPage(5, 1, bench.Data()));
        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AReadyPinThatIsStuckHighIsFoundOut(int pages)
    {
        var bench = new Bench("MX30UF2G18AB");
        bench.Bus.IsReadyPinStuck = true;

        Assert.Contains(
            "R/B#", Assert.Throws<NandException>(() => bench.Chip.ProgramPages(5, 0, bench.Data(pages))).Message, StringComparison.Ordinal);
        Assert.Throws<NandSequenceException>(() => bench.Chip.ProgramPage(6, 0, bench.Data()));
    }

    [Fact]
    public void ALockedOtpAreaThatReportsSuccessIsFoundOut()
    {
        ChipInfo info = FSNS8A001G.Info;
        var flash = new FSNS8A001G(new ParallelNandSimulator(info with { Protection = info.Protection! with { RefusedStatus = 0xC0 } }));
        flash.Initialize();
        flash.LockOtp(OtpLockConsent.LockPermanently);

        NandProtectedException refusal = Assert.Throws<NandProtectedException>(() => flash.ProgramOtpPageRaw(2, [0x7F]));

        Assert.Contains("does not read back", refusal.Message, StringComparison.Ordinal);
    }
}
