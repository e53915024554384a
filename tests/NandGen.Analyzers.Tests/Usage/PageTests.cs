using System.Globalization;
using System.Text.RegularExpressions;
using NandGen.Analyzers.Usage;

namespace NandGen.Analyzers.Tests.Usage;

/// <summary>A diagnostic's page gives the statements of a service under "Wrong" and "Right".</summary>
public sealed partial class PageTests
{
    public static TheoryData<string> Ids => [.. UsageDescriptors.All.Select(descriptor => descriptor.Id)];

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task APagesWrongExample_GivesItsMessage_AndItsRightOneGivesNone(string id)
    {
        string page = await File.ReadAllTextAsync(Repository.PathOf($"docs/diagnostics/{id}.md"));
        string index = await File.ReadAllTextAsync(Repository.PathOf("docs/diagnostics.md"));
        string title = UsageDescriptors.All.Single(descriptor => descriptor.Id == id).Title.ToString(CultureInfo.InvariantCulture);
        GroupCollection parts = Page().Match(page).Groups;
        Assert.StartsWith($"# {id}: {title}\n", page, StringComparison.Ordinal);
        Assert.Contains($"[{id}](diagnostics/{id}.md) | {title} |", index, StringComparison.Ordinal);

        Compilation both = Compiler.Create(Service.InNamespace(parts["wrong"].Value), Service.InNamespace(parts["right"].Value, 1));
        Diagnostic found = Assert.Single(await Service.WithLibraries(both).AnalyzeAsync(new UsageAnalyzer()));

        string message = $"warning {found.Id}: {found.Text()}";
        Assert.EndsWith("File0.cs", found.Location.SourceTree!.FilePath, StringComparison.Ordinal);
        Assert.Equal(id, found.Id);
        Assert.True(parts["message"].Value == message, $"The page should show: {message}");
    }

    [GeneratedRegex(
        "## Wrong\n\n```csharp\n(?<wrong>.*?)```\n\n```text\n(?<message>.*?)\n```\n\n## Right\n\n```csharp\n(?<right>.*?)```",
        RegexOptions.Singleline)]
    private static partial Regex Page();
}
