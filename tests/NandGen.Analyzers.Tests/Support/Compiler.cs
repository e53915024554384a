using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Tests.Support;

/// <summary>Compiles source as a user's project would, against the runtime and the compiled drivers.</summary>
internal static class Compiler
{
    public const string Usings = """
        global using System;
        global using System.Collections.Generic;
        global using System.Diagnostics.CodeAnalysis;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using NandGen;
        global using NandGen.TestParts;
        """;

    public static readonly MetadataReference[] References =
    [
        .. Basic.Reference.Assemblies.Net100.References.All.Where(reference => Path.GetFileName(reference.FilePath) is
            "System.Runtime.dll" or "System.Collections.dll" or "System.Console.dll" or "System.Linq.dll" or "System.Memory.dll"
            or "System.Threading.dll" or "System.Threading.Thread.dll" or "System.Runtime.InteropServices.dll" or "Microsoft.CSharp.dll"
            or "System.Linq.Expressions.dll" or "System.Threading.Tasks.Parallel.dll" or "System.Linq.Parallel.dll"
            or "System.Collections.Concurrent.dll"),
        MetadataReference.CreateFromFile(typeof(INandChip).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(TestParts.FM25G02BI3).Assembly.Location),
    ];

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "User",
        [CSharpSyntaxTree.ParseText(Usings, path: "Usings.cs")],
        References,
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    public static CSharpCompilation Create(params string[] sources)
    {
        SyntaxTree[] trees = [.. sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, path: $"/src/File{index}.cs"))];
        bool isProgram = trees.Any(tree => tree.GetRoot().ChildNodes().Any(node => node.IsKind(SyntaxKind.GlobalStatement)));
        return (isProgram ? Empty.WithOptions(Empty.Options.WithOutputKind(OutputKind.ConsoleApplication)) : Empty).AddSyntaxTrees(trees);
    }

    /// <summary>Adds the drivers that the generator writes for the source and for these definitions.</summary>
    public static Compilation Generate(this Compilation compilation, params string[] definitions)
    {
        Type type = Assembly.Load("NandGen.Generator").GetExportedTypes().Single(typeof(IIncrementalGenerator).IsAssignableFrom);
        CSharpGeneratorDriver.Create((IIncrementalGenerator)Activator.CreateInstance(type)!)
            .AddAdditionalTexts([.. definitions.Select((text, index) => (AdditionalText)new Definition(index, text))])
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out ImmutableArray<Diagnostic> diagnostics);
        Assert.Empty(diagnostics);
        return generated;
    }

    /// <summary>The analyzer's diagnostics in the order of the source. A compile error or an analyzer crash fails the test.</summary>
    public static Task<Diagnostic[]> AnalyzeAsync(
        this Compilation compilation, DiagnosticAnalyzer? analyzer = null, bool allowsErrors = false) =>
        compilation.AnalyzeWithAsync([analyzer ?? new ProtocolAnalyzer()], allowsErrors);

    public static Task<Diagnostic[]> AnalyzeWithBothAsync(this Compilation compilation) =>
        compilation.AnalyzeWithAsync([new ProtocolAnalyzer(), new UsageAnalyzer()], allowsErrors: false);

    private static async Task<Diagnostic[]> AnalyzeWithAsync(
        this Compilation compilation, DiagnosticAnalyzer[] analyzers, bool allowsErrors)
    {
        var crashes = new List<Exception>();
        var options = new CompilationWithAnalyzersOptions(
            new([]), (exception, _, _) => crashes.Add(exception), concurrentAnalysis: false, logAnalyzerExecutionTime: false);
        ImmutableArray<Diagnostic> all =
            await compilation.WithAnalyzers([.. analyzers], options).GetAllDiagnosticsAsync();
        Assert.True(crashes.Count == 0, string.Join("\n", crashes));
        Assert.DoesNotContain(all, each => each.Text().Contains(Descriptors.InternalFault, StringComparison.Ordinal));
        Diagnostic[] errors = [.. all.Where(each => each.Severity == DiagnosticSeverity.Error && !IsOurs(each))];
        Assert.True(allowsErrors || errors.Length == 0, string.Join("\n", errors.AsEnumerable()));
        return [.. all.Where(IsOurs).OrderBy(each => each.Location.SourceTree!.FilePath).ThenBy(each => each.Location.SourceSpan.Start)];
    }

    /// <summary>The compiled assembly.</summary>
    public static byte[] Image(this Compilation compilation)
    {
        using var image = new MemoryStream();
        Assert.Empty(
            compilation.Emit(image).Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).Select(each => $"{each}"));
        return image.ToArray();
    }

    public static string Text(this Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);

    /// <summary>The rule's name, which ends the message together with its source.</summary>
    public static string Rule(this Diagnostic diagnostic) => diagnostic.Text().Split('[')[^1].Split(',', ']')[0];

    private static bool IsOurs(Diagnostic diagnostic) => diagnostic.Id.StartsWith("NAND", StringComparison.Ordinal);

    private sealed class Definition(int index, string text) : AdditionalText
    {
        public override string Path => $"/src/part{index}.{(text.Contains("board:", StringComparison.Ordinal) ? "board" : "nand")}.yaml";

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
