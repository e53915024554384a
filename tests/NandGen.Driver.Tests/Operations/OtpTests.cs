namespace NandGen.Driver.Tests;

public sealed class OtpTests
{
    public static TheoryData<string, int, int> Areas =>
        new() { { "FSNS8A001G", 2, 63 }, { "MX30UF2G16AB", 2, 31 }, { "FM25G02BI3", 0, 7 } };

    [Theory]
    [MemberData(nameof(Areas))]
    public void OtpPagesAreApartFromTheArray(string part, int first, int last)
    {
        var bench = new Bench(part);
        byte[] read = new byte[2048];
        byte[] raw = new byte[4];

        bench.Flash.ProgramOtpPageRaw(first, new byte[] { 1, 2, 3, 4 }, 10);
        bench.Flash.ProgramOtpPage(last, bench.Data());
        bench.Flash.ReadOtpPageRaw(first, raw, 10);
        bench.Flash.ReadOtpPage(last, read);

        Assert.Equal([1, 2, 3, 4], raw);
        Assert.Equal(bench.Data(), read);
        Assert.Equal(Bench.Erased(2048), bench.Read(0, last));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Flash.ReadOtpPage(first - 1, read));
        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Flash.ProgramOtpPage(last + 1, read));
    }

    [Theory]
    [MemberData(nameof(Areas))]
    public void LockingTakesConsentAndOutlastsPower(string part, int first, int last)
    {
        var bench = new Bench(part);
        byte[] read = new byte[2048];

        Assert.Throws<ArgumentOutOfRangeException>(() => bench.Flash.LockOtp(default(OtpLockConsent)));
        bench.Flash.ProgramOtpPage(first, bench.Data());
        bench.Flash.LockOtp(OtpLockConsent.LockPermanently);
        bench.Simulator.PowerCycle();
        bench.Chip.Initialize();
        bench.Chip.UnlockAll();

        Assert.Throws<NandProtectedException>(() => bench.Flash.ProgramOtpPage(last, bench.Data()));
        bench.Flash.ReadOtpPage(first, read);
        Assert.Equal(bench.Data(), read);
        Assert.Equal(Bench.Erased(2048), bench.Read(0, first));
    }

    [Theory]
    [MemberData(nameof(Areas))]
    public void AResetDoesNotLeaveOtpModeButInitializeDoes(string part, int first, int last)
    {
        var bench = new Bench(part);
        bench.Flash.ProgramOtpPage(last, bench.Data());
        bench.Flash.EnterOtpMode();
        bench.Flash.StartReset();
        bench.Flash.WaitReady();

        Assert.Equal("otp-mode-not-left", Assert.Throws<NandSequenceException>(() => bench.Read(0, first)).Rule);

        INandChip nextProgram = Parts.Driver(part, bench.Bus);
        nextProgram.Initialize();
        Assert.True(nextProgram.ReadPage(0, last, new byte[2048]).IsErased);
    }
}
