using NandGen.TestParts;

namespace NandGen.Storage.Tests;

public sealed class PassingFaultTests
{
    private readonly Board _board = new(blocks: 64) { Options = new() { BlockCount = 64, MaxBadBlocks = 12 } };

    [Theory]
    [InlineData(1.0, 0.0)]
    [InlineData(0.0, 1.0)]
    [InlineData(1.0, 1.0)]
    public void AWeakSupplyRetiresNothing_AndTheNextMountWrites(double eraseFailures, double programFailures)
    {
        NandVolume volume = _board.Format();
        int[] versions = volume.Fill();
        _board.Faults.EraseFailureRate = eraseFailures;
        _board.Faults.ProgramFailureRate = programFailures;

        Assert.Contains("until it is mounted again", Assert.Throws<NandVolumeReadOnlyException>(() => volume.Fill()).Message);
        Assert.Equal(versions, volume.GetAll());
        Assert.False(volume.GetHealth().IsWornOut);

        // Neither do a mount and a format in the same spell.
        _board.Reboot();
        Xunit.Record.Exception(() => _board.Mount().Fill());
        _board.Reboot();
        Assert.Throws<NandVolumeReadOnlyException>(_board.Format);

        _board.Faults.EraseFailureRate = 0;
        _board.Faults.ProgramFailureRate = 0;
        _board.Remount().Churn(versions, 300);
        AssertUnharmed(versions);
    }

    [Theory]
    [InlineData(8, 12)]
    [InlineData(12, 12)]
    [InlineData(4, 3)]
    public void ARunThatIsLongOrLongerThanTheSparesOnlySetsItsBlocksAside(int failures, int spares)
    {
        _board.Options = _board.Options with { MaxBadBlocks = spares };
        NandVolume volume = _board.Format();
        int[] versions = volume.Fill();
        Enumerable.Range(0, failures).ToList().ForEach(_board.Faults.FailNextErase);

        Exception? refusal = Xunit.Record.Exception(() => volume.Churn(versions, 300));

        Assert.Equal(failures > spares, refusal is NandVolumeReadOnlyException);
        Assert.Equal(failures, volume.GetHealth().SetAsideBlocks.Count);
        volume.Dispose();
        AssertUnharmed(versions);
    }

    [Fact]
    public void AShortRunRetiresItsBlocks_AndATestTakesThemBack()
    {
        _board.Options = _board.Options with { MaxBadBlocks = 4 };
        _board.Simulator.MarkFactoryBad(9);
        NandVolume volume = _board.Format();
        int[] versions = volume.Fill();
        Enumerable.Range(0, 3).ToList().ForEach(_board.Faults.FailNextErase);
        volume.Churn(versions, 100);
        _board.Faults.FailNextErase();
        Assert.Throws<NandVolumeReadOnlyException>(() => volume.Churn(versions, 101));
        volume = _board.Remount();
        int[] retired = [.. volume.GetHealth().RetiredBlocks];
        Assert.True(volume.GetHealth().IsWornOut);
        Assert.Equal(4, retired.Length);

        _board.Simulator.Relax("failed-block-reuse");
        _board.Faults.FailPage(retired[0], 11);
        Assert.Equal(retired[1..], volume.RetestBlocks());

        volume.Churn(versions, 900);
        volume = _board.Remount();
        Assert.Equal(versions, volume.GetAll());
        Assert.Equal(new[] { 9, retired[0] }.Order(), volume.GetHealth().BadBlocks);
        Assert.Equal(volume.GetHealth().BadBlocks, BadBlockTable.Scan(_board.Chip).BadBlocks);
    }

    [Fact]
    public void ADeviceWithItsOwnListOfBadBlocksHasTheLastWord()
    {
        var device = new MemoryDevice { Failing = { 20 } };
        NandVolume volume = NandVolume.Format(device);
        device.Failing.Clear();

        Assert.Equal([20], volume.GetHealth().RetiredBlocks);
        Assert.Empty(volume.RetestBlocks());
    }

    [Fact]
    public void APageThatAGlitchGarblesRetiresNothing_ButCellsThatAlwaysDoAreRetired()
    {
        var bus = new GlitchyDevice(new MemoryDevice(blocks: 32));
        NandVolume volume = NandVolume.Format(bus);
        int[] versions = volume.Fill();
        int programs = 0;
        bus.Garbles = (_, _) => ++programs % 23 == 0;
        volume.Churn(versions, 600);
        Assert.Empty(volume.GetHealth().BadBlocks);

        bus.Garbles = (block, page) => block == 5 && page == 3;
        volume.Churn(versions, 3000);
        Assert.Equal([5], volume.GetHealth().BadBlocks);
        Assert.Equal(versions, NandVolume.Mount(bus).GetAll());
    }

