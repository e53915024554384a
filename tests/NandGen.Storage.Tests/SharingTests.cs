using NandGen.TestParts;

namespace NandGen.Storage.Tests;

/// <summary>Several callers on one volume, or on one chip.</summary>
public sealed class SharingTests
{
    private readonly MemoryDevice _device = new(blocks: 64);

    [Fact]
    public void AnIsolatedTransactionNeitherTakesNorShowsAnotherCallersWrites()
    {
        NandVolume volume = NandVolume.Format(_device);
        byte[] read = new byte[512];
        using (NandTransaction transaction = volume.BeginIsolatedTransaction())
        {
            transaction.Write(0, Contents.Of(2, 512));
            volume.Put(100, 3);
            volume.Flush();
            volume.OpenStream().Write([9]);

            transaction.Read(0, read);
            Assert.Equal(Contents.Of(2, 512), read);
            transaction.Read(100, read);
            Assert.Equal(Contents.Of(3, 512), read);
            Assert.Throws<InvalidOperationException>(volume.BeginTransaction);
        }

        volume.Dispose();
        volume = NandVolume.Mount(_device);
        volume.Read(0, read);
        Assert.Equal([9, .. new byte[511]], read);
        Assert.Equal(3, volume.Get(100));
    }

    [Fact]
    public void AnIsolatedTransactionTakesEffectAtItsCommit()
    {
        NandVolume volume = NandVolume.Format(_device);
        using NandTransaction transaction = volume.BeginIsolatedTransaction();
        transaction.Write(0, Contents.Of(2, 512));
        transaction.Trim(1, 1);
        volume.Put(0, 3);
        volume.Put(1, 4);
        volume.Put(2, 5);
        Assert.Equal([3, 4, 5], volume.GetAll()[..3]);

        transaction.Commit();

        Assert.Throws<InvalidOperationException>(() => transaction.Trim(2, 1));
        Assert.Equal([2, 0, 5], NandVolume.Mount(_device).GetAll()[..3]);
    }

    [Fact]
    public void AnIsolatedTransactionGivesWayWhenOtherWritesNeedItsRoom()
    {
        NandVolume volume = NandVolume.Format(_device);
        using NandTransaction transaction = volume.BeginIsolatedTransaction();
        transaction.Write(0, new byte[volume.SectorCount / 2 * 512]);

        int[] versions = volume.Fill();

        Assert.Throws<NandVolumeFullException>(() => transaction.Read(0, new byte[512]));
        Assert.Throws<NandVolumeFullException>(transaction.Commit);
        Assert.Equal(versions, NandVolume.Mount(_device).GetAll());
    }

    [Fact]
    public async Task TransactionsWaitTheirTurn_UntilTheyAreCancelledOrTheVolumeIsDisposed()
    {
        NandVolume volume = NandVolume.Format(_device);
        using var cancel = new CancellationTokenSource();
        NandTransaction first = volume.BeginTransaction();
        Task<NandTransaction> cancelled = volume.BeginIsolatedTransactionAsync(cancel.Token).AsTask();
        Task<NandTransaction> second = volume.BeginIsolatedTransactionAsync().AsTask();
        Task<NandTransaction> third = volume.BeginIsolatedTransactionAsync().AsTask();

        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.False(second.IsCompleted);
        first.Dispose();
        await second;
        volume.Dispose();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => third);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACommitRepeatsTheFailureOfAWritePastTheEnd(bool isIsolated)
    {
        NandVolume volume = NandVolume.Format(_device);
        using (NandTransaction transaction = isIsolated ? volume.BeginIsolatedTransaction() : volume.BeginTransaction())
        {
            Action<long> write = isIsolated ? sector => transaction.Write(sector, Contents.Of(2, 512)) : sector => volume.Put(sector, 2);
            write(0);
            Assert.Throws<ArgumentOutOfRangeException>(() => write(volume.SectorCount));
            Assert.Throws<ArgumentOutOfRangeException>(transaction.Commit);
        }

        Assert.Equal(0, volume.Get(0));
    }

    [Fact]
    public async Task ThreadsOnTwoVolumesOfOneChipLoseNoUpdate_AndReadNoWrongData()
    {
        const int Rounds = 60;
        var board = new Board(blocks: 32);
        NandVolume[] volumes = [board.Format(), NandVolume.Format(board.Chip.AsPageDevice().Slice(32, 32))];

        await Task.WhenAll(Enumerable.Range(0, 4).Select(caller => Task.Factory.StartNew(
            () => Work(volumes[caller % 2], ownSector: 1 + caller), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.Equal([2 * Rounds, Rounds, 0, Rounds], board.Remount().GetAll()[..4]);

        static void Work(NandVolume volume, int ownSector)
        {
            byte[] counter = new byte[512];
            for (int round = 1; round <= Rounds; round++)
            {
                volume.Put(ownSector, round);
                volume.Maintain(TimeSpan.Zero);
                Assert.Equal(round, volume.Get(ownSector));
                using NandTransaction transaction = volume.BeginIsolatedTransaction();
                transaction.Read(0, counter);
                Thread.Yield();
                transaction.Write(0, Contents.Of(BitConverter.ToInt32(counter, 4) + 1, 512));
                transaction.Commit();
            }
        }
    }
}
