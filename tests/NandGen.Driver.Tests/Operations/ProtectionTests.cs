namespace NandGen.Driver.Tests;

public sealed class ProtectionTests
{
    private static readonly SimulatorOptions PinHigh = new() { IsProtectionPinHigh = true };

    [Fact]
    public void EveryRowOfTheForeseeTable()
    {
        var bench = new Bench("FSNS8A001G");
        var flash = (FSNS8A001G)bench.Chip;
        for (int bits = 0; bits < 32; bits++)
        {
            // Table 11: BP = n locks 2^n blocks, from the top or, with TB, from the bottom; 1010b and up lock all.
            (int protect, bool fromBottom) = (bits / 2, bits % 2 == 1);
            int count = protect == 0 ? 0 : Math.Min(1 << protect, 1024);

            flash.SetBlockProtection(new((byte)((protect << 3) | (fromBottom ? 4 : 0))));

            AssertLocks(bench, fromBottom ? 0 : 1024 - count, count);
        }
    }

    [Fact]
    public void EveryRowOfTheSpiTable()
    {
        var bench = new Bench("FM25G02BI3");
        var flash = (FM25G02BI3)bench.Chip;
        for (int bits = 0; bits < 32; bits++)
        {
            // Table 8: BP = n locks the upper 1/2^(7-n), or with INV the lower; CMP locks the rest instead, but block 0 alone at 110b.
            (int protect, bool invert, bool complement) = (bits / 4, (bits & 2) != 0, (bits & 1) != 0);
            int share = 2048 >> (7 - protect);
            (int first, int count) = (protect, complement) switch
            {
                (0, _) => (0, 0),
                (7, _) => (0, 2048),
                (6, true) => (0, 1),
                (_, true) => (invert ? share : 0, 2048 - share),
                _ => (invert ? 0 : 2048 - share, share),
            };

            flash.SetBlockLock(new((byte)(bits << 1)));

            AssertLocks(bench, first, count);
        }
    }

    [Fact]
    public void ARangeThatThePartLacksListsTheNearest()
    {
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => FSNS8A001G.LockBitsFor(new(0), new(99)));

