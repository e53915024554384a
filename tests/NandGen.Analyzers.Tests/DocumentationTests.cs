using System.Text.RegularExpressions;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Tests;

/// <summary>A diagnostic's page names a part, and gives statements under "Wrong" and "Right" that have a new driver of it.</summary>
public sealed partial class DocumentationTests
{
    public static TheoryData<string> Ids => [.. Descriptors.All.Remove(Descriptors.NotAnalysed).Select(descriptor => descriptor.Id)];

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task APagesWrongExample_GivesItsMessage_AndItsRightOneGivesNone(string id)
    {
        string page = await File.ReadAllTextAsync(Repository.PathOf($"docs/diagnostics/{id}.md"));
        Match parts = Page().Match(page);
        Assert.True(parts.Success);
        Assert.StartsWith($"# {id}: {Descriptors.All.Single(descriptor => descriptor.Id == id).Title}\n", page, StringComparison.Ordinal);

        Diagnostic found = Assert.Single(await Analyze("wrong"));

        string severity = found.Severity == DiagnosticSeverity.Info ? "info" : found.Severity == DiagnosticSeverity.Error
            ? "error"
            : "warning";
        string message = $"{severity} {found.Id}: {found.Text()}";
        Assert.True(parts.Groups["message"].Value == message, $"The page should show: {message}");
        Assert.Empty(await Analyze("right"));
        Assert.Contains($"[{id}](diagnostics/{id}.md)", await File.ReadAllTextAsync(Repository.PathOf("docs/diagnostics.md")),
            StringComparison.Ordinal);

        // All on the first line, so that the lines in a message are those of the example.
        Task<Diagnostic[]> Analyze(string example)
        {
            Compilation code = Compiler.Create(
                $"using Flash = NandGen.TestParts.{parts.Groups["part"]}; var flash = new Flash(null!); flash.Initialize(); "
                + $"var page = new Flash.PageAddress(5, 0); var data = new byte[Flash.PageBytes]; {parts.Groups[example]}");
            return (page.Contains("[NandChip(", StringComparison.Ordinal) ? code.Generate() : code).AnalyzeAsync();
        }
    }

    [GeneratedRegex(
        "## Wrong\n\nOn the (?<part>\\w+):\n\n```csharp\n(?<wrong>.*?)```\n\n```text\n(?<message>.*?)\n```\n\n"
        + "## Right\n\n```csharp\n(?<right>.*?)```",
        RegexOptions.Singleline)]
    private static partial Regex Page();
}
