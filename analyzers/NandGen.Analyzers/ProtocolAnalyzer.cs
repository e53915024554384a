using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers;

/// <summary>Reports calls to a generated driver that its datasheet forbids, by their order or by their arguments.</summary>
/// <remarks>
/// Each stage uses only those before it. <c>Protocol</c> reads a driver's attributes. <c>Values</c> and <c>Knowledge</c> hold what is
/// known on a path. <c>Code</c> finds the methods that use a driver. <c>Reporting</c> weighs and words what the <c>Rules</c> find.
/// <c>Evaluation</c> runs a statement, and <c>Flow</c> carries what is known through a method's graph.
/// Each member is first screened, which binds no helper that has nothing to do with drivers. Most are clean, and need no more.
/// </remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProtocolAnalyzer : DiagnosticAnalyzer
{
    private int _graphs;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Descriptors.All;

    /// <summary>Whether to check generated code too, as the tests do with the drivers' own.</summary>
    internal bool ChecksGeneratedCode { get; init; }

    /// <summary>How many members it has built a flow graph for.</summary>
    internal int GraphsBuilt => _graphs;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            ChecksGeneratedCode
                ? GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics
                : GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("NandGen.CompilerServices.DriverAttribute") is { } marker)
            {
                var types = new DriverTypes(start.Compilation, marker.ContainingAssembly);
                void CountGraph() => Interlocked.Increment(ref _graphs);
                var screen = new Analysis(new CodeIndex(start.Compilation, types, CountGraph) { IsScreen = true });
                var full = new Analysis(new CodeIndex(start.Compilation, types, CountGraph));
                start.RegisterOperationBlockAction(block => Analyze(block, screen, full));
            }
        });
    }

    private static void Analyze(OperationBlockAnalysisContext context, Analysis screen, Analysis full)
    {
        IOperation? previous = null;
        foreach (IOperation block in context.OperationBlocks)
        {
            // A constructor's initializer and body are two blocks of one root.
            IOperation root = block.Parent?.Parent ?? block.Parent ?? block;
            if (root == previous || block.Kind is OperationKind.Attribute or OperationKind.ParameterInitializer or OperationKind.None)
            {
                continue;
            }

            previous = root;
            if (screen.Check(root, context.OwningSymbol, context.CancellationToken).IsClean)
            {
                continue;
            }

            Outcome outcome = full.Check(root, context.OwningSymbol, context.CancellationToken);
            outcome.Diagnostics?.ForEach(context.ReportDiagnostic);
            if (outcome.Failure is { } failure)
            {
                Location location = context.OwningSymbol.Locations.FirstOrDefault(each => each.SourceTree == root.Syntax.SyntaxTree)
                    ?? root.Syntax.GetLocation();
                context.ReportDiagnostic(Diagnostic.Create(Descriptors.NotAnalysed, location, NameOf(context.OwningSymbol), failure));
            }
        }
    }

    private static string NameOf(ISymbol member) => member switch
    {
        IMethodSymbol { AssociatedSymbol: { } property } => property.Name,
        { CanBeReferencedByName: false } => member.ContainingType.Name,
        _ => member.Name,
    };
}
