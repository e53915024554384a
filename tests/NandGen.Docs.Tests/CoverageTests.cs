using System.Text.RegularExpressions;

namespace NandGen.Docs.Tests;

public sealed partial class CoverageTests
{
    private static readonly string PagePath = Repository.PathOf("docs/datasheets.md");

    /// <summary>Rules of order or value that the page explains in prose, since neither a call nor its arguments show them.</summary>
    private static readonly string[] LeftOut =
        ["reset-during-reset", "reset-aborts-write", "cache-read-column", "enhanced-status-target", "spi-clock"];

    [Fact]
    public void TheTablesAreTrue()
    {
        string page = File.ReadAllText(PagePath).ReplaceLineEndings("\n");
        string current = Table().Replace(page, found => found.Groups["name"].Value switch
        {
            "parallel" => CoverageTables.Commands(NandBusKind.Parallel),
            "spi" => CoverageTables.Commands(NandBusKind.Spi),
            _ => CoverageTables.Rules(),
        });
        if (Environment.GetEnvironmentVariable("NANDGEN_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(PagePath, page = current);
        }

        Assert.Equal(3, Table().Count(page));
        Assert.True(page == current, "docs/datasheets.md is out of date. Run this test with NANDGEN_UPDATE_DOCS=1.");
    }

    [SkippableFact]
    public void EveryReferenceRuleIsListed_AndEachOfOrderOrValueIsCaughtOrExplained()
    {
        MatchCollection rules = ReferenceRule().Matches(File.ReadAllText(Needs.Shared("chips/rules.md")));
        string prose = Table().Replace(File.ReadAllText(PagePath), "");

        Assert.True(rules.Count > 100, $"Only {rules.Count} rules were found.");
        Assert.Subset(CoverageTables.RuleNames.ToHashSet(), rules.Select(rule => rule.Groups[1].Value).ToHashSet());
        Assert.Equal(
            LeftOut.Order(),
            rules.Where(rule => rule.Groups[2].Value != "HISTORY").Select(rule => rule.Groups[1].Value)
                .Where(name => !CoverageTables.IsCompiled(name) && !CoverageTables.ByConstruction.ContainsKey(name)).Order());
        Assert.All(LeftOut, name => Assert.Contains($"`{name}`", prose, StringComparison.Ordinal));
    }

    [GeneratedRegex(@"(?<=<!-- (?<name>parallel|spi|rules) -->\n).*?(?=\n<!-- end -->)", RegexOptions.Singleline)]
    private static partial Regex Table();

    [GeneratedRegex(@"^\| `([a-z0-9-]+)` \| (ORDER|VALUE|HISTORY) ", RegexOptions.Multiline)]
    private static partial Regex ReferenceRule();
}
