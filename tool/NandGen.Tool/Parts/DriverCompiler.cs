using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using NandGen.Generator;

namespace NandGen.Tool.Parts;

/// <summary>Builds a part's driver as a user's project would. It is the only class that needs the compiler.</summary>
internal static class DriverCompiler
{
    public const string ClassName = "Driver";

    private const string Extension = ".nand.yaml";

    public static byte[] Compile(Part part)
    {
        string source =
            $"[NandGen.NandChip({SymbolDisplay.FormatLiteral(part.Name, quote: true)})] public sealed partial class {ClassName};";
        var compilation = CSharpCompilation.Create(
            "NandGen.Driver",
            [CSharpSyntaxTree.ParseText(source)],
            References(),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release));
        CSharpGeneratorDriver.Create([new DriverGenerator().AsSourceGenerator()], part.Files.Select(file => new Definition(file)))
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out var findings);

        // The compiler reports a generator that throws with a mere warning.
        Refuse(findings.Where(finding =>
            finding.Severity == DiagnosticSeverity.Error || finding.Id.StartsWith("CS", StringComparison.Ordinal)));
        using var image = new MemoryStream();
        Refuse(generated.Emit(image).Diagnostics.Where(fault => fault.Severity == DiagnosticSeverity.Error));
        return image.ToArray();

        void Refuse(IEnumerable<Diagnostic> errors)
        {
            if (errors.Any())
            {
                throw new UsageException($"The driver for {part.Name} does not build:\n{string.Join('\n', errors.Take(10))}");
            }
        }
    }

    private static IEnumerable<MetadataReference> References()
    {
        string core = typeof(object).Assembly.Location;
        IEnumerable<string> names = typeof(INandChip).Assembly.GetReferencedAssemblies().Select(assembly => assembly.Name!)
            .Union(["System.Runtime", "System.Collections", "System.Linq", "System.Memory"]);
        string[] paths =
            [core, typeof(INandChip).Assembly.Location, .. names.Select(name => Path.Join(Path.GetDirectoryName(core), name + ".dll"))];
        return paths.Select(path => MetadataReference.CreateFromFile(path));
    }

    /// <summary>The generator picks its files by their names, but a file on the command line may have any.</summary>
    private sealed class Definition(DefinitionText file) : AdditionalText
    {
        public override string Path => file.Path.EndsWith(Extension, StringComparison.Ordinal) ? file.Path : file.Path + Extension;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(file.Text);
    }
}
