using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Evaluation;
using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Rules;

namespace NandGen.Analyzers;

/// <summary>Reports calls to a generated driver that its datasheet forbids, by their order or by their arguments.</summary>
/// <remarks>
/// Each stage uses only those before it. <c>Protocol</c> reads a driver's attributes. <c>Values</c> and <c>Knowledge</c> hold what is
/// known on a path. <c>Code</c> finds the methods that use a driver. <c>Reporting</c> weighs and words what the <c>Rules</c> find.
/// <c>Evaluation</c> runs a statement, and <c>Flow</c> carries what is known through a method's graph.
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
                var index = new CodeIndex(start.Compilation, types, () => Interlocked.Increment(ref _graphs));
                var summaries = new Summaries(index);
                start.RegisterOperationBlockAction(block => Analyze(block, index, summaries));
            }
        });
    }

    private static void Analyze(OperationBlockAnalysisContext context, CodeIndex index, Summaries summaries)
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
            if (Check(context, root, index, summaries) is { } failure)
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

    /// <summary>Reports what is wrong in one member, and returns the reason if it had to give up on any of it.</summary>
    private static string? Check(OperationBlockAnalysisContext context, IOperation root, CodeIndex index, Summaries summaries)
    {
        CancellationToken cancellation = context.CancellationToken;
        string? failure = null;
        try
        {
            Body body = index.BodyOf(root);
            if ((OwnStepSendsNothing.Check(index, body.Main, context.OwningSymbol, cancellation)
                ?? DeviceContract.Check(body.Main, context.OwningSymbol)) is { } ownStep)
            {
                context.ReportDiagnostic(ownStep);
            }

            foreach (Routine routine in body.Routines)
            {
                Summary? summary = index.Calls.NeedsAnalysis(routine, cancellation) ? summaries.Alone(routine, cancellation) : null;
                failure ??= summary?.Failure;
                foreach (Finding finding in summary?.Findings ?? Enumerable.Empty<Finding>())
                {
                    context.ReportDiagnostic(Messages.ToDiagnostic(finding));
                }

                foreach (Diagnostic diagnostic in LocalRule.CheckAll(index, routine, cancellation))
                {
                    context.ReportDiagnostic(diagnostic);
                }
            }

            return failure;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // A crash would fail every build that treats warnings as errors, and the driver's guard still checks the calls.
            return exception switch
            {
                TooComplexException => exception.Message,
                InsufficientExecutionStackException => TooComplexException.TooDeep,
                _ => $"{Descriptors.InternalFault} ({exception.GetType().Name} in {exception.TargetSite?.Name})",
            };
        }
    }
}
