using System.Text.RegularExpressions;
using NandGen.Description;
using static NandGen.Simulator.Tests.Cycles;

namespace NandGen.Simulator.Tests;

public sealed class RuleTests
{
    private static readonly RuleCase[] Cases = [.. ParallelRuleCases.All, .. SpiRuleCases.All];

    public static TheoryData<string, int> CaseNames { get; } = Index();

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void ABreach_IsReported_ItsTwinIsClean_AndRelaxingSilencesIt(string rule, int index)
    {
        RuleCase test = Cases[index];
        RawHost host = HostFor(test, test.Options);
        if (test.Warns)
        {
            Assert.Equal([rule], host.Run(test.Breach).Chip.Warnings.Select(warning => warning.Rule).Distinct());
        }
        else
        {
            Assert.Equal(rule, Assert.Throws<NandRuleViolationException>(() => host.Run(test.Breach)).Rule);
        }

        Assert.Empty(HostFor(test, test.LegalOptions ?? test.Options).Run(test.Legal).Chip.Warnings);

        // With every rule relaxed the chip must carry on somehow, and a reset must bring it back.
        host = HostFor(test, test.Options);
        host.Chip.Relax([.. host.Chip.Info.Rules.Select(known => known.Name)]);
        string id = Convert.ToHexString(host.Chip.Info.Id);
        host.Run(test.Breach);
        host.Run(host.Chip is SpiNandSimulator ? $"FF | poll | 9F d:8 r:2={id}" : $"C FF | wait | C 90 | A 00 | R8 5 = {id}");
        Assert.Empty(host.Chip.Warnings);
    }

    [Fact]
    public void EveryRuleOfEveryPart_HasACase_OrIsListedInTheManualAsNeverReported()
    {
        // Only a method's arguments can break these two.
        string[] unseen = [.. ManualRules("Never reported"), "argument-range", "buffer-length"];
        IEnumerable<string> tested = Cases.Select(test => test.Rule).Append("page-range");

        Assert.Empty(Parts.All.SelectMany(info => info.Rules).Select(rule => rule.Name).Except(tested).Except(unseen));
        Assert.Empty(unseen.Intersect(tested));
    }

    [Fact]
    public void TheManual_ListsTheFirmRulesThatOnlyWarn()
    {
        IEnumerable<string> softened = Cases
            .Where(test => test.Warns && InfoOf(test.Part).Rules.Single(rule => rule.Name == test.Rule).Basis <= RuleBasis.Implied)
            .Select(test => test.Rule);

        Assert.Equal(softened.Distinct().Order(), ManualRules("Stated, but only a warning").Order());
    }

    [SkippableFact]
    public void EveryRuleOfTheReferenceList_IsKnownAndHoldsForSomePart()
    {
        string list = File.ReadAllText(Needs.Shared("chips/rules.md"));
        string[] names = [.. Regex.Matches(list, @"^\| `([\w-]+)`", RegexOptions.Multiline).Select(match => match.Groups[1].Value)];

        Assert.InRange(names.Length, 100, 200);
        Assert.Empty(names.Except(Parts.All.SelectMany(info => info.Rules).Select(rule => rule.Name)));
        NandSimulator.Create(InfoOf(Mx) with { Rules = [] }).Relax(names);
    }

    [Fact]
    public void APageThatABlockLacks_IsOutOfRange()
    {
        var host = new RawHost(InfoOf(Mx) with { PagesPerBlock = 48 }).Run("C 00 | A 00 00 2F 00 00 | C 30 | wait");

        Assert.Equal("page-range", Assert.Throws<NandRuleViolationException>(() => host.Run("C 00 | A 00 00 30 00 00 | C 30")).Rule);
    }

