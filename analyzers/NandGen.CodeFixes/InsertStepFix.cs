using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Reporting;

namespace NandGen.CodeFixes;

/// <summary>Inserts the step, such as <c>WaitReady</c>, that the analyzer found to be a certain remedy for a call.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(InsertStepFix))]
[Shared]
public sealed class InsertStepFix : CodeFixProvider
{
    /// <inheritdoc/>
    /// <remarks>A user's own rule of any kind may name a remedy.</remarks>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        Descriptors.All.Select(descriptor => descriptor.Id).Where(
            id => id.StartsWith("NAND1", StringComparison.Ordinal)).ToImmutableArray();

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() =>
        FixAllProvider.Create(async (context, document, diagnostics) =>
            await InsertAsync(document, diagnostics, context.CancellationToken).ConfigureAwait(false));

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        SyntaxNode root = (await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false))!;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (Insertion.For(root, diagnostic) is { } insertion)
            {
                var action = CodeAction.Create(
                    $"Call {insertion.Step} first", cancellation =>
                        InsertAsync(context.Document, [diagnostic], cancellation), nameof(InsertStepFix));
                context.RegisterCodeFix(action, diagnostic);
            }
        }
    }

    private static async Task<Document> InsertAsync(Document document, IEnumerable<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        IEnumerable<TextChange> changes = diagnostics
            .Select(diagnostic => Insertion.For(root, diagnostic))
            .OfType<Insertion>()
            .Distinct()
            .SelectMany(insertion => insertion.Changes(text));
        return document.WithText(text.WithChanges(changes.OrderBy(change => change.Span.Start)));
    }
}
