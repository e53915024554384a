namespace NandGen.Analyzers.Tests.Rules;

/// <summary>Mistakes with whole operations, each beside code that looks like it and is right.</summary>
public sealed class OperationRuleTests
{
    private const string New = "var chip = new Flash(bus);";
    private const string Rent = "byte[] rented = System.Buffers.ArrayPool<byte>.Shared.Rent";

    [Theory]
    [InlineData(New + "{|W1011:chip.EraseBlock(new(5))|}; chip.EraseBlock(new(6));")]
    [InlineData(New + "{|W1011:Read(chip)|};", "static void Read(Flash chip) => chip.IsBadBlock(default);")]
    [InlineData("{|W1011:new Flash(bus).ReadParameterPage()|};")]
    [InlineData(New + "chip.Initialize(); chip.EraseBlock(new(5));")]
    [InlineData(New + "chip.StartReset(); chip.WaitReady(); chip.EraseBlock(new(5));")]
    [InlineData(New + "if (a) chip.Initialize(); chip.EraseBlock(new(5));")]
    [InlineData(New + "((INandChip)chip).Initialize(); chip.EraseBlock(new(5));")]
    [InlineData(New + "Start(chip); chip.EraseBlock(new(5));", "static void Start(INandChip any) => any.Initialize();")]
    [InlineData(New + "Start(chip); chip.EraseBlock(new(5));", "static void Start<T>(T any) where T : INandChip => any.Initialize();")]
    [InlineData(New + "await Task.Run(chip.Initialize); chip.EraseBlock(new(5));")]
    public Task UseBeforeInitialize(string statements, string members = "") => Verify.Body(statements, members);

    [Theory]
    [InlineData("chip.ReadPage(page, buffer); {|W1012:chip.EraseBlock(new(5))|}; chip.EraseBlock(new(6));")]
    [InlineData("{|W1012:chip.ProgramPage(page, buffer)|};")]
    [InlineData("chip.UnlockAll(); chip.EraseBlock(new(5));")]
    [InlineData("chip.LockBlocks(new(0), new(31)); chip.EraseBlock(new(50));")]
    [InlineData("chip.SetBlockLock(default); chip.EraseBlock(new(5));")]
    [InlineData("if (!chip.IsLocked(new(5))) chip.EraseBlock(new(5));")]
    [InlineData("try { chip.EraseBlock(new(5)); } catch (NandProtectedException) { }")]
    [InlineData("flash.Initialize(); flash.EraseBlock(new(5));")]
    public Task AWriteToAPartThatPowersUpLocked(string statements) =>
        Verify.Body($"{New} chip.Initialize(); {statements}", part: Verify.Spi);

