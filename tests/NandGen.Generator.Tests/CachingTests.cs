using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace NandGen.Generator.Tests;

public sealed class CachingTests
{
    private const string Classes = """
        using NandGen;

        [NandChip("A1")] public sealed partial class First;
        [NandChip("B1")] public sealed partial class Second;
        """;

    private static readonly GeneratorRun.TextFile FirstFile = new("a.nand.yaml", Definition("A1", blocks: 1024));
    private static readonly GeneratorRun.TextFile SecondFile = new("b.nand.yaml", Definition("B1", blocks: 1024));

    private readonly GeneratorRun _first;

    public CachingTests()
    {
        GeneratorRun withoutFiles = GeneratorRun.Of(Classes);
        _first = GeneratorRun.Run(withoutFiles.Driver.AddAdditionalTexts([FirstFile, SecondFile]), withoutFiles.Input);
    }

    [Fact]
    public void AnUnrelatedFileRegeneratesNothing()
    {
        Compilation edited = _first.Input.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Other;", GeneratorRun.ParseOptions));

        GeneratorRun second = GeneratorRun.Run(_first.Driver, edited);

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached], Emissions(second));
        Assert.All(
            second.Result.TrackedOutputSteps.SelectMany(steps => steps.Value).SelectMany(step => step.Outputs),
            output => Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void MovingTheClassesOrTheKeysRegeneratesNothing()
    {
        SyntaxTree tree = _first.Input.SyntaxTrees.Single();
        Compilation moved =
            _first.Input.ReplaceSyntaxTree(tree, CSharpSyntaxTree.ParseText("\n\n" + Classes, GeneratorRun.ParseOptions, tree.FilePath));
        var commented = new GeneratorRun.TextFile(FirstFile.Path, "# A note.\n" + Definition("A1", blocks: 1024));

        GeneratorRun second = GeneratorRun.Run(_first.Driver.ReplaceAdditionalText(FirstFile, commented), moved);

        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Cached], Emissions(second));
    }

    [Fact]
    public void EditingOneChipRegeneratesOnlyThatChip()
    {
        var edited = new GeneratorRun.TextFile(FirstFile.Path, Definition("A1", blocks: 2048));

        GeneratorRun second = GeneratorRun.Run(_first.Driver.ReplaceAdditionalText(FirstFile, edited), _first.Input);

        Assert.Equal([IncrementalStepRunReason.Modified, IncrementalStepRunReason.Cached], Emissions(second));
    }

    private static IEnumerable<IncrementalStepRunReason> Emissions(GeneratorRun run) =>
        run.Result.TrackedSteps["Sources"].SelectMany(step => step.Outputs).Select(output => output.Reason);

    private static string Definition(string name, int blocks) => $$"""
        format: 1
        name: {{name}}
        extends: onfi-1.0
        id: EF F1 00 95 00
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: {{blocks}} }
        """;
}
