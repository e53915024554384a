namespace NandGen.Analyzers.Tests.Differential;

/// <summary>A call as C# source, and the cycles that the datasheet gives for it, which owe nothing to the generator.</summary>
internal sealed record Step(string Source, string Cycles);

/// <summary>A part's steps, and legal runs of them that each begin and end with the chip idle.</summary>
/// <param name="Name">The driver's class.</param>
/// <param name="Info">The part.</param>
/// <param name="Steps">The steps, by short names. <c>wait</c> and <c>poll</c> are two ways to wait.</param>
/// <param name="Phrases">The legal runs.</param>
/// <param name="Rules">The enforced rules of order that the steps can break.</param>
internal sealed record Part(string Name, ChipInfo Info, Dictionary<string, Step> Steps, string[] Phrases, string[] Rules)
{
    private const string Poll = "while (!flash.ReadStatus().IsReady) { bus.Delay(50_000); }";

    private static readonly string[] ParallelPhrases =
    [
        "read wait out", "read wait out column out", "read wait status resume out", "reset wait", "parameters wait out", "id",
        "program in confirm wait status", "program in move in confirm wait", "erase confirmErase wait status", "pin",
    ];

    private static readonly string[] ParallelRules =
    [
        "data-while-busy", "command-while-busy", "write-protect-stable", "confirm-without-setup", "confirm-mismatch",
        "data-in-without-program",
        "column-in-needs-program", "setup-not-confirmed", "data-out-without-read", "data-after-status", "column-out-needs-page",
    ];

    private static readonly string[] CachePhrases =
    [
        "read wait next wait out next wait out end wait out", "read wait random wait out end wait out",
        "program in cache wait program in confirm wait", "program in cache wait pollArray", "enhanced",
    ];

    private static readonly string[] CacheRules =
        ["cache-read-not-ended", "cache-program-not-ended", "cache-read-needs-read", "cache-end-without-cache"];
    private static readonly string[] OtpPhrases = ["otp otpRead wait out leave", "otp otpProgram in confirm wait leave"];
    private static readonly string[] OtpRules = ["otp-no-erase", "otp-needs-mode", "otp-mode-not-left"];
    private static readonly string[] CopyPhrases = ["copyRead wait out copy confirm wait", "copyRead wait copy in confirm wait"];

    public static Part[] All { get; } =
    [
        new(
            Verify.Macronix,
            TestParts.MX30UF2G18AB.Info,
            Parallel(" 00"),
            [
                .. ParallelPhrases, .. CachePhrases, .. OtpPhrases, "lower upper", "uniqueId wait out",
                "program in plane wait programOdd in confirm wait", "erase planeErase wait eraseOdd confirmErase wait",
            ],
            [
                .. ParallelRules, .. CacheRules, .. OtpRules, "two-plane-mixed", "two-plane-incomplete", "unprotect-pair",
                "enhanced-status-in-reset", "enhanced-status-in-otp", "otp-no-cache-read",
            ]),
        new(
            Verify.Dosilicon,
            TestParts.FMND4G08U3F.Info,
            Parallel(" 00"),
            [.. ParallelPhrases, .. CachePhrases, .. CopyPhrases],
            [.. ParallelRules, .. CacheRules, "copyback-needs-read", "enhanced-status-in-parameter-read"]),
        new(
            Verify.Foresee,
            TestParts.FSNS8A001G.Info,
            Parallel(""),
            [.. ParallelPhrases, .. CopyPhrases, .. OtpPhrases],
            [.. ParallelRules, .. OtpRules, "copyback-needs-read", "program-without-data"]),
        new(
            Verify.Spi,
            TestParts.FM25G02BI3.Info,
            Spi(),
            [
                "read wait out", "read wait out out", "load enable program wait", "enable load program wait status",
                "read wait enable program wait",
                "read wait patch enable program wait", "enable erase wait", "enable disable", "reset wait", "id", "unlock wait",
                "otp otpRead wait out leave", "otp load enable otpProgram wait leave",
            ],
            [.. OtpRules, "spi-command-while-busy", "write-enable-missing", "write-enable-consumed", "cache-read-needs-page-read",
                "execute-without-load"]),
    ];

    public bool IsSpi => Name == Verify.Spi;