    [Theory]
    [InlineData("flash.ProgramPage(page, buffer); flash.ReadPage(page, buffer); {|W1013:flash.ProgramPage(page, buffer)|};")]
    [InlineData(
        "flash.ProgramPage(new(n, m + 1), buffer); flash.EraseBlock(new(n + 1)); {|W1013:flash.ProgramPage(new(n, 1 + m), buffer)|};")]
    [InlineData("flash.ProgramPage(new(5, 0), buffer); {|W1013:flash.CopyPage(page, new Flash.BlockAddress(5).FirstPage)|};")]
    [InlineData("flash.ProgramOtpPage(2, buffer); flash.EraseBlock(new(n)); {|W1013:flash.ProgramOtpPage(2, buffer)|};")]
    [InlineData("Write(flash, 3); {|W1013:Write(flash, 3)|};")]
    [InlineData("for (int i = 0; i < 4; i++) {|W1013:flash.ProgramPage(page, buffer)|};")]
    [InlineData("flash.ProgramPage(page, buffer); flash.EraseBlock(page.Block); flash.ProgramPage(page, buffer);")]
    [InlineData("flash.ProgramPage(page, buffer); flash.EraseBlock(new(n)); flash.ProgramPage(page, buffer);")]
    [InlineData("flash.ProgramPage(page, buffer); other.ProgramPage(page, buffer);")]
    [InlineData("flash.ProgramPage(page, buffer); page = new(n, m); flash.ProgramPage(page, buffer);")]
    [InlineData("flash.ProgramPage(new(5, n++), buffer); flash.ProgramPage(new(5, n), buffer);")]
    [InlineData("flash.ProgramPage(new(5, n), Next(ref n)); flash.ProgramPage(new(5, n), buffer);")]
    [InlineData("flash.ProgramPage(page, buffer); flash.CopyPage(page, new(n, m));")]
    [InlineData("flash.ProgramSteps(page, 0, buffer); flash.ProgramSteps(page, 1, buffer);")]
    [InlineData("flash.ProgramPage(page, buffer); flash.ProgramPageRaw(page, buffer, 2050);")]
    [InlineData("if (a) flash.ProgramPage(page, buffer); if (b) flash.ProgramPage(page, buffer);")]
    [InlineData("try { flash.ProgramPage(page, buffer); } catch (NandProtectedException) { flash.ProgramPage(page, buffer); }")]
    [InlineData("Write(flash, n); Write(flash, m);")]
    [InlineData("for (int i = 0; i < 4; i++) { flash.EraseBlock(page.Block); flash.ProgramPage(page, buffer); }")]
    [InlineData("for (int i = 0; i < 4; i++) { flash.ProgramPage(new(5, n), buffer); n++; }")]
    [InlineData("for (int i = 0; i < 4; i++) { var chip = new[] { flash, other }[i]; chip.ProgramPage(page, buffer); }")]
    public Task APageProgrammedTwice(string statements) => Verify.Body(
        statements,
        "static void Write(Flash chip, int at) => chip.ProgramPage(new(5, at), new byte[2048]); static byte[] Next(ref int x) => new "
            + "byte[x++];");

