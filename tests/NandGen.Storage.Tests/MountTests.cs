using NandGen.TestParts;

namespace NandGen.Storage.Tests;

public sealed class MountTests
{
    private readonly Board _board = new(blocks: 32);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AVolumeBelongsToItsBlocks_NotToTheirNumbers(bool isMadeThroughSlice)
    {
        var chip = new MemoryDevice(blocks: 160) { Bad = { 85 } };
        var partition = new Partition(chip, 80, 64);
        var onChip = new NandVolumeOptions { FirstBlock = 80, BlockCount = 64 };
        NandVolume volume = isMadeThroughSlice ? NandVolume.Format(partition) : NandVolume.Format(chip, onChip);
        int[] versions = volume.Fill();
        volume.Dispose();

        Assert.Equal([85], Use(NandVolume.Mount(chip, onChip)).BadBlocks);
        Assert.Equal([5], Use(NandVolume.Mount(partition)).BadBlocks);
        Assert.Equal([5], Use(NandVolume.Mount(chip.Slice(80, 64))).BadBlocks);
        Assert.Equal([15], Use(NandVolume.Mount(chip.Slice(70, 80), onChip with { FirstBlock = 10 })).BadBlocks);

        NandVolumeHealth Use(NandVolume mounted)
        {
            Assert.Equal(versions, mounted.GetAll());
            mounted.Churn(versions, 100);
            mounted.Dispose();
            return mounted.GetHealth();
        }
    }

    [Fact]
    public void APartitionThatIsOneBlockOffIsRefused()
    {
        var chip = new MemoryDevice(blocks: 80);
        NandVolume.Format(new Partition(chip, 0, 64)).Dispose();

        Assert.Throws<NandVolumeException>(() => NandVolume.Mount(new Partition(chip, 1, 64)));
    }

    [Fact]
    public void ASecondMountTakesOver_AndTheFirstThenThrows()
    {
        NandVolume first = _board.Format();
        Stream stream = first.OpenStream();
        first.Put(0, 2);
        first.Flush();
        NandVolume reader = NandVolume.Mount(_board.Chip, _board.Options with { IsReadOnly = true });
        first.Put(1, 3);
        first.Flush();

        NandVolume second = NandVolume.Mount(_board.Chip.AsPageDevice().Slice(0, 32));
        long writes = _board.Writes;
        Action[] calls = [() => first.Put(2, 4), first.Flush, () => first.Get(0), () => first.BeginTransaction(), () => stream.ReadByte()];
        Assert.All(calls, call => Assert.Contains("mounted or formatted again", Assert.Throws<NandVolumeException>(call).Message));
        stream.Dispose();
        first.Dispose();
        Assert.Equal(writes, _board.Writes);

        second.Put(2, 5);
        second.Dispose();
        Assert.Equal(2, reader.Get(0));
        Assert.Equal([2, 3, 5], _board.Mount().GetAll()[..3]);
    }

    [Fact]
    public void DisposingSaysSoIfATakeoverHasCostAWrite()
    {
        NandVolume first = _board.Format();
        first.Put(0, 2);
        NandVolume.Format(_board.Chip, new() { FirstBlock = 31, BlockCount = 32 });

        Assert.Throws<NandVolumeException>(first.Dispose);
    }

    [Fact]
    public void NeitherAMountThatFailsNorOneBesideItTakesOver()
    {
        NandVolume volume = _board.Format();
        Assert.Throws<NandVolumeException>(() => NandVolume.Mount(_board.Chip, new() { BlockCount = 33 }));
        Assert.ThrowsAny<ArgumentException>(() => NandVolume.Format(_board.Chip, new() { BlockCount = 33, SectorCount = 9999 }));
        NandVolume.Format(_board.Chip, new() { FirstBlock = 32, BlockCount = 32 });

        volume.Put(0, 2);
        volume.Dispose();
        Assert.Equal(2, _board.Mount().Get(0));
    }

    [Fact]
    public void DisposingSaysSoIfARewriteThatNobodySawHasEndedTheWrites()
    {
        var board = new Board(Board.HostEcc, blocks: 24);
        NandVolume volume = board.Format();
        volume.Put(0, 5);
        volume.Flush();
        volume.Put(1, 6);
        board.Flip(board.Find(Contents.Of(5, 2048)), 4);
        board.Simulator.SetWriteProtect(true);
        Assert.Equal(5, volume.Get(0));
        board.Simulator.SetWriteProtect(false);

        Assert.Throws<NandProtectedException>(volume.Dispose);
    }

    [Fact]
    public void AMountWritesNothingAfterADisposal_AndTakesThreeErasesForItsFirstWrite()
    {
        _board.Format().Dispose();
        long writes = _board.Writes;
        _board.Remount().Dispose();
        Assert.Equal(writes, _board.Writes);

        long erases = _board.Simulator.EraseCount;
        using (NandVolume volume = _board.Remount())
        {
            volume.Put(0, 2);
        }

        Assert.Equal(3, _board.Simulator.EraseCount - erases);
    }

    [Fact]
    public void ALockedChipMounts_WhetherOrNotTheVolumeWasDisposed()
    {
        int[] versions = _board.Format().Fill();
        _board.Simulator.SetWriteProtect(true);
        long writes = _board.Writes;
        using (NandVolume reader = NandVolume.Mount(_board.Chip, _board.Options with { IsReadOnly = true }))
        {
            Assert.Throws<NandVolumeReadOnlyException>(() => reader.Put(0, 2));
            Assert.Throws<NandVolumeReadOnlyException>(reader.RetestBlocks);
            Assert.Empty(reader.Scrub());
        }

        Assert.Equal(writes, _board.Writes);
        NandVolume volume = _board.Mount();
        _board.Simulator.SetWriteProtect(false);
        volume.Churn(versions, 50);
        Assert.Equal(versions, _board.Remount().GetAll());
    }

