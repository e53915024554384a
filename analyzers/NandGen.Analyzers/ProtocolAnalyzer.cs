using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers;

/// <summary>Reports calls to a generated driver that its datasheet forbids, by their order or by their arguments.</summary>
/// <remarks>
/// <c>Protocol</c> reads a driver's attributes. <c>Code</c> finds the methods that use one. <c>Flow</c> carries what is known through
/// their graphs, with <c>Evaluation</c> for each statement. <c>Reporting</c> weighs and words what that found.
/// </remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProtocolAnalyzer : DiagnosticAnalyzer
{
    private int _graphs;

    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => Descriptors.All;

    /// <summary>Whether to check generated code too, as the tests do with the drivers' own operations.</summary>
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
                var index = new CodeIndex(start.Compilation, types, () => Interlocked.Increment(ref _graphs));
                start.RegisterOperationBlockAction(block => Analyze(block, index));
            }
        });
    }

    private static void Analyze(OperationBlockAnalysisContext context, CodeIndex index)
    {
        IEnumerable<IOperation> roots = context.OperationBlocks
            .Where(block => block.Kind is not (OperationKind.Attribute or OperationKind.ParameterInitializer or OperationKind.None))
            .Select(block => block.Parent ?? block)
            .Distinct();
        try
        {
            foreach (Routine routine in roots.SelectMany(root => index.BodyOf(root).Routines))
            {
                if (index.NeedsAnalysis(routine, context.CancellationToken))
                {
                    Solver.Alone(index, routine, context.CancellationToken).Findings
                        .ForEach(finding => context.ReportDiagnostic(Messages.ToDiagnostic(finding)));
                }
            }
        }
        catch (TooComplexException)
        {
            // Silence is the safe answer: the driver's guard still checks the calls.
        }
    }
}