    [Theory]
    [InlineData(
        "flash.ProgramPage(new(5, 3), buffer); flash.ProgramPage(new(6, 0), buffer); {|W1014:flash.ProgramPage(new(5, 0), buffer)|};")]
    [InlineData("flash.ProgramPage(new(n, m), buffer); {|W1014:flash.ProgramSteps(new(n, m - 1), 0, buffer)|};")]
    [InlineData("for (int i = 63; i >= 0; i--) {|W1014:flash.ProgramPage(new(n, i), buffer)|};")]
    [InlineData("flash.ProgramPage(new(5, 0), buffer); flash.ProgramPage(new(5, 3), buffer);")]
    [InlineData("flash.ProgramPage(new(5, 3), buffer); flash.MarkBadBlock(new(5)); flash.ProgramPageRaw(new(5, 0), buffer, 2048);")]
    [InlineData("flash.ProgramPage(new(5, 3), buffer); flash.BeginErase(new(5)); flash.ConfirmErase(); flash.WaitReady(); "
        + "_ = flash.ReadStatus().Failed; flash.ProgramPage(new(5, 0), buffer);")]
    [InlineData("for (int i = 63; i >= 0; i--) flash.ProgramPage(new(i, 0), buffer);")]
    [InlineData("for (int i = 63; i >= 0; i--) flash.ReadPage(new(5, i), buffer);")]
    public Task PagesInFallingOrder(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("{|W1015:flash.TryReadPage(page, buffer, out _)|};")]
    [InlineData("{|W1015:flash.TryReadPage(page, buffer, out var unused)|};")]
    [InlineData("{|W1015:((INandChip)flash).TryReadPage(1, 2, buffer, out EccResult _)|};")]
    [InlineData("if (!flash.TryReadPage(page, buffer, out _)) return;")]
    [InlineData("flash.TryReadPage(page, buffer, out var result); Console.WriteLine(result);")]
    [InlineData("_ = flash.TryReadPage(page, buffer, out _);")]
    public Task ADroppedTryReadPage(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("Parallel.For(0, 64, i => {|W1016:flash.ReadPage(new(5, i), buffer)|});")]
    [InlineData("Parallel.ForEach(buffer, each => {|W1016:Erase(each)|});")]
    [InlineData("Parallel.ForEach(buffer, each => {|W1016:Erase(flash, each)|});")]
    [InlineData("_ = buffer.AsParallel().Where(each => {|W1016:((INandChip)flash).IsBadBlock(each)|});")]
    [InlineData("Parallel.Invoke(() => flash.Initialize(), () => {|W1016:flash.IsBadBlock(default)|});")]
    [InlineData("await Task.WhenAll(Task.Run(() => flash.Initialize()), Task.Run(() => {|W1016:flash.IsBadBlock(default)|}));")]
    [InlineData("await Task.WhenAll(buffer.Select(each => Task.Run(() => {|W1016:flash.EraseBlock(new(each))|})));")]
    [InlineData("List<Task> all = []; foreach (byte each in buffer) all.Add(Task.Run(() => {|W1016:flash.EraseBlock(new(each))|}));")]
    [InlineData("Parallel.For(0, 64, i => { lock (flash) flash.ReadPage(new(5, i), buffer); });")]
    [InlineData("var gate = new SemaphoreSlim(1); Parallel.For(0, 9, i => { gate.Wait(); flash.EraseBlock(new(i)); gate.Release(); });")]
    [InlineData("Parallel.ForEach(buffer, each => EraseAlone(each));")]
    [InlineData("Parallel.ForEach(new[] { flash, other }, chip => chip.Initialize());")]
    [InlineData("Parallel.ForEach(new[] { flash, other }, chip => Erase(chip, 1));")]
    [InlineData("Flash[] all = [flash, other]; Parallel.For(0, 2, i => all[i].Initialize());")]
    [InlineData("Parallel.For(0, 2, i => { var own = new Flash(bus); own.Initialize(); });")]
    [InlineData("Parallel.For(0, 9, new ParallelOptions { MaxDegreeOfParallelism = 1 }, i => flash.EraseBlock(new(i)));")]
    [InlineData("Parallel.Invoke(() => flash.Initialize(), () => other.Initialize());")]
    [InlineData("foreach (byte each in buffer) await Task.Run(() => flash.EraseBlock(new(each)));")]
    [InlineData("List<Task> all = []; foreach (Flash chip in new[] { flash, other }) all.Add(Task.Run(() => chip.Initialize()));")]
    [InlineData("await Task.WhenAll(new[] { flash, other }.Select(chip => Task.Run(() => chip.Initialize())));")]
    public Task OneDriverInParallelCode(string statements) => Verify.Body(
        statements,
        """
        public Flash _chip;
        void Erase(int block) => _chip.EraseBlock(new(block));
        static void Erase(Flash chip, int block) => chip.EraseBlock(new(block));
        void EraseAlone(int block) { lock (_chip) Erase(block); }
        """);

    [Theory]
    [InlineData("public void Store(Flash chip) { chip.BeginProgram(default); chip.WriteData([1]); {|W1017:chip.WaitReady()|}; }")]
    [InlineData(
        "public void Store(Flash chip) { chip.BeginProgram(default); chip.WriteData([1]); chip.ConfirmProgram(); chip.WaitReady(); }")]
    [InlineData("public void Load(Flash chip) { chip.BeginProgram(default); chip.WriteData([1]); }")]
    [InlineData("public void Half(Flash chip) { chip.BeginErase(default); chip.ConfirmPlaneErase(); chip.WaitReady(); }")]
    public Task AWaitForWhatWasNeverConfirmed(string members) => Verify.Body("", members);

