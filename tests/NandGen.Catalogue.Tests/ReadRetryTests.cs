namespace NandGen.Catalogue.Tests;

/// <summary>Macronix's SPI read retry, as Linux and U-Boot drive it: modes 1 to 5 in feature 70h, and then 0 again.</summary>
public sealed class ReadRetryTests
{
    private const string OnDie = "MX35LF2GE4AD";
    private const string OnHost = "MX35LF2G24AD";

    public static TheoryData<string> BothKindsOfEcc => [OnDie, OnHost];

    [Fact]
    public void OnlyMacronixsAdParts_HaveReadLevels() => Assert.All(
        BuiltIn.All.Where(info => info.Bus == NandBusKind.Spi),
        info => Assert.Equal(
            info.Vendor == "Macronix" && info.Name.Contains("4AD", StringComparison.Ordinal),
            info.Registers.Any(register => register.Name == "ReadRetry")));

    [Theory]
    [InlineData(OnDie, 1)]
    [InlineData(OnDie, 5)]
    [InlineData(OnHost, 3)]
    [InlineData("MX35UF4G24AD", 5)]
    public void ADriftedPage_IsReadAtItsLevel_AndShouldBeRewritten(string name, int level)
    {
        var bench = new Bench(name);
        byte[] data = bench.Store(3);
        bench.Chip.Faults.DriftToReadLevel(3, level);
        bench.Tap.TakeFrames();

        Assert.Equal(data, bench.Read(3, out EccResult result));

        Assert.True(result.ShouldRewrite);
        Assert.Equal([.. Enumerable.Range(1, level), 0], TakeLevelsSet(bench));
        Assert.Empty(bench.Chip.Warnings);
    }

    [Theory]
    [MemberData(nameof(BothKindsOfEcc))]
    public void APageThatNoLevelReads_FailsAfterFiveModes_AndTheNextNeedsNone(string name)
    {
        var bench = new Bench(name);
        bench.Store(3);
        byte[] sound = bench.Store(4);
        bench.Chip.Faults.DriftToReadLevel(3, level: 6);
        bench.Tap.TakeFrames();

        Assert.Throws<NandUncorrectableException>(() => bench.Read(3, out _));
        Assert.Throws<NandUncorrectableException>(() => bench.Flash.CopyPage(3, 0, 4, 1));
        Assert.Equal(sound, bench.Read(4, out EccResult result));

        Assert.False(result.ShouldRewrite);
        Assert.Equal([1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5, 0], TakeLevelsSet(bench));
        Assert.False(bench.Chip.PeekPage(4, 1).AsSpan().ContainsAnyExcept((byte)0xFF));
    }

    [Theory]
    [MemberData(nameof(BothKindsOfEcc))]
    public void ADriftedPage_IsCopied_AndReadInParts(string name)
    {
        var bench = new Bench(name);
        byte[] data = Bench.Noise(bench.Info.PageBytes, seed: 1);
        byte[] free = Bench.Noise(8, seed: 2);
        byte[] sector = new byte[512];
        byte[] freeRead = new byte[free.Length];
        bench.Flash.EraseBlock(3);
        bench.Flash.EraseBlock(5);
        bench.Flash.ProgramPage(3, 0, data, free);
        bench.Chip.Faults.DriftToReadLevel(3, level: 2);

        bench.Flash.CopyPage(3, 0, 5, 0);
        bench.Flash.ReadSteps(3, 0, firstStep: 1, sector);
        EccResult ofFreeBytes = bench.Flash.ReadFreeSpare(3, 0, freeRead);

        Assert.Equal(data, bench.Read(5, out _));
        Assert.Equal(data[512..1024], sector);
        Assert.Equal(free, freeRead);
        Assert.True(ofFreeBytes.ShouldRewrite);
        Assert.Empty(bench.Chip.Warnings);
    }

