using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>Holds the manual's list of misuses to the API, to the manual's other pages, and to what the analyzers report.</summary>
public sealed partial class MisuseTests
{
    private const string Misuses = "docs/diagnostics/misuses.md";
    private const string Members = "docs/diagnostics/members.yaml";
    private const string CaseFile = "tests/NandGen.Docs.Tests/Misuses/Cases.txt";

    /// <summary>These pages speak of the command, of file formats and of the inner workings, and demand nothing of a program.</summary>
    private static readonly string[] OtherPages =
    [
        "docs/architecture", "docs/command", "docs/datasheets", "docs/definitions", "docs/diagnostics", "docs/layouts", "docs/parts",
        "docs/performance", "docs/volume-",
    ];

    private static readonly MisuseList List = new(Misuse.Parse(new Page(Misuses).Prose), Entry.Parse(Read(Members)));
    private static readonly Misuse[] Tried = [.. Sweep.Share(List.Misuses, quick: 12)];
    private static readonly HashSet<string> Untried = [.. List.Misuses.Except(Tried).Select(misuse => misuse.Name)];
    private static readonly Case[] Cases = [.. Case.Parse(Read(CaseFile)).Where(one => !Untried.Contains(one.Misuse))];
    private static readonly CaseProject Project = new(Cases);

    [Fact]
    public void EveryPublicTypeAndMethod_AndAllThatTheirDocumentationDemands_IsListed()
    {
        Subject[] api = [.. PublicApi.Of(Project.Program)];
        HashSet<string> names = [.. api.Select(subject => subject.Name.Split('.')[^1])];
        IEnumerable<Subject> manual = Page.All.Where(path => !OtherPages.Any(other => path.StartsWith(other, StringComparison.Ordinal)))
            .Select(path => new Subject(path, [.. Clauses.Of(new Page(path), names).Distinct()]));

        AssertNone(List.CompareWith([.. api, .. manual]), Members);
    }

    [Fact]
    public void EveryMisuseHasADiagnosticThatExists_OrAReason_OrSaysThatItHasNoRule()
    {
        HashSet<string> ids = [.. Page.All.Select(path => Path.GetFileNameWithoutExtension(path))];
        HashSet<string> reasons = [.. ReasonRow().Matches(new Page("docs/diagnostics.md").Prose).Select(row => row.Groups[1].Value)];

        AssertNone(List.CheckNames(ids, reasons), Misuses);
    }

    [Fact]
    public void EveryDiagnosticOfTheAnalyzers_BelongsToAMisuse()
    {
        IEnumerable<string> ids = UserProject.Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Select(rule => rule.Id)
            .Where(id => !id.StartsWith("NAND3", StringComparison.Ordinal));

        AssertNone(ids.Except(List.Misuses.SelectMany(misuse => misuse.Ids)).Select(id => $"No row names {id}."), Misuses);
    }

    [Fact]
    public async Task EveryRuleThatAMemberClaims_ReportsACaseOfThatMember()
    {
        IReadOnlyList<Finding> findings = await Project.AnalyzeAsync();
        IEnumerable<string> errors = findings
            .Where(it => it.Diagnostic.Severity == DiagnosticSeverity.Error && it.Diagnostic.Id.StartsWith("CS", StringComparison.Ordinal))
            .Select(it => $"{it.Diagnostic} in {it.Case.Code}");
        IEnumerable<string> untrueClaims = (List with { Misuses = Tried }).CheckClaims(Cases, findings);

        AssertNone([.. errors, .. untrueClaims], $"{Members} or {CaseFile}");
    }

    [Fact]
    public void EveryUncheckedMember_HasACaseThatTriesIt() =>
        AssertNone((List with { Misuses = Tried }).CheckGaps(Cases, Project.SubjectsOf), CaseFile);

    private static string Read(string path) => File.ReadAllText(Repository.PathOf(path));

    private static void AssertNone(IEnumerable<string> faults, string file)
    {
        string text = string.Join('\n', faults);
        Assert.True(text.Length == 0, $"Mend {file}:\n{text}");
    }

    [GeneratedRegex(@"^\| Cannot show: (\w+) \|", RegexOptions.Multiline)]
    private static partial Regex ReasonRow();
}
