namespace NandGen.Driver.Tests;

public sealed class RecoveryTests
{
    private static readonly Dictionary<string, Action<Bench>> Operations = new()
    {
        ["raw read"] = bench => bench.Chip.ReadPageRaw(0, 2, new byte[16]),
        ["cache read"] = bench => bench.Chip.ReadPages(0, 2, new byte[2 * 2048]),
        ["program"] = bench => bench.Chip.ProgramPages(5, 0, bench.Data(pages: 2)),
        ["OTP read"] = bench => bench.Flash.ReadOtpPageRaw(2, new byte[16]),
        ["OTP mode"] = bench => bench.Flash.EnterOtpMode(),
    };

    public static IEnumerable<object[]> Cases =>
        from part in new[] { "MX30UF2G18AB", "FM25G02BI3" } from operation in Operations.Keys select new[] { part, operation };

    [Theory]
    [MemberData(nameof(PartFacts.Names), MemberType = typeof(PartFacts))]
    public void AStuckChipTimesOut_AndInitializeGetsItBack(string part)
    {
        foreach (bool hasReadyPin in new[] { true, false })
        {
            var bench = new Bench(part, new() { HasReadyPin = hasReadyPin });
            bench.Simulator.Faults.StickBusy();

            NandTimeoutException timeout = Assert.Throws<NandTimeoutException>(() => bench.Chip.ProgramPage(5, 3, bench.Data()));
            Assert.Equal(("ProgramPage", 5, 3), (timeout.Operation, timeout.Block, timeout.Page));
            Assert.Throws<NandSequenceException>(() => bench.Read(6, 0));

            bench.Chip.Initialize();
            bench.Chip.ProgramPage(6, 0, bench.Data());
            Assert.Equal(bench.Data(), bench.Read(6, 0));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void AfterABusFailureAtAnyCall_NothingRunsInALeftOverMode(string part, string operation)
    {
        Bench clean = Prepared(part);
        Operations[operation](clean);
        string[] cycles = [.. clean.Bus.Cycles];

        // Of a run of polls, the first and the last stand for all.
        IEnumerable<int> calls = Enumerable.Range(0, cycles.Length)
            .Where(call => call == 0 || call == cycles.Length - 1 || cycles[call - 1] != cycles[call] || cycles[call + 1] != cycles[call]);
        foreach ((int call, bool isLate, bool staysBroken) in calls.SelectMany(call =>
            new[] { (call, false, false), (call, true, false), (call, true, true) }))
        {
            Bench bench = Prepared(part);
            (bench.Bus.FailsAfter, bench.Bus.FailsLate, bench.Bus.StaysBroken) = (call, isLate, staysBroken);

            Assert.Throws<IOException>(() => Operations[operation](bench));
            bench.Bus.FailsAfter = null;

            AssertRightOrRefused(bench);
            bench.Flash.StartReset();
            bench.Flash.WaitReady();
            AssertRightOrRefused(bench);

            bench.Chip.Initialize();
            Assert.Equal(bench.Data(), bench.Read(0, 2));
        }
    }

    [Theory]
    [InlineData("FSNS8A001G")]
    [InlineData("FM25G02BI3")]
    public void OtpModeIsLeftAfterATimeout(string part)
    {
        Bench bench = Prepared(part);
        bench.Simulator.Faults.StickBusy();

        Assert.Throws<NandTimeoutException>(() => bench.Flash.ReadOtpPage(2, new byte[2048]));

        Assert.Equal(bench.Data(), bench.Read(0, 2));
    }

    /// <summary>A chip whose page 2 reads right only in array mode and with ECC on.</summary>
    private static Bench Prepared(string part)
    {
        var bench = new Bench(part);
        bench.Chip.ProgramPage(0, 2, bench.Data());
        bench.Flip(0, 2, 1);
        bench.Bus.Log.Clear();
        return bench;
    }

    private static void AssertRightOrRefused(Bench bench)
    {
        Exception? failure = Record.Exception(() => Assert.Equal(bench.Data(), bench.Read(0, 2)));
        Assert.True(failure is null or NandSequenceException, failure?.ToString());
    }
}
