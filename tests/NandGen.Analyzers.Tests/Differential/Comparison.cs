namespace NandGen.Analyzers.Tests.Differential;

/// <summary>What must hold between the analyzer's, the guard's and the simulator's verdicts on a program.</summary>
internal static class Comparison
{
    /// <summary>Marks a breach that the guard let through to the simulator.</summary>
    public const string PastTheGuard = "past the guard: ";

    /// <summary>Calls that the guard refuses under a rule, although their cycles may be ones that a chip takes.</summary>
    private static readonly (string Rule, string Call)[] StricterThanTheChip =
    [
        // The cycles are those of a legal command on the other area.
        ("otp-needs-mode", ""), ("otp-mode-not-left", ""),
        ("cache-program-not-ended", "BeginOtpProgram"), ("two-plane-incomplete", "BeginOtpProgram"),

        // On the bus this is a longer read of the ID.
        ("data-out-without-read", "ReadData"),

        // The datasheets do not say whether a status read ends an open sequence, so the simulator only warns.
        ("setup-not-confirmed", "ReadStatus"), ("unprotect-pair", "ReadStatus"), ("unprotect-pair", "ResumeRead"),
    ];

    public static IEnumerable<string> Disagreements(Trial trial) =>
        FalseErrors(trial).Concat(FalseWarnings(trial)).Concat(Misses(trial)).Concat(
            RunsToCompare(trial).SelectMany(GuardAgainstSimulator));

    /// <summary>Whether a diagnostic is for a rule that the guard enforces.</summary>
    public static bool IsBinding(Diagnostic diagnostic) => diagnostic.Text().Contains(" is wrong", StringComparison.Ordinal);

    /// <summary>No run gets past a call that has an error.</summary>
    private static IEnumerable<string> FalseErrors(Trial trial) =>
        from error in trial.Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error)
        from run in trial.Runs
        where run.Passed.Any(call => call.Line == Trial.LineOf(error))
        select $"false error {error.Rule()}: line {Trial.LineOf(error)} ran with {run.Inputs}";

    /// <summary>
    /// A program that is legal for all inputs, however slow the chip, gets no warning either, unless from code that never runs.
    /// </summary>
    private static IEnumerable<string> FalseWarnings(Trial trial) =>
        from warning in trial.Diagnostics.Where(IsBinding)
        where trial.IsLegal && !trial.Program.IgnoresAStatus
            && trial.Runs.Any(run => run.Passed.Any(call => call.Line == Trial.LineOf(warning)))
        select $"false warning {warning.Rule()}: line {Trial.LineOf(warning)}";

    /// <summary>In a straight line, the first breach is flagged where it happens, and under the guard's name for it.</summary>
    private static IEnumerable<string> Misses(Trial trial)
    {
        Diagnostic? first = trial.Diagnostics.FirstOrDefault(IsBinding);
        if (!trial.Program.IsStraight || trial.Runs[0].Guard is not { } stop)
        {
            yield break;
        }

        // After a status that nothing tests, a breach is only possible: a warning, and perhaps at a call that this chip was quick enough
        // for.
        int line = trial.Runs[0].Path[stop.Calls - 1].Line;
        bool isFlagged = first is not null && (trial.Program.IgnoresAStatus
            ? Trial.LineOf(first) <= line
            : Trial.LineOf(first) == line && first.Severity == DiagnosticSeverity.Error && first.Rule() == stop.Rule);
        if (!isFlagged)
        {
            yield return $"missed {stop.Rule}: line {line}";
        }
    }

    /// <summary>Leaves out the runs that turn on how long a status read took, which differs between the driver and bare cycles.</summary>
    private static IEnumerable<Run> RunsToCompare(Trial trial) => trial.Runs.Where(run =>
        new[] { run.Guard, run.Simulator }.OfType<Stop>().MinBy(stop => stop.Calls) is not { Rule: "command-while-busy" } first
        || !run.Path[Math.Max(first.Calls - 2, 0)].Step.Source.StartsWith("flash.ReadStatus", StringComparison.Ordinal)
        || run.Guard?.Rule.StartsWith(PastTheGuard, StringComparison.Ordinal) == true);

    /// <summary>The guard stops a run exactly where the simulator would have.</summary>
    private static IEnumerable<string> GuardAgainstSimulator(Run run)
    {
        (Stop? guard, Stop? chip) = (run.Guard, run.Simulator);
        if (guard?.Rule.StartsWith(PastTheGuard, StringComparison.Ordinal) == true
            || (chip is not null && (guard is null || chip.Calls < guard.Calls)))
        {
            yield return $"unguarded {chip?.Rule}: the guard gave {guard} with {run.Inputs}";
        }
        else if (guard is not null && guard.Calls != chip?.Calls && !StricterThanTheChip.Any(known =>
            known.Rule == guard.Rule && run.Path[guard.Calls - 1].Step.Source.Contains(known.Call, StringComparison.Ordinal)))
        {
            yield return $"overguarded {guard.Rule}: the simulator gave {chip} with {run.Inputs}";
        }
    }
}