    [Fact]
    public void ASoundPage_IsCopiedOnTheChip_AndGivesItsFreeBytesAlone()
    {
        var bench = new Bench(OnDie, lanes: 1);
        bench.Store(3);
        bench.Flash.EraseBlock(5);
        bench.Flash.IsBadBlock(0);
        bench.Read(3, out _);
        bench.Tap.TakeFrames();

        bench.Flash.CopyPage(3, 0, 5, 2);
        bench.Flash.ReadFreeSpare(3, 0, new byte[8]);

        Assert.Equal(["13 a:0000C0", "06", "10 a:000142", "13 a:0000C0", "03 a:0800 d:8 r"], bench.Tap.TakeFrames());
    }

    [Fact]
    public void FreeBytesOutsideTheHostsCode_OutliveTheData()
    {
        var bench = new Bench(OnHost);
        byte[] free = Bench.Noise(8, seed: 2);
        byte[] read = new byte[free.Length];
        bench.Flash.EraseBlock(3);
        bench.Flash.ProgramPage(3, 0, Bench.Noise(bench.Info.PageBytes, seed: 1), free);
        bench.Chip.Faults.DriftToReadLevel(3, level: 6);

        bench.Flash.ReadFreeSpare(3, 0, read);

        Assert.Equal(free, read);
    }

    [Fact]
    public void Initialize_EndsAModeThatAnEarlierRunLeftOn()
    {
        var bench = new Bench(OnDie);
        bench.SetFeature(0x70, 3);

        bench.Flash.Initialize();

        Assert.Equal(0, bench.Feature(0x70));
    }

    [Fact]
    public void IdleDataLines_AreNotTakenForTheLevelToGoBackTo()
    {
        var bench = new Bench(OnDie);
        byte[] data = bench.Store(3);
        bench.Chip.Faults.DriftToReadLevel(3, level: 1);
        bench.Tap.Answers["0F a:70 r"] = 0xFF;
        bench.Tap.TakeFrames();

        Assert.Equal(data, bench.Read(3, out _));

        Assert.Equal([1, 0], TakeLevelsSet(bench));
    }

    [Fact]
    public void AChipThatMissesTheWayBack_IsReportedAsLostContact()
    {
        var bench = new Bench(OnHost);
        bench.Store(3);
        bench.Chip.Faults.DriftToReadLevel(3, level: 1);
        bench.Tap.Answers["1F a:70 w:00"] = 0;

        Assert.Throws<NandContactException>(() => bench.Read(3, out _));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void ADropoutOnTheWayBack_NeverLeavesTheLevelSetUnnoticed(byte level)
    {
        var bench = new Bench(OnDie);
        bench.Store(3);
        bench.Chip.Faults.DriftToReadLevel(3, level: 2);
        bench.Restart();
        long before = bench.Chip.BusCycles;
        bench.Read(3, out _);
        long cycles = bench.Chip.BusCycles - before;
        foreach (ContactLoss dropout in Bench.Dropouts(level, firstCycles: 20, skipped: cycles - 20))
        {
            bench.Restart();

            bool hasReturned = bench.Survives(dropout, () => bench.Read(3, out _));

            Assert.True(!hasReturned || bench.Chip.PeekFeature(0x70) == 0, $"{dropout}");
        }
    }

    [Theory]
    [MemberData(nameof(BothKindsOfEcc))]
    public void ATimeoutAtAnotherLevel_DoesNotLeaveItSet(string name)
    {
        var bench = new Bench(name);
        bench.Store(3);
        bench.Chip.Faults.DriftToReadLevel(3, level: 2);
        bench.Chip.Faults.StickBusy(skip: 1);

        Assert.Throws<NandTimeoutException>(() => bench.Read(3, out _));

        Assert.Equal(0, bench.Chip.PeekFeature(0x70));
    }

    private static int[] TakeLevelsSet(Bench bench)
    {
        const string SetLevel = "1F a:70 w:";
        IEnumerable<string> writes = bench.Tap.TakeFrames().Where(frame => frame.StartsWith(SetLevel, StringComparison.Ordinal));
        return [.. writes.Select(frame => Convert.ToInt32(frame[SetLevel.Length..], 16))];
    }
}
