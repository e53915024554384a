using static NandGen.Storage.Tests.Samples;

namespace NandGen.Storage.Tests;

public sealed class LogTests
{
    private readonly TearingDevice _device = new();

    [Theory]
    [InlineData(16)]
    [InlineData(500)]
    [InlineData(501)]
    [InlineData(20_000)]
    public async Task ALogHoldsTheNewestRecordsThatFit_ThroughDropsAndReopening(int maxBytes)
    {
        var random = new Random(maxBytes);
        List<(long Number, byte[] Data)> model = [];
        var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", maxBytes);
        for (long number = 0; number < 700; number++)
        {
            int length = Math.Min(log.MaxRecordBytes, random.GetItems([0, 1, 30, 64, 126, 127, 498, 499, 1700], 1)[0]);
            model.Add((number, random.Next(8) == 0 ? new byte[length] : Bytes(number, length)));
            Assert.Equal(number, await log.AppendAsync(model[^1].Data));
            while (model.Sum(record => RoomOf(record.Data.Length)) > maxBytes)
            {
                model.RemoveAt(0);
            }

            long chosen = number + 1 - random.Next(random.Next(2) == 0 ? 3 : 80);
            switch (random.Next(30))
            {
                case 0:
                    await log.DropBeforeAsync(chosen);
                    model.RemoveAll(record => record.Number < chosen);
                    break;
                case 1:
                    await store.DisposeAsync();
                    store = NandStore.Open(_device);
                    log = store.OpenLog("log", maxBytes);
                    break;
                case < 12:
                    await log.FlushAsync();
                    break;
            }

            List<NandRecord> read = await log.ReadAllAsync(chosen);
            Assert.Equal(model.Select(record => record.Number).Where(kept => kept >= chosen), read.Select(record => record.Number));
            Assert.All(read.Zip(model[^read.Count..]), pair => Assert.True(pair.First.Data.Span.SequenceEqual(pair.Second.Data)));
        }
    }

    [Fact]
    public async Task ANumberIsNeverGivenTwice_ThoughACutTookItsRecord()
    {
        NandLog log = NandStore.Open(_device).OpenLog("log", 10_000);
        await log.FillAsync(0, 3, 20);
        await log.FlushAsync();
        long lost = await log.AppendAsync(Bytes(3, 20));

        log = NandStore.Open(_device).OpenLog("log", 10_000);
        await log.DropBeforeAsync(1);
        long next = await log.AppendAsync(Bytes(4, 20));

        Assert.True(next > lost);
        Assert.Equal([1, 2, next], await log.NumbersAsync());
        Assert.Equal([next], await log.NumbersAsync(lost));
    }

    [Fact]
    public async Task AReaderThatIsOvertakenGoesOnAtTheOldest_AndStopsWhereTheLogEndedAtItsStart()
    {
        using var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 1000 * RoomOf(100));
        await log.FillAsync(0, 1000, 100);
        List<NandRecord> read = [];

        await foreach (NandRecord record in log.ReadAsync())
        {
            read.Add(record);
            if (record.Number == 0)
            {
                await log.FillAsync(1000, 700, 100);
            }
        }