        Assert.Contains("0-127, 0-63, 0-31", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void MacronixLocksARangeOrAllButOne()
    {
        var bench = new Bench("MX30UF2G16AB", PinHigh);

        bench.Flash.LockBlocks(4, 9);
        AssertLocks(bench, 4, 6);

        bench.Flash.UnlockBlocks(0, 99);
        AssertLocks(bench, 100, 1948);
    }

    [Fact]
    public void MacronixDoesNotPretendToLockWithItsPinLow()
    {
        var bench = new Bench("MX30UF2G18AB");

        Assert.Contains("pin", Assert.Throws<NandException>(() => bench.Flash.LockBlocks(4, 9)).Message, StringComparison.Ordinal);
        Assert.Throws<NandException>(() => bench.Flash.FreezeLocks());
        Assert.False(bench.Flash.IsLocked(5));
    }

    [Theory]
    [InlineData("FM25G02BI3")]
    [InlineData("MX30UF2G18AB")]
    public void InitializeNeverUnlocks_AndALockedBlockIsNeverTakenForBad(string part)
    {
        var bench = new Bench(part, PinHigh, unlock: false);

        AssertEveryWriteIsRefused(bench);
        Assert.False(bench.Chip.IsBadBlock(5));

        bench.Chip.UnlockAll();
        bench.Chip.ProgramPage(5, 0, bench.Data());
        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    [Theory]
    [MemberData(nameof(PartFacts.ParallelNames), MemberType = typeof(PartFacts))]
    public void TheWriteProtectPinRefusesEveryWrite(string part)
    {
        var bench = new Bench(part);

        bench.Flash.SetWriteProtect(true);
        AssertEveryWriteIsRefused(bench);

        bench.Flash.SetWriteProtect(false);
        bench.Chip.ProgramPage(5, 0, bench.Data());
        Assert.Equal(bench.Data(), bench.Read(5, 0));
    }

    [Theory]
    [InlineData("FSNS8A001G")]
    [InlineData("MX30UF2G18AB")]
    public void FrozenLocksHoldUntilPowerIsCycled(string part)
    {
        var bench = new Bench(part, PinHigh);
        bench.Flash.LockBlocks(0, 7);

        bench.Flash.FreezeLocks();

        Assert.Throws<NandProtectedException>(bench.Chip.UnlockAll);
        Assert.Throws<NandProtectedException>(() => bench.Flash.LockBlocks(0, 15));
        AssertEveryWriteIsRefused(bench);

        bench.Simulator.PowerCycle();
        bench.Chip.Initialize();
        bench.Chip.UnlockAll();
        Assert.False(bench.Flash.IsLocked(5));
    }

    [Fact]
    public void MacronixFreezesOnlyWithWriteProtectHigh_WhateverTheLastStatusWas()
    {
        var bench = new Bench("MX30UF2G18AB", PinHigh, unlock: false);
        bench.Flash.SetWriteProtect(true);
        Assert.Throws<NandProtectedException>(() => bench.Flash.FreezeLocks());

        bench.Flash.SetWriteProtect(false);
        Assert.Throws<NandProtectedException>(() => bench.Chip.EraseBlock(5));
        bench.Flash.FreezeLocks();

        Assert.True(bench.Flash.ReadBlockLock(5).IsFrozen);
    }

    [Fact]
    public void TheSpiRegisterIsFrozenByBrwdAndThePinTogether()
    {
        var flash = (FM25G02BI3)new Bench("FM25G02BI3", new() { MaxLanes = 1 }).Chip;
        flash.SetBlockLock(FM25G02BI3.LockBitsFor(new(0), new(31)) with { FreezeWithPin = true });

        flash.SetWriteProtect(true);
        Assert.Throws<NandProtectedException>(flash.UnlockAll);

        flash.SetWriteProtect(false);
        flash.UnlockAll();
        Assert.False(flash.IsLocked(new(5)));
    }

    [Fact]
    public void PerBlockLocksNeedTheirSchemeAndComeBackWithAReset()
    {
        var bench = new Bench("FM25G02BI3");
        var flash = (FM25G02BI3)bench.Chip;
        Assert.Equal("lock-scheme-select", Assert.Throws<NandSequenceException>(() => flash.LockBlock(new(5))).Rule);

        flash.SetConfiguration(flash.GetConfiguration() with { PerBlockLocks = true });
        flash.UnlockAll();
        flash.LockBlock(new(5));
        AssertLocks(bench, 5, 1);

        flash.Initialize();
        AssertLocks(bench, 0, 2048);
    }

    private static void AssertEveryWriteIsRefused(Bench bench)
    {
        Assert.Throws<NandProtectedException>(() => bench.Chip.EraseBlock(5));
        Assert.Throws<NandProtectedException>(() => bench.Chip.ProgramPage(5, 0, bench.Data()));
        Assert.Throws<NandProtectedException>(() => bench.Chip.ProgramPages(5, 0, bench.Data(pages: 3)));
        Assert.Throws<NandProtectedException>(() => bench.Chip.CopyPage(20, 0, 5, 0));
        Assert.Throws<NandProtectedException>(() => bench.Chip.MarkBadBlock(5));
        Assert.Equal(Bench.Erased(bench.Facts.Raw), bench.Simulator.PeekPage(5, 0));
    }

    /// <summary>
    /// Holds the driver's answer and the chip's behaviour at each edge of the range, and the bits that the driver finds for it.
    /// </summary>
    private static void AssertLocks(Bench bench, int first, int count)
    {
        int[] edges =
        [
            .. new[] { 0, first - 1, first, first + count - 1, first + count, bench.Facts.Blocks - 1 }.Where(block =>
                block >= 0 && block < bench.Facts.Blocks),
        ];
        bool[] expected = [.. edges.Select(block => block >= first && block < first + count)];
        bool IsRefused(int block) => Record.Exception(() => bench.Chip.EraseBlock(block, force: true)) is NandProtectedException;

        Assert.Equal(expected, edges.Select(block => (bool)bench.Flash.IsLocked(block)));
        Assert.Equal(expected, edges.Select(IsRefused));
        if (count > 0)
        {
            bench.Chip.UnlockAll();
            bench.Flash.LockBlocks(first, first + count - 1);
            Assert.Equal(expected, edges.Select(IsRefused));
        }
    }
}
