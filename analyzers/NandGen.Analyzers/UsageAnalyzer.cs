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
            IAssemblySymbol? runtime = start.Compilation.SourceModule.ReferencedAssemblySymbols.FirstOrDefault(it => it.Name == "NandGen");
            if (runtime?.GetTypeByMetadataName("NandGen.CompilerServices.UsageAttribute") is { } attribute)
            {
                var facts = new FactIndex(start.Compilation, attribute);
                start.RegisterSymbolStartAction(type => Watch(type, facts), SymbolKind.NamedType);
                start.RegisterSyntaxNodeAction(test => TypeTests.Check(facts, test), TypeTests.Kinds);
            }
        });
    }

    private static void Watch(SymbolStartAnalysisContext type, FactIndex facts)
    {
        if (type.Symbol is not INamedTypeSymbol { TypeKind: not (TypeKind.Enum or TypeKind.Delegate) } watched)
        {
            return;
        }

        var notes = new Notes(facts, watched);
        type.RegisterOperationAction(
            notes.Take,
            OperationKind.Invocation,
            OperationKind.ObjectCreation,
            OperationKind.PropertyReference,
            OperationKind.EventAssignment,
            OperationKind.Using,
            OperationKind.UsingDeclaration);
        type.RegisterSymbolEndAction(end => Report(end, facts, notes));
    }

    private static void Report(SymbolAnalysisContext type, FactIndex facts, Notes notes)
    {
        if (!notes.UsesLibrary && !notes.HasServices)
        {
            return;
        }

        try
        {
            var context = new Context(facts, new Services(notes.Registrations), type.CancellationToken);
            foreach (Diagnostic diagnostic in new TypeCheck(context, notes).Run())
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