        Assert.InRange(read.Count, 301, 700);
        AssertFilled(read[..^300], 0, read.Count - 300, 100);
        AssertFilled(read[^300..], 700, 300, 100);
    }

    [Fact]
    public async Task DroppingFreesPages_AndRefusesANumberThatTheLogHasNotReached()
    {
        using var store = NandStore.Open(_device);
        NandLog log = store.OpenLog("log", 50_000);
        await log.FillAsync(0, 700, 99);

        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => log.DropBeforeAsync(701).AsTask());
        await log.FlushAsync();
        long used = store.GetHealth().UsedSectors;
        await log.DropBeforeAsync(690);

        // Five records fill a sector, and the log held 500.
        Assert.InRange(used - store.GetHealth().UsedSectors, 96, 98);
        AssertFilled(await log.ReadAllAsync(), 690, 10, 99);
    }

    [Fact]
    public async Task AnotherSizeKeepsTheRecordsThatFit_AndBringsNoneBack()
    {
        var store = NandStore.Open(_device);
        long free = store.FreeLogBytes;
        await store.OpenLog("log", 30_000).FillAsync(0, 1000, 99);

        AssertFilled(await store.OpenLog("log", 60_000).ReadAllAsync(), 700, 300, 99);
        await store.OpenLog("log", 60_000).FillAsync(1000, 400, 99);
        AssertFilled(await store.OpenLog("log", 60_000).ReadAllAsync(), 800, 600, 99);
        Assert.Throws<NandVolumeFullException>(() => store.OpenLog("log", free));
        store.OpenLog("log", 10_000);

        store = NandStore.Open(_device);
        NandLog log = Assert.Single(store.GetLogs());
        Assert.Equal(("log", 10_000), (log.Name, log.MaxBytes));
        AssertFilled(await log.ReadAllAsync(), 1300, 100, 99);
        Assert.True(await store.DeleteLogAsync("log"));
        await Assert.ThrowsAsync<InvalidOperationException>(() => log.AppendAsync(new byte[1]).AsTask());
        Assert.Equal(free, NandStore.Open(_device).FreeLogBytes);
    }

    [Fact]
    public async Task ACutWhileALogMovesLosesNoRecord()
    {
        for (int writes = 0; ; writes += 7)
        {
            var device = new TearingDevice(seed: writes);
            var store = NandStore.Open(device);
            await store.OpenLog("log", 30_000).FillAsync(0, 400, 99);
            await store.GetLogs()[0].FlushAsync();
            device.CutAfter(writes);
            Exception? cut = Xunit.Record.Exception(() => store.OpenLog("log", 60_000));

            device.PowerUp();
            AssertFilled(await NandStore.Open(device).GetLogs()[0].ReadAllAsync(), 100, 300, 99);
            if (cut is null)
            {
                Assert.True(writes > 60);
                return;
            }
        }
    }

    [Fact]
    public async Task LogsAndRecordsPastTheirLimitsAreRefused_AndTheRestGoesOn()
    {
        var store = NandStore.Open(_device);
        Assert.Contains(
            $"log of {store.FreeLogBytes}", Assert.Throws<NandVolumeFullException>(() => store.OpenLog("a", long.MaxValue)).Message);
        Assert.Throws<NandVolumeFullException>(() => store.OpenLog("a", store.FreeLogBytes + 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => store.OpenLog("a", 15));
        Assert.Throws<ArgumentException>(() => store.OpenLog(new string('n', NandStore.MaxLogNameBytes + 1), 100));
        NandLog[] logs = [.. Enumerable.Range(0, NandStore.MaxLogs).Select(index => store.OpenLog($"{index}".PadLeft(64, 'n'), 1000))];
        Assert.Throws<NandVolumeFullException>(() => store.OpenLog("one more", 1000));
        await Assert.ThrowsAsync<ArgumentException>(() => logs[0].AppendAsync(new byte[logs[0].MaxRecordBytes + 1]).AsTask());

        await Task.WhenAll(logs.Select(log => log.FillAsync(0, 2, log.MaxRecordBytes)));
        store.Dispose();

        IReadOnlyList<NandLog> reopened = NandStore.Open(_device).GetLogs();
        Assert.Equal(logs.Select(log => log.Name), reopened.Select(log => log.Name));
        await Assert.AllAsync(reopened, async log => AssertFilled(await log.ReadAllAsync(), 1, 1, 997));
    }

    [Theory]
    [InlineData(0, 0, 5)]
    [InlineData(52, 50, 55)]
    [InlineData(101, 100, 103)]
    public async Task ALostPageCostsOnlyItsRecords_AndTheReaderIsToldWhereToGoOn(int spoiled, int firstLost, int resumeFrom)
    {
        // Five records fill a sector.
        using (var first = NandStore.Open(_device))
        {
            await first.OpenLog("log", 50_000).FillAsync(0, 103, 99);
        }

        Assert.NotEqual(0, _device.Spoil(Bytes(spoiled, 99)));
        using (var second = NandStore.Open(_device))
        {
            await second.GetLogs()[0].FillAsync(103, 20, 99);
        }

        NandLog log = NandStore.Open(_device).GetLogs()[0];
        List<NandRecord> before = [];
        NandLogDamagedException damage = await Assert.ThrowsAsync<NandLogDamagedException>(async () =>
        {
            await foreach (NandRecord record in log.ReadAsync())
            {
                before.Add(record);
            }
        });

        AssertFilled(before, 0, firstLost, 99);
        Assert.Equal(resumeFrom, damage.ResumeFrom);
        AssertFilled(await log.ReadAllAsync(resumeFrom), resumeFrom, 123 - resumeFrom, 99);
        await log.DropBeforeAsync(resumeFrom);
        AssertFilled(await log.ReadAllAsync(), resumeFrom, 123 - resumeFrom, 99);
    }

    [Fact]
    public async Task ADurableRecordCostsLittleMoreThanTwoPrograms_AndAPageOfRecordsLittleMoreThanOne()
    {
        var device = new TearingDevice(blocks: 64, pagesPerBlock: 64, pageBytes: 2048);
        using var store = NandStore.Open(device);
        NandLog log = store.OpenLog("log", 1 << 20);
        long before = device.Programs;
        for (int round = 0; round < 20; round++)
        {
            await log.FillAsync(1024 * round, 1024, 64);
            await log.FlushAsync();
        }

        Assert.InRange((device.Programs - before) / (20.0 * 32), 1, 1.2);
        before = device.Programs;
        for (int record = 0; record < 1000; record++)
        {
            await log.AppendAsync(Bytes(record, 64));
            await log.FlushAsync();
        }

        Assert.InRange((device.Programs - before) / 1000.0, 2, 2.3);
    }

    [Fact]
    public async Task NeitherOpeningNorSeekingReadsALongLog_AndRecordsThatNobodyFlushesDoNotPileUpInMemory()
    {
        var device = new TearingDevice(blocks: 64, pagesPerBlock: 64, pageBytes: 2048);
        var store = NandStore.Open(device);
        await store.OpenLog("log", 4_100_000).FillAsync(0, 4000, 1000);

        // There was no flush, so what the next store lacks is what the first one held in memory.
        long before = device.Reads;
        NandLog log = NandStore.Open(device, new NandStoreOptions { IsReadOnly = true }).GetLogs()[0];
        long lastKept = (await log.NumbersAsync(3800))[^1];

        Assert.InRange((3999 - lastKept) * 1000, 0, 128 << 10);
        Assert.InRange(device.Reads - before, 1, 400);
    }
}
