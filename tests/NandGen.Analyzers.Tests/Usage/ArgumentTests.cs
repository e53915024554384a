namespace NandGen.Analyzers.Tests.Usage;

public sealed class ArgumentTests
{
    [Fact]
    public Task AValueOutsideItsLimits_IsReported() => Service.Cases("""
        {|W4014:volume.Write(volume.SectorCount, data)|};

        for (long i = 0; i <= volume.SectorCount; i++) { {|W4014:volume.Read(i, data)|}; }

        {|W4014:volume.Trim(1, volume.SectorCount)|};

        using var own = NandVolume.Format(chip, new() { SectorCount = 100 }); {|W4014:own.Write(100, data)|};

        await {|W4014:store.SetAsync("", data)|}; await {|W4014:store.SetAsync("a", new byte[NandStore.MaxValueBytes + 1])|};

        _ = {|W4014:store.OpenLog(new string('a', 65), 4096)|}; _ = {|W4014:store.OpenLog("a", 10)|};

        await {|W4014:store.OpenLog("a", 256).AppendAsync(new byte[512])|};

        _ = new NandVolumeOptions { {|W4014:BlockCount|} = 0 }; {|W4014:volume.Maintain(Timeout.InfiniteTimeSpan)|};

        {|W4014:range.Write(stream, new() { Erases = false, ErasesRest = true })|};

        for (int i = 0; i < 48; i++) { {|W4014:store.OpenLog($"sensor{i}", 4096)|}; }

        {|W4014:Save(-1)|}; Save(0);
        void Save(long sector) => volume.Write(sector, data);
        """);

    [Fact]
    public Task AValueWithinThem_OrOneThatIsTested_IsNot() => Service.Cases("""
        volume.Write(volume.SectorCount - 1, data); volume.Trim(0, volume.SectorCount); volume.Trim(1, volume.SectorCount - 1);

        for (long i = 0; i <= volume.SectorCount; i++) { if (i < volume.SectorCount) { volume.Read(i, data); } }

        await store.SetAsync("a", new byte[NandStore.MaxValueBytes]);

        Save(-1);
        void Save(long sector) { if (sector >= 0) { volume.Write(sector, data); } }

        long sector = -1; if (sector >= 0) { volume.Write(sector, data); }

        var big = new byte[100_000]; if (big.Length <= NandStore.MaxValueBytes) { await store.SetAsync("a", big); }

        try { volume.Write(-1, data); } catch (ArgumentOutOfRangeException) { logger.LogDebug("Refused"); }

        class Copier(NandVolume small, NandVolume large)
        {
            public void Run(byte[] data) => large.Write(small.SectorCount, data);
        }
        """);

    [Fact]
    public Task WhatIsNoWholeNumberOfItsUnits_IsReported() => Service.Cases("""
        {|W4015:volume.Write(0, new byte[100])|}; {|W4015:volume.Write(0, "interval=60"u8)|};

        {|W4015:volume.Write(0, JsonSerializer.SerializeToUtf8Bytes(n))|}; {|W4015:volume.Write(0, Encoding.UTF8.GetBytes($"{n}"))|};

        {|W4015:volume.Read(0, System.Buffers.ArrayPool<byte>.Shared.Rent(volume.SectorBytes))|};

        {|W4015:volume.Write(0, new byte[volume.SectorBytes + 4])|}; {|W4015:volume.Write(n * volume.SectorBytes, data)|};

        using var own = NandVolume.Mount(flash); {|W4015:own.Read(0, stackalloc byte[512])|};

        {|W4015:range.Write(stream, new() { Offset = 2048 })|}; {|W4015:range.Read(stream, new() { Offset = 100 })|};
        """);

    [Fact]
    public Task WholeUnits_AreNot() => Service.Cases("""
        volume.Write(0, new byte[3 * volume.SectorBytes]); volume.Write(0, new byte[2048]); volume.Write(0, new byte[512]);

        byte[] pooled = System.Buffers.ArrayPool<byte>.Shared.Rent(volume.SectorBytes);
        volume.Read(0, pooled.AsSpan(0, volume.SectorBytes));

        byte[] json = JsonSerializer.SerializeToUtf8Bytes(n); Array.Resize(ref json, volume.SectorBytes); volume.Write(0, json);

        byte[] json = JsonSerializer.SerializeToUtf8Bytes(n); if (json.Length % volume.SectorBytes == 0) { volume.Write(0, json); }

        volume.Write(0, Encoding.ASCII.GetBytes($"{n}".PadRight(volume.SectorBytes)));

        range.Write(stream, new() { Offset = 2048, Erases = false }); range.Read(stream, new() { Offset = 2048 });
        """);

    [Fact]
    public Task ACastToAnOptionalInterface_IsReported() => Service.Cases("""
        if ({|W4018:device is IRawPages raw|}) { } _ = {|W4018:device as IPageRuns|}; _ = {|W4018:(ISparePages)device|};

        if (device.Find<IRawPages>() is { } raw) { }

        _ = device as IDisposable;

        class Wrapper(IPageDevice inner)
        {
            public IRawPages? Raw => inner.Find<IRawPages>() ?? inner as IRawPages;
        }
        """);
}
