using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Generator.Tests;

namespace NandGen.Docs.Tests;

/// <summary>What the project of a reader who has added every package gives its code.</summary>
internal static class UserProject
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly Type[] Libraries =
    [
        typeof(Hardware.SerprogBus), typeof(NandCatalogue), typeof(System.Device.Spi.SpiDevice), typeof(Storage.NandVolume),
        typeof(Dumps.RawDump),
        typeof(DiscUtils.Fat.FatFileSystem), typeof(DiscUtils.Geometry), typeof(DiscUtils.Streams.SparseStream),
    ];

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } =
    [
        .. Assembly.Load("NandGen.Analyzers").GetTypes()
            .Where(type => type.IsDefined(typeof(DiagnosticAnalyzerAttribute)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!),
    ];

    /// <summary>The source as the project's first file, before the generator has run.</summary>
    public static CSharpCompilation Compile(string source, OutputKind kind)
    {
        CSharpCompilation input = GeneratorRun.Compile(source)
            .AddSyntaxTrees(CSharpSyntaxTree.ParseText(ImplicitUsings, GeneratorRun.ParseOptions))
            .AddReferences(Libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)));

        // The SDK turns this warning, of a library built for an older framework, off for every project.
        return input.WithOptions(
            input.Options.WithOutputKind(kind).WithSpecificDiagnosticOptions([new("CS1701", ReportDiagnostic.Suppress)]));
    }
}
