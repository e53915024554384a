using System.Reflection;
using NandGen.Simulation;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>The call at which a run was stopped.</summary>
/// <param name="Calls">How many calls the run had begun, that one included.</param>
/// <param name="Rule">The rule that it broke.</param>
internal sealed record Stop(int Calls, string Rule);

/// <summary>One run of a program through the generated driver, and one of its bare cycles.</summary>
/// <param name="Inputs">Its arguments.</param>
/// <param name="Path">The calls that it sets out to make.</param>
/// <param name="Guard">Where the driver threw.</param>
/// <param name="Simulator">Where the simulator refused the bare cycles.</param>
/// <param name="Mistake">The first mistake that neither of those refuses.</param>
/// <param name="Warnings">The rules that the simulator behind the driver warned of.</param>
internal sealed record Run(Inputs Inputs, Call[] Path, Stop? Guard, Stop? Simulator, Stop? Mistake, string[] Warnings)
{
    /// <summary>The calls that the guard let through.</summary>
    public IEnumerable<Call> Passed => Path.Take(Guard?.Calls - 1 ?? Path.Length);
}

/// <summary>The three verdicts on one program.</summary>
internal sealed record Trial(int Seed, RandomProgram Program, Diagnostic[] Diagnostics, Run[] Runs)
{
    /// <summary>Whether nothing refuses any of its runs, nor does the simulator warn of a rule that the analyzer also warns of.</summary>
    public bool IsLegal => Runs.All(run => run is { Guard: null, Simulator: null, Mistake: null }
        && !Warnings.Any(warning => run.Warnings.Contains(warning.Rule())));

    public IEnumerable<Diagnostic> Warnings => Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Warning);

    /// <summary>Writes, analyses and runs the programs of some seeds.</summary>
    /// <param name="runner">The part's driver.</param>
    /// <param name="seeds">The seeds.</param>
    /// <param name="isCompiled">Whether to compile and run the programs themselves. It is quicker to replay their calls.</param>
    public static async Task<List<Trial>> HoldAsync(Runner runner, int[] seeds, bool isCompiled)
    {
        Part part = runner.Part;
        var source = new SourceWriter(part);
        var programs = new List<(int Seed, RandomProgram Program, int First, int End)>();
        foreach (int seed in seeds)
        {
            (var program, int first) = (new RandomProgram(part, seed), source.Count);
            program.Write(source, $"P{seed}");
            programs.Add((seed, program, first, source.Count));
        }

        Compilation compilation = runner.Compile(source.Text());
        Diagnostic[] diagnostics = await compilation.AnalyzeWithBothAsync();
        Assembly? assembly = isCompiled ? runner.Load(compilation) : null;
        var trials = new List<Trial>();
        foreach ((int seed, RandomProgram program, int first, int end) in programs)
        {
            var runs = new List<Run>();
            foreach ((Inputs inputs, Call[] path) in program.Paths)
            {
                NandSimulator chip = BareChip.PoweredUp(part);
                Stop? stop = assembly is null
                    ? runner.Replay(chip, path)
                    : await runner.RunAsync(chip, assembly.GetType($"P{seed}")!, inputs, path.Length);
                string[] warnings = [.. chip.Warnings.Select(warning => warning.Rule)];
                runs.Add(new Run(inputs, path, stop, part.HasCycles ? Bare(part, path) : null, Ledger.FirstMistake(part, path), warnings));
            }

            trials.Add(new Trial(seed, program, [.. diagnostics.Where(each => LineOf(each) >= first && LineOf(each) < end)], [.. runs]));
        }

        return trials;
    }

    public static int LineOf(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().StartLinePosition.Line;

    private static Stop? Bare(Part part, Call[] path)
    {
        NandSimulator chip = BareChip.PoweredUp(part);
        for (int calls = 1; calls <= path.Length; calls++)
        {
            try
            {
                BareChip.Send(chip, path[calls - 1].Step.Cycles);
            }
            catch (NandRuleViolationException violation)
            {
                return new Stop(calls, violation.Rule);
            }
        }

        return null;
    }
}
