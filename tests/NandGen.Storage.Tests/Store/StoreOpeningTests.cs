using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class StoreOpeningTests
{
    private readonly TearingDevice _device = new();

    [Theory]
    [InlineData(0, 0)]
    [InlineData(63, 0)]
    [InlineData(20, 1)]
    [InlineData(63, 15)]
    public async Task OnePageOfOtherDataKeepsOpenFromFormatting_ButNotFormat(int block, int page)
    {
        _device.ProgramPage(block, page, Bytes(1, 512));

        Assert.Contains("not blank", Assert.Throws<NandVolumeException>(() => NandStore.Open(_device)).Message);
        Assert.Equal((1, 0), (_device.Programs, _device.Erases));
        NandStore.Format(_device).Dispose();
        Assert.Empty(await NandStore.Open(_device).GetKeysAsync());
    }

    [Fact]
    public void AVolumeOfSectorsIsRefusedEvenIfItIsEmpty_AndItsOwnerKeepsIt()
    {
        using var volume = NandVolume.Format(_device);
        long writes = _device.Programs + _device.Erases;

        Assert.Contains("not a store", Assert.Throws<NandVolumeException>(() => NandStore.Open(_device)).Message);
        Assert.Equal(writes, _device.Programs + _device.Erases);
        volume.Write(0, Bytes(1, 512));
        volume.Flush();
    }

    [Theory]
    [InlineData("4E47737402", "format 2")]
    [InlineData("4E4773740108", "cut short")]
    [InlineData("4E47737401FFFFFF7F", "do not fit")]
    [InlineData("4E4773740108000000" + "FFFFFF7F00000100AA", "bytes that it does not have")]
    [InlineData("4E4773740108000000" + "0000000000000200" + "0161", "the log 'a' does not fit")]
    [InlineData("4E4773740108000000" + "0800000000000500" + "01FFFFFF7F", "runs past the end")]
    public void ANewerOrSenselessStoreIsRefused(string note, string cause)
    {
        NandVolume.Format(_device, new NandVolumeOptions { FirstNote = Convert.FromHexString(note) }).Dispose();

        Assert.Contains(cause, Assert.Throws<NandVolumeException>(() => NandStore.Open(_device)).Message);
    }

    [Fact]
    public async Task TwoCutsAnywhereInTheFirstOpenLeaveADeviceThatOpens()
    {
        NandStore.Open(_device);
        for (int seed = 0; seed < 4 * (_device.Programs + _device.Erases); seed++)
        {
            var device = new TearingDevice(seed: seed);
            foreach (int writes in new[] { seed / 4, seed % 13 })
            {
                device.CutAfter(writes);
                Assert.True(Xunit.Record.Exception(() => NandStore.Open(device)) is null or IOException, $"Seed {seed}");
                device.PowerUp();
            }

            await NandStore.Open(device).SetAsync("key", Bytes(seed, 8));
            Assert.Equal(Bytes(seed, 8), await NandStore.Open(device).GetAsync("key"));
        }
    }

    [Theory]
    [InlineData(Board.Tiny)]
    [InlineData(Board.OnDie)]
    public void ACutInTheFirstOpenOfASimulatedChipLeavesOneThatOpens(string part)
    {
        foreach (int seed in Sweep.Share(Enumerable.Range(0, 24), quick: part == Board.Tiny ? 24 : 3))
        {
            var board = new Board(part, options: new SimulatorOptions { Seed = seed });
            IPageDevice partition = board.Chip.AsPageDevice().Slice(0, 28);
            board.Faults.UnstableCutRate = seed % 2;
            board.Faults.LosePowerInWrite(seed / 4);
            Assert.Throws<NandPowerLossException>(() => NandStore.Open(partition));

            board.Reboot();
            Assert.False(NandStore.Open(partition).IsReadOnly);
        }
    }

    [Fact]
    public void BootCodeInAnotherEccIsNotTakenForWhatACutLeft()
    {
        for (int page = 0; page < 16; page++)
        {
            _device.ProgramPage(0, page, Bytes(1, 512));
        }

        _device.Spoil(Bytes(1, 512));

        Assert.Contains("not blank", Assert.Throws<NandVolumeException>(() => NandStore.Open(_device)).Message);
    }

    [Fact]
    public void OptionsThatDoNotFitAreRefusedBeforeAnyErase()
    {
        foreach (int bytes in new[] { 0, -1, 200_000, int.MaxValue })
        {
            Assert.Throws<ArgumentOutOfRangeException>(() => NandStore.Open(_device, new NandStoreOptions { SettingsBytes = bytes }));
        }

        Assert.Throws<NandVolumeNotFoundException>(() => NandStore.Open(_device, new NandStoreOptions { IsReadOnly = true }));
        Assert.Equal(0, _device.Erases);
    }

    [Fact]
    public async Task AReadOnlyStoreReadsAndWritesNothing()
    {
        var first = NandStore.Open(_device);
        await first.OpenLog("log", 5000).FillAsync(0, 10, 50);
        await first.SetAsync("key", Bytes(1, 8));
        long writes = _device.Programs + _device.Erases;

        using (var store = NandStore.Open(_device, new NandStoreOptions { IsReadOnly = true }))
        {
            NandLog log = store.OpenLog("log", 100);
            await Assert.ThrowsAsync<NandVolumeReadOnlyException>(() => store.SetAsync("key", Bytes(2, 8)).AsTask());
            await Assert.ThrowsAsync<NandVolumeReadOnlyException>(() => log.AppendAsync(Bytes(2, 8)).AsTask());
            Assert.Throws<NandVolumeReadOnlyException>(() => store.OpenLog("new", 100));
            Assert.Equal(Bytes(1, 8), await store.GetAsync("key"));
            AssertFilled(await log.ReadAllAsync(), 0, 10, 50);
        }

        Assert.Equal(writes, _device.Programs + _device.Erases);
    }

    [Fact]
    public async Task ASecondStoreTakesOver_AndTheFirstAcknowledgesNothingMore()
    {
        using var first = NandStore.Open(_device);
        using var second = NandStore.Open(_device);

        await Assert.ThrowsAsync<NandVolumeException>(() => first.SetAsync("key", Bytes(1, 8)).AsTask());
        await second.SetAsync("key", Bytes(2, 8));

        await Assert.ThrowsAsync<NandVolumeException>(() => first.GetAsync("key").AsTask());
        Assert.Equal(Bytes(2, 8), await NandStore.Open(_device).GetAsync("key"));
    }

    [Fact]
    public async Task DisposeThrowsIfRecordsAreLost_AndIsSilentIfAllWereFlushed()
    {
        foreach (bool flushes in new[] { true, false })
        {
            _device.PowerUp();
            var store = NandStore.Format(_device);
            NandLog log = store.OpenLog("log", 5000);
            await log.FillAsync(0, 2, 50);
            await log.FillAsync(2, 1, 50);
            if (flushes)
            {
                await log.FlushAsync();
            }

            _device.CutAfter(0);

            Assert.Equal(flushes, Xunit.Record.Exception(store.Dispose) is null);
            await Assert.ThrowsAsync<ObjectDisposedException>(() => log.FlushAsync().AsTask());
            store.Dispose();
        }
    }

    [Fact]
    public async Task AFailingBlockIsReported_AndAHandlerCannotDisturbTheCommit()
    {
        using var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 20_000);
        List<Exception?> attempts = [];
        store.Noticed += (_, _) => attempts.Add(Xunit.Record.Exception(() => store.OpenLog("other", 100)));
        _device.WearsOutABlock = true;

        await log.FillAsync(0, 600, 199);
        await log.FlushAsync();
        while (await store.MaintainAsync(TimeSpan.FromSeconds(10)))
        {
        }

        Assert.Equal(_device.WornBlock, Assert.Single(store.GetHealth().BadBlocks));
        Assert.NotEmpty(attempts);
        Assert.All(attempts, attempt => Assert.IsType<InvalidOperationException>(attempt));
        AssertFilled(await log.ReadAllAsync(), 501, 99, 199);
    }

    [Fact]
    public async Task OnASliceOfASimulatedChip_WhatWasAcknowledgedSurvivesACut()
    {
        var board = new Board(Board.HostEcc);
        board.Simulator.MarkFactoryBad(83);
        board.Faults.UnstableCutRate = 0.7;
        IPageDevice partition = board.Chip.AsPageDevice().Slice(80, 28);
        var store = NandStore.Open(partition);
        NandLog log = store.OpenLog("log", 100_000);
        await log.FillAsync(0, 100, 64);
        await store.SetAsync("key", Bytes(1, 8));

        board.Faults.LosePowerInWrite(0);
        await Assert.ThrowsAsync<NandPowerLossException>(() => store.SetAsync("other", Bytes(2, 8)).AsTask());
        board.Reboot();

        store = NandStore.Open(partition);
        Assert.Equal(Bytes(1, 8), await store.GetAsync("key"));
        AssertFilled(await store.OpenLog("log", 100_000).ReadAllAsync(), 0, 100, 64);
    }
}
