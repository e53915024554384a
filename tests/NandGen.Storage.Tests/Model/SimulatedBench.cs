namespace NandGen.Storage.Tests;

/// <summary>A driver on the simulator.</summary>
internal sealed class SimulatedBench(string part, Random random) : IBench
{
    private readonly Board _board = new(part, options: new SimulatorOptions { Seed = random.Next() });

    public IPageDevice Device => _board.Chip.AsPageDevice();

    public IReadOnlyList<int> FailedBlocks => [.. _board.Faults.Failures.Where(IsNoMark).Select(failure => failure.Block)];

    private ChipInfo Info => _board.Chip.Info;

    public void MarkFactoryBad(int block) => _board.Simulator.MarkFactoryBad(block);

    public void BeginNoise()
    {
        _board.Faults.UnstableCutRate = 0.7;
        _board.Faults.MaxUnstableReads = 1 + random.Next(12);

        // Each page has one lasting flip at most, and these come on top.
        _board.Faults.BitFlipRate = random.Next(3) * 2e-5;
        _board.Faults.MaxFlipsPerRead = Info.Layout.Strength - 1;
    }

    public void FlipBitsIn(int block)
    {
        int page = random.Next(Info.PagesPerBlock);
        int column = block % 4 == 0 ? Info.BadBlockMarker.Column : ((block * 131) + (page * 17)) % Info.PageBytes;
        _board.Simulator.FlipBit(block, page, column, page % 8);
    }

    public void FailProgram(int skip) => _board.Faults.FailNextProgram(skip);

    public void FailErase(int skip) => _board.Faults.FailNextErase(skip);

    public void FailBlock(int block) => _board.Faults.FailBlock(block, canBeMarked: random.Next(2) == 0);

    public void ArmCut(int withinWrites)
    {
        if (random.Next(4) == 0)
        {
            _board.Faults.LosePowerAfter(random.Next(withinWrites * Info.RawPageBytes * 4));
        }
        else
        {
            _board.Faults.LosePowerInWrite(random.Next(withinWrites));
        }
    }

    public void CancelCuts() => _board.CancelCuts();

    public void Reboot() => _board.Reboot();

    public void AssertNoRuleIsBroken() => Assert.Empty(_board.Simulator.Warnings);

    private bool IsNoMark(InjectedFailure failure) => !Info.BadBlockMarker.Pages.Contains(failure.Page ?? -1);
}
