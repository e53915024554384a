using Microsoft.CodeAnalysis.CSharp;
using NandGen.Analyzers.Tests.Differential.Storage;

namespace NandGen.Analyzers.Tests.Usage;

public sealed class RobustnessTests
{
    [Fact]
    public async Task CodeThatIsBeingTyped_CrashesNothing()
    {
        IEnumerable<string> pages = Directory.GetFiles(Repository.PathOf("docs/diagnostics"), "NAND4*.md").Order()
            .Select((path, index) => Service.InNamespace(File.ReadAllText(path).Split("```csharp")[1].Split("```")[0], index));
        string[] whole = [.. pages, .. Enumerable.Range(0, 20).Select(seed => new StorageProgram(seed).Source)];
        for (int seed = 0; seed < Sweep.Runs("NANDGEN_DAMAGED_PROJECTS", quick: 1, full: 3); seed++)
        {
            var random = new Random(seed);
            Compilation project = Service.WithLibraries(Compiler.Create([.. whole.Select(source => WithoutAToken(source, random))]));

            Diagnostic[] found = await project.AnalyzeAsync(new UsageAnalyzer(), allowsErrors: true);

            Assert.NotEmpty(found);
        }
    }

    [Fact]
    public Task ValuesThatAreDefinedByEachOther_AndRecursion_End() => Service.Cases("""
        class Circle
        {
            static readonly IPageDevice One = Other.Slice(0, 8), Other = One.Slice(0, 8);
            static readonly NandVolumeOptions Mine = Yours with { }, Yours = Mine with { };
            static readonly int Low = High + 1, High = Low + 1;
            public void Run() { using var volume = NandVolume.Mount(One.Slice(Low, High), Mine); Again(volume); }
            void Again(NandVolume volume) { volume.Flush(); Again(volume); }
        }
        """);

    private static string WithoutAToken(string source, Random random)
    {
        SyntaxToken[] tokens = [.. SyntaxFactory.ParseTokens(source)];
        SyntaxToken dropped = tokens[random.Next(tokens.Length / 2, tokens.Length)];
        return source.Remove(dropped.SpanStart, dropped.Span.Length);
    }
}
