using System.Globalization;
using NandGen.Definitions;
using NandGen.Definitions.Model;
using NandGen.Definitions.Tests;
using Xunit.Abstractions;
using static NandGen.Generator.Tests.Reading.Inputs;

namespace NandGen.Generator.Tests.Reading;

public class MutantTests(ITestOutputHelper output)
{
    /// <summary>Set NANDGEN_COMPILED_MUTANTS for a longer run.</summary>
    [Fact]
    public void AMutantThatResolves_Compiles_UnlessItsNamesClash()
    {
        int count = int.Parse(Environment.GetEnvironmentVariable("NANDGEN_COMPILED_MUTANTS") ?? "3", CultureInfo.InvariantCulture);
        HashSet<Chip> seen = [];
        List<string> failures = [];
        for (int seed = 0; seen.Count < count; seed++)
        {
            string text = Mutator.Mutant(seed);
            var file = DefinitionFile.Read("acme.nand.yaml", text);
            string part = file.Parts.Count > 0 ? file.Parts[seed % file.Parts.Count] : "";
            if (file.Problems.Count == 0 && new Catalogue([file])
                .Resolve(part, new SourcePlace("", 1, 1, 1, 1)) is { Chip: { } chip, Problems: [] }
                && seen.Add(chip) && Record.Exception(() => Compile(text, part)) is { } failure)
            {
                failures.Add($"Seed {seed}, {part}: {failure.Message}");
            }
        }

        output.WriteLine($"{count - failures.Count} of {count} different parts passed.");
        Assert.True(failures.Count == 0, string.Join("\n", failures));
    }

    private static void Compile(string text, string part)
    {
        GeneratorRun run = Generate(
            text,
            $"[NandGen.NandChip({Microsoft.CodeAnalysis.CSharp.SymbolDisplay.FormatLiteral(part, quote: true)})] partial class Flash;");
        if (run.Result.GeneratedSources.IsEmpty)
        {
            Assert.Contains("NAND0006", run.Ids());
        }
        else
        {
            // The file's other parts may be broken.
            (run with { Diagnostics = [] }).AssertClean();
        }
    }
}