    [Fact]
    public void DisposingAFlushedVolumeLeavesAChipThatWasErasedMeanwhileAlone()
    {
        NandVolume volume = _board.Format();
        new BlockRange(_board.Chip, 0, 32).Erase();
        long writes = _board.Writes;

        volume.Dispose();

        Assert.Equal(writes, _board.Writes);
    }

    [Fact]
    public void ASecondCopyThatIsTornButReadsWellIsNotReliedOn()
    {
        var device = new SnapshotDevice(32);
        NandVolume volume = NandVolume.Format(device);
        volume.Put(0, 2);
        SnapshotDevice? cut = null;
        device.BeforeWrite = step =>
        {
            cut = device.AfterCut(step, Tear.GoodForOneBoot);
            return null;
        };
        volume.Flush();

        Assert.Equal(2, NandVolume.Mount(cut!).Get(0));
        SnapshotDevice later = cut!.AfterCut();
        later.LoseFirstCopies();
        Assert.Equal(2, NandVolume.Mount(later).Get(0));
    }

    [Fact]
    public void CutsInTheSecondCopyOfEachRepeatLeaveAFullVolumeWithoutSparesWritable()
    {
        var device = new SnapshotDevice(24);
        NandVolume volume = NandVolume.Format(device, new() { MaxBadBlocks = 0 });
        int[] versions = volume.Fill();
        for (int round = 1; round <= 30; round++)
        {
            volume.Churn(versions, round);

            // The first mount is cut in its commit, and the next in its repeat.
            device = CutMount(CutMount(device, programsBefore: 3), programsBefore: 1);
            volume = NandVolume.Mount(device);
            Assert.False(volume.IsReadOnly);
        }

        Assert.Equal(versions, volume.GetAll());

        static SnapshotDevice CutMount(SnapshotDevice before, int programsBefore)
        {
            SnapshotDevice mounted = before.AfterCut();
            SnapshotDevice? cut = null;
            mounted.BeforeWrite = step =>
            {
                cut ??= step.Data is not null && mounted.Programs == programsBefore ? mounted.AfterCut(step, Tear.Bad) : null;
                return null;
            };
            NandVolume.Mount(mounted);
            return cut!;
        }
    }

    [Fact]
    public void ASegmentWhoseFirstPagesAreDestroyedIsStillFound()
    {
        NandVolume volume = _board.Format();
        volume.Put(0, 2);
        volume.Dispose();
        (int, int)[] before = [.. _board.RecordPages];
        volume = _board.Mount();
        volume.Put(0, 3);
        volume.Flush();
        foreach ((int block, int page) in _board.RecordPages.Except(before).Where(at => at.Item2 == 0).ToList())
        {
            Enumerable.Range(0, 30).ToList().ForEach(bit => _board.Simulator.FlipBit(block, page, bit / 8, bit % 8));
        }

        Assert.Equal(3, _board.Remount().Get(0));
    }

    [Fact]
    public void FormattingAvoidsTheBlocksOfATable_AndHealthNeedsNoChip()
    {
        _board.Chip.ProgramPage(6, 0, Contents.Of(9, 512));
        _board.Options = _board.Options with { BadBlocks = new BadBlockTable(_board.Chip.Info) { [6] = BlockState.Unmarked } };
        NandVolume volume = _board.Format();
        volume.Churn(volume.Fill(), 300);
        long cycles = _board.Simulator.BusCycles;

        Assert.Equal([6], volume.GetHealth().BadBlocks);
        Assert.Empty(volume.GetHealth().RetiredBlocks);
        Assert.Equal(cycles, _board.Simulator.BusCycles);
        Assert.Equal(Contents.Of(9, 512), _board.Peek((6, 0))[..512]);
    }

    [Fact]
    public void ANoteLastsThroughOtherCommits_AndCostsOneRecord()
    {
        var device = new SnapshotDevice(32);
        NandVolume volume = NandVolume.Format(device, new() { FirstNote = [7] });
        Assert.Equal([7], NandVolume.Mount(device, new() { IsReadOnly = true }).ReadNote());
        byte[] longest = Contents.Of(5, 512)[..volume.NoteBytes];
        int programs = device.Programs;
        volume.WriteNote(longest);
        volume.Flush();
        Assert.Equal(2, device.Programs - programs);

        volume.Churn(volume.Fill(), 300);
        Assert.Throws<ArgumentOutOfRangeException>(() => volume.WriteNote(new byte[volume.NoteBytes + 1]));
        Assert.Equal(longest, NandVolume.Mount(device).ReadNote());
    }

    /// <summary>Blocks that count from 0 and give no hint of where they lie, as Linux shows a partition.</summary>
    private sealed class Partition(IPageDevice chip, int first, int blocks) : IPageDevice
    {
        public PageDeviceInfo Device { get; } = chip.Device with { Blocks = blocks };

        public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) =>
            chip.TryReadPage(first + block, page, data, out result);

        public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => chip.ProgramPage(first + block, page, data);

        public void EraseBlock(int block) => chip.EraseBlock(first + block);

        public bool IsBadBlock(int block) => chip.IsBadBlock(first + block);

        public void MarkBadBlock(int block) => chip.MarkBadBlock(first + block);
    }
}
