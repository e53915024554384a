using NandGen.Simulation;

namespace NandGen.Tool.Commands;

/// <summary>Lists a capture's operations as they are decoded, and then what was found.</summary>
internal sealed partial class CheckReport(Terminal terminal, string path, ChipInfo part, bool listsOperations)
{
    // JSON is printed in one piece, so its list has a limit that keeps the memory flat.
    private const int MaxKeptOperations = 10_000;

    private readonly List<OperationJson> _kept = [];
    private bool _isListCut;

    public string? FirstOperation { get; private set; }

    public void Add(CapturedOperation operation)
    {
        if (listsOperations && terminal.IsJson)
        {
            Keep(operation);
        }
        else if (listsOperations)
        {
            Print(operation);
        }

        FirstOperation ??= operation.Name;
    }

    /// <summary>Prints the findings, and returns the exit code.</summary>
    public int Finish(IReadOnlyList<TraceFinding> findings, CaptureReport? capture)
    {
        terminal.Warn(capture?.Notes ?? []);
        if (_isListCut)
        {
            terminal.Warn($"JSON lists only the first {MaxKeptOperations} operations. All were checked, and the text report lists all.");
        }

        terminal.Report(() => ToJson(findings, capture), () => Print(findings, capture));
        return capture?.IsChipSilent == true || findings.Any(finding => finding.Breach.IsError) ? ExitCode.Problem : ExitCode.Done;
    }

    private static FindingJson ToJson(TraceFinding finding)
    {
        RuleBreach breach = finding.Breach;
        return new FindingJson(finding.Line, breach.IsError, breach.Rule, breach.Message, breach.Basis, breach.Source, finding.Nanoseconds);
    }

    private void Keep(CapturedOperation operation)
    {
        _isListCut = _kept.Count == MaxKeptOperations;
        if (!_isListCut)
        {
            _kept.Add(new(operation.Name, operation.Details, operation.StartNanoseconds, operation.EndNanoseconds, operation.Count));
        }
    }

    private void Print(CapturedOperation operation)
    {
        if (FirstOperation is null)
        {
            terminal.Line($"{"Start, us",14}  {"Takes, us",10}  Operation");
        }

        double takes = operation.EndNanoseconds - operation.StartNanoseconds;
        string name = operation.Count == 1 ? operation.Name : $"{operation.Name} x{operation.Count}";
        terminal.Line($"{operation.StartNanoseconds / 1000,14:F3}  {takes / 1000,10:F3}  {name,-24}  {operation.Details}".TrimEnd());
    }

    private void Print(IReadOnlyList<TraceFinding> findings, CaptureReport? capture)
    {
        foreach (TraceFinding finding in findings)
        {
            string time = finding.Nanoseconds is double nanoseconds ? $"at {nanoseconds / 1000:F3} us: " : "";
            terminal.Line($"{path}({finding.Line}): {(finding.Breach.IsError ? "error" : "warning")}: {time}{finding.Breach}");
        }

        int errors = findings.Count(finding => finding.Breach.IsError);
        int warnings = findings.Count - errors + terminal.WarningCount;
        string counts = $"{Numbers.Counted(errors, "error")} and {Numbers.Counted(warnings, "warning")} for {part.Name}";
        if (capture is null)
        {
            terminal.Line($"{counts}.");
            return;
        }

        string times = capture.ResolutionNanoseconds == 0 ? "exact" : $"known to {capture.ResolutionNanoseconds:0.###} ns";
        terminal.Line($"{counts}, in {Numbers.Counted(capture.Operations, "operation")}. The times are {times}.");
    }

    private JsonObject[] ToJson(IReadOnlyList<TraceFinding> findings, CaptureReport? capture)
    {
        JsonObject found = Json.Section(new Report(part.Name, [.. findings.Select(ToJson)]), CheckJson.Default);
        return capture is null
            ? [found]
            : [found, Json.Section(new CaptureJson(capture.ResolutionNanoseconds, capture.Operations, _kept), CheckJson.Default)];
    }

    private sealed record Report(string Part, FindingJson[] Findings);

    private sealed record FindingJson(
        int Line, bool IsError, string Rule, string Message, Description.RuleBasis Basis, string Source, double? Nanoseconds);

    private sealed record CaptureJson(double ResolutionNanoseconds, long OperationCount, List<OperationJson> Operations);

    private sealed record OperationJson(string Name, string Details, double StartNanoseconds, double EndNanoseconds, long Count);

    [JsonSerializable(typeof(Report))]
    [JsonSerializable(typeof(CaptureJson))]
    private sealed partial class CheckJson : JsonSerializerContext;
}
