using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class SettingsTests
{
    private readonly TearingDevice _device = new();

    [Fact]
    public async Task RandomSetsAndRemovalsGiveWhatADictionaryGives_WithNoDisposeBeforeAnyOpen()
    {
        var random = new Random(1);
        SortedDictionary<string, byte[]> model = new(StringComparer.Ordinal);
        string[] keys = ["a", "A", "größe", "日本語/設定", "a\0b", " ", new string('k', NandStore.MaxKeyBytes), "interval"];
        var store = NandStore.Open(_device);
        for (int step = 0; step < 600; step++)
        {
            string key = keys[random.Next(keys.Length)];
            if (random.Next(5) == 0)
            {
                Assert.Equal(model.Remove(key), await store.RemoveAsync(key));
            }
            else
            {
                int length = random.GetItems([0, 1, 8, 40, 900], 1)[0];
                model[key] = random.Next(8) == 0 ? new byte[length] : Bytes(step, length);
                await store.SetAsync(key, model[key]);
            }

            if (random.Next(10) == 0)
            {
                store = NandStore.Open(_device);
            }

            Assert.Equal(model.Keys, await store.GetKeysAsync());
            foreach (string known in keys)
            {
                Assert.Equal(model.GetValueOrDefault(known), await store.GetAsync(known));
            }
        }
    }

    [Fact]
    public async Task AValueIsCopiedOnItsWayInAndOut_AndTheSameValueAgainCostsNothing()
    {
        using var store = NandStore.Open(_device);
        byte[] value = [1, 2, 3];
        await store.SetAsync("key", value);
        value[0] = 9;
        (await store.GetAsync("key"))![1] = 9;
        long programs = _device.Programs;

        await store.SetAsync("key", new byte[] { 1, 2, 3 });

        Assert.Equal(programs, _device.Programs);
    }

    [Fact]
    public async Task KeysAndValuesPastTheirLimitsAreRefused_AndThoseAtTheLimitsAreKept()
    {
        var device = new TearingDevice(pageBytes: 2048);
        var store = NandStore.Open(device, new NandStoreOptions { SettingsBytes = 80 << 10 });
        byte[] largest = Bytes(1, NandStore.MaxValueBytes);
        await store.SetAsync("key", largest);

        foreach (string key in new[] { "", null!, new string('é', 128), "lone \ud800" })
        {
            await Assert.ThrowsAnyAsync<ArgumentException>(() => store.SetAsync(key, new byte[1]).AsTask());
        }

        await Assert.ThrowsAsync<ArgumentException>(() => store.SetAsync("key", new byte[NandStore.MaxValueBytes + 1]).AsTask());
        store = NandStore.Open(device);
        Assert.Equal(["key"], await store.GetKeysAsync());
        Assert.Equal(largest, await store.GetAsync("key"));
    }

    [Fact]
    public async Task FullSettingsRefuseOneByteMore_AndCanStillBeReplaced_BesideFullLogs()
    {
        var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("all", store.FreeLogBytes);
        await log.FillAsync(0, (int)(2 * log.MaxBytes / log.MaxRecordBytes), log.MaxRecordBytes);
        int room = store.SettingsBytes - 5 - "key".Length;

        for (int round = 0; round < 5; round++)
        {
            // The largest commit: a batch that is nearly full, and all the settings.
            await log.AppendAsync(Bytes(round, log.MaxRecordBytes - 2000));
            await store.SetAsync("key", Bytes(round, room));
        }

        await Assert.ThrowsAsync<NandVolumeFullException>(() => store.SetAsync("key", new byte[room + 1]).AsTask());
        await Assert.ThrowsAsync<NandVolumeFullException>(() => store.SetAsync("b", Array.Empty<byte>()).AsTask());
        Assert.Equal(Bytes(4, room), await store.GetAsync("key"));
        Assert.Equal(Bytes(4, room), await NandStore.Open(_device).GetAsync("key"));
    }

    [Fact]
    public async Task ALostPageOfSettingsCostsNothing_AndIsWrittenAnew_ButTwoAreReported()
    {
        byte[] value = Bytes(1, 300);
        using (var store = NandStore.Open(_device))
        {
            await store.SetAsync("key", value);
        }

        for (int round = 0; round < 3; round++)
        {
            Assert.Equal(1, _device.Spoil(value, most: 1));
            using var store = NandStore.Open(_device);
            Assert.Equal(value, await store.GetAsync("key"));
        }

        _device.Spoil(value);
        Assert.Contains("both copies", Assert.Throws<NandVolumeException>(() => NandStore.Open(_device)).Message);
    }
}
