using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Usage;

namespace NandGen.Analyzers;

/// <summary>Reports misuses of the libraries' types, such as volumes, stores and ranges, by what their attributes state.</summary>
/// <remarks>It looks at one type at a time, since fields, helpers and timers join the methods of a service.</remarks>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UsageAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = UsageDescriptors.All.Add(Descriptors.NotAnalysed);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("NandGen.CompilerServices.UsageAttribute") is { } attribute)
            {
                var facts = new FactIndex(start.Compilation, attribute);
                start.RegisterSymbolStartAction(type => Watch(type, facts), SymbolKind.NamedType);
                start.RegisterOperationAction(
                    test => TypeTests.Check(facts, test), OperationKind.IsType, OperationKind.IsPattern, OperationKind.Conversion);
            }
        });
    }

    private static void Watch(SymbolStartAnalysisContext type, FactIndex facts)
    {
        var check = new TypeCheck(facts);
        ISymbol watched = type.Symbol;
        type.RegisterOperationAction(
            code =>
            {
                // A nested type has its own check.
                if (code.ContainingSymbol.ContainingType.Is(watched))
                {
                    check.Note(code.Operation);
                }
            },
            OperationKind.Invocation,
            OperationKind.ObjectCreation,
            OperationKind.PropertyReference,
            OperationKind.EventAssignment);
        type.RegisterSymbolEndAction(end => Report(end, check));
    }

    private static void Report(SymbolAnalysisContext type, TypeCheck check)
    {
        try
        {
            foreach (Diagnostic diagnostic in check.Run(type.CancellationToken))
            {
                type.ReportDiagnostic(diagnostic);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // A crash would fail every build that treats warnings as errors.
            string reason = exception is TooComplexException or InsufficientExecutionStackException
                ? TooComplexException.TooDeep
                : $"{Descriptors.InternalFault} ({exception.GetType().Name} in {exception.TargetSite?.Name})";
            type.ReportDiagnostic(Diagnostic.Create(Descriptors.NotAnalysed, type.Symbol.Locations[0], type.Symbol.Name, reason));
        }
    }
}
