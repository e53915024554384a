using System.Globalization;
using Xunit.Abstractions;

namespace NandGen.Definitions.Tests;

public class MutationTests(ITestOutputHelper output)
{
    /// <summary>Set NANDGEN_MUTANTS=100000 for the long run.</summary>
    [Fact]
    public void AMutant_GivesAPartOrAnErrorInItsOwnFile()
    {
        int count = int.Parse(Environment.GetEnvironmentVariable("NANDGEN_MUTANTS") ?? "300", CultureInfo.InvariantCulture);
        int resolved = 0;
        List<string> failures = [];
        for (int seed = 0; seed < count && failures.Count < 10; seed++)
        {
            if (Record.Exception(() => resolved += Judge(Mutator.Mutant(seed), seed) ? 1 : 0) is { } failure)
            {
                failures.Add($"Seed {seed}: {failure}");
            }
        }

        output.WriteLine($"{resolved} of {count} mutants resolved.");
        Assert.True(failures.Count == 0, string.Join("\n", failures));
        Assert.InRange(resolved, count / 20, count * 3 / 4);
    }

    private static bool Judge(string text, int seed)
    {
        var file = DefinitionFile.Read(FileName, text);
        var catalogue = new Catalogue([file]);
        Resolution? resolution = file.Parts.Count > 0 ? catalogue.Resolve(file.Parts[seed % file.Parts.Count], Asker) : null;
        int lines = text.Count(character => character == '\n') + 2;
        foreach (Problem problem in resolution?.Problems ?? catalogue.ValidateProjectFiles())
        {
            Assert.True(problem.Place == Asker || problem.Place.File == FileName, problem.ToString());
            Assert.InRange(problem.Place.Line, 1, Math.Max(lines, Asker.Line));
        }

        if (resolution?.Chip is not { } chip)
        {
            Assert.True(resolution is null || resolution.Problems.Any(problem => problem.IsError));
            return false;
        }

        Assert.Equal(chip.Geometry.RawPageBytes, RuntimeLayout.Of(chip).RawPageBytes);
        return true;
    }
}
