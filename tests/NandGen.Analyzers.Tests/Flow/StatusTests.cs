namespace NandGen.Analyzers.Tests.Flow;

public sealed class StatusTests
{
    [Theory]
    [InlineData("flash.StartRead(page); while (!flash.ReadStatus().IsReady) { } flash.ResumeRead(); flash.ReadData(buffer);")]
    [InlineData("""
        flash.StartRead(page); while (flash.ReadStatus().IsReady == false) Thread.Sleep(1); flash.ResumeRead();
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); while (flash.ReadStatus() is { IsReady: false }) { } flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); while (flash.ReadStatus() is not { IsReady: true }) { } flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); while (true) { if (flash.ReadStatus().IsReady) break; } flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); Flash.Status status; do { status = flash.ReadStatus(); } while (!status.IsReady);
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); Flash.Status status; while (!(status = flash.ReadStatus()).IsReady) { } flash.ResumeRead();
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); bool ready = false; while (!ready) ready = flash.ReadStatus().IsReady; flash.ResumeRead();
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); var status = flash.ReadStatus(); while (!status.IsReady) status = flash.ReadStatus();
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); while (!flash.ReadStatus().IsReady) { if (--n < 0) throw new TimeoutException(); }
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); int i = 0; while (!flash.ReadStatus().IsReady && i < 9) i++; if (i >= 9) return;
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); int i; for (i = 0; i < n; i++) { if (flash.ReadStatus().IsReady) break; } if (i == n) return;
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); bool ready = false; for (int i = 0; i < n && !ready; i++) ready = flash.ReadStatus().IsReady;
        if (!ready) return; flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); if (!flash.ReadStatus().IsReady) flash.WaitReady(); flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("flash.StartRead(page); while (!flash.ReadStatus().IsArrayReady) { } flash.ResumeRead(); flash.ReadData(buffer);")]
    [InlineData("""
        flash.StartRead(page); while (!flash.ReadStatusEnhanced(page.Block).IsReady) await Task.Yield(); flash.ResumeRead();
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); while ((flash.ReadStatus().Raw & 0x40) == 0) { } flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); SpinWait.SpinUntil(() => flash.ReadStatus().IsReady); flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); System.Diagnostics.Debug.Assert(flash.ReadStatus().IsReady); flash.ResumeRead();
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); switch (flash.ReadStatus()) { case { IsReady: true }: break; default: return; }
        flash.ResumeRead(); flash.ReadData(buffer);
        """)]
    [InlineData("flash.StartRead(page); flash.AssumeReady(); flash.ResumeRead(); flash.ReadData(buffer);")]
    public Task Polling_EndsTheBusyPeriod(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("flash.StartRead(page); flash.ReadStatus(); {|W1001:flash.ResumeRead()|}; flash.ReadData(buffer);")]
    [InlineData("""
        flash.StartRead(page); for (int i = 0; i < 1000; i++) { if (flash.ReadStatus().IsReady) break; }
        {|W1001:flash.ResumeRead()|}; flash.ReadData(buffer);
        """)]
    [InlineData("flash.StartRead(page); while (flash.ReadStatus().IsReady) { } {|W1001:flash.ResumeRead()|};")]
    [InlineData("flash.StartRead(page); if (!flash.ReadStatus().IsReady) {|E1001:flash.ResumeRead()|};")]
    [InlineData("flash.StartRead(page); while (!flash.ReadStatus().IsReady) { } {|E1004:flash.ReadData(buffer)|};")]
    [InlineData("""
        flash.StartRead(page); flash.WaitReady(); var old = flash.ReadStatus(); flash.StartRead(page);
        if (old.IsReady) {|E1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("flash.StartRead(page); while (!other.ReadStatus().IsReady) { } {|E1001:flash.ReadData(buffer)|};")]
    public Task PollingThatMayGiveUp_OrAsksTheWrongWay_DoesNot(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData(
        "flash.StartRead(page); if (!flash.ReadStatus().IsReady) Fail(); flash.ResumeRead();",
        "[DoesNotReturn] static void Fail() => Environment.Exit(1);")]
    [InlineData(
        "flash.StartRead(page); if (!flash.ReadStatus().IsReady) Fail(); flash.ResumeRead();",
        "static void Fail() => throw new IOException();")]
    [InlineData(
        "flash.StartRead(page); if (!flash.ReadStatus().IsReady) Note(); {|W1001:flash.ResumeRead()|};",
        "static void Note() => Console.WriteLine();")]
    [InlineData(
        "flash.StartRead(page); Require(flash.ReadStatus().IsReady); flash.ResumeRead();",
        "static void Require(bool truth) { if (!truth) throw new IOException(); }")]
    [InlineData(
        "flash.StartRead(page); Require(flash.ReadStatus()); flash.ResumeRead();",
        "static void Require(Flash.Status status) { if (!status.IsReady) throw new IOException(); }")]
    [InlineData(
        "flash.StartRead(page); if (a) flash.WaitReady(); Require(a); flash.ReadData(buffer);",
        "static void Require(bool truth) { if (!truth) throw new IOException(); }")]
    [InlineData("flash.StartRead(page); if (a) flash.WaitReady(); else Environment.Exit(1); flash.ReadData(buffer);")]
    public Task AGuardMethod_EndsThePath(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
        if (flash.ReadStatus().Failed) return; flash.StartRead(page);
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); var status = flash.ReadStatus();
        flash.WaitReady(); if ({|W1009:status.Failed|}) return;
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); var status = flash.ReadStatus();
        flash.WaitReady(); if (status.IsReady && status.Failed) return;
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); var status = flash.ReadStatus();
        if (!status.IsReady || status.Failed) return; flash.StartRead(page);
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); var status = flash.ReadStatus();
        if (status.Failed && status.IsReady) return;
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); var status = flash.ReadStatus();
        if ((status.Raw & 0x40) != 0 && status.Failed) return;
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram();
        if (flash.ReadStatus() is { IsReady: true, Failed: false }) flash.StartRead(page);
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); bool failed; Flash.Status status;
        do { status = flash.ReadStatus(); failed = status.Failed; } while (!status.IsReady);
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
        Console.WriteLine(flash.ReadStatus()); flash.StartRead(page);
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady(); flash.ReadStatus();
        {|I1008:flash.StartRead(page)|};
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
        var status = flash.ReadStatus(); {|I1008:flash.StartRead(page)|};
        """)]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
        var status = flash.ReadStatus(); flash.StartRead(page); if (status.Failed) return;
        """)]
    public Task TheFailBit_CountsOnlyOnceTheChipIsReady(string statements) => Verify.Body(statements);
}
