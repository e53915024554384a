using System.Text.RegularExpressions;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>A call as C# source, and the cycles that the datasheet gives for it, which owe nothing to the generator.</summary>
internal sealed record Step(string Source, string Cycles);

/// <summary>A part's steps, and legal runs of them that each begin and end with the chip idle.</summary>
/// <param name="Info">The part.</param>
/// <param name="Steps">The steps, by short names. <c>wait</c> and <c>poll</c> are two ways to wait.</param>
/// <param name="Phrases">The legal runs.</param>
/// <param name="Rules">The enforced rules of order that the steps can break.</param>
internal sealed record Part(ChipInfo Info, Dictionary<string, Step> Steps, string[] Phrases, string[] Rules)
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

    private static readonly string[] OperationPhrases =
    [
        "erase4 write40 write41 write42", "erase4 write41 read40", "erase5 write50 write52", "erase4 erase5 write40 write50 write41",
            "read40",
    ];

    /// <summary>The parts whose cycles are written out here, from their datasheets.</summary>
    public static Part[] WithCycles { get; } =
    [
        new(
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
            TestParts.FMND4G08U3F.Info,
            Parallel(" 00", hasOtp: false),
            [.. ParallelPhrases, .. CachePhrases, .. CopyPhrases],
            [.. ParallelRules, .. CacheRules, "copyback-needs-read", "enhanced-status-in-parameter-read"]),
        new(
            TestParts.FSNS8A001G.Info,
            Parallel(""),
            [.. ParallelPhrases, .. CopyPhrases, .. OtpPhrases],
            [.. ParallelRules, .. OtpRules, "copyback-needs-read", "program-without-data"]),
        new(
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

    public bool IsSpi => Info.Bus == NandBusKind.Spi;

    /// <summary>Whether its steps' cycles are right for it. If not, only its driver is run, on the simulator.</summary>
    public bool HasCycles { get; private init; } = true;

    public bool UsesOperations => Phrases == OperationPhrases;

    /// <summary>The calls that programs usually begin with.</summary>
    public string[] Prologue { get; private init; } = ["initialize"];

    /// <summary>A part of the catalogue, with those of its bus's phrases for which it has the commands.</summary>
    public static Part ByItsSteps(ChipInfo info)
    {
        Part[] like = [.. WithCycles.Where(part => part.Info.Bus == info.Bus)];
        var steps = like[0].Steps.Where(step => Has(step.Value)).ToDictionary(
            step => step.Key,
            step => new Step(Regex.Replace(step.Value.Source, @"(?<=Otp\w+\()\d", $"{info.Otp?.FirstPage}"), ""));
        string[] phrases = [.. like.SelectMany(part => part.Phrases).Distinct().Where(phrase => phrase.Split(' ').All(steps.ContainsKey))];
        return new Part(info, steps, phrases, []) { HasCycles = false };

        bool Has(Step step) => Regex.Match(step.Source, @"flash\.(\w+)").Groups[1].Value is var name
            && (name is "Initialize" or "WaitReady" or "SetWriteProtect" || info.FindCommand(name) is not null)
            && (info.Otp is not null || !name.Contains("Otp", StringComparison.Ordinal))
            && (info.FindCommand("ConfirmCacheProgram") is not null || !step.Source.Contains("IsArrayReady", StringComparison.Ordinal));
    }

    /// <summary>Any part, used through whole operations as an application uses it.</summary>
    public static Part ByItsOperations(ChipInfo info)
    {
        Dictionary<string, Step> steps = OperationPhrases.SelectMany(phrase => phrase.Split(' ')).Distinct().ToDictionary(
            name => name,
            name => Call(
                name[0] == 'e' ? $"EraseBlock(new({name[^1]}))"
                : $"{(name[0] == 'w' ? "ProgramPage" : "ReadPage")}(new({name[^2]}, {name[^1]}), {(name[0] == 'w' ? "ones" : "sink")})",
                ""));
        steps["initialize"] = Call("Initialize()", "");
        steps["unlock"] = Call(info.Bus == NandBusKind.Spi ? "UnlockAll()" : "CheckContact()", "");
        return new Part(info, steps, OperationPhrases, []) { HasCycles = false, Prologue = ["initialize", "unlock"] };
    }

    /// <param name="third">The third row cycle, on a part that has one.</param>
    /// <param name="hasOtp">Whether the part has an OTP mode, which a reset does not end.</param>
    private static Dictionary<string, Step> Parallel(string third, bool hasOtp = true) => new()
    {
        ["initialize"] = Call("Initialize()", hasOtp ? "C FF | wait | C EF | A 90 | W 00 00 00 00 | settle" : "C FF | wait"),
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
        ["initialize"] = Call("Initialize()", "FF | poll | 1F a:B0 w:00"),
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
