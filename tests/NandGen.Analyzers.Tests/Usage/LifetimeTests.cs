namespace NandGen.Analyzers.Tests.Usage;

public sealed class LifetimeTests
{
    [Fact]
    public Task AUseAfterTheEnd_IsReported() => Service.Cases("""
        volume.Dispose(); {|W4001:volume.Flush()|};

        NandLog events; await using (var own = NandStore.Open(device)) { events = own.OpenLog("events", 4096); }
        await {|W4001:events.AppendAsync(data)|};

        var events = store.OpenLog("events", 4096); await store.DeleteLogAsync("events"); await {|W4001:events.FlushAsync()|};

        using var first = NandVolume.Mount(chip); using var second = NandVolume.Mount(chip); {|W4001:first.Write(0, data)|};

        Stream disk = volume.OpenStream(); using (var text = new StreamWriter(disk)) { text.Write("a"); } {|W4001:disk.Write(data)|};

        try { volume.Write(0, data); } catch (NandContactException) { chip.Initialize(); {|W4001:volume.Write(0, data)|}; }
        """);

    [Fact]
    public Task AnObjectThatIsStillFit_IsNot() => Service.Cases("""
        volume.Dispose(); volume.Dispose(); _ = volume.GetHealth(); _ = volume.SectorBytes;

        if (a) { volume.Dispose(); } if (!a) { volume.Flush(); }

        var own = NandVolume.Mount(chip); own.Dispose(); own = NandVolume.Mount(chip); own.Flush(); own.Dispose();

        var events = store.OpenLog("events", 4096); await store.DeleteLogAsync("old"); await events.FlushAsync();

        using var first = NandVolume.Mount(chip); using var view = NandVolume.Mount(chip, new() { IsReadOnly = true });
        first.Write(0, data);

        using Stream disk = volume.OpenStream(); using (var text = new StreamWriter(disk, leaveOpen: true)) { text.Write("a"); }
        disk.Write(data);

        using (Stream disk = volume.OpenStream()) { disk.Write(data); } volume.Flush();

        class Disk(INandChip chip)
        {
            NandVolume _volume = NandVolume.Mount(chip);
            public void Save(byte[] data)
            {
                try { _volume.Write(0, data); } catch (NandContactException) { Restart(); _volume.Write(0, data); }
            }
            void Restart() { _volume.Dispose(); chip.Initialize(); _volume = NandVolume.Mount(chip); }
        }
        """);

    [Fact]
    public Task WhatOutlivesItsScope_IsReported() => Service.Cases("""
        class Opener(IPageDevice device)
        {
            public Stream Open() { using var volume = NandVolume.Mount(device); {|W4001:return volume.OpenStream();|} }
        }

        class Holder
        {
            readonly NandLog _log;
            public Holder(IPageDevice device) { using var store = NandStore.Open(device); {|W4001:_log|} = store.OpenLog("a", 4096); }
        }

        using var own = NandVolume.Mount(chip); _ = {|W4001:Task.Run(() => own.Scrub().Count)|};

        using var own = NandVolume.Mount(chip); Task<int> scrub = Task.Run(() => own.Scrub().Count); await scrub;

        class Reader(IPageDevice device)
        {
            public long Size() { using var volume = NandVolume.Mount(device); return volume.OpenStream().Length; }
        }
        """);

    [Fact]
    public Task WritesThatNothingFlushes_AreReported() => Service.Cases("""
        var own = NandVolume.Mount(chip); {|W4004:own.Write(0, data)|};

        var own = NandVolume.Mount(chip); own.Write(0, data); own.Flush(); {|W4004:own.Write(1, data)|};

        var own = NandStore.Open(device); await {|W4004:own.OpenLog("a", 4096).AppendAsync(data)|};

        var text = new StreamWriter(volume.OpenStream()); {|W4004:text.Write("a")|}; volume.Flush();

        using var own = NandVolume.Mount(chip); own.Write(0, data);

        var own = NandVolume.Mount(chip); own.Write(0, data); own.Flush();

        var own = NandStore.Open(device); await own.OpenLog("a", 4096).AppendAsync(data); await own.SetAsync("a", data);

        var own = NandVolume.Mount(chip); own.Write(0, data); services.AddSingleton(own);

        volume.Write(0, data); await log.AppendAsync(data);
        """);

    [Fact]
    public Task AWriteToWhatIsReadOnly_IsReported() => Service.Cases("""
        using var own = NandVolume.Mount(chip, new() { IsReadOnly = true }); {|W4013:own.Write(0, data)|};

        using var own = NandVolume.Mount(chip, new() { Salvages = true }); using var disk = own.OpenStream(); {|W4013:disk.Write(data)|};

        class Audit(IPageDevice device)
        {
            static readonly NandStoreOptions Safe = new() { IsReadOnly = true };
            readonly NandStore _store = NandStore.Open(device, Safe);
            public async Task Note(byte[] data) => await {|W4013:_store.SetAsync("seen", data)|};
        }

        using var disk = volume.OpenStream(); {|W4013:disk.SetLength(0)|};

        using var disk = volume.OpenStream(); disk.Seek(0, SeekOrigin.End); {|W4013:disk|}.Write(data);

        using var file = File.OpenRead("backup.bin"); {|W4013:range.Read(file)|};

        _ = {|W4013:new BlockRange(device.Slice(8, 8)).Chip|};

        using var own = NandVolume.Mount(chip, new() { IsReadOnly = a }); own.Write(0, data);

        using var own = NandVolume.Mount(chip, new() { IsReadOnly = true }); if (!own.IsReadOnly) { own.Write(0, data); }

        var safe = new NandVolumeOptions { IsReadOnly = true }; using var own = NandVolume.Mount(chip, safe with { IsReadOnly = false });
        own.Write(0, data);
        """);

    [Fact]
    public Task AStreamAtItsEnd_IsReported() => Service.Cases("""
        var image = new MemoryStream(); await stream.CopyToAsync(image); {|W4019:range.Write(image)|};

        _ = System.Security.Cryptography.SHA256.HashData(stream); await {|W4019:range.WriteAsync(stream)|};

        var copy = new MemoryStream(); range.Read(copy); {|W4019:new BlockRange(chip, 40, 8).Write(copy)|};

        var image = new MemoryStream(); image.Write(data); image.Position = 0; range.Write(image);

        var image = new MemoryStream(data); image.Write(data, 0, 4); range.Write(image);

        if (a) { stream.CopyTo(Stream.Null); } else { range.Write(stream); }

        if (a) { range.Write(stream); return; } range.Write(stream);

        try { range.Write(stream); } catch (NandOutOfBlocksException) { new BlockRange(chip, 40, 80).Write(stream); }
        """);
}
