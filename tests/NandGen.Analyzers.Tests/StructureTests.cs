using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NandGen.Analyzers.Tests;

/// <summary>Holds folders to their layers. It follows the types that the code names, so a shared namespace hides nothing.</summary>
public sealed class StructureTests
{
    private const string TopFolder = ".";

    private static readonly string[] Stages = ["Protocol", "Values", "Knowledge", "Code", "Reporting", "Rules", "Evaluation", "Flow"];

    [Fact]
    public void AStageOfTheAnalyzer_UsesOnlyThoseBeforeIt()
    {
        Use[] uses = [.. UsesIn("analyzers/NandGen.Analyzers").Where(use => Stages.Contains(use.From) && Stages.Contains(use.To))];

        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => Array.IndexOf(Stages, use.To) > Array.IndexOf(Stages, use.From));
    }

    [Theory]
    [InlineData("runtime/NandGen/Driving")]
    [InlineData("runtime/NandGen.Storage")]
    public void TheFolders_FormNoCycle(string root)
    {
        // The top folder holds both what users call and what they are handed, so it stands above and below the others.
        Use[] uses = [.. UsesIn(root).Where(use => use.From != TopFolder && use.To != TopFolder)];
        Use[] inCycles = [.. uses.Where(use => Reachable(use.To, uses).Contains(use.From))];

        Assert.NotEmpty(uses);
        Assert.True(inCycles.Length == 0, string.Join('\n', inCycles.Select(use => $"{use.From}/{use.File} uses {use.To}/{use.Type}")));
    }

    private static HashSet<string> Reachable(string start, Use[] uses)
    {
        HashSet<string> reached = [];
        var pending = new Stack<string>([start]);
        while (pending.TryPop(out string? folder))
        {
            if (reached.Add(folder))
            {
                Array.ForEach(Array.FindAll(uses, use => use.From == folder), use => pending.Push(use.To));
            }
        }

        return reached;
    }

    private static HashSet<Use> UsesIn(string root)
    {
        root = Repository.PathOf(root);
        string FolderOf(SyntaxTree tree) =>
            Path.GetRelativePath(root, Path.GetDirectoryName(tree.FilePath)!).Split(Path.DirectorySeparatorChar)[0];

        SyntaxTree[] trees =
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), new(LanguageVersion.Preview), path))
                .Where(tree => FolderOf(tree) is not ("bin" or "obj")),
        ];
        HashSet<string> typeNames =
        [
            .. trees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
                .Select(type => type.Identifier.Text),
        ];

        // Only the types that are declared here need to bind, so the other libraries are left out.
        var compilation = CSharpCompilation.Create("Layers", trees, [Basic.Reference.Assemblies.Net100.References.SystemRuntime]);
        HashSet<Use> uses = [];
        foreach (SyntaxTree tree in trees)
        {
            SemanticModel model = compilation.GetSemanticModel(tree);
            IEnumerable<SimpleNameSyntax> names = tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>();
            foreach (SimpleNameSyntax name in names.Where(name => typeNames.Contains(name.Identifier.Text)))
            {
                if (model.GetSymbolInfo(name).Symbol is INamedTypeSymbol { Locations: [{ SourceTree: { } home }, ..] } type
                    && FolderOf(home) != FolderOf(tree))
                {
                    uses.Add(new Use(FolderOf(tree), Path.GetFileName(tree.FilePath), FolderOf(home), type.Name));
                }
            }
        }

        return uses;
    }

    private sealed record Use(string From, string File, string To, string Type);
}
