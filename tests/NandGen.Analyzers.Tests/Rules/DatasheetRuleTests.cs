using System.Reflection;
using NandGen.CompilerServices;

namespace NandGen.Analyzers.Tests.Rules;

public sealed class DatasheetRuleTests
{
    /// <summary>A rule, a part, statements that break it after <c>Initialize</c>, and their legal twin.</summary>
    public static TheoryData<string, string, string, string> Cases => new()
    {
        {
            "data-while-busy", Verify.Macronix,
            "flash.StartRead(page); {|E1001:flash.ReadData(buffer)|};",
            "flash.StartRead(page); flash.WaitReady(); flash.ReadData(buffer);"
        },
        {
            "command-while-busy", Verify.Macronix,
            "flash.StartRead(page); {|E1001:flash.BeginProgram(page)|};",
            "flash.StartRead(page); flash.ReadStatus(); flash.StartReset();"
        },
        {
            "enhanced-status-in-parameter-read", Verify.Dosilicon,
            "flash.StartReadParameterPage(); {|E1001:flash.ReadStatusEnhanced(page.Block)|};",
            "flash.StartRead(page); flash.ReadStatusEnhanced(page.Block);"
        },
        {
            "enhanced-status-in-reset", Verify.Macronix,
            "flash.StartReset(); {|E1001:flash.ReadStatusEnhanced(page.Block)|};",
            "flash.StartReset(); flash.ReadStatus();"
        },
        {
            "write-protect-stable", Verify.Macronix,
            "flash.BeginProgram(page); {|E1001:flash.SetWriteProtect(true)|};",
            "flash.SetWriteProtect(false); flash.BeginProgram(page);"
        },
        {
            "confirm-without-setup", Verify.Macronix,
            "{|E1002:flash.ConfirmErase()|};",
            "flash.BeginErase(page.Block); flash.ConfirmErase();"
        },
        {
            "confirm-mismatch", Verify.Dosilicon,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(page);
            {|E1002:flash.ConfirmCacheProgram()|};
            """,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(page);
            flash.ConfirmProgram();
            """
        },
        {
            "data-in-without-program", Verify.Macronix,
            "flash.BeginErase(page.Block); {|E1002:flash.WriteData(buffer)|};",
            "flash.BeginProgram(page); flash.WriteData(buffer);"
        },
        {
            "column-in-needs-program", Verify.Macronix,
            "{|E1002:flash.ChangeWriteColumn(4)|};",
            "flash.BeginProgram(page); flash.ChangeWriteColumn(4); flash.ChangeWriteColumn(8);"
        },
        {
            "program-without-data", Verify.Foresee,
            "flash.BeginProgram(page); {|E1002:flash.ConfirmProgram()|};",
            "flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram();"
        },
        {
            "setup-not-confirmed", Verify.Macronix,
            "flash.BeginProgram(page); {|E1003:flash.StartRead(page)|};",
            "flash.BeginProgram(page); flash.StartReset(); flash.WaitReady(); flash.ResumeRead(); flash.StartRead(page);"
        },
        {
            "two-plane-mixed", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            {|E1003:flash.BeginErase(new(5))|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            flash.BeginProgram(new(5, 0));
            """
        },
        {
            "two-plane-incomplete", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            {|E1003:flash.StartRead(page)|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            flash.BeginProgram(new(5, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram();
            """
        },
        {
            "cache-read-not-ended", Verify.Macronix,
            """
            flash.StartRead(page); flash.WaitReady(); flash.StartCacheReadNext(); flash.WaitReady(); {|E1003:flash.StartRead(page)|};
            """,
            """
            flash.StartRead(page); flash.WaitReady(); flash.StartCacheReadNext(); flash.WaitReady(); flash.StartCacheReadEnd();
            flash.WaitReady(); flash.StartRead(page);
            """
        },
        {
            "cache-program-not-ended", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            {|E1003:flash.StartRead(page)|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            while (!flash.ReadStatus().IsArrayReady) { } flash.StartRead(page);
            """
        },
        {
            "unprotect-pair", Verify.Macronix,
            "flash.UnlockLower(new(4)); {|E1003:flash.StartRead(page)|};",
            "flash.UnlockLower(new(4)); flash.UnlockUpper(new(9), false); flash.StartRead(page);"
        },
        {
            "otp-no-erase", Verify.Macronix,
            "flash.EnterOtpMode(); {|E1007:flash.BeginErase(page.Block)|};",
            "flash.EnterOtpMode(); flash.LeaveOtpMode(); flash.BeginErase(page.Block);"
        },
        {
            "otp-no-cache-read", Verify.Macronix,
            "flash.EnterOtpMode(); flash.StartOtpRead(2); flash.WaitReady(); {|E1007:flash.StartCacheReadNext()|};",
            "flash.EnterOtpMode(); flash.StartOtpRead(2); flash.WaitReady(); flash.ReadData(buffer);"
        },
        {
            "enhanced-status-in-otp", Verify.Macronix,
            "flash.EnterOtpMode(); {|E1007:flash.ReadStatusEnhanced(page.Block)|};",
            "flash.EnterOtpMode(); flash.ReadStatus();"
        },
        {
            "otp-needs-mode", Verify.Foresee,
            "{|E1007:flash.BeginOtpProgram(2)|};",
            "flash.EnterOtpMode(); flash.BeginOtpProgram(2);"
        },
        {
            "otp-mode-not-left", Verify.Foresee,
            "flash.EnterOtpMode(); flash.StartReset(); flash.WaitReady(); {|E1007:flash.StartRead(page)|};",
            "flash.EnterOtpMode(); flash.Initialize(); flash.StartRead(page);"
        },
        {
            "otp-plain-operations-only", Verify.Macronix,
            "flash.EnterOtpMode(); flash.BeginOtpProgram(2); flash.WriteData(buffer); {|W1007:flash.ConfirmCacheProgram()|};",
            "flash.EnterOtpMode(); flash.BeginOtpProgram(2); flash.WriteData(buffer); flash.ConfirmProgram();"
        },
        {
            "data-out-without-read", Verify.Macronix,
            "{|E1004:flash.ReadData(buffer)|};",
            "flash.StartReadUniqueId(); flash.WaitReady(); flash.ReadData(buffer);"
        },
        {
            "data-after-status", Verify.Macronix,
            "flash.StartRead(page); flash.WaitReady(); flash.ReadStatus(); {|E1004:flash.ReadData(buffer)|};",
            """
            flash.StartRead(page); flash.WaitReady(); flash.ReadStatus(); flash.ReadStatus(); flash.ResumeRead();
            flash.ReadData(buffer);
            """
        },
        {
            "column-out-needs-page", Verify.Macronix,
            "{|E1004:flash.ChangeReadColumn(4)|};",
            "flash.StartRead(page); flash.WaitReady(); flash.ChangeReadColumn(4); flash.ChangeReadColumn(8);"
        },
        {
            "cache-read-needs-read", Verify.Dosilicon,
            "flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); {|E1005:flash.StartCacheReadNext()|};",
            """
            flash.StartRead(page); flash.WaitReady(); flash.StartCacheRead(page); flash.WaitReady(); flash.StartCacheReadNext();
            """
        },
        {
            "cache-end-without-cache", Verify.Macronix,
            "flash.StartRead(page); flash.WaitReady(); {|E1005:flash.StartCacheReadEnd()|};",
            """
            flash.StartRead(page); flash.WaitReady(); flash.StartCacheReadNext(); flash.WaitReady(); flash.StartCacheReadEnd();
            """
        },
        {
            "copyback-needs-read", Verify.Foresee,
            "flash.StartRead(page); flash.WaitReady(); {|E1005:flash.BeginCopyBackProgram(page)|};",
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadStatus(); flash.ResumeRead(); flash.ReadData(buffer);
            flash.BeginCopyBackProgram(page);
            """
        },
        {
            "copyback-verify", Verify.Foresee,
            "flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); {|I1008:flash.BeginCopyBackProgram(page)|};",
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(page);
            """
        },
        {
            "status-not-checked", Verify.Macronix,
            """
            flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
            {|I1008:flash.StartRead(page)|};
            """,
            """
            flash.BeginProgram(page); flash.WriteData(buffer); flash.ConfirmProgram(); flash.WaitReady();
            if (!flash.ReadStatus().Failed) flash.StartRead(page);
            """
        },
        {
            "fail-bit-before-ready", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            _ = {|W1009:flash.ReadStatus().Failed|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            _ = flash.ReadStatus().PreviousFailed;
            """
        },
        {
            "copyback-parity", Verify.Foresee,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer);
            {|E2004:flash.BeginCopyBackProgram(new(9, 1))|};
            """,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(new(9, 2));
            """
        },
        {
            "copyback-parity", Verify.Dosilicon,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer);
            {|W2004:flash.BeginCopyBackProgram(new(9, 1))|};
            """,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(new(9, 2));
            """
        },
        {
            "copyback-same-die", Verify.TwoDies,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer);
            {|W2004:flash.BeginCopyBackProgram(new(2049, 0))|};
            """,
            """
            flash.StartCopyBackRead(new(5, 0)); flash.WaitReady(); flash.ReadData(buffer); flash.BeginCopyBackProgram(new(2047, 1));
            """
        },
        {
            "cache-program-one-block", Verify.Dosilicon,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            {|E2004:flash.BeginProgram(new(5, 0))|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmCacheProgram(); flash.WaitReady();
            flash.BeginProgram(new(4, 1));
            """
        },
        {
            "cache-read-past-end", Verify.Dosilicon,
            """
            flash.StartRead(new(2047, 62)); flash.WaitReady(); flash.StartCacheReadNext(); flash.WaitReady();
            {|E2004:flash.StartCacheReadNext()|};
            """,
            """
            flash.StartRead(new(2046, 63)); flash.WaitReady(); flash.StartCacheReadNext(); flash.WaitReady();
            flash.StartCacheReadNext();
            """
        },
        {
            "two-plane-different-planes", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            {|E2004:flash.BeginProgram(new(6, 0))|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            flash.BeginProgram(new(901, 0));
            """
        },
        {
            "two-plane-same-page", Verify.Macronix,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            {|E2004:flash.BeginProgram(new(5, 1))|};
            """,
            """
            flash.BeginProgram(new(4, 0)); flash.WriteData(buffer); flash.ConfirmPlaneProgram(); flash.WaitReady();
            flash.BeginProgram(new(3, 0));
            """
        },
        {
            "unprotect-bounds", Verify.Macronix,
            "flash.UnlockLower(new(9)); {|E2004:flash.UnlockUpper(new(8), false)|};",
            "flash.UnlockLower(new(9)); flash.UnlockUpper(new(9), true);"
        },
        {
            "block-range", Verify.Foresee,
            "_ = {|E2001:new Flash.BlockAddress(1024)|};",
            "_ = new Flash.BlockAddress(1023);"
        },
        {
            "page-range", Verify.Spi,
            "_ = {|E2001:new Flash.PageAddress(0, 64)|};",
            "_ = new Flash.PageAddress(0, 63);"
        },
        {
            "column-range", Verify.Dosilicon,
            "{|E2001:flash.StartRead(page, 4352)|};",
            "flash.StartRead(page, 4351);"
        },
        {
            "otp-page-range", Verify.Macronix,
            "flash.EnterOtpMode(); {|E2001:flash.StartOtpRead(32)|};",
            "flash.EnterOtpMode(); flash.StartOtpRead(31);"
        },
        {
            "feature-value", Verify.Macronix,
            "_ = new Flash.TimingModeRegister { {|E2001:Mode = (Flash.TimingModeRegister.ModeValue)5|} };",
            "_ = new Flash.TimingModeRegister { Mode = (Flash.TimingModeRegister.ModeValue)4 };"
        },
        {
            "feature-reserved-bits", Verify.Macronix,
            "_ = {|E2001:new Flash.DriveStrengthRegister(4)|};",
            "_ = new Flash.DriveStrengthRegister(3);"
        },
        {
            "argument-range", Verify.Macronix,
            "{|E2001:flash.CopyPage(page, page, 2048, buffer)|};",
            "flash.CopyPage(page, new(n, m), 2047, buffer);"
        },
        {
            "x16-alignment", Verify.MacronixX16,
            "flash.BeginProgram(page); {|E2002:flash.WriteData(new byte[3])|};",
            "flash.StartReadParameterPage(); flash.WaitReady(); flash.ReadData(new byte[3]);"
        },
        {
            "transfer-past-page-end", Verify.Macronix,
            "flash.BeginProgram(page, 2100); {|E2003:flash.WriteData(new byte[13])|};",
            "flash.BeginProgram(page, 2100); flash.WriteData(new byte[12]);"
        },
        {
            "info-read-length", Verify.Macronix,
            "flash.StartReadParameterPage(); flash.WaitReady(); {|E2003:flash.ReadData(new byte[2049])|};",
            "flash.StartReadParameterPage(); flash.WaitReady(); flash.ReadData(new byte[2048]);"
        },
        {
            "buffer-length", Verify.Spi,
            "{|E2003:flash.ProgramPage(page, new byte[2176])|};",
            "flash.ProgramPage(page, new byte[2048]);"
        },
        {
            "spi-command-while-busy", Verify.Spi,
            "flash.StartRead(page); {|E1001:flash.ReadFromCache(0, buffer)|};",
            "flash.StartRead(page); while (!flash.ReadStatus().IsReady) { } flash.ReadFromCache(0, buffer);"
        },
        {
            "spi-command-while-busy", Verify.Spi,
            "flash.StartUnlockAll(); {|E1001:flash.WriteEnable()|};",
            "flash.StartUnlockAll(); flash.WaitReady(); flash.WriteEnable();"
        },
        {
            "write-enable-missing", Verify.Spi,
            "{|E1006:flash.StartErase(page.Block)|};",
            "flash.WriteEnable(); flash.StartErase(page.Block);"
        },
        {
            "write-enable-consumed", Verify.Spi,
            "flash.WriteEnable(); flash.WriteDisable(); {|E1006:flash.StartErase(page.Block)|};",
            """
            flash.WriteEnable(); flash.StartErase(page.Block); if (flash.WaitReady().EraseFailed) return; flash.WriteEnable();
            flash.StartErase(page.Block);
            """
        },
        {
            "cache-read-needs-page-read", Verify.Spi,
            "{|E1005:flash.ReadFromCache(0, buffer)|};",
            "new Flash(bus).ReadFromCache(0, buffer);"
        },
        {
            "execute-without-load", Verify.Spi,
            "flash.WriteEnable(); {|E1005:flash.StartProgram(page)|};",
            "flash.StartRead(page); _ = flash.WaitReady().Ecc; flash.WriteEnable(); flash.StartProgram(page);"
        },
        {
            "load-discards-cache", Verify.Spi,
            "flash.ProgramLoad(0, buffer); {|W1005:flash.ProgramLoad(8, buffer)|};",
            "flash.StartRead(page); flash.WaitReady(); flash.ReadFromCache(0, buffer); flash.ProgramLoad(0, buffer);"
        },
        {
            "random-load-outside-move", Verify.Spi,
            "flash.ProgramLoad(0, buffer); {|I1010:flash.ProgramLoadRandom(8, buffer)|};",
            "flash.StartRead(page); flash.WaitReady(); flash.ProgramLoadRandom(8, buffer);"
        },
        {
            "load-before-write-enable", Verify.Spi,
            "flash.WriteEnable(); {|I1010:flash.ProgramLoad(0, buffer)|};",
            "flash.ProgramLoad(0, buffer); flash.WriteEnable();"
        },
        {
            "ecc-status-not-checked", Verify.Spi,
            "flash.StartRead(page); flash.WaitReady(); {|I1008:flash.StartRead(page)|};",
            "flash.StartRead(page); _ = flash.WaitReady().Ecc; flash.StartRead(page);"
        },
        {
            "otp-no-erase", Verify.Spi,
            "flash.EnterOtpMode(); flash.WriteEnable(); {|E1007:flash.StartErase(page.Block)|};",
            "flash.EnterOtpMode(); flash.LeaveOtpMode(); flash.WriteEnable(); flash.StartErase(page.Block);"
        },
        {
            "fail-bit-before-ready", Verify.Spi,
            "flash.WriteEnable(); flash.StartErase(page.Block); _ = {|W1009:flash.ReadStatus().EraseFailed|};",
            "flash.WriteEnable(); flash.StartErase(page.Block); _ = flash.WaitReady().EraseFailed;"
        },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task ABreach_IsFlagged_AndItsTwinIsNot(string rule, string part, string wrong, string right)
    {
        Diagnostic[] found = await Verify.Body($"flash.Initialize(); if (a) {{ {wrong} }} else {{ {right} }}", part: part);

        Assert.Equal(rule, Assert.Single(found).Rule());
    }

    [Fact]
    public void EveryRuleThatADriverDeclares_HasACase()
    {
        string[] declared =
        [
            .. from part in TestParts.Parts.All
               from contract in part.Protocol!.Contracts
               from rule in contract.Forbids.Select(each => each.Rule).Concat(contract.Relations.Select(each => each.Rule))
               select rule,
            .. from type in typeof(TestParts.Parts).Assembly.GetExportedTypes()
               from method in type.GetMethods().Concat<MethodBase>(type.GetConstructors())
               from attribute in method.GetParameters().SelectMany(parameter => parameter.GetCustomAttributesData())
               where attribute.AttributeType == typeof(LimitsAttribute) || attribute.AttributeType == typeof(LengthAttribute)
               select (string)attribute.ConstructorArguments[0].Value!,
        ];

        Assert.Contains("data-while-busy", declared);
        Assert.Empty(declared.Except(Cases.Select(row => (string)row[0])));
    }
}
