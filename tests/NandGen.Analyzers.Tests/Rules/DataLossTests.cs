namespace NandGen.Analyzers.Tests.Rules;

/// <summary>Mistakes around failures, bad blocks, locks and raw pages, each beside code that looks like it and is right.</summary>
public sealed class DataLossTests
{
    private const string Chip = "public INandChip chip;";
    private const string TryProgram = "try { chip.ProgramPage(n, 0, buffer); } catch (NandProgramException) ";

    [Theory]
    [InlineData(TryProgram + "{ {|W1018:chip.ProgramPage(n, 0, buffer)|}; }")]
    [InlineData(TryProgram + "{ {|W1018:chip.ProgramPage(n, 1, buffer)|}; }")]
    [InlineData("for (int i = 0; i < 3; i++) { try { {|W1018:chip.ProgramPage(n, 0, buffer)|}; return; } catch (NandException) { } }")]
    [InlineData("try { chip.EraseBlock(n); } catch (NandEraseException) { } {|W1018:chip.ProgramPage(n, 0, buffer)|};")]
    [InlineData("chip.MarkBadBlock(n); {|W1018:chip.EraseBlock(n)|};")]
    [InlineData("if (chip.IsBadBlock(n)) Console.WriteLine(n); {|W1018:chip.EraseBlock(n)|};")]
    [InlineData(TryProgram + "{ chip.MarkBadBlock(n); chip.ProgramPage(n + 1, 0, buffer); }")]
    [InlineData(TryProgram + "{ chip.MarkBadBlock(n++); chip.ProgramPage(n, 0, buffer); }")]
    [InlineData("while (chip.IsBadBlock(n)) n++; chip.EraseBlock(n);")]
    [InlineData("bool isBad = chip.IsBadBlock(n); if (!isBad) chip.EraseBlock(n);")]
    [InlineData("if (chip.IsBadBlock(n)) chip.EraseBlock(n, force: true);")]
    [InlineData("bool ok = true; try { chip.EraseBlock(n); } catch (NandEraseException) { ok = false; } "
        + "if (ok) chip.ProgramPage(n, 0, buffer);")]
    [InlineData("foreach (int each in buffer) { try { chip.EraseBlock(each); } catch (NandEraseException) { chip.MarkBadBlock(each); } }")]
    public Task ABlockThatHasFailedOrIsBad(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("try { chip.EraseBlock(n); } catch (NandTimeoutException) { {|W1011:chip.EraseBlock(n)|}; }")]
    [InlineData("try { chip.CheckContact(); } catch (NandContactException) { } {|W1011:chip.ReadPage(n, 0, buffer)|};")]
    [InlineData("try { chip.EraseBlock(n); } catch (NandTimeoutException) { chip.Initialize(); chip.EraseBlock(n); }")]
    [InlineData("try { chip.EraseBlock(n); } catch (NandTimeoutException) { return; } chip.ProgramPage(n, 0, buffer);")]
    public Task UseAfterATimeout(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("flash.ProgramPageRaw(page, new byte[Flash.PageBytes]); {|W1019:flash.ReadPage(page, buffer)|};")]
    [InlineData("chip.ProgramPageRaw(n, 0, new byte[chip.Info.PageBytes]); {|W1019:chip.CopyPage(n, 0, m, 0)|};")]
    [InlineData("flash.ProgramPageRaw(page, new byte[Flash.PageBytes]); flash.ReadPageRaw(page, buffer);")]
    [InlineData("flash.ReadPageRaw(page, buffer); flash.ProgramPageRaw(new(n, 1), buffer); flash.ReadPage(new(n, 1), buffer);")]
    public Task ARawPageThatIsReadWithEcc(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("flash.LockAll(); {|W1020:flash.EraseBlock(new(n))|};")]
    [InlineData("flash.LockBlocks(new(0), new(31)); {|W1020:flash.EraseBlock(new(31))|};")]
    [InlineData("chip.LockBlocks(0, 31); {|W1020:new BlockRange(chip, 8, 8).Erase()|};")]
    [InlineData("chip.UnlockBlocks(0, 31); {|W1020:chip.EraseBlock(32)|};")]
    [InlineData("chip.FreezeLocks(); {|W1020:chip.UnlockAll()|};")]
    [InlineData("chip.LockOtp(OtpLockConsent.LockPermanently); {|W1020:chip.ProgramOtpPage(2, buffer)|};")]
    [InlineData("flash.LockBlocks(new(0), new(31)); flash.EraseBlock(new(32)); flash.EraseBlock(new(n));")]
    [InlineData("chip.LockAll(); chip.UnlockBlock(5); chip.EraseBlock(5);")]
    [InlineData("chip.LockAll(); try { chip.EraseBlock(5); } catch (NandProtectedException) { }")]
    [InlineData("chip.UnlockAll(); try { chip.EraseBlock(5); } finally { chip.LockAll(); }")]
    public Task AWriteThatMeetsALock(string statements) => Verify.Body(statements, Chip, Verify.Spi);