    [Fact]
    public void AViolation_NamesItsSourceAndTheLastCycles_WithoutThePolls()
    {
        var host = new RawHost(Mx).Run($"{Scan} | C 60 | {Block5} | C D0 | poll");

        var violation = Assert.Throws<NandRuleViolationException>(() => host.Run("W 2 = 12 34"));

        Assert.EndsWith("C 60 | A 40 01 00 | C D0 | C 70 | R 1 | W 2 = 12 34", violation.Breach.LastCycles, StringComparison.Ordinal);
        Assert.Contains("§6-5", violation.Breach.Source, StringComparison.Ordinal);
        Assert.StartsWith("MX30UF2G18AB: Data is written with no program open. [data-in", violation.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void RelaxingARule_LeavesTheOthers()
    {
        var host = new RawHost(Mx);
        host.Chip.Relax("PAGE-ORDER", "quad-needs-qe");

        host.Run($"C 80 | {B5P1} | W 4 | {Finish} | {Times(4, Program)}");

        Assert.Equal("partial-program-count", Assert.Throws<NandRuleViolationException>(() => host.Run(Program)).Rule);
    }

    [Fact]
    public void RelaxingAnUnknownRule_SuggestsTheNearest()
    {
        var error = Assert.Throws<ArgumentException>(() => new RawHost(Mx).Chip.Relax("page-oder"));

        Assert.Contains("The nearest names are page-order,", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Warnings_AreBounded_AndCanBeCleared()
    {
        RawHost host = new RawHost(Mx).Run(Times(150, "C 2A"));
        Assert.Equal(100, host.Chip.Warnings.Count);

        host.Chip.ClearWarnings();

        Assert.Single(host.Run("C 2A").Chip.Warnings);
    }

    /// <summary>Whatever a host sends, the simulator may object but must not fall over.</summary>
    [Theory]
    [InlineData(Dos)]
    [InlineData(Fsn)]
    [InlineData(Fm29)]
    [InlineData(Mx16)]
    [InlineData(Spi)]
    [InlineData(TwoPlaneSpi)]
    public void ShuffledSteps_GiveOnlyViolations(string part)
    {
        bool isSpi = InfoOf(part).Bus == NandBusKind.Spi;
        string[][] scripts =
        [
            .. (isSpi ? SpiRuleCases.All : ParallelRuleCases.All).Select(test => test.Breach.Split('|', StringSplitOptions.TrimEntries)
                .Where(step => !step.Contains("16 ", StringComparison.Ordinal) && !step.StartsWith("poll", StringComparison.Ordinal))
                .Where(step => !step.StartsWith('R') || !step.Contains('='))
                .ToArray()),
        ];
        var random = new Random(7);
        int violations = 0;
        foreach (bool isRelaxed in new[] { false, true })
        {
            var host = new RawHost(part);
            host.Chip.Relax(isRelaxed ? [.. host.Chip.Info.Rules.Select(rule => rule.Name)] : []);
            for (int round = 0; round < 300; round++)
            {
                foreach (string step in scripts[random.Next(scripts.Length)].Where(_ => random.Next(8) > 0))
                {
                    if (Record.Exception(() => host.Run(step)) is { } error)
                    {
                        Assert.True(error is NandRuleViolationException && !isRelaxed, $"{step}: {error}");
                        violations++;
                    }
                }

                host.Chip.Delay(random.Next(3_000_000));
            }
        }

        Assert.True(violations > 100);
    }

    private static RawHost HostFor(RuleCase test, SimulatorOptions? options)
    {
        var host = new RawHost(test.Part, options);
        host.Chip.Relax(test.Ignores is null ? [] : [test.Ignores]);
        return host;
    }

    /// <summary>The rules in the first column of one of the manual's tables.</summary>
    private static IEnumerable<string> ManualRules(string heading)
    {
        string section = File.ReadAllText(Repository.PathOf("docs/simulator.md")).Split($"### {heading}")[1].Split("\n#")[0];
        return section.Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Split(',').Select(name => name.Trim(' ', '`')));
    }

    private static TheoryData<string, int> Index()
    {
        var data = new TheoryData<string, int>();
        for (int index = 0; index < Cases.Length; index++)
        {
            data.Add(Cases[index].Rule, index);
        }

        return data;
    }
}
