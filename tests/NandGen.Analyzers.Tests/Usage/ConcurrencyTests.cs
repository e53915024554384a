namespace NandGen.Analyzers.Tests.Usage;

public sealed class ConcurrencyTests
{
    [Fact]
    public Task ATaskThatNothingWaitsFor_IsReported() => Service.Cases("""
        {|W4012:store.SetAsync("a", data)|}; logger.LogInformation("Saved");

        await log.AppendAsync(data); _ = {|W4012:log.FlushAsync()|};

        Task Install() { using var file = File.OpenRead("a"); return {|W4012:range.WriteAsync(file)|}; }

        var append = {|W4012:log.AppendAsync(data)|}; data[0] = 1; await append;

        var all = new List<Task>(); for (int i = 0; i < n; i++) { data[0] = (byte)i; all.Add({|W4012:log.AppendAsync(data)|}.AsTask()); }
        await Task.WhenAll(all);
        """);

    [Fact]
    public Task OneThatIsWaitedForLater_IsNot() => Service.Cases("""
        var append = log.AppendAsync(data); await append; data[0] = 1;

        _ = log.AppendAsync(data); await log.FlushAsync();

        store.SetAsync("a", data).AsTask().Wait(); store.SetAsync("a", data).GetAwaiter().GetResult(); data[0] = 1;

        var all = new List<Task>();
        for (int i = 0; i < n; i++) { var own = new byte[4]; own[0] = (byte)i; all.Add(log.AppendAsync(own).AsTask()); }
        await Task.WhenAll(all);

        store.Noticed += (_, news) => { _ = log.AppendAsync(data); };

        Func<ValueTask> flush = () => log.FlushAsync(); await flush();
        """);

    [Fact]
    public Task AChipThatIsUsedSideBySide_IsReported() => Service.Cases("""
        using var timer = new Timer(_ => {|W4016:chip.IsBadBlock(3)|}, null, 0, 1000); lock (data) { chip.EraseBlock(5); }

        using var own = NandVolume.Mount(chip, new() { FirstBlock = 80 });
        Task upkeep = Task.Run(() => own.Maintain(TimeSpan.FromSeconds(1))); {|W4016:chip.ReadPage(5, 0, data)|}; await upkeep;

        await Task.WhenAll({|W4016:new BlockRange(chip, 0, 8).WriteAsync(stream)|}, new BlockRange(chip, 8, 8).ReadAsync(Stream.Null));

        using Stream disk = volume.OpenStream(); Parallel.For(0, n, i => { disk.Position = i; {|W4016:disk.WriteByte(1)|}; });

        using var timer = new Timer(_ => volume.Write(9, data), null, 0, 1000);
        using var tx = {|W4016:volume.BeginTransaction()|}; volume.Write(0, data); tx.Commit();

        class Monitor(INandChip chip)
        {
            Timer? _timer;
            public void Start() => _timer = new Timer(_ => {|W4016:chip.IsBadBlock(3)|}, null, 0, 1000);
            public void Save(byte[] data) => chip.ProgramPage(5, 0, data);
        }

        class Reader(INandChip chip) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token) { await Task.Yield(); chip.IsBadBlock(3); }
        }
        class Writer(INandChip chip) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token) { await Task.Yield(); {|W4016:chip.EraseBlock(4)|}; }
        }
        class Setup
        {
            public void Add(IServiceCollection services) => services.AddHostedService<Reader>().AddHostedService<Writer>();
        }
        """);

    [Fact]
    public Task OneThatIsLocked_OrUsedInTurn_IsNot() => Service.Cases("""
        using var timer = new Timer(_ => { lock (data) { chip.IsBadBlock(3); } }, null, 0, 1000); lock (data) { chip.EraseBlock(5); }

        using var timer = new Timer(_ => volume.Scrub(), null, 0, 1000); volume.Write(0, data);

        using var timer = new Timer(_ => volume.Read(9, data), null, 0, 1000);
        using var tx = volume.BeginTransaction(); volume.Write(0, data); tx.Commit();

        using var timer = new Timer(_ => volume.Write(9, data), null, 0, 1000);
        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); tx.Commit();

        Task check = Task.Run(() => chip.IsBadBlock(3)); await check; chip.EraseBlock(5);

        using (new Timer(_ => chip.IsBadBlock(3), null, 0, 1000)) { await Task.Delay(5000); } chip.EraseBlock(5);

        Parallel.For(0, n, i => { using Stream disk = volume.OpenStream(); disk.Position = i; disk.WriteByte(1); });

        await Task.WhenAll(log.AppendAsync(data).AsTask(), store.SetAsync("a", data).AsTask());

        class Gated(INandChip chip)
        {
            readonly SemaphoreSlim _gate = new(1);
            Timer? _timer;
            public void Start() =>
                _timer = new Timer(_ => { _gate.Wait(); try { chip.IsBadBlock(3); } finally { _gate.Release(); } }, null, 0, 9);
            public async Task Save() { await _gate.WaitAsync(); try { chip.EraseBlock(5); } finally { _gate.Release(); } }
        }

        class Wrapped(INandChip chip)
        {
            Timer? _timer;
            public void Start() => _timer = new Timer(_ => Guarded(() => chip.IsBadBlock(3)), null, 0, 9);
            public void Save() => Guarded(() => chip.EraseBlock(5));
            void Guarded(Action work) { lock (this) { work(); } }
        }
        """);

    [Fact]
    public Task AHandlerThatWaitsForTheStore_IsReported() => Service.Cases("""
        store.Noticed += (_, _) => {|W4017:store.SetAsync("seen", data)|}.AsTask().Wait();

        store.Noticed += (_, _) => logger.LogInformation("{Free}", {|W4017:store.FreeLogBytes|});

        class Watcher(NandStore store, NandLog log)
        {
            public void Start() => store.Noticed += Note;
            void Note(object? sender, NandVolumeEventArgs news) => {|W4017:log.AppendAsync(new byte[1])|}.AsTask().GetAwaiter().GetResult();
        }

        store.Noticed += async (_, _) => await store.SetAsync("seen", data);

        store.Noticed += (_, _) => logger.LogInformation("{Health}", store.GetHealth());

        store.Noticed += (_, _) => volume.Flush();

        volume.Noticed += (_, _) => volume.Flush();
        """);
}
