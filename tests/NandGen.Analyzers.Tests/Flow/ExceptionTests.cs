namespace NandGen.Analyzers.Tests.Flow;

public sealed class ExceptionTests
{
    [Theory]
    [InlineData("try { flash.StartRead(page); } finally { flash.WaitReady(); } flash.ReadData(buffer);")]
    [InlineData("try { flash.StartRead(page); } finally { Console.WriteLine(); } {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("try { flash.StartRead(page); } finally { {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("try { flash.StartRead(page); if (a) return; flash.WaitReady(); } finally { {|W1001:flash.ReadData(buffer)|}; }")]
    [InlineData("""
        try { flash.StartRead(page); if (a) throw new IOException(); flash.WaitReady(); }
        finally { {|W1001:flash.ReadData(buffer)|}; }
        """)]
    [InlineData("""
        while (true) { try { flash.StartRead(page); if (a) break; } finally { flash.WaitReady(); } } flash.ReadData(buffer);
        """)]
    [InlineData("""
        try { flash.StartRead(page); if (a) return; flash.WaitReady(); } finally { Console.WriteLine(); } flash.ReadData(buffer);
        """)]
    [InlineData("try { try { flash.StartRead(page); } finally { flash.WaitReady(); } } finally { flash.ReadData(buffer); }")]
    [InlineData("""
        flash.EnterOtpMode(); try { flash.StartOtpRead(2); Console.WriteLine(); flash.WaitReady(); flash.ReadData(buffer); }
        finally { flash.LeaveOtpMode(); } flash.StartRead(page);
        """)]
    [InlineData("using (new MemoryStream()) { flash.StartRead(page); } {|E1001:flash.ReadData(buffer)|};")]
    [InlineData("using (new MemoryStream()) { flash.StartRead(page); flash.WaitReady(); } flash.ReadData(buffer);")]
    [InlineData("lock (buffer) { flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("await using (new MemoryStream()) { flash.StartRead(page); } {|E1001:flash.ReadData(buffer)|};")]
    public Task AFinally_RunsOnEveryWayOut(string statements) => Verify.Body(statements);

    [Theory]
    [InlineData("""
        try { flash.StartRead(page); flash.WaitReady(); } catch (NandTimeoutException) { flash.Initialize(); return; }
        flash.ReadData(buffer);
        """)]
    [InlineData("""
        try { flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady(); }
        catch (NandException) { flash.StartReset(); flash.WaitReady(); throw; }
        """)]
    [InlineData("""
        try { flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady(); }
        catch (NandTimeoutException) { flash.WaitReady(); if (flash.ReadStatus().Failed) throw; flash.StartRead(page); }
        """)]
    [InlineData("""
        flash.StartRead(page); try { flash.WaitReady(); } catch (NandTimeoutException) { } {|W1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("""
        flash.StartRead(page); try { File.Delete(null); flash.WaitReady(); } catch (IOException) { }
        {|W1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("""
        flash.StartRead(page); try { File.Delete(null); flash.WaitReady(); } catch (IOException) { flash.WaitReady(); }
        flash.ReadData(buffer);
        """)]
    [InlineData("flash.StartRead(page); try { File.Delete(null); } catch (IOException) { {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("try { File.Delete(null); } catch (IOException) { flash.StartRead(page); {|E1001:flash.ReadData(buffer)|}; }")]
    [InlineData("""
        flash.StartRead(page); try { if (a) throw new IOException(); flash.WaitReady(); } catch (IOException) { }
        {|W1001:flash.ReadData(buffer)|};
        """)]
    [InlineData("""
        flash.StartRead(page); try { n = buffer[m]; } catch (IndexOutOfRangeException) { flash.WaitReady(); b = true; }
        if (b) flash.ReadData(buffer);
        """)]
    [InlineData("""
        flash.StartRead(page); try { flash.WaitReady(); }
        catch (NandTimeoutException) when (flash.ReadStatus().IsReady) { flash.ResumeRead(); flash.ReadData(buffer); }
        """)]
    [InlineData("""
        flash.StartRead(page); try { File.Delete(null); } catch (IOException) when (a) { {|E1001:flash.ReadData(buffer)|}; }
        """)]
    [InlineData("""
        for (int i = 0; i < 3; i++) { try { flash.StartRead(page); flash.WaitReady(); flash.ReadData(buffer); break; }
        catch (NandTimeoutException) { flash.Initialize(); } }
        """)]
    [InlineData("""
        for (int i = 0; i < 3; i++) { try { {|W1001:flash.StartRead(page)|}; flash.WaitReady(); flash.ReadData(buffer); break;
        } catch (NandTimeoutException) { } }
        """)]
    [InlineData("""
        for (int i = 0; i < 3; i++) { try { flash.ProgramPage(new(i, 0), buffer); break; } catch (NandProgramException) { } }
        flash.StartRead(page);
        """)]
    public Task ACatch_IsEnteredFromEachCallThatCanThrow(string statements) => Verify.Body(statements);
}
