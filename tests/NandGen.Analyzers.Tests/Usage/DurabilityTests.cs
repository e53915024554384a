namespace NandGen.Analyzers.Tests.Usage;

public sealed class DurabilityTests
{
    [Fact]
    public Task AWriteThatIsTakenForStored_IsReported() => Service.Cases("""
        await {|W4004:log.AppendAsync(data)|}; _ = new { Stored = true };

        {|W4004:volume.Write(0, data)|}; logger.LogInformation("Settings saved");

        await {|W4004:log.AppendAsync(data)|}; Acknowledge(); await log.FlushAsync();
        void Acknowledge() { }

        Action cutPower = () => { }; await {|W4004:log.AppendAsync(data)|}; cutPower();

        {|W4004:volume.Write(0, data)|}; File.Delete("spool.bin");

        class Disk(INandChip chip)
        {
            private readonly NandVolume _volume = NandVolume.Mount(chip);
            public void Save(byte[] data) => {|W4004:_volume.Write(0, data)|};
        }
        """);

    [Fact]
    public Task OneThatIsFlushed_OrMayBeElsewhere_IsNot() => Service.Cases("""
        await log.AppendAsync(data); await log.FlushAsync(); _ = new { Stored = true };

        await log.AppendAsync(data); logger.LogDebug("Queued, and not stored yet");

        await log.AppendAsync(data); await store.SetAsync("last", data); logger.LogDebug("Stored");

        volume.Write(0, data); if (n % 5 == 0) { volume.Flush(); logger.LogDebug("Stored"); }

        using var tx = volume.BeginTransaction(); volume.Write(0, data); tx.Commit(); logger.LogDebug("Saved");

        volume.Write(0, data); volume.Flush(); volume.Write(1, data);

        class Disk(INandChip chip) : IDisposable
        {
            private readonly NandVolume _volume = NandVolume.Mount(chip);
            public void Save(byte[] data) => _volume.Write(0, data);
            public void Dispose() => _volume?.Dispose();
        }
        """);

    [Fact]
    public Task RecordsThatAreDroppedTooSoon_AreReported() => Service.Cases("""
        var batch = new List<byte[]>(); long next = 0;
        await foreach (NandRecord record in log.ReadAsync()) { batch.Add(record.Data.ToArray()); next = record.Number + 1; }
        await {|W4021:log.DropBeforeAsync(next)|}; await stream.WriteAsync(batch[0]);

        await foreach (NandRecord record in log.ReadAsync())
        {
            try { await stream.WriteAsync(record.Data); } catch (IOException e) { logger.LogWarning(e, "Offline"); }
            await {|W4021:log.DropBeforeAsync(record.Number + 1)|};
        }

        await foreach (var it in log.ReadAsync()) { _ = stream.WriteAsync(it.Data); await {|W4021:log.DropBeforeAsync(it.Number + 1)|}; }

        var batch = new List<NandRecord>();
        try { await foreach (var it in log.ReadAsync()) { batch.Add(it); } }
        catch (NandLogDamagedException e) when (batch.Count == 0) { await log.DropBeforeAsync(e.ResumeFrom); }
        foreach (var it in batch) { await stream.WriteAsync(it.Data); }

        await foreach (var it in log.ReadAsync()) { await log.DropBeforeAsync(n); await stream.WriteAsync(it.Data); }

        long next = 0;
        await foreach (var it in log.ReadAsync())
        {
            await log.DropBeforeAsync(next); await stream.WriteAsync(it.Data); next = it.Number + 1;
        }

        await foreach (var record in log.ReadAsync()) { await stream.WriteAsync(record.Data); await log.DropBeforeAsync(n); }

        await foreach (var record in log.ReadAsync()) { await log.DropBeforeAsync(record.Number); await stream.WriteAsync(record.Data); }

        await log.DropBeforeAsync(n); await foreach (var record in log.ReadAsync()) { await stream.WriteAsync(record.Data); }

        long next = 0;
        await foreach (var record in log.ReadAsync())
        {
            try { await stream.WriteAsync(record.Data); next = record.Number + 1; } catch (IOException) { }
        }
        await log.DropBeforeAsync(next);
        """);

    [Fact]
    public Task ATableThatIsNotKept_IsReported() => Service.Cases("""
        var table = BadBlockTable.Scan(chip); table.Save("a.bbt"); {|W4004:new BlockRange(chip, 8, 8, table)|}.Write(stream);

        services.AddSingleton(_ => { var table = BadBlockTable.Scan(chip); {|W4009:table.Save("a.bbt")|}; return table; });

        var table = BadBlockTable.Scan(chip); table.Save("a.bbt"); table.Changed += (_, _) => table.Save("a.bbt");
        new BlockRange(chip, 8, 8, table).Write(stream);

        var table = BadBlockTable.Scan(chip); table.Save("a.bbt"); new BlockRange(chip, 8, 8, table).Read(stream);

        var table = BadBlockTable.Scan(chip); new BlockRange(chip, 8, 8, table).Write(stream); table.Save("a.bbt");
        """);
}