    [Theory]
    [InlineData("for (int i = 0; {|W2005:i <= Flash.Blocks|}; i++) { if (flash.IsBadBlock(new(i))) continue; flash.EraseBlock(new(i)); }")]
    [InlineData("for (int i = n; {|W2005:i < Flash.Blocks|}; i++) flash.ReadPage(new(5, i), buffer);")]
    [InlineData("for (int i = 0; {|W2005:i < 64|}; i++) flash.CopyPage(new(5, i), new(6, i + 1));")]
    [InlineData("for (int i = Flash.Blocks; i >= 0; i--) flash.EraseBlock({|E2001:new(i)|});")]
    [InlineData("for (int i = 9; {|W2005:i >= 0|}; i--) flash.EraseBlock(new(i - 1));")]
    [InlineData("for (int i = 0; {|W2005:i < 4096|}; i += 512) flash.ReadPageRaw(page, buffer, i);")]
    [InlineData("INandChip any = flash; for (int i = 0; {|W2005:i <= any.Info.Blocks|}; i++) any.EraseBlock(i);")]
    [InlineData("for (int i = 0; i < Flash.Blocks; i++) flash.EraseBlock(new(i));")]
    [InlineData("for (int i = 1; i <= Flash.Blocks; i++) flash.EraseBlock(new(i - 1));")]
    [InlineData("for (int i = 0; i < 2200; i += 512) flash.ReadPageRaw(page, buffer, i);")]
    [InlineData("for (int i = 0; i <= 64; i++) { if (i < 64) flash.ReadPage(new(5, i), buffer); }")]
    [InlineData("for (int i = 0; i <= 64; i++) { bool isDone = i == 64; if (isDone) break; flash.ReadPage(new(5, i), buffer); }")]
    [InlineData("for (int i = 0; i <= 64; i++) { switch (i) { case 64: return; } flash.ReadPage(new(5, i), buffer); }")]
    [InlineData("for (int i = 0; i <= 64; i++) flash.ReadPage(new(5, i % 64), buffer);")]
    [InlineData("for (int i = 0; {|W2005:i <= 64|}; i++) { if (i % 8 == 0) Console.Write(i); flash.ReadPage(new(5, i), buffer); }")]
    public Task ALoopThatLeavesTheRange(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("int block = n, pageIndex = m; flash.ReadPage({|W2006:new(pageIndex, block)|}, buffer);")]
    [InlineData("int block = n, pageIndex = m; {|W2006:((INandChip)flash).ReadPage(pageIndex, block, buffer)|};")]
    [InlineData("int block = n, pageIndex = m; flash.ReadPage(new(page: pageIndex, block: block), buffer);")]
    [InlineData("int blockOfPage = n, pageInBlock = m; flash.ReadPage(new(blockOfPage, pageInBlock), buffer);")]
    public Task ABlockAndAPageThatAreSwapped(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData(Rent + "(2112); flash.ReadPageRaw(page, {|W2007:rented|});")]
    [InlineData("Any.ProgramPage(5, 0, {|W2007:new byte[100]|});")]
    [InlineData("{|W2003:((INandChip)flash).ProgramPage(5, 0, new byte[512])|};")]
    [InlineData(Rent + "(2112); flash.ReadPageRaw(page, rented.AsSpan(0, 2112));")]
    [InlineData(Rent + "(2048); flash.ReadPage(page, rented);")]
    [InlineData("Any.ProgramPage(5, 0, new byte[512]); Any.ProgramPageRaw(5, 1, new byte[100]);")]
    public Task ABufferThatIsNoPage(string statements) => Verify.Body(statements, "public INandChip Any;");

    [Theory]
    [InlineData("{|W2008:flash.ProgramPageRaw(page, new byte[2112])|};")]
    [InlineData("flash.ProgramPageRaw(page, new byte[2048]);")]
    [InlineData("flash.ProgramPageRaw(new(5, 9), new byte[2112]);")]
    [InlineData("flash.ProgramPageRaw(page, new byte[2], 2048);")]
    public Task ARawProgramOfZeros(string statements) => Verify.Body(statements);
}
