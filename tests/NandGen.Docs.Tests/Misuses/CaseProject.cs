using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Generator.Tests;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>A diagnostic that a case has got.</summary>
/// <param name="Case">The case.</param>
/// <param name="Diagnostic">The diagnostic.</param>
/// <param name="Subjects">The public members in the statements that it points to, and their types.</param>
internal sealed record Finding(Case Case, Diagnostic Diagnostic, HashSet<string> Subjects);

/// <summary>One project with the drivers of several kinds of part, a board, and a file for each case.</summary>
internal sealed class CaseProject
{
    private const string Generated = """
        global using NandGen;
        global using NandGen.Boards;
        global using NandGen.Dumps;
        global using NandGen.Ecc;
        global using NandGen.Hardware;
        global using NandGen.Simulation;
        global using NandGen.Storage;

        [NandChip("MX30UF2G18AB")] public sealed partial class Onfi;
        [NandChip("MX30UF2G16AB")] public sealed partial class OnfiX16;
        [NandChip("FSNS8A001G")] public sealed partial class OnfiWithRangeLocks;
        [NandChip("FM25G02BI3")] public sealed partial class Spi;
        [NandChip("W25M02GV")] public sealed partial class SpiWithTwoDies;
        [NandChip("K9F1G08U0D")] public sealed partial class Plain;
        [NandBoard("Logger")] public sealed partial class Logger;
        """;

    private const string Board = """
        format: 1
        board: Logger
        chips: [FM25G02BI3]
        partitions:
          boot: { blocks: 0-31, locked: true }
          data: { blocks: 32-159 }
        """;

    private readonly Dictionary<SyntaxTree, Case> _cases = [];
    private readonly GeneratorRun _run;

    public CaseProject(IEnumerable<Case> cases)
    {
        foreach (Case one in cases)
        {
            string source = $"namespace Case{_cases.Count};\n{one.ToDeclarations()}";
            _cases.Add(CSharpSyntaxTree.ParseText(source, GeneratorRun.ParseOptions, $"Case{_cases.Count}.cs"), one);
        }

        Compilation input = UserProject.Compile(Generated, OutputKind.DynamicallyLinkedLibrary).AddSyntaxTrees(_cases.Keys);
        _run = GeneratorRun.Of(input, ("logger.board.yaml", Board));
    }

    public Compilation Program => _run.Output;

    /// <summary>What the generator, the compiler and the analyzers say of the cases.</summary>
    public async Task<IReadOnlyList<Finding>> AnalyzeAsync()
    {
        IEnumerable<Diagnostic> diagnostics = await Program.WithAnalyzers(UserProject.Analyzers).GetAllDiagnosticsAsync();
        Dictionary<string, SyntaxTree> files = _cases.Keys.ToDictionary(tree => tree.FilePath);
        List<Finding> findings = [];
        foreach (Diagnostic diagnostic in diagnostics.Concat(_run.Diagnostics))
        {
            // The generator's locations name their file, but hold no tree.
            if (files.TryGetValue(diagnostic.Location.GetLineSpan().Path ?? "", out SyntaxTree? tree))
            {
                IEnumerable<Location> places = diagnostic.AdditionalLocations.Where(it => it.SourceTree == tree)
                    .Append(diagnostic.Location);
                findings.Add(new Finding(_cases[tree], diagnostic, places.SelectMany(place => SubjectsAt(tree, place)).ToHashSet()));
            }
        }

        return findings;
    }

    /// <summary>The members that a case uses, and their types.</summary>
    public HashSet<string> SubjectsOf(Case one) => SubjectsIn(_cases.First(pair => pair.Value == one).Key.GetRoot());

    private HashSet<string> SubjectsAt(SyntaxTree tree, Location location) =>
        SubjectsIn(tree.GetRoot().FindNode(location.SourceSpan).AncestorsAndSelf()
            .First(node => node is StatementSyntax or MemberDeclarationSyntax or CompilationUnitSyntax));

    private HashSet<string> SubjectsIn(SyntaxNode code)
    {
        SemanticModel model = Program.GetSemanticModel(code.SyntaxTree);
        HashSet<string> subjects = [];
        foreach (SyntaxNode node in code.DescendantNodes())
        {
            ISymbol? member = model.GetSymbolInfo(node).Symbol;
            if (member is { ContainingType: { } type } and (IMethodSymbol or IPropertySymbol or IEventSymbol))
            {
                subjects.Add(ApiNames.NameOfMember(member));
                subjects.Add(ApiNames.NameOf(type));
            }
        }

        return subjects;
    }
}
