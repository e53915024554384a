using Microsoft.CodeAnalysis;

namespace NandGen.Generator.Tests.Reading;

/// <summary>Small inputs, and ways to look at what the generator made of them.</summary>
internal static class Inputs
{
    public const string Acme = """
        format: 1
        name: ACME
        extends: onfi-1.0
        id: EF F1 00 95 00
        geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }

        """;

    public static GeneratorRun Generate(string definition, string? source = null) =>
        GeneratorRun.Of(source ?? GeneratorRun.ClassFor("ACME"), ("acme.nand.yaml", definition));

    public static string[] Ids(this GeneratorRun run) => [.. run.Diagnostics.Select(diagnostic => diagnostic.Id)];

    /// <summary>The user's C# that a diagnostic underlines.</summary>
    public static string Underlined(this Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan);

    public static string Text(this Diagnostic diagnostic) => diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);
}
