using System.Reflection;
using System.Runtime.Loader;
using NandGen.Simulation;

namespace NandGen.Analyzers.Tests.Differential;

/// <summary>The call at which a run was stopped.</summary>
/// <param name="Calls">How many calls the run had begun, that one included.</param>
/// <param name="Rule">The rule that it broke.</param>
internal sealed record Stop(int Calls, string Rule);

/// <summary>One run of a program through the generated driver, and one of its bare cycles.</summary>
internal sealed record Run(Inputs Inputs, RandomProgram.Call[] Path, Stop? Guard, Stop? Simulator)
{
    /// <summary>The calls that the guard let through.</summary>
    public IEnumerable<RandomProgram.Call> Passed => Path.Take(Guard?.Calls - 1 ?? Path.Length);
}

/// <summary>The three verdicts on one program.</summary>
internal sealed record Trial(int Seed, RandomProgram Program, Diagnostic[] Diagnostics, Run[] Runs)
{
    public bool IsLegal => Runs.All(run => run is { Guard: null, Simulator: null });

    /// <summary>Writes, analyses, compiles and runs the programs of some seeds.</summary>
    public static async Task<Trial[]> HoldAsync(Part part, int[] seeds)
    {
        RandomProgram[] programs = [.. seeds.Select(seed => new RandomProgram(part, seed))];
        List<string> lines = ["public static class Programs {"];
        string bus = part.IsSpi ? "ISpiNandBus" : "IParallelNandBus";
        var spans = new List<(int First, int End)>();
        foreach ((int seed, RandomProgram program) in seeds.Zip(programs))
        {
            lines.Add($"public static void P{seed}({bus} bus, byte[] data, int[] calls, bool a, bool b, int n)");
            lines.Add($"{{ var flash = new {part.Name}(bus);");
            int first = lines.Count;
            program.Write(lines);
            spans.Add((first, lines.Count));
            lines.Add("}");
        }

        Compilation compilation = Compiler.Create(string.Join('\n', lines) + "}");
        Diagnostic[] diagnostics = await compilation.AnalyzeAsync();
        using var image = new MemoryStream();
        Assert.True(compilation.Emit(image).Success);
        image.Position = 0;
        Type type = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(image).GetType("Programs")!;
        return
        [
            .. programs.Select((program, index) => new Trial(
                seeds[index],
                program,
                [.. diagnostics.Where(each => LineOf(each) >= spans[index].First && LineOf(each) < spans[index].End)],
                [.. program.AllInputs.Select(inputs => new Run(
                    inputs,
                    [.. program.Path(inputs)],
                    ThroughDriver(part, type.GetMethod($"P{seeds[index]}")!, inputs),
                    Bare(part, program, inputs)))])),
        ];
    }

    public static int LineOf(Diagnostic diagnostic) => diagnostic.Location.GetLineSpan().StartLinePosition.Line;

    private static Stop? ThroughDriver(Part part, MethodInfo method, Inputs inputs)
    {
        int[] calls = [0];
        object[] arguments = [BareChip.PoweredUp(part), new byte[] { 0xFF, 0xFF, 0xFF, 0xFF }, calls, inputs.A, inputs.B, inputs.N];
        try
        {
            method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
            return null;
        }
        catch (NandSequenceException refusal)
        {
            return new Stop(calls[0], refusal.Rule);
        }
        catch (NandRuleViolationException violation)
        {
            return new Stop(calls[0], $"{Comparison.PastTheGuard}{violation.Rule}");
        }
    }

    private static Stop? Bare(Part part, RandomProgram program, Inputs inputs)
    {
        NandSimulator chip = BareChip.PoweredUp(part);
        int calls = 0;
        foreach (RandomProgram.Call call in program.Path(inputs))
        {
            try
            {
                calls++;
                BareChip.Send(chip, call.Step.Cycles);
            }
            catch (NandRuleViolationException violation)
            {
                return new Stop(calls, violation.Rule);
            }
        }

        return null;
    }
}