    [Theory]
    [InlineData("chip.EraseBlock(n); {|W1021:chip.CopyPage(n, 0, m, 0)|};")]
    [InlineData("chip.MarkBadBlock(n); for (int i = 0; i < 8; i++) {|W1021:chip.CopyPage(n, i, m, i)|};")]
    [InlineData("for (int i = 0; i < 8; i++) { {|W1021:chip.EraseBlock(n)|}; chip.ProgramPage(n, i, buffer); }")]
    [InlineData("chip.EraseBlock(m); chip.CopyPage(n, 0, m, 0); chip.EraseBlock(n);")]
    [InlineData("for (int i = 0; i < 8; i++) { if (i == 0) chip.EraseBlock(n); chip.ProgramPage(n, i, buffer); }")]
    [InlineData("chip.EraseBlock(n); chip.ReadPage(n, 0, buffer);")]
    [InlineData(TryProgram + "{ chip.MarkBadBlock(n); {|W1021:chip.CopyPage(n, 0, m, 0)|}; }")]
    [InlineData("chip.MarkBadBlock(n); chip.CopyPage(n, 0, m, 0);")]
    public Task DataThatIsDestroyedBeforeItIsUsed(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("_ = {|W1022:flash.WaitReady().EraseFailed|};")]
    [InlineData("_ = flash.WaitReady().ProgramFailed;")]
    [InlineData("_ = flash.WaitReady() is { EraseFailed: false, ProgramFailed: false };")]
    public Task TheWrongFailureBit(string check) =>
        Verify.Body($"flash.ProgramLoad(0, buffer); flash.WriteEnable(); flash.StartProgram(page); {check}", part: Verify.Spi);

    [Theory]
    [InlineData("for (int i = 0; i < chip.Info.Blocks; i++) chip.EraseBlock(i, {|W1023:force: true|});")]
    [InlineData("for (int i = 0; i < chip.Info.Blocks; i++) { if (!chip.IsBadBlock(i)) chip.EraseBlock(i, force: true); }")]
    [InlineData("chip.EraseBlock(n, force: true);")]
    public Task AForcedEraseOfEveryBlock(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("{|W2001:made.LockBlocks(new(0), new(9))|};")]
    [InlineData("{|W2004:chip.LockBlocks(n + 1, n)|};")]
    [InlineData("{|W1007:made.LockBlock(new(5))|};")]
    [InlineData("{|W2001:chip.LockOtp(default)|};")]
    [InlineData("made.LockBlocks(new(0), new(31)); chip.LockBlocks(0, 9); chip.LockBlock(5);")]
    [InlineData("flash.LockBlocks(new(0), new(9)); flash.LockBlock(new(5));")]
    [InlineData("made.SetBlockLock(default); made.LockBlock(new(5)); made.LockBlocks(new(0), new(9));")]
    public Task ALockThatCannotBeSet(string statements) =>
        Verify.Body($"var made = new Flash(bus); made.Initialize(); {statements}", Chip, Verify.Spi);

    [Theory]
    [InlineData("for (int i = 0; i < 5; i++) {|W1013:flash.ProgramPageRaw(new(n, 2), buffer, i * 16)|};")]
    [InlineData("for (int i = 0; i < 16; i++) {|W1013:chip.ProgramPageRaw(n, 2, buffer, i * 16)|};")]
    [InlineData("for (int i = 0; i < 4; i++) flash.ProgramPageRaw(new(n, 2), buffer, i * 16);")]
    [InlineData("for (int i = 0; i < 16; i++) flash.ProgramPageRaw(new(n, i / 4), buffer, i * 16);")]
    [InlineData("for (int i = 0; i < 16; i++) { flash.EraseBlock(new(n)); flash.ProgramPageRaw(new(n, 2), buffer, i * 16); }")]
    public Task APageThatIsProgrammedTooOften(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("""{|W2008:flash.ProgramPageRaw(new(n, 0), "LOG1"u8, Flash.PageBytes)|};""")]
    [InlineData("{|W2008:chip.ProgramPageRaw(n, 0, BitConverter.GetBytes(m), chip.Info.PageBytes)|};")]
    [InlineData("{|W2008:flash.ProgramPageRaw(new(n, 0), [0x5A, 1], 2048)|};")]
    [InlineData("flash.ProgramPageRaw(new(n, 0), [0, 0], 2048); flash.ProgramPageRaw(new(m, 0), [0xFF, 0xFF, 1], 2048);")]
    [InlineData("""flash.ProgramPageRaw(new(n, 0), "LOG1"u8, 2050); flash.ProgramPageRaw(new(n, 7), "LOG1"u8, 2048);""")]
    public Task ATagOnTheBadBlockMark(string statements) => Verify.Body(statements, Chip);

    [Theory]
    [InlineData("")]
    [InlineData("if (status.EraseFailed) throw new IOException();")]
    public Task ACheckOfTheResult_DoesNotHideAMissingWriteEnable(string check) => Verify.Body(
        $$"""
        flash.WriteEnable();
        foreach (int block in buffer)
        {
            {|W1006:flash.StartErase(new(block))|};
            Flash.Status status;
            while (!(status = flash.ReadStatus()).IsReady) { }
            {{check}}
        }
        """,
        part: Verify.Spi);
}
