namespace NandGen.Analyzers.Tests.Usage;

public sealed class FailureTests
{
    [Fact]
    public Task DestroyingOnTooWideAFailure_IsReported() => Service.Cases("""
        try { NandVolume.Mount(chip).Dispose(); } catch (NandVolumeException) { {|W4008:NandVolume.Format(chip)|}.Dispose(); }

        try { NandStore.Open(device).Dispose(); } catch { {|W4008:Wipe()|}; }
        void Wipe() => NandStore.Format(device).Dispose();

        try { chip.EraseBlock(n); } catch (Exception e) when (e is not OperationCanceledException) { {|W4008:chip.MarkBadBlock(n)|}; }

        try { flash.EraseBlock(new(n)); } catch (NandProtectedException) { {|W4008:flash.MarkBadBlock(new(n))|}; }
        """);

    [Fact]
    public Task DestroyingOnTheRightOne_OrAfterAsking_IsNot() => Service.Cases("""
        try { NandVolume.Mount(chip).Dispose(); } catch (NandVolumeNotFoundException) { NandVolume.Format(chip).Dispose(); }

        try { NandVolume.Mount(chip).Dispose(); } catch (NandException) when (a) { NandVolume.Format(chip).Dispose(); }

        try { NandVolume.Mount(chip).Dispose(); } catch (NandException) { if (!a) { throw; } NandVolume.Format(chip).Dispose(); }

        try { chip.EraseBlock(n); } catch (NandException e) when (e is NandEraseException or NandProgramException) { chip.MarkBadBlock(n); }
        """);

    [Fact]
    public Task DestroyingAtEveryStart_IsReported() => Service.Cases("""
        services.AddSingleton(s => {|W4009:NandVolume.Format(s.GetRequiredService<INandChip>())|});

        class Starter(INandChip chip) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token) =>
                {|W4009:new BlockRange(chip).Erase(includeBadBlocks: true)|};
        }

        services.AddSingleton(s => a ? NandVolume.Format(chip) : NandVolume.Mount(chip));

        services.AddSingleton(s => NandVolume.Format(new Flash(new ParallelNandSimulator(Flash.Info))));

        class Resetter(INandChip chip, SemaphoreSlim button) : BackgroundService
        {
            protected override async Task ExecuteAsync(CancellationToken token) { await button.WaitAsync(); NandVolume.Format(chip); }
        }

        class Factory(INandChip chip)
        {
            public void Provision() => NandVolume.Format(chip).Dispose();
        }
        """);

    [Fact]
    public Task ABufferThatIsUsedAfterASwallowedRead_IsReported() => Service.Cases("""
        try { volume.Read(0, data); } {|W4010:catch (NandUncorrectableException e) { logger.LogError(e, "Lost"); }|}
        stream.Write(data);

        try { chip.ReadPage(5, 0, data); } {|W4010:catch { }|}
        chip.ProgramPage(6, 0, data);

        try { volume.Read(0, data); } catch (NandUncorrectableException) { Array.Clear(data); }
        stream.Write(data);

        try { volume.Read(0, data); } catch (NandUncorrectableException) { volume.Read(1, data); }
        stream.Write(data);

        try { volume.Read(0, data); stream.Write(data); } catch (NandUncorrectableException) { }
        volume.Read(1, data);
        """);

    [Fact]
    public Task ACallWhoseResultIsAllThatItDoes_IsReportedWithoutIt() => Service.Cases("""
        {|W4020:range.Narrow(8, 8)|}; range.Erase();

        {|W4020:device.Slice(8, 8)|}; _ = device.Slice(8, 8);
        """);

    [Fact]
    public Task AReportOfLossThatNothingReads_IsReported() => Service.Cases("""
        {|W4011:range.Read(stream, new() { ContinuesPastUncorrectable = true })|};

        class Checker(BchCode code)
        {
            public void Drops(byte[] data, byte[] parity) { {|W4011:code.Correct(data, parity)|}; }
            public bool Tests(byte[] data, byte[] parity) => code.Correct(data, parity).IsUncorrectable;
            public void Means(byte[] data, byte[] parity) { _ = code.Correct(data, parity); }
        }

        range.Read(stream); volume.Scrub(); range.Read(Stream.Null, new() { ContinuesPastUncorrectable = true });

        byte[] kept = [.. data]; new BchCode(512, 4).Correct(data, new byte[7]); a = data.SequenceEqual(kept);

        var report = range.Read(stream, new() { ContinuesPastUncorrectable = true }); logger.LogInformation("{Report}", report);
        """);

    [Fact]
    public Task ARecoveryThatLeavesOutAStep_IsReported() => Service.Cases("""
        while (a) { try { await log.AppendAsync(data); } {|W4010:catch (NandContactException) { chip.Initialize(); chip.UnlockAll(); }|} }

        while (a)
        {
            try { await foreach (var record in log.ReadAsync(n)) { } }
            {|W4010:catch (NandLogDamagedException e) { logger.LogError(e, "Lost"); await Task.Delay(9); }|}
        }

        try { volume.Flush(); } catch (NandVolumeReadOnlyException) { {|W4008:volume.RetestBlocks()|}; }

        long from = 0;
        while (a) { try { await foreach (var it in log.ReadAsync(from)) { } } catch (NandLogDamagedException e) { from = e.ResumeFrom; } }

        try { volume.Flush(); } catch (NandContactException) { chip.Initialize(); throw; }

        while (a)
        {
            try { using var own = NandVolume.Mount(chip); own.Write(0, data); } catch (NandContactException) { chip.Initialize(); }
        }
        """);
}
