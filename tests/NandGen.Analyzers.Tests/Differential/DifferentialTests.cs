using Xunit.Abstractions;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>
/// Set <c>NANDGEN_PROGRAMS</c> to the number of programs for a longer run, which takes in every maker's families and must hit every rule.
/// </summary>
public sealed class DifferentialTests(ITestOutputHelper output)
{
    private const int ProgramsInAFile = 100;
    private const int CompiledPrograms = 20;

    private static readonly string[] AlwaysTried = ["K9F1208U0C", "TC58BVG0S3H"];


    /// <summary>The other fifth are services of the volume and of ranges.</summary>
    private static readonly int Programs = Sweep.Runs("NANDGEN_PROGRAMS", quick: 375, full: 625) * 4 / 5;

    private static bool IsLong => Programs >= 20_000;

    [Fact]
    public async Task TheAnalyzer_TheGuard_AndTheSimulator_Agree()
    {
        ChipInfo[] families = [.. Families()];
        (Part[] Parts, double Share)[] groups =
        [
            (Part.WithCycles, 0.5),
            ([.. families.Select(Part.ByItsSteps)], 0.25),
            ([.. (IsLong ? families : families.DistinctBy(part => (part.Bus, part.Ecc.IsOnDie, part.PageBytes == 512)))
                .Select(Part.ByItsOperations)], 0.25),
        ];
        var trials = new List<Trial>();
        foreach ((Part[] parts, double share) in groups)
        {
            foreach (Part part in parts)
            {
                (var runner, int first) = (new Runner(part), trials.Count);
                IEnumerable<int> all = Enumerable.Range(first, (int)Math.Ceiling(Programs * share / parts.Length));

                // The first few are compiled and run, which also checks the model that the others are replayed from.
                trials.AddRange(await Trial.HoldAsync(runner, [.. all.Take(CompiledPrograms)], isCompiled: true));
                foreach (int[] seeds in all.Skip(CompiledPrograms).Chunk(ProgramsInAFile))
                {
                    trials.AddRange(await Trial.HoldAsync(runner, seeds, isCompiled: false));
                }

                Report($"{part.Info.Name}{(part.UsesOperations ? " by operations" : "")}", trials[first..]);
            }
        }

        Report("All", trials);
        Report("Without dead code", trials.FindAll(trial => !trial.Program.HasDeadCode));
        Trial[] legal = [.. trials.Where(trial => trial.IsLegal && !trial.Program.HasDeadCode)];
        Trial[] warned = [.. legal.Where(trial => trial.Warnings.Any())];
        output.WriteLine(Examples(warned.Select(trial => ($"{trial.Warnings.First().Rule()}: {Describe(trial.Warnings.First())}", trial))));
        string disagreements = Examples(trials.SelectMany(trial => Comparison.Disagreements(trial).Take(1).Select(text => (text, trial))));

        Assert.True(disagreements.Length == 0, disagreements);
        Assert.InRange(legal.Length, trials.Count / 4, trials.Count * 3 / 4);
        Assert.InRange(warned.Length, 0, legal.Length / 1000);
        Assert.All(Part.WithCycles, part =>
        {
            IEnumerable<Run> runs = trials.Where(trial => trial.Program.Part == part).SelectMany(trial => trial.Runs);
            string[] unhit = [.. part.Rules.Except(runs.Select(run => run.Guard?.Rule ?? ""))];
            Assert.True(unhit.Length <= (IsLong ? 0 : part.Rules.Length * 4 / 5), $"Never hit: {string.Join(", ", unhit)}");
        });
    }

    /// <summary>One part of each kind that the catalogue has; in a long run, one of each maker.</summary>
    private static IEnumerable<ChipInfo> Families() => AlwaysTried.Union(NandCatalogue.BuiltIn.Names).Select(NandCatalogue.BuiltIn.Find)
        .DistinctBy(
            part => (part.Bus, part.BusWidth, part.Ecc.IsOnDie, part.PageBytes == 512, part.Targets > 1, IsLong ? part.Vendor : ""));

    private static string Describe(Diagnostic diagnostic) => $"line {Trial.LineOf(diagnostic)}, {diagnostic.Text()}";

    /// <summary>The shortest program of each kind of complaint.</summary>
    private static string Examples(IEnumerable<(string Text, Trial Trial)> complaints) => string.Join(
        "\n",
        from complaint in complaints
        group complaint by complaint.Text.Split(':')[0] into kind
        let shortest = kind.MinBy(each => each.Trial.Program.Source.Length)
        select $"{kind.Count()} like seed {shortest.Trial.Seed} on {shortest.Trial.Program.Part.Info.Name}, {shortest.Text}\n"
            + shortest.Trial.Program.Source);

    private void Report(string name, List<Trial> trials)
    {
        ILookup<bool, Trial> byLegality = trials.ToLookup(trial => trial.IsLegal);
        output.WriteLine(
            $"{name}: {trials.Count} programs; {byLegality[true].Count()} legal, {byLegality[true].Count(trial => trial.Warnings.Any())} "
            + $"with a warning; {byLegality[false].Count()} wrong, "
            + $"{byLegality[false].Count(trial => trial.Diagnostics.Any(each => each.Severity >= DiagnosticSeverity.Warning))} flagged");
    }
}
