using NandGen.Description;

namespace NandGen.Catalogue.Tests;

/// <summary>Freezing the locks of the popular SPI families, against the bits that their register tables print.</summary>
public sealed class FreezeTests
{
    private const byte LockRegister = 0xA0;
    private const byte FreezeWithPin = 0x80;

    public static TheoryData<string> ThatFreeze => BuiltIn.NamesOf(info => info is { Bus: NandBusKind.Spi, Protection.Freeze: not null });

    [Theory]
    [InlineData("W25N01GV", "1F a:A0 w:01")]
    [InlineData("W25N02KV", "1F a:A0 w:01")]
    [InlineData("MX35LF1GE4AB", "1F a:A0 w:01")]
    [InlineData("GD5F1GQ5UExxG", "1F a:B0 w:18")]
    [InlineData("GD5F2GM7UExxG", "1F a:B0 w:18")]
    [InlineData("MT29F2G01ABAGD", "1F a:B0 w:30")]
    public void FreezeLocks_SetsTheFamilysBit(string name, string frame)
    {
        var bench = new Bench(name, lanes: 1);
        bench.Tap.TakeFrames();

        bench.Flash.FreezeLocks();

        Assert.Equal([frame], bench.Tap.TakeFrames().Where(sent => !sent.StartsWith("9F", StringComparison.Ordinal)));
    }

    [Theory]
    [MemberData(nameof(ThatFreeze))]
    public void FrozenLocks_OutlastInitialize_ButNotThePower(string name)
    {
        var bench = new Bench(name);
        int last = bench.Info.Blocks - 1;
        byte[] data = bench.Store(last);
        bench.Flash.LockBlocks(bench.Info.Blocks / 2, last);

        bench.Flash.FreezeLocks();
        bench.Flash.Initialize();

        NandProtectedException refusal = Assert.Throws<NandProtectedException>(bench.Flash.UnlockAll);
        Assert.Contains("until power is cycled", refusal.Message, StringComparison.Ordinal);
        Assert.Throws<NandProtectedException>(() => bench.Flash.EraseBlock(last));
        Assert.Equal(data, bench.Read(last, out _));
        Assert.Equal(bench.Store(1), bench.Read(1, out _));

        bench.Chip.PowerCycle();
        bench.Flash.Initialize();
        bench.Flash.UnlockAll();
        Assert.False(bench.Flash.IsLocked(last));
    }

    [Theory]
    [InlineData("W25N01GV")]
    [InlineData("MX35LF2GE4AB")]
    [InlineData("GD5F1GQ4UExxG")]
    [InlineData("MT29F2G01ABAGD")]
    public void BitSevenAndThePin_FreezeTheLocksTogether(string name)
    {
        var bench = new Bench(name, lanes: 1);
        bench.Flash.LockAll();
        bench.SetFeature(LockRegister, (byte)(bench.Feature(LockRegister) | FreezeWithPin));

        bench.Chip.SetWriteProtect(true);
        NandProtectedException refusal = Assert.Throws<NandProtectedException>(bench.Flash.UnlockAll);
        bench.Chip.SetWriteProtect(false);
        bench.Flash.UnlockAll();

        Assert.Contains("WP#", refusal.Message, StringComparison.Ordinal);
        Assert.False(bench.Flash.IsLocked(0));
    }

    [Fact]
    public void WinbondsTwoBitsTogether_FreezeNothing_UntilOneIsCleared()
    {
        var bench = new Bench("W25N01GV");
        bench.SetFeature(LockRegister, 0x81);

        bench.Flash.LockBlocks(0, 15);
        bench.Flash.FreezeLocks();

        Assert.Equal(0x25, bench.Feature(LockRegister));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void AChipThatDoesNotShowTheBit_IsNotCalledFrozen(byte answer)
    {
        var bench = new Bench("MX35LF1GE4AB");
        bench.Flash.Initialize();
        bench.Tap.Answers["0F a:A0 r"] = answer;

        Assert.Throws<NandProtectedException>(bench.Flash.FreezeLocks);
    }

    [Theory]
    [InlineData("W25N01GV", 0x00)]
    [InlineData("W25N01GV", 0xFF)]
    [InlineData("MX35LF2GE4AD", 0x00)]
    [InlineData("MX35LF2GE4AD", 0xFF)]
    [InlineData("GD5F1GQ5UExxG", 0x00)]
    [InlineData("GD5F1GQ5UExxG", 0xFF)]
    public void ADropout_NeverChangesWhatIsFrozen_NorPassesForAFreeze(string name, byte level)
    {
        var bench = new Bench(name);
        RegisterSetting freeze = bench.Info.Protection!.Freeze!;
        foreach (ContactLoss dropout in Bench.Dropouts(level, firstCycles: 12))
        {
            bench.Restart();
            bench.Flash.LockBlocks(0, (bench.Info.Blocks / 2) - 1);
            bench.Flash.Initialize();
            byte locks = bench.Chip.PeekFeature(LockRegister);

            bool hasReturned = bench.Survives(dropout, bench.Flash.FreezeLocks);

            Assert.Equal(locks & 0xFE, bench.Chip.PeekFeature(LockRegister) & 0xFE);
            Assert.True(!hasReturned || (bench.Chip.PeekFeature(freeze.Address) & freeze.Mask) == freeze.Value, $"{dropout}");
        }
    }

    [Theory]
    [InlineData("MX35LF2GE4AD")]
    [InlineData("GD5F1GQ5UExxG")]
    [InlineData("MT29F2G01ABAGD")]
    public void IdleDataLinesAfterAReset_NeverFreezeTheLocks(string name)
    {
        var bench = new Bench(name);
        RegisterSetting freeze = bench.Info.Protection!.Freeze!;
        void Start()
        {
            bench.Flash.Initialize();
            bench.Flash.UnlockAll();
        }

        long before = bench.Chip.BusCycles;
        Start();
        long cycles = bench.Chip.BusCycles - before;
        foreach (ContactLoss dropout in Bench.Dropouts(0xFF, firstCycles: 70, skipped: Math.Max(0, cycles - 70)))
        {
            bench.Restart();

            bench.Survives(dropout, Start);

            Assert.True((bench.Chip.PeekFeature(freeze.Address) & freeze.Mask) != freeze.Value, $"{dropout}");
        }
    }

    [Theory]
    [InlineData("MX35LF2GE4AB")]
    [InlineData("GD5F1GQ4UExxG")]
    [InlineData("GD5F1GM9UExxG")]
    public void APartWithoutTheBit_RefusesToFreeze(string name) => Assert.Throws<NotSupportedException>(new Bench(name).Flash.FreezeLocks);
}
