using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class StoreThreadTests : IDisposable
{
    private readonly TearingDevice _device = new(pagesPerBlock: 64, pageBytes: 2048);
    private readonly ManualResetEventSlim _release = new();

    [Fact]
    public async Task CallersThatWaitTogetherShareOneCommit()
    {
        using var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 10_000);
        await log.FillAsync(0, 2, 8);
        Task holder = await HoldUpAsync(store);
        long before = _device.Programs;

        List<Task> calls = [];
        for (int caller = 0; caller < 8; caller++)
        {
            calls.Add(log.AppendAsync(Bytes(2 + caller, 8)).AsTask());
            calls.Add(log.FlushAsync().AsTask());
            calls.Add(store.SetAsync($"key{caller}", Bytes(caller, 8)).AsTask());
        }

        _release.Set();
        await Task.WhenAll([holder, .. calls]);

        // A commit is one record in two copies: the one that was held up, and one for all the others.
        Assert.Equal(4, _device.Programs - before);
        var reopened = NandStore.Open(_device);
        Assert.Equal(9, (await reopened.GetKeysAsync()).Count);
        AssertFilled(await reopened.GetLogs()[0].ReadAllAsync(), 0, 10, 8);
    }

    [Fact]
    public async Task ACancelledCallEndsWhileTheChipIsBusy_AndHasChangedNothing()
    {
        using var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 10_000);
        using var cancellation = new CancellationTokenSource();
        Task holder = await HoldUpAsync(store, cancellation.Token);
        Task[] calls =
        [
            store.SetAsync("key", Bytes(1, 8), cancellation.Token).AsTask(),
            store.RemoveAsync("holder", cancellation.Token).AsTask(),
            log.AppendAsync(Bytes(1, 8), cancellation.Token).AsTask(),
            log.ReadAsync(0, cancellation.Token).ToListAsync().AsTask(),
        ];

        await cancellation.CancelAsync();
        await Assert.AllAsync(calls, call => Assert.ThrowsAnyAsync<OperationCanceledException>(() => call));
        _release.Set();

        // The call that had begun runs to its end.
        await holder;
        Assert.Equal(["holder"], await store.GetKeysAsync());
        Assert.Empty(await log.ReadAllAsync());
    }

    [Fact]
    public async Task AValueIsNotShownBeforeItIsDurable()
    {
        using var store = NandStore.Open(_device);
        Task holder = await HoldUpAsync(store);
        Task set = store.SetAsync("key", Bytes(1, 8)).AsTask();
        Task<byte[]?> get = store.GetAsync("key").AsTask();
        _device.BeforeProgram = () => _device.CutAfter(holder.IsCompleted ? 0 : long.MaxValue);

        _release.Set();

        await Assert.ThrowsAsync<IOException>(() => set);
        await Assert.ThrowsAsync<IOException>(() => get);
    }

    [Fact]
    public async Task DisposeFinishesTheCallsThatAreWaiting()
    {
        var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 100_000);
        Task holder = await HoldUpAsync(store);
        Task filling = log.FillAsync(0, 3000, 8);

        Task disposal = store.DisposeAsync().AsTask();
        _release.Set();
        await Task.WhenAll(holder, filling, disposal);

        AssertFilled(await NandStore.Open(_device).GetLogs()[0].ReadAllAsync(), 0, 3000, 8);
    }

    public void Dispose() => _release.Dispose();

    /// <summary>Starts a call, and returns it once it is stuck in its first program.</summary>
    private async Task<Task> HoldUpAsync(NandStore store, CancellationToken cancellationToken = default)
    {
        var isStuck = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _device.BeforeProgram = () =>
        {
            isStuck.TrySetResult();
            Assert.True(_release.Wait(TimeSpan.FromMinutes(1), CancellationToken.None));
        };
        Task call = store.SetAsync("holder", Bytes(0, 1), cancellationToken).AsTask();
        await isStuck.Task;
        return call;
    }
}
