namespace NandGen.Analyzers.Tests.Usage;

public sealed class CallerTests
{
    [Fact]
    public Task RequestsThatShareAChip_AreReported() => Service.Cases("""
        app.MapGet("/", (INandChip given) => {|W4016:given.IsBadBlock(3)|});

        app.MapGet("/", (NandVolume given) => { using var tx = {|W4016:given.BeginTransaction()|}; tx.Write(0, data); tx.Commit(); });

        services.AddSingleton<Stream>(_ => volume.OpenStream());
        app.MapGet("/", ([FromServices] Stream disk) => { disk.Position = 5; return {|W4016:disk.ReadByte()|}; });

        app.MapGet("/", (IParallelNandBus bus) => {|W4016:NandProbe.ReadId(bus)|});

        class Api
        {
            public void Map(WebApplication app) => app.MapGet("/", Erase);
            static void Erase(IPageDevice device) { lock (new object()) { {|W4016:new BlockRange(device).Erase()|}; } }
        }

        class Blocks(INandChip chip) : ControllerBase
        {
            [HttpGet] public bool IsBad(int block) => {|W4016:chip.IsBadBlock(block)|};
        }
        """);

    [Fact]
    public Task RequestsThatTakeTurns_AreNot() => Service.Cases("""
        app.MapGet("/", (INandChip given) => { lock (given) { return given.IsBadBlock(3); } });

        app.MapGet("/", (NandVolume given) => { using var tx = given.BeginIsolatedTransaction(); tx.Write(0, data); tx.Commit(); });

        app.MapGet("/", (NandVolume given) => { using var disk = given.OpenStream(); return disk.ReadByte(); });

        services.AddScoped<Stream>(_ => volume.OpenStream());
        app.MapGet("/", ([FromServices] Stream disk) => disk.ReadByte());

        app.MapGet("/", async (INandChip given, SemaphoreSlim gate) =>
        {
            await gate.WaitAsync();
            try { return given.IsBadBlock(3); } finally { gate.Release(); }
        });

        app.MapGet("/a", (INandChip given, [FromKeyedServices(1)] object gate) => { lock (gate) { given.EraseBlock(3); } });
        app.MapGet("/b", (INandChip given, [FromKeyedServices(1)] object gate) => { lock (gate) { given.EraseBlock(4); } });

        app.MapGet("/", (INandChip given) => given.Info.Name);
        """);

    [Fact]
    public Task AMethodBesideALoop_IsReported() => Service.Cases("""
        class Logger(INandChip chip) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token) { while (true) { {|W4016:chip.EraseBlock(4)|}; } }
            public bool IsBad(int block) => chip.IsBadBlock(block);
        }

        class Sound(INandChip chip) : BackgroundService
        {
            readonly Lock _gate = new();
            protected override async Task ExecuteAsync(CancellationToken token) { while (true) { lock (_gate) { chip.EraseBlock(4); } } }
            public void Start() => chip.Initialize();
            public bool IsBad(int block) { using (_gate.EnterScope()) { return chip.IsBadBlock(block); } }
        }
        """);

    [Fact]
    public Task Queries_AreFollowed() => Service.Cases("""
        int Count(int first) => Enumerable.Range(first, 8).Count(block => {|W4016:chip.IsBadBlock(block)|});
        Task<int> lower = Task.Run(() => Count(0)), upper = Task.Run(() => Count(8)); await lower; await upper;

        await Task.WhenAll(Enumerable.Range(0, n).Select(async block => { await Task.Yield(); {|W4016:chip.EraseBlock(block)|}; }));

        int Count(int first) { lock (data) { return Enumerable.Range(first, 8).Count(block => chip.IsBadBlock(block)); } }
        Task<int> lower = Task.Run(() => Count(0)), upper = Task.Run(() => Count(8)); await lower; await upper;

        await Task.WhenAll(Enumerable.Range(0, n).Select(async block => { chip.EraseBlock(block); await Task.Yield(); }));
        """);

    [Fact]
    public Task ADriverForEachUser_IsReported() => Service.Cases("""
        services.AddScoped<INandChip>(s => {|W4006:new Flash(s.GetRequiredService<IParallelNandBus>())|});

        {|W4006:services.AddTransient<INandChip, Flash>()|};

        services.AddSingleton<INandChip, Flash>(); services.AddScoped(s => new BlockRange(s.GetRequiredService<INandChip>()));

        services.AddTransient(_ => new Flash(new ParallelNandSimulator(Flash.Info)));
        """);

    [Fact]
    public Task ABodyThatIsReadSynchronously_IsReported() => Service.Cases("""
        {|W4013:range.Write(new HttpRequest().Body)|};

        await range.WriteAsync(new HttpRequest().Body);
        """);
}
