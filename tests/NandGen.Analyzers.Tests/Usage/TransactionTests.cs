namespace NandGen.Analyzers.Tests.Usage;

public sealed class TransactionTests
{
    [Fact]
    public Task OneThatNoPathCommits_IsReported() => Service.Cases("""
        using var tx = {|W4002:volume.BeginTransaction()|}; volume.Write(0, data); volume.Flush();

        using (var tx = await {|W4002:volume.BeginIsolatedTransactionAsync(token)|}) { tx.Write(0, data); }

        using ({|W4002:volume.BeginTransaction()|}) { Save(); }
        void Save() => volume.Trim(0, 1);

        using var tx = {|W4002:volume.BeginTransaction()|}; using Stream disk = volume.OpenStream(); stream.CopyTo(disk);
        """);

    [Fact]
    public Task OneThatIsCommittedSomewhere_OrUndoneOnPurpose_IsNot() => Service.Cases("""
        using var tx = volume.BeginTransaction(); volume.Write(0, data); if (a) { return; } tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); tx.Read(0, data);

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); tx.Dispose();

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); await Task.Run(tx.Commit);

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); Finish(tx);
        static void Finish(NandTransaction open) => open.Commit();

        class Unit(NandVolume volume)
        {
            NandTransaction? _open;
            public void Begin(byte[] data) { _open = volume.BeginTransaction(); volume.Write(0, data); }
            public NandTransaction Lend(byte[] data) { var tx = volume.BeginTransaction(); volume.Write(0, data); return tx; }
            public void End() { _open?.Commit(); _open?.Dispose(); }
        }
        """);

    [Fact]
    public Task InATestProject_OneMayBeLeftToBeUndone() => Verify.Source(
        Service.InNamespace("using var tx = volume.BeginTransaction(); tx.Write(0, data); {|W4012:log.FlushAsync()|};"),
        project => Service.WithLibraries(project).AddReferences(MetadataReference.CreateFromFile(typeof(FactAttribute).Assembly.Location)),
        new UsageAnalyzer());

    [Fact]
    public Task OneThatStaysOpen_IsReported() => Service.Cases("""
        var tx = {|W4003:volume.BeginTransaction()|}; volume.Write(0, data); if (a) { return; } tx.Commit();

        var tx = {|W4003:volume.BeginTransaction()|}; if (a) { return; } volume.Write(0, data); tx.Commit(); tx.Dispose();

        using var tx = volume.BeginTransaction(); using var second = {|W4003:volume.BeginTransaction()|}; second.Commit(); tx.Commit();

        class Books(NandVolume volume)
        {
            public void Close(byte[] data) { using var tx = volume.BeginIsolatedTransaction(); {|W4003:Count(data)|}; tx.Commit(); }
            void Count(byte[] data) { using var tx = volume.BeginIsolatedTransaction(); tx.Write(1, data); tx.Commit(); }
        }
        """);

    [Fact]
    public Task OneAfterAnother_IsNot() => Service.Cases("""
        using var tx = volume.BeginTransaction(); tx.Commit(); using var second = volume.BeginTransaction(); second.Commit();

        using var tx = volume.BeginTransaction(); var next = volume.BeginIsolatedTransactionAsync(); tx.Commit(); (await next).Dispose();

        for (int i = 0; i < n; i++) { using var tx = volume.BeginIsolatedTransaction(); tx.Write(i, data); tx.Commit(); }

        var tx = volume.BeginTransaction(); try { volume.Write(0, data); tx.Commit(); } finally { tx.Dispose(); }

        var tx = volume.BeginTransaction();
        try { volume.Write(0, data); tx.Commit(); } catch { tx.Dispose(); throw; }

        var tx = volume.BeginIsolatedTransaction();
        try
        {
            for (int i = 0; i < n; i++)
            {
                tx.Write(i, data);
                if (i % 8 == 7) { tx.Commit(); tx.Dispose(); tx = volume.BeginIsolatedTransaction(); }
            }
            tx.Commit();
        }
        finally { tx.Dispose(); }

        class Mirror(NandVolume left, NandVolume right)
        {
            public void Run() { using var x = left.BeginTransaction(); using var y = right.BeginTransaction(); x.Commit(); y.Commit(); }
        }
        """);

    [Fact]
    public Task AUseAfterTheCommit_IsReported() => Service.Cases("""
        using var tx = volume.BeginIsolatedTransaction(); tx.Commit(); {|W4001:tx.Write(0, data)|};

        using var tx = volume.BeginIsolatedTransaction(); for (int i = 0; i < n; i++) { {|W4001:tx.Write(i, data)|}; tx.Commit(); }

        using var tx = volume.BeginIsolatedTransaction();
        for (int i = 0; i < n; i++) { tx.Write(i, data); if (i == n - 1) { tx.Commit(); } }

        using var tx = volume.BeginIsolatedTransaction(); if (a) { tx.Commit(); } if (!a) { tx.Write(0, data); tx.Commit(); }
        """);

