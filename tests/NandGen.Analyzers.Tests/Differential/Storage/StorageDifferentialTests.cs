using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using NandGen.Analyzers.Tests.Usage;
using Xunit.Abstractions;

namespace NandGen.Analyzers.Tests.Differential.Storage;

/// <summary>Compares both analyzers with real runs of random services. These are a fifth of <c>NANDGEN_PROGRAMS</c>.</summary>
public sealed partial class StorageDifferentialTests(ITestOutputHelper output)
{
    private const int ProgramsInAProject = 100;
    private const string Shared = "public sealed record Area(int First, int Count);";

    private static readonly int Programs = Sweep.Runs("NANDGEN_PROGRAMS", quick: 300, full: 500) / 5;

    [Fact]
    public async Task NoLegalService_GetsAnError_AndHardlyAnyAWarning()
    {
        var bench = new Bench();
        List<Trial> trials = [];
        foreach (int[] seeds in Enumerable.Range(0, Programs).Chunk(ProgramsInAProject))
        {
            trials.AddRange(await HoldAsync(bench, [.. seeds.Select(seed => new StorageProgram(seed))]));
        }

        Trial[] live = [.. trials.Where(trial => !trial.Verdict.HasDeadCode)];
        Trial[] legal = [.. live.Where(trial => trial.IsLegal)];
        Trial[] warned = [.. legal.Where(trial => trial.IsFlagged)];
        Report("All", trials);
        Report("Without dead code", live);
        output.WriteLine(Examples(warned));

        Assert.DoesNotContain(trials, trial => trial.IsLegal && trial.Diagnostics.Any(each => each.Severity == DiagnosticSeverity.Error));
        Assert.InRange(legal.Length, trials.Count / 4, trials.Count * 3 / 4);
        Assert.InRange(warned.Length, 0, (legal.Length - 1) / 1000);
        Assert.InRange(live.Count(trial => !trial.IsLegal && trial.IsFlagged), (live.Length - legal.Length) / 2, trials.Count);
    }

    private static async Task<List<Trial>> HoldAsync(Bench bench, StorageProgram[] programs)
    {
        Compilation project = Service.WithLibraries(Compiler.Create([.. programs.Select(program => program.Source), Shared]));
        Diagnostic[] found = [.. await project.AnalyzeAsync(), .. await project.AnalyzeAsync(new UsageAnalyzer())];
        ILookup<string, Diagnostic> byFile = found.ToLookup(each => each.Location.SourceTree!.FilePath);

        string witnessed = $"using {typeof(Witness).Namespace};\n{string.Concat(programs.Select(each => each.WitnessedSource))}{Shared}";
        byte[] image = Service.WithLibraries(Compiler.Create(witnessed))
            .AddReferences(MetadataReference.CreateFromFile(typeof(Witness).Assembly.Location))
            .Image();
        Assembly compiled = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(image));

        List<Trial> trials = [];
        foreach ((int index, StorageProgram program) in programs.Index())
        {
            Verdict verdict = await bench.JudgeAsync(program, compiled.GetType(program.Name)!);
            trials.Add(new Trial(program, verdict, [.. byFile[$"/src/File{index}.cs"]]));
        }

        return trials;
    }

    /// <summary>The shortest program with each rule.</summary>
    private static string Examples(IEnumerable<Trial> trials) => string.Join(
        '\n',
        from trial in trials
        group trial by trial.Diagnostics[0].Rule() into kind
        let shortest = kind.MinBy(each => each.Program.Source.Length)
        select $"{kind.Count()} like {shortest.Diagnostics[0]}\n{Reports().Replace(shortest.Program.Source, "")}");

    private void Report(string name, IReadOnlyList<Trial> trials)
    {
        ILookup<bool, Trial> byLegality = trials.ToLookup(trial => trial.IsLegal);
        output.WriteLine(
            $"{name}: {trials.Count} programs; {byLegality[true].Count()} legal, {byLegality[true].Count(trial => trial.IsFlagged)} "
            + $"with a warning; {byLegality[false].Count()} wrong, {byLegality[false].Count(trial => trial.IsFlagged)} flagged");
    }

    [GeneratedRegex(@"/\*@.*?@\*/")]
    private static partial Regex Reports();

    private sealed record Trial(StorageProgram Program, Verdict Verdict, Diagnostic[] Diagnostics)
    {
        public bool IsLegal => Verdict.Fault is null;

        public bool IsFlagged => Array.Exists(Diagnostics, each => each.Severity >= DiagnosticSeverity.Warning);
    }
}
