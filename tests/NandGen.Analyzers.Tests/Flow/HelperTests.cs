namespace NandGen.Analyzers.Tests.Flow;

public sealed class HelperTests
{
    [Theory]
    [InlineData(
        "Start(flash); {|E1001:flash.ReadData(buffer)|};",
        "static void Start(Flash chip) => chip.StartRead(default);")]
    [InlineData(
        "flash.StartRead(page); Wait(flash); flash.ReadData(buffer);",
        "static void Wait(Flash chip) { Inner(chip); } static void Inner(Flash chip) => chip.WaitReady();")]
    [InlineData(
        "flash.StartRead(page); Wait(other); {|E1001:flash.ReadData(buffer)|};",
        "static void Wait(Flash chip) => chip.WaitReady();")]
    [InlineData(
        "flash.StartRead(page); Show(flash); {|E1001:flash.ReadData(buffer)|};",
        "static void Show(Flash chip) => Console.WriteLine(Flash.Blocks);")]
    [InlineData(
        "flash.StartRead(page); Wait(flash, a); {|W1001:flash.ReadData(buffer)|};",
        "static void Wait(Flash chip, bool really) { if (really) chip.WaitReady(); }")]
    [InlineData(
        """
        flash.StartRead(page); Wait(flash, true); flash.ReadData(buffer); flash.StartRead(page); Wait(flash, false);
        {|E1001:flash.ReadData(buffer)|};
        """,
        "static void Wait(Flash chip, bool really) { if (really) chip.WaitReady(); }")]
    [InlineData(
        "if (n > m) flash.StartRead(page); Wait(flash, n > m); flash.ReadData(buffer);",
        "static void Wait(Flash chip, bool really) { if (really) chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); if (Poll(flash)) flash.ResumeRead(); else {|E1001:flash.ResumeRead()|};",
        """
        static bool Poll(Flash chip) { for (int i = 0; i < 9; i++) { if (chip.ReadStatus().IsReady) return true; } return false; }
        """)]
    [InlineData(
        "flash.StartRead(page); while (!Ask(flash).IsReady) { } flash.ResumeRead();",
        "static Flash.Status Ask(Flash chip) => chip.ReadStatus();")]
    [InlineData(
        "flash.Initialize(); Open(flash, a, out bool open); if (open) flash.ConfirmProgram();",
        """
        static void Open(Flash chip, bool wanted, out bool open) { open = wanted; if (wanted) chip.BeginProgram(default); }
        """)]
    [InlineData(
        "Start(flash); if (_pending) flash.WaitReady(); flash.ReadData(buffer);",
        "bool _pending; void Start(Flash chip) { chip.StartRead(default); _pending = true; }")]
    [InlineData("void Wait() => flash.WaitReady(); flash.StartRead(page); Wait(); flash.ReadData(buffer);")]
    [InlineData("void Start() => flash.StartRead(page); Start(); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData(
        "flash.StartRead(page); var (ready, _) = Ask(flash); if (ready) flash.ResumeRead();",
        "static (bool, int) Ask(Flash chip) => (chip.ReadStatus().IsReady, 0);")]
    [InlineData(
        "flash.StartRead(page); if (Ask(flash) == Answer.Ready) flash.ResumeRead();",
        "enum Answer { Busy, Ready } static Answer Ask(Flash chip) => chip.ReadStatus().IsReady ? Answer.Ready : Answer.Busy;")]
    [InlineData(
        "flash.StartRead(page); if (Ask(flash) is not null) flash.ResumeRead();",
        "static string Ask(Flash chip) => chip.ReadStatus().IsReady ? nameof(Ask) : null;")]
    [InlineData(
        "flash.StartRead(page); string fault = Ask(flash); if (fault != null) return; flash.ResumeRead();",
        "static string Ask(Flash chip) => chip.ReadStatus().IsReady ? null : nameof(Ask);")]
    [InlineData(
        "flash.StartRead(page); Flash.Status? status = Ask(flash); if (status is null) return; flash.ResumeRead();",
        "static Flash.Status? Ask(Flash chip) { var status = chip.ReadStatus(); return status.IsReady ? status : null; }")]
    [InlineData(
        "flash.Initialize(); var job = Open(flash, a); if (job.IsOpen) flash.ConfirmProgram();",
        "record Job(bool IsOpen); static Job Open(Flash chip, bool yes) { if (yes) chip.BeginProgram(default); return new(yes); }")]
    [InlineData(
        "flash.Initialize(); string job = a ? nameof(a) : null; if (a) flash.BeginProgram(page); if (job != null) flash.ConfirmProgram();",
        "")]
    public Task AHelpersEffect_ReachesItsCaller(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData(
        "flash.StartRead(page); {|E1001:Read(flash)|};",
        "static void Read(Flash chip) { chip.ReadData(new byte[4]); chip.ReadData(new byte[4]); }")]
    [InlineData(
        "flash.StartRead(page); flash.WaitReady(); Read(flash);",
        "static void Read(Flash chip) => chip.ReadData(new byte[4]);")]
    [InlineData(
        "flash.StartRead(page); {|E1001:Outer(flash)|}; flash.ReadData(buffer);",
        "static void Outer(Flash chip) => Read(chip); static void Read(Flash chip) => chip.ReadData(new byte[4]);")]
    [InlineData(
        "flash.StartRead(page); {|W1001:Read(flash, a)|};",
        "static void Read(Flash chip, bool really) { if (really) chip.ReadData(new byte[4]); }")]
    [InlineData(
        "Read(flash); Read(other);",
        "static void Read(Flash chip) { chip.StartRead(default); {|E1001:chip.ReadData(new byte[4])|}; }")]
    [InlineData(
        "Both(flash, flash);",
        "static void Both(Flash x, Flash y) { x.StartRead(default); y.WaitReady(); }")]
    [InlineData(
        "{|E2001:Erase(flash, 2048)|}; Erase(other, 2047);",
        "static void Erase(Flash chip, int block) => chip.EraseBlock(new(block));")]
    [InlineData("void Read() => flash.ReadData(buffer); flash.StartRead(page); {|E1001:Read()|};")]
    public Task ACallersState_ReachesTheHelper(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData(
        "flash.StartRead(page); Wait(flash, n); flash.ReadData(buffer);",
        "static void Wait(Flash chip, int depth) { if (depth > 0) Wait(chip, depth - 1); else chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); Wait(flash); flash.ReadData(buffer);",
        "protected virtual void Wait(Flash chip) { }")]
    [InlineData(
        "flash.StartRead(page); _wait(); flash.ReadData(buffer);",
        "public Action _wait;")]
    [InlineData(
        "flash.StartRead(page); foreach (int each in Steps(flash)) { } flash.ReadData(buffer);",
        "static IEnumerable<int> Steps(Flash chip) { yield return 1; chip.WaitReady(); }")]
    [InlineData("flash.StartRead(page); GC.KeepAlive(flash); flash.ReadData(buffer);")]
    [InlineData("GC.KeepAlive(flash); flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("GC.KeepAlive(flash); flash.StartRead(page); Console.WriteLine(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); Console.WriteLine(); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("INandChip chip = flash; flash.StartRead(page); chip.Initialize(); flash.StartRead(page);")]
    [InlineData("flash.StartRead(page); ((dynamic)flash).WaitReady(); flash.ReadData(buffer);")]
    public Task CodeThatCannotBeFollowed_MakesTheStateUnknown(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("Action read = () => { flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; };")]
    [InlineData("flash.StartRead(page); Action wait = () => flash.WaitReady(); wait(); flash.ReadData(buffer);")]
    [InlineData("Action wait = () => flash.WaitReady(); flash.StartRead(page); wait(); flash.ReadData(buffer);")]
    [InlineData("Action wait = flash.WaitReady; flash.StartRead(page); wait(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); await Task.Run(() => flash.WaitReady()); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); Action later = () => flash.ReadData(buffer); flash.WaitReady(); later();")]
    [InlineData("Action wait = () => other.WaitReady(); flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); int sum = buffer.Sum(each => each); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("""
        Flash late = null; Action wait = () => late.WaitReady(); late = new Flash(bus); late.StartRead(page); wait();
        late.ReadData(buffer);
        """)]
    [InlineData("""
        bool open = false; Action note = () => open = true; flash.Initialize(); if (a) { flash.BeginProgram(page); note(); }
        if (open) flash.ConfirmProgram();
        """)]
    public Task ALambda_IsCheckedAlone_AndMakesWhatItCapturesUnknown(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("flash.StartRead(page); await Task.Delay(1); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); await Task.Delay(1); flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData(
        "flash.StartRead(page); await WaitAsync(flash); flash.ReadData(buffer);",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); await WaitAsync(flash).ConfigureAwait(false); flash.ReadData(buffer);",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); Task wait = WaitAsync(flash); Console.WriteLine(); await wait; flash.ReadData(buffer);",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); WaitAsync(flash).GetAwaiter().GetResult(); flash.ReadData(buffer);",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        """
        flash.StartRead(page); other.StartRead(page); await Task.WhenAll(WaitAsync(flash), WaitAsync(other));
        flash.ReadData(buffer);
        """,
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); _ = WaitAsync(flash); {|W1001:flash.ReadData(buffer)|};",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "flash.StartRead(page); Task wait = WaitAsync(flash); {|W1001:flash.ReadData(buffer)|}; await wait;",
        "static async Task WaitAsync(Flash chip) { await Task.Delay(1); chip.WaitReady(); }")]
    [InlineData(
        "await StartAsync(flash).ConfigureAwait(false); {|E1001:flash.ReadData(buffer)|};",
        "static async Task StartAsync(Flash chip) { await Task.Yield(); chip.StartRead(default); }")]
    [InlineData(
        "flash.StartRead(page); if (await AskAsync(flash)) flash.ResumeRead(); else {|E1001:flash.ResumeRead()|};",
        "static async Task<bool> AskAsync(Flash chip) { await Task.Yield(); return chip.ReadStatus().IsReady; }")]
    [InlineData(
        "flash.StartRead(page); if (await AskAsync(flash).ConfigureAwait(false)) flash.ResumeRead();",
        "static async Task<bool> AskAsync(Flash chip) { await Task.Yield(); return chip.ReadStatus().IsReady; }")]
    public Task Await_AgreesWithThePlainForm(string statements, string members = "") => Verify.Body(statements, members);
}
