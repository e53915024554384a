namespace NandGen.Analyzers.Tests.Flow;

public sealed class BranchTests
{
    [Theory]
    [InlineData("flash.ConfirmProgram();")]
    [InlineData("flash.WriteData(buffer); flash.ConfirmProgram();")]
    [InlineData("flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("flash.BeginProgram(page);")]
    [InlineData("flash.StartRead(page);")]
    public Task AnUnknownState_IsSilent(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("""
        flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; flash.ReadData(buffer); flash.ChangeReadColumn(0);
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.Initialize(); {|E1002:flash.WriteData(buffer)|}; flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
        """)]
    [InlineData("flash.BeginErase(page.Block); {|E1002:flash.ConfirmProgram()|}; flash.ConfirmErase();")]
    [InlineData("""
        flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram();
        if ({|W1009:flash.ReadStatus().Failed|}) return; flash.BeginProgram(page);
        """)]
    [InlineData("""
        flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};
        """)]
    public Task OneMistake_GivesOneDiagnostic(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("flash.StartRead(page); if (a) flash.WaitReady(); {|W1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); if (a) flash.WaitReady(); else flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("""
        flash.StartRead(page); if (a) { flash.WaitReady(); flash.ReadData(buffer); } else { {|E1001:flash.ReadData(buffer)|}; }
        """)]
    [InlineData("if (a) flash.StartRead(page); {|W1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); if (a) Console.WriteLine(); {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("""
        flash.StartRead(page); if (a) flash.WaitReady(); if (Environment.UserInteractive) Console.WriteLine();
        {|W1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("flash.StartRead(page); if (!a) return; flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); if (a) flash.WaitReady(); else throw new IOException(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); if (a) goto read; flash.WaitReady(); read: {|W1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); if (false) flash.ReadData(buffer);")]
    [InlineData(
        "flash.StartRead(page); if (Careful()) flash.WaitReady(); {|W1001:flash.ReadData(buffer)|};",
        "bool Careful() => Environment.UserInteractive;")]
    [InlineData(
        "flash.StartRead(page); if (_careful) flash.WaitReady(); {|W1001:flash.ReadData(buffer)|};",
        "public bool _careful;")]
    public Task WrongOnSomePaths_IsAWarning_AndOnAll_IsAnError(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("""
        flash.StartRead(page); switch (n) { case 1: flash.WaitReady(); break; default: flash.WaitReady(); break; }
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); switch (n) { case 1: flash.WaitReady(); break; case 2: flash.WaitReady(); break; }
        {|W1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("""
        flash.StartRead(page); switch (n) { case < 0: return; case >= 0: flash.WaitReady(); break; } flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); switch (n) { case 1: {|E1001:flash.ReadData(buffer)|}; break; case 2: flash.WaitReady();
        flash.ReadData(buffer); break; }
        """)]
    [InlineData("""
        switch (n) { case 1 or 2: flash.BeginProgram(page); break; } if (n == 1) flash.ConfirmProgram();
        else if (n == 2) flash.ConfirmProgram(); flash.WaitReady(); flash.StartReset();
        """)]
    [InlineData("""
        var kind = (DateTimeKind)n;
        flash.StartRead(page);
        switch (kind) { case DateTimeKind.Utc: case DateTimeKind.Local: flash.WaitReady(); break;
        case DateTimeKind.Unspecified: flash.WaitReady(); break; }
        flash.ReadData(buffer);
        """)]
    public Task Switches_AreFollowed(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("flash.Initialize(); if (a) flash.BeginProgram(page); if (a) flash.ConfirmProgram();")]
    [InlineData("flash.Initialize(); if (a) flash.BeginProgram(page); if (!a) {|E1002:flash.ConfirmProgram()|};")]
    [InlineData("flash.Initialize(); if (a) flash.BeginProgram(page); if (b) {|W1002:flash.ConfirmProgram()|};")]
    [InlineData("flash.Initialize(); if (a && b) flash.BeginProgram(page); if (a && b) flash.ConfirmProgram();")]
    [InlineData("flash.Initialize(); if (a || b) flash.BeginProgram(page); if (b || a) flash.ConfirmProgram();")]
    [InlineData("flash.Initialize(); if (n > 2) flash.BeginProgram(page); if (3 <= n) flash.ConfirmProgram();")]
    [InlineData("flash.Initialize(); if (n > 2) flash.BeginProgram(page); if (n > 1) {|W1002:flash.ConfirmProgram()|};")]
    [InlineData("flash.Initialize(); if (n > m) flash.BeginProgram(page); if (m < n) flash.ConfirmProgram();")]
    [InlineData("if (n > m) flash.StartRead(page); if (n > m) {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("""
        flash.Initialize(); if (buffer != null) flash.BeginProgram(page); if (buffer is not null) flash.ConfirmProgram();
        """)]
    [InlineData("""
        flash.Initialize(); if (buffer.Length > 0) flash.BeginProgram(page); if (buffer.Length != 0) flash.ConfirmProgram();
        """)]
    [InlineData("""
        flash.Initialize(); bool open = false; if (a) { flash.BeginProgram(page); open = true; } if (open) flash.ConfirmProgram();
        """)]
    [InlineData("flash.Initialize(); bool open = a; if (a) flash.BeginProgram(page); if (open) flash.ConfirmProgram();")]
    [InlineData("flash.Initialize(); bool both = a && b; if (both) flash.BeginProgram(page); if (a && b) flash.ConfirmProgram();")]
    [InlineData("""
        flash.Initialize(); int? open = null; if (a) { flash.BeginProgram(page); open = n; }
        if (open.HasValue) flash.ConfirmProgram();
        """)]
    [InlineData("""
        flash.Initialize(); var open = new List<int>(); if (a) { flash.BeginProgram(page); open.Add(n); }
        if (open.Count > 0) flash.ConfirmProgram();
        """)]
    [InlineData("flash.Initialize(); if (a) flash.BeginProgram(page); a = b; if (!a) flash.ConfirmProgram();")]
    [InlineData("flash?.StartRead(page); flash?.WaitReady(); flash?.ReadData(buffer);")]
    [InlineData("flash?.StartRead(page); flash?{|E1001:.ReadData(buffer)|};")]
    [InlineData(
        """
        flash.Initialize(); if (_fast) flash.BeginProgram(page); Console.WriteLine(); if (_fast) flash.ConfirmProgram();
        """,
        "public bool _fast;")]
    [InlineData(
        "flash.Initialize(); if (Fast()) flash.BeginProgram(page); if (Fast()) flash.ConfirmProgram();",
        "bool Fast() => Environment.UserInteractive;")]
    public Task OneConditionTestedTwice_GoesTheSameWay(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("for (int i = 0; i < n; i++) { flash.StartRead(page); flash.WaitReady(); flash.ReadData(buffer); }")]
    [InlineData("for (int i = 0; i < n; i++) { flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("flash.Initialize(); for (int i = 0; i < n; i++) { {|W1001:flash.StartRead(page)|}; }")]
    [InlineData("flash.Initialize(); for (int i = 0; i < 1; i++) { flash.StartRead(page); }")]
    [InlineData("flash.StartRead(page); while (a) { {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("flash.StartRead(page); for (int i = 0; i < n; i++) flash.WaitReady(); {|W1001:flash.ReadData(buffer)|};")]
    [InlineData("flash.StartRead(page); for (int i = 0; i < 4; i++) flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); foreach (int i in new[] { 1, 2 }) flash.WaitReady(); flash.ReadData(buffer);")]
    [InlineData("flash.StartRead(page); do { flash.WaitReady(); } while (a); flash.ReadData(buffer);")]
    [InlineData("""
        flash.StartRead(page); flash.WaitReady(); foreach (byte each in buffer) { {|W1001:flash.ReadData(buffer)|};
        flash.StartRead(page); }
        """)]
    [InlineData("""
        foreach (byte each in buffer) { {|W1001:flash.StartRead(page)|}; if (a) continue; flash.WaitReady(); } flash.WaitReady();
        """)]
    [InlineData("flash.Initialize(); for (int i = 0; i < n; i++) { if (i > 0) flash.WaitReady(); flash.StartRead(page); }")]
    [InlineData("""
        flash.StartRead(page); flash.WaitReady();
        for (int i = 0; i < n; i++)
        {
            if (i < n - 1) flash.StartCacheReadNext(); else flash.StartCacheReadEnd();
            flash.WaitReady(); flash.ReadData(buffer);
        }
        flash.StartRead(page);
        """)]
    [InlineData("""
        flash.Initialize();
        for (int i = 0; i < 64; i++)
        {
            flash.BeginProgram(new(5, i)); flash.WriteData(buffer);
            if (i == 63) flash.ConfirmProgram(); else flash.ConfirmCacheProgram();
            flash.WaitReady();
        }
        if (flash.ReadStatus().Failed) return;
        flash.StartRead(page);
        """)]
    [InlineData("""
        flash.Initialize();
        for (int plane = 0; plane < 2; plane++)
        {
            flash.BeginErase(new(4 + plane));
            if (plane == 0) flash.ConfirmPlaneErase(); else flash.ConfirmErase();
            flash.WaitReady();
        }
        if (flash.ReadStatus().Failed) return;
        flash.StartRead(page);
        """)]
    public Task Loops_AreFollowed(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("flash.BeginProgram(page); for (int i = 0; i < n; i++) flash.WriteData(buffer); flash.ConfirmProgram();")]
    [InlineData("""
        flash.BeginProgram(page); foreach (byte[] chunk in buffer.Chunk(512)) flash.WriteData(chunk); flash.ConfirmProgram();
        """)]
    [InlineData("flash.BeginProgram(page); if (a) flash.WriteData(buffer); {|W1002:flash.ConfirmProgram()|};")]
    public Task DataLoadedInALoop_IsTakenToBeThere(string statements) => Verify.Body(statements, part: Verify.Foresee);
}
