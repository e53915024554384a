using Xunit.Abstractions;

namespace NandGen.Storage.Tests;

public sealed class StoreCutTests(ITestOutputHelper output)
{
    private const int Threads = 4;
    private const int CutsOnOneDevice = 100;

    [Fact]
    public async Task CutsUnderFourThreadsLoseNothingAcknowledged_AndShowNothingTwiceOrInPart()
    {
        int cuts = Sweep.Runs("NANDGEN_STORE_CUTS", quick: 300, full: 2000);
        long records = 0;
        long settings = 0;
        for (int seed = 0; seed * CutsOnOneDevice < cuts; seed++)
        {
            var device = new TearingDevice(pageBytes: seed % 2 == 0 ? 512 : 2048, seed: seed);
            var random = new Random(seed);
            var settingsModel = new SettingsModel(Threads);
            LogModel[] logs = [new("short", 3000), new("long", 60_000)];
            for (int cut = 0; cut < CutsOnOneDevice; cut++)
            {
                NandStore store = OpenThroughCuts(device, random);
                await CheckAsync(store, settingsModel, logs);
                device.CutAfter(random.Next(random.Next(4) == 0 ? 200 : 30));
                Random[] randoms = [.. Enumerable.Range(0, Threads).Select(_ => new Random(random.Next()))];
                await Task.WhenAll(randoms.Select((own, thread) => Task.Run(() => WorkAsync(store, settingsModel, logs, thread, own))));
                Assert.True(device.IsOff);
                store.Dispose();
            }

            await CheckAsync(OpenThroughCuts(device, random), settingsModel, logs);
            records += logs.Sum(log => log.Flushes);
            settings += settingsModel.Acknowledged;
        }

        output.WriteLine($"{cuts} cuts, {records} flushes and {settings} settings acknowledged.");
        Assert.True(records > cuts / 2 && settings > cuts / 2);
    }

    /// <summary>One opening in four is cut as well, if it writes.</summary>
    private static NandStore OpenThroughCuts(TearingDevice device, Random random)
    {
        while (true)
        {
            device.PowerUp();
            device.CutAfter(random.Next(4) == 0 ? random.Next(8) : long.MaxValue);
            try
            {
                var store = NandStore.Open(device);
                device.PowerUp();
                return store;
            }
            catch (IOException) when (device.IsOff)
            {
                // Once more.
            }
        }
    }

    private static async Task CheckAsync(NandStore store, SettingsModel settings, LogModel[] logs)
    {
        await settings.CheckAsync(store);
        foreach (LogModel log in logs)
        {
            await log.CheckAsync(store);
        }
    }

    private static async Task WorkAsync(NandStore store, SettingsModel settings, LogModel[] logs, int thread, Random random)
    {
        try
        {
            while (true)
            {
                LogModel log = logs[random.Next(logs.Length)];
                await (random.Next(100) switch
                {
                    < 15 => settings.ChangeAsync(store, thread, random),
                    < 40 => log.FlushAsync(),
                    < 41 => log.DropAsync(random),
                    < 43 => log.ReadNewestAsync(),
                    _ => log.AppendAsync(random),
                });
            }
        }
        catch (IOException)
        {
            // The cut.
        }
    }
}
