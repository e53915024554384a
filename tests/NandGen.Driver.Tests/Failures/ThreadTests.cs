namespace NandGen.Driver.Tests;

public sealed class ThreadTests
{
    public static TheoryData<string> BothBuses => ["MX30UF2G18AB", "FM25G02BI3"];

    [Theory]
    [MemberData(nameof(BothBuses))]
    public void ASecondThread_IsRefusedAtEveryCycle_AndTheFirstGoesOnUnharmed(string part)
    {
        var alone = new Bench(part);
        Work(alone);

        var bench = new Bench(part);
        Action[] intrusions = Intrusions(bench);
        List<Exception?> answers = [];
        HashSet<string> seen = [];
        bench.Bus.AfterCall = entry =>
        {
            // Of many like polls, the first stands for all.
            if (seen.Add(entry))
            {
                OnAnotherThread(() => answers.AddRange(intrusions.Select(Record.Exception)));
            }
        };
        Work(bench);

        Assert.Equal(alone.Bus.Log, bench.Bus.Log);
        Assert.NotEmpty(answers);
        Assert.All(answers, answer => Assert.Contains("two threads", Assert.IsType<NandSequenceException>(answer).Message));
    }

    [Theory]
    [MemberData(nameof(BothBuses))]
    public void RacingThreads_GetRightDataOrTheRefusal(string part)
    {
        var bench = new Bench(part);
        byte[][] pages = [bench.Data(seed: 1), bench.Data(seed: 2)];
        bench.Chip.ProgramPage(1, 0, pages[0]);
        bench.Chip.ProgramPage(1, 1, pages[1]);

        Parallel.For(0, 2, page =>
        {
            byte[] read = new byte[pages[page].Length];
            for (int round = 0; round < (Sweep.IsFull ? 3000 : 100); round++)
            {
                Exception? failure = Record.Exception(() => bench.Chip.ReadPage(1, page, read));
                bool isRefused = failure is NandSequenceException { Rule: "one-thread" };
                Assert.True(isRefused || (failure is null && read.SequenceEqual(pages[page])));
            }
        });

        Assert.Equal(pages[0], bench.Read(1, 0));
    }

    [Theory]
    [MemberData(nameof(BothBuses))]
    public void ADriverIsHandedOnInTurn_AlsoAfterARefusalOrAFailure(string part)
    {
        var bench = new Bench(part);
        OnAnotherThread(() => bench.Chip.ProgramPage(1, 0, bench.Data()));

        // Within one sequence of steps, as across an await.
        bench.Flash.StartRead((1, 0));
        Assert.Throws<NandSequenceException>(() => bench.Read(1, 0));
        OnAnotherThread(() => bench.Flash.WaitReady());

        int calls = CountCalls(bench, () => bench.Chip.ReadPageRaw(1, 0, new byte[8]));
        foreach (int call in new[] { 0, calls / 2, calls - 1 })
        {
            (bench.Bus.FailsAfter, bench.Bus.StaysBroken) = (call, true);
            Assert.Throws<IOException>(() => bench.Chip.ReadPageRaw(1, 0, new byte[8]));
            bench.Bus.FailsAfter = null;
            OnAnotherThread(bench.Chip.Initialize);
        }

        Assert.Equal(bench.Data(), bench.Read(1, 0));
    }

    private static int CountCalls(Bench bench, Action act)
    {
        bench.Bus.Log.Clear();
        act();
        return bench.Bus.Cycles.Count();
    }

    private static void Work(Bench bench)
    {
        bench.Chip.Initialize();
        bench.Chip.EraseBlock(1);
        bench.Chip.ProgramPages(1, 0, bench.Data(pages: 2));
        bench.Chip.CopyPage(1, 0, 3, 0);
        bench.Chip.ReadOtpPageRaw(2, new byte[16]);
        bench.Chip.CheckContact();
        Assert.Equal(bench.Data(), bench.Read(3, 0));
    }

    private static Action[] Intrusions(Bench bench)
    {
        INandChip chip = bench.Chip;
        Action[] steps = chip switch
        {
            MX30UF2G18AB flash => [flash.StartReset, () => flash.ReadStatus(), flash.WaitReady, flash.AssumeReady, flash.EnterOtpMode],
            FM25G02BI3 flash => [flash.StartReset, () => flash.ReadStatus(), () => flash.WaitReady(), () => flash.SetBlockLock(default)],
            _ => [],
        };
        return
        [
            .. steps,
            chip.Initialize,
            chip.CheckContact,
            chip.UnlockAll,
            () => chip.SetWriteProtect(true),
            () => chip.ReadPage(7, 0, new byte[2048]),
            () => chip.ReadPageRaw(7, 0, new byte[2048]),
            () => chip.TryReadPageWithSpare(7, 0, new byte[chip.Info.RawPageBytes], out _),
            () => chip.ProgramPage(7, 0, new byte[2048]),
            () => chip.ProgramSteps(7, 0, 0, new byte[512]),
            () => chip.EraseBlock(1),
        ];
    }

    private static void OnAnotherThread(Action act)
    {
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(act));
        thread.Start();
        thread.Join();
        Assert.Null(failure);
    }
}
