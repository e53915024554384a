using NandGen.Analyzers.Tests.Usage;

namespace NandGen.Analyzers.Tests;

/// <summary>Hosted services that a model wrote without sight of the analyzers: a class for each mistake and each legal twin.</summary>
public sealed class ServicesTests
{
    [SkippableFact]
    public async Task TheMistakes_AreFlaggedOnTheirLines_AndNoTwinIs()
    {
        string[] files = [.. new[] { "Mistakes", "Legal", "Chips" }.Select(
            name => File.ReadAllText(Needs.Shared($"trials/driver-author/services/{name}.cs")))];
        Compilation services = Service.WithLibraries(Compiler.Create(files)).Generate();

        Diagnostic[] found = [.. await services.AnalyzeAsync(), .. await services.AnalyzeAsync(new UsageAnalyzer())];

        Diagnostic[] shown = [.. found.Where(each => each.Severity >= DiagnosticSeverity.Warning)];
        Assert.All(shown, each => Assert.EndsWith("// MISTAKE", LineOf(each), StringComparison.Ordinal));
        Assert.InRange(shown.Select(LineOf).Distinct().Count(), 10, 12);
    }

    private static string LineOf(Diagnostic diagnostic) =>
        diagnostic.Location.SourceTree!.GetText().Lines[diagnostic.Location.GetLineSpan().StartLinePosition.Line].ToString();
}
