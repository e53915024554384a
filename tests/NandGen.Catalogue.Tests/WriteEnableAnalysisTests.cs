using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using NandGen.Analyzers;

namespace NandGen.Catalogue.Tests;

/// <summary>Makers differ on whether write enable goes before or after the load. The build holds code to its own part's order.</summary>
public sealed class WriteEnableAnalysisTests
{
    private const string Enable = "flash.WriteEnable();";
    private const string Load = "flash.ProgramLoad(0, data);";
    private const string Program = "flash.StartProgram(page); if (flash.WaitReady().ProgramFailed) return;";

    private static readonly MetadataReference[] References =
    [
        Basic.Reference.Assemblies.Net100.References.SystemRuntime,
        MetadataReference.CreateFromFile(typeof(INandChip).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(W25N01GV).Assembly.Location),
    ];

    [Theory]
    [InlineData("W25N01GV", Enable + Load + Program, "")]
    [InlineData("W25N01GV", Load + Enable + Program, "Warning NAND1006")]
    [InlineData("GD5F1GQ5UExxG", Load + Enable + Program, "")]
    [InlineData("GD5F1GQ5UExxG", Enable + Load + Program, "")]
    [InlineData("GD5F1GQ5UExxG", Load + Program, "Error NAND1006")]
    [InlineData("GD5F1GQ5UExxG", Load + Enable + Program + Load + Program, "Error NAND1006")]
    public async Task Program_BuildsOnlyWithAWriteEnableOfItsOwn(string part, string statements, string findings)
    {
        string source = $$"""
            using Flash = NandGen.CatalogueParts.{{part}};
            static class User
            {
                static void Run(Flash flash, Flash.PageAddress page, byte[] data) { flash.Initialize(); {{statements}} }
            }
            """;

        ImmutableArray<Diagnostic> diagnostics = await CSharpCompilation
            .Create("User", [CSharpSyntaxTree.ParseText(source)], References, new(OutputKind.DynamicallyLinkedLibrary))
            .WithAnalyzers([new ProtocolAnalyzer()])
            .GetAllDiagnosticsAsync();

        Assert.Equal(findings, string.Join(", ", diagnostics.Select(diagnostic => $"{diagnostic.Severity} {diagnostic.Id}")));
    }
}