    /// <param name="third">The third row cycle, on a part that has one.</param>
    private static Dictionary<string, Step> Parallel(string third) => new()
    {
        ["initialize"] = Call("Initialize()", "C FF | wait"),
        ["reset"] = Call("StartReset()", "C FF"),
        ["wait"] = Call("WaitReady()", "wait"),
        ["poll"] = new(Poll, "poll 40"),
        ["pollArray"] = new(Poll.Replace("IsReady", "IsArrayReady", StringComparison.Ordinal), "poll 20"),
        ["status"] = Call("ReadStatus()", "C 70 | R 1"),
        ["enhanced"] = Call("ReadStatusEnhanced(new(4))", $"C 78 | A 00 01{third} | R 1"),
        ["id"] = Call("ReadId()", "C 90 | A 00 | R 5"),
        ["parameters"] = Call("StartReadParameterPage()", "C EC | A 00"),
        ["uniqueId"] = Call("StartReadUniqueId()", "C ED | A 00"),
        ["pin"] = Call("SetWriteProtect(true); flash.SetWriteProtect(false)", "protect 01 | protect 00"),
        ["read"] = Call("StartRead(new(4, 0))", $"C 00 | A 00 00 00 01{third} | C 30"),
        ["resume"] = Call("ResumeRead()", "C 00"),
        ["out"] = Call("ReadData(data)", "R 4"),

        // The driver leaves status output by itself here.
        ["column"] = Call("ChangeReadColumn(16)", "C 00 | C 05 | A 10 00 | C E0"),
        ["next"] = Call("StartCacheReadNext()", "C 31"),
        ["random"] = Call("StartCacheRead(new(9, 2))", $"C 00 | A 00 00 42 02{third} | C 31"),
        ["end"] = Call("StartCacheReadEnd()", "C 3F"),
        ["program"] = Call("BeginProgram(new(4, 0))", $"C 80 | A 00 00 00 01{third}"),
        ["programOdd"] = Call("BeginProgram(new(5, 0))", $"C 80 | A 00 00 40 01{third}"),
        ["in"] = Call("WriteData(data)", "W FF FF FF FF"),
        ["move"] = Call("ChangeWriteColumn(16)", "C 85 | A 10 00"),
        ["confirm"] = Call("ConfirmProgram()", "C 10"),
        ["cache"] = Call("ConfirmCacheProgram()", "C 15"),
        ["plane"] = Call("ConfirmPlaneProgram()", "C 11"),
        ["erase"] = Call("BeginErase(new(4))", $"C 60 | A 00 01{third}"),
        ["eraseOdd"] = Call("BeginErase(new(5))", $"C 60 | A 40 01{third}"),
        ["confirmErase"] = Call("ConfirmErase()", "C D0"),
        ["planeErase"] = Call("ConfirmPlaneErase()", "C D1"),
        ["copyRead"] = Call("StartCopyBackRead(new(4, 0))", $"C 00 | A 00 00 00 01{third} | C 35"),
        ["copy"] = Call("BeginCopyBackProgram(new(8, 2))", $"C 85 | A 00 00 02 02{third}"),
        ["otp"] = Call("EnterOtpMode()", "C EF | A 90 | W 01 00 00 00 | settle"),
        ["leave"] = Call("LeaveOtpMode()", "C EF | A 90 | W 00 00 00 00 | settle"),
        ["otpRead"] = Call("StartOtpRead(2)", $"C 00 | A 00 00 02 00{third} | C 30"),
        ["otpProgram"] = Call("BeginOtpProgram(2)", $"C 80 | A 00 00 02 00{third}"),
        ["lower"] = Call("UnlockLower(new(0))", $"C 23 | A 00 00{third}"),
        ["upper"] = Call("UnlockUpper(new(9), false)", $"C 24 | A 40 02{third}"),
    };

    private static Dictionary<string, Step> Spi() => new()
    {
        ["initialize"] = Call("Initialize()", "FF | poll"),
        ["reset"] = Call("StartReset()", "FF"),
        ["wait"] = Call("WaitReady()", "poll"),
        ["poll"] = new(Poll, "poll"),
        ["status"] = Call("ReadStatus()", "0F a:C0 r:1"),
        ["id"] = Call("ReadId()", "9F d:8 r:2"),
        ["enable"] = Call("WriteEnable()", "06"),
        ["disable"] = Call("WriteDisable()", "04"),
        ["read"] = Call("StartRead(new(5, 0))", "13 a:000140"),
        ["out"] = Call("ReadFromCache(0, data)", "03 a:0000 d:8 r:4"),
        ["load"] = Call("ProgramLoad(0, data)", "02 a:0000 w:FFFFFFFF"),
        ["patch"] = Call("ProgramLoadRandom(16, data)", "84 a:0010 w:FFFFFFFF"),
        ["program"] = Call("StartProgram(new(9, 2))", "10 a:000242"),
        ["erase"] = Call("StartErase(new(5))", "D8 a:000140"),
        ["unlock"] = Call("StartUnlockAll()", "98"),
        ["otp"] = Call("EnterOtpMode()", "1F a:B0 w:40"),
        ["leave"] = Call("LeaveOtpMode()", "1F a:B0 w:00"),
        ["otpRead"] = Call("StartOtpRead(0)", "13 a:000000"),
        ["otpProgram"] = Call("StartOtpProgram(0)", "10 a:000000"),
    };

    private static Step Call(string call, string cycles) => new($"flash.{call};", cycles);
}
