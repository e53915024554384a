using System.Globalization;
using Xunit.Abstractions;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>
/// Set <c>NANDGEN_PROGRAMS</c> to the number of programs, over all parts, for a longer run that must also hit every rule.
/// </summary>
public sealed class DifferentialTests(ITestOutputHelper output)
{
    private const int QuickShare = 400;
    private const int ProgramsInAFile = 250;

    private static readonly int Programs =
        Environment.GetEnvironmentVariable("NANDGEN_PROGRAMS") is { } count ? int.Parse(count, CultureInfo.InvariantCulture) : QuickShare;

    [Theory]
    [InlineData(Verify.Macronix)]
    [InlineData(Verify.Dosilicon)]
    [InlineData(Verify.Foresee)]
    [InlineData(Verify.Spi)]
    public async Task TheAnalyzer_TheGuard_AndTheSimulator_Agree(string name)
    {
        Part part = Part.All.Single(each => each.Name == name);
        var trials = new List<Trial>();
        foreach (int[] seeds in Enumerable.Range(0, Programs / Part.All.Length).Chunk(ProgramsInAFile))
        {
            trials.AddRange(await Trial.HoldAsync(part, seeds));
        }

        Report(part, trials);
        string[] disagreements =
        [
            .. trials.SelectMany(trial => Comparison.Disagreements(trial).Take(1).Select(text => (Text: text, Trial: trial)))
                .GroupBy(each => each.Text.Split(':')[0])
                .Select(kind => (kind.Count(), kind.MinBy(each => each.Trial.Program.Source.Length)))
                .Select(kind => $"{kind.Item1} like seed {kind.Item2.Trial.Seed}, {kind.Item2.Text}\n{kind.Item2.Trial.Program.Source}"),
        ];
        Assert.True(disagreements.Length == 0, string.Join("\n", disagreements));
        Assert.InRange(trials.Count(trial => trial.IsLegal), trials.Count / 4, trials.Count * 3 / 4);

        string[] unhit = [.. part.Rules.Except(trials.SelectMany(trial => trial.Runs).Select(run => run.Guard?.Rule ?? ""))];
        Assert.True(unhit.Length <= (Programs >= 10_000 ? 0 : part.Rules.Length / 2), $"Never hit: {string.Join(", ", unhit)}");
    }

    private void Report(Part part, List<Trial> trials)
    {
        Trial[] wrong = [.. trials.Where(trial => !trial.IsLegal)];
        output.WriteLine(
            $"{part.Name}: {trials.Count} programs, {trials.Count - wrong.Length} legal; "
            + $"{wrong.Count(trial => trial.Diagnostics.Any(Comparison.IsBinding))} of the other {wrong.Length} flagged");
        output.WriteLine($"{"Programs, by rule",-36}{"error",8}{"warning",8}{"guard",8}{"chip",8}");
        IEnumerable<string> rules =
            trials.SelectMany(trial => trial.Runs).SelectMany(run => new[] { run.Guard?.Rule, run.Simulator?.Rule }).OfType<string>();
        foreach (string rule in rules.Union(part.Rules).Order())
        {
            output.WriteLine(
                $"{rule,-36}{Flagged(DiagnosticSeverity.Error),8}{Flagged(DiagnosticSeverity.Warning),8}"
                + $"{Stopped(run => run.Guard),8}{Stopped(run => run.Simulator),8}");

            int Flagged(DiagnosticSeverity severity) =>
                trials.Count(trial => trial.Diagnostics.Any(each => each.Severity == severity && each.Rule() == rule));

            int Stopped(Func<Run, Stop?> by) => trials.Count(trial => trial.Runs.Any(run => by(run)?.Rule == rule));
        }
    }
}