    [Fact]
    public void AProgramThatNeverArrivesIsAnError()
    {
        var bus = new GlitchyDevice(new MemoryDevice(blocks: 24));
        NandVolume volume = NandVolume.Format(bus);
        bus.SwallowsPrograms = true;

        Assert.Throws<NandVerifyException>(() => volume.Put(0, 2));
        Assert.Empty(volume.GetHealth().BadBlocks);
    }

    [Fact]
    public void ARecordThatAGlitchHasCopiedIntoAFreeBlockRefusesNoMount()
    {
        var device = new MemoryDevice(blocks: 24);
        NandVolume volume = NandVolume.Format(device);
        volume.Put(0, 2);
        volume.Dispose();
        byte[] record = new byte[512];
        device.TryReadPage(0, 2, record, out _);
        Assert.Equal("NGvl"u8, record.AsSpan(0, 4));
        device.ProgramPage(11, 0, record);
        device.ProgramPage(12, 0, Contents.Of(9, 512));

        Assert.Equal(2, NandVolume.Mount(device).Get(0));
    }

    [Fact]
    public void AReadThatGivesThePageBeforeItNeverFailsAMount()
    {
        var bus = new GlitchyDevice(new MemoryDevice(blocks: 24));
        NandVolume volume = NandVolume.Format(bus);
        int[] versions = volume.Fill();
        volume.Churn(versions, 100);
        volume.Dispose();

        for (int read = 0; read < 50; read++)
        {
            bus.ReadsBeforeStale = read;
            Assert.Equal(versions, NandVolume.Mount(bus, new() { IsReadOnly = true }).GetAll());
        }
    }

    [Theory]
    [InlineData(Board.Tiny)]
    [InlineData(Board.OnDie)]
    public void AShortDropoutRetiresNothing_AndIsNeverBlamedOnTheVolume(string part)
    {
        var board = new Board(part, blocks: 18) { Options = new() { BlockCount = 18, SectorCount = 20 } };
        board.Simulator.Relax([.. board.Chip.Info.Rules.Select(rule => rule.Name)]);
        board.Format().Dispose();
        var random = new Random(1);
        var model = new DiskModel();
        for (int run = 1; run <= Sweep.Runs("NANDGEN_DROPOUTS", quick: 40, full: 400); run++)
        {
            // The scan takes few cycles, so it gets half of the dropouts.
            int within = run % 4 < 2 ? 2000 : 35 * board.Chip.Info.RawPageBytes;
            board.Faults.LoseContact(new ContactLoss((byte)(0xFF * (run % 2))) { AfterCycles = random.Next(within), Cycles = 6 });
            try
            {
                NandVolume volume = board.Mount();
                model.Step([new(run % 20, run)]);
                volume.Put(run % 20, run);
                volume.Flush();
                model.Acknowledge();
            }
            catch (NandException failure) when (failure is not NandVolumeException)
            {
                // The driver has noticed, or the read-back.
            }

            board.Faults.RestoreContact();
            using NandVolume after = board.Remount();
            model.Settle(after.GetAll());
            Assert.Empty(after.GetHealth().BadBlocks);
        }
    }

    private void AssertUnharmed(int[] versions)
    {
        NandVolume volume = _board.Remount();
        Assert.Equal(versions, volume.GetAll());
        Assert.Empty(volume.GetHealth().BadBlocks);
        Assert.Empty(BadBlockTable.Scan(_board.Chip).BadBlocks);
        Assert.Equal(_board.Options.MaxBadBlocks, volume.GetHealth().SpareBlocks);
    }

    private sealed class GlitchyDevice(MemoryDevice memory) : IPageDevice
    {
        private (int Block, int Page) _lastRead;

        public PageDeviceInfo Device => memory.Device;

        /// <summary>Which programs leave a page that fails ECC.</summary>
        public Func<int, int, bool> Garbles { get; set; } = (_, _) => false;

        /// <summary>After so many reads, one gives what the chip still had in its cache.</summary>
        public int ReadsBeforeStale { get; set; } = -1;

        public bool SwallowsPrograms { get; set; }

        public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
        {
            if (ReadsBeforeStale-- != 0)
            {
                _lastRead = (block, page);
            }

            return memory.TryReadPage(_lastRead.Block, _lastRead.Page, data, out result);
        }

        public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
        {
            if (SwallowsPrograms)
            {
                return;
            }

            bool isGarbled = Garbles(block, page);
            memory.ProgramPage(block, page, isGarbled ? new byte[data.Length] : data);
            if (isGarbled)
            {
                memory.Unreadable.Add((block, page));
            }
        }

        public void EraseBlock(int block) => memory.EraseBlock(block);

        public bool IsBadBlock(int block) => memory.IsBadBlock(block);

        public void MarkBadBlock(int block) => memory.MarkBadBlock(block);
    }
}
