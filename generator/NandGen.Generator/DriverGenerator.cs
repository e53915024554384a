using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using NandGen.Definitions;
using NandGen.Generator.Boards;
using NandGen.Generator.Diagnostics;
using NandGen.Generator.Emit;
using NandGen.Generator.Reading;

namespace NandGen.Generator;

/// <summary>Generates a driver for each class that carries <c>[NandChip]</c>, and partitions for <c>[NandBoard]</c>.</summary>
/// <remarks>
/// Data flows one way: definition files and classes, then the chip model, then source. Every stage's value compares by content.
/// </remarks>
[Generator(LanguageNames.CSharp)]
public sealed class DriverGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<Catalogue> catalogue = context.AdditionalTextsProvider
            .Where(static file => DefinitionFiles.IsDefinition(file.Path))
            .Select(DefinitionFiles.Read)
            .Collect()
            .Select(static (files, _) => new Catalogue(files))
            .WithTrackingName("Catalogue");
        BoardPipeline.Register(context, catalogue);

        IncrementalValuesProvider<DriverRequest> requests = context.SyntaxProvider
            .ForAttributeWithMetadataName(
                "NandGen.NandChipAttribute", static (node, _) => node is TypeDeclarationSyntax, DriverRequestReader.Read)
            .WithTrackingName("Requests");

        IncrementalValuesProvider<ResolvedDriver> resolved = requests.Combine(catalogue)
            .Select(static (pair, _) => ResolvedDriver.Of(pair.Left, pair.Right));

        // Positions stay behind here, so that moving a class or a key regenerates nothing.
        IncrementalValuesProvider<DriverSource> sources = resolved
            .Select(static (driver, _) => (driver.Chip, driver.Request.Class))
            .WithTrackingName("Models")
            .Where(static model => model.Chip is not null && model.Class is not null)
            .Select(static (model, _) => DriverSource.Of(model.Chip!, model.Class!))
            .WithTrackingName("Sources");

        context.RegisterSourceOutput(sources, static (output, source) =>
        {
            foreach (SourceFile file in source.Clashes.Count == 0 ? source.Files : [])
            {
                output.AddSource(file.HintName, file.Text);
            }
        });

        // A fault in a file is found both by checking the file and by resolving each class that uses it, but is reported once.
        IncrementalValuesProvider<Finding> findings = catalogue.Select(static (files, _) => files.ValidateProjectFiles())
            .Combine(resolved.Collect())
            .Combine(sources.Collect())
            .SelectMany(static (all, _) => FindingGatherer.Gather(all.Left.Left, all.Left.Right, all.Right));
        context.RegisterSourceOutput(
            findings.Combine(context.CompilationProvider),
            static (output, pair) => output.ReportDiagnostic(pair.Left.ToDiagnostic(pair.Right)));
    }
}