    [Fact]
    public Task ACallPastAnIsolatedOne_IsReported_UnlessItIsMeant() => Service.Cases("""
        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); {|W4005:volume.Write(1, data)|}; tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); using var disk = volume.OpenStream(); {|W4005:disk.Write(data)|}; tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(4, data); {|W4005:volume.Read(4, data)|}; tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(4, data); volume.Read(5, data); tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); volume.Write(1, data); volume.Flush(); tx.Commit();

        using var tx = volume.BeginTransaction(); tx.Write(0, data); volume.Write(1, data); tx.Commit();
        """);

    [Fact]
    public Task AWriterThatHoldsBytesAtTheCommit_IsReported() => Service.Cases("""
        using var tx = volume.BeginTransaction(); using var text = new StreamWriter(volume.OpenStream());
        await text.WriteAsync("a"); {|W4004:tx.Commit()|};

        using var tx = volume.BeginTransaction(); using (var text = new StreamWriter(volume.OpenStream())) { text.Write("a"); } tx.Commit();

        using var tx = volume.BeginTransaction(); using var text = new StreamWriter(volume.OpenStream()) { AutoFlush = true };
        text.Write("a"); tx.Commit();

        using var tx = volume.BeginTransaction(); using var bytes = new BinaryWriter(volume.OpenStream()); bytes.Write(1); tx.Commit();
        """);

    [Fact]
    public Task ACommitThatAFailureDoesNotStop_IsReported() => Service.Cases("""
        using var tx = volume.BeginIsolatedTransaction();
        try { tx.Write(0, data); } {|W4010:catch (NandException e) { logger.LogWarning(e, "Full"); }|}
        tx.Commit();

        using var tx = volume.BeginTransaction();
        try { volume.Write(0, data); stream.ReadExactly(data); volume.Write(1, data); } finally { {|W4010:tx.Commit()|}; }

        using var tx = volume.BeginTransaction(); bool done = false;
        try { volume.Write(0, data); done = true; } finally { if (done) { tx.Commit(); } }

        using var tx = volume.BeginIsolatedTransaction();
        try { tx.Write(0, data); } catch (NandException e) { logger.LogWarning(e, "Full"); return; }
        tx.Commit();
        """);

    [Fact]
    public Task AWriteFromWhichNoPathCommits_IsReported() => Service.Cases("""
        using var tx = volume.BeginIsolatedTransaction(); tx.Write(0, data); if (a) { {|W4002:tx.Trim(1, 1)|}; return; } tx.Commit();

        using var tx = volume.BeginTransaction(); if (a) { volume.Write(0, data); tx.Commit(); } else { {|W4002:volume.Trim(0, 1)|}; }

        using var tx = volume.BeginIsolatedTransaction(); if (a) { tx.Trim(1, 1); tx.Dispose(); return; } tx.Write(0, data); tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); for (int i = 0; i < n; i++) { tx.Write(i, data); if (a) { return; } } tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); if (a) { tx.Trim(1, 1); throw new IOException(); } tx.Commit();
        """);

    [Fact]
    public Task AReturnThatUndoesAWriteUnseen_IsReported() => Service.Cases("""
        int Count() { using var tx = volume.BeginTransaction(); tx.Write(0, data); if (a) { {|W4002:return n;|} } tx.Commit(); return n; }

        bool Count() { using var tx = volume.BeginTransaction(); tx.Write(0, data); if (a) { return false; } tx.Commit(); return true; }

        int Count() { using var tx = volume.BeginTransaction(); if (a) { return n; } tx.Write(0, data); tx.Commit(); return n; }

        int Count(bool isDryRun)
        {
            using var tx = volume.BeginTransaction(); tx.Write(0, data); if (isDryRun) { return n; } tx.Commit(); return n;
        }

        int Count()
        {
            using var tx = volume.BeginTransaction(); tx.Write(0, data); if (a) { tx.Commit(); return n; } tx.Commit(); return n;
        }
        """);

    [Fact]
    public Task ACommitOfWhatDidNotFit_OrIsStillBeingWritten_IsReported() => Service.Cases("""
        using var tx = volume.BeginTransaction();
        try { volume.Write(0, data); } {|W4010:catch (NandVolumeFullException) { tx.Commit(); }|}

        using var tx = volume.BeginIsolatedTransaction();
        for (int i = 0; i < n; i++) { try { tx.Write(i, data); } {|W4010:catch (NandVolumeFullException) { break; }|} }
        tx.Commit();

        using var tx = volume.BeginIsolatedTransaction(); Task work = Task.Run(() => tx.Write(0, data)); {|W4012:tx.Commit()|}; await work;

        try { volume.Write(0, data); } catch (NandException) { } using var tx = volume.BeginTransaction(); tx.Write(0, data); tx.Commit();
        """);
}
