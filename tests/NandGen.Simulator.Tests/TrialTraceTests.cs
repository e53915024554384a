namespace NandGen.Simulator.Tests;

/// <summary>What five C drivers that were written elsewhere send to built-in parts. The second line of a trace names its part.</summary>
public sealed class TrialTraceTests
{
    private const string Folder = "trials/other-drivers";

    [SkippableFact]
    public void WhatWorksOnRealChips_GivesNoError()
    {
        string[] traces = Directory.GetFiles(Needs.Shared(Folder), "?-*.trace");

        Assert.Equal(15, traces.Length);
        Assert.All(traces, path => Assert.Empty(ErrorsIn(path)));
    }

    [SkippableFact]
    public void WhatTheDefinitionsLacked_GivesNoFindingAtAll()
    {
        string[] traces = Directory.GetFiles(Needs.Shared(Folder), "3-*.trace");

        Assert.Equal(4, traces.Length);
        Assert.All(traces, path => Assert.Empty(BreachesIn(path)));
    }

    [SkippableTheory]
    [InlineData("held-espressif-second-program", "write-enable-consumed")]
    [InlineData("held-nando-pointer", "transfer-past-page-end")]
    [InlineData("held-uboot-plane-twice", "plane-mismatch")]
    [InlineData("held-ufprog-die-select", "status-read-only")]
    public void ADriversOwnBug_IsAnError(string trace, string rule) =>
        Assert.Equal([rule], ErrorsIn(Needs.Shared($"{Folder}/{trace}.trace")));

    private static string[] ErrorsIn(string path) => [.. BreachesIn(path).Where(breach => breach.IsError).Select(breach => breach.Rule)];

    private static RuleBreach[] BreachesIn(string path)
    {
        string part = File.ReadLines(path).ElementAt(1).Split("--chip ")[1];
        using var trace = new StreamReader(path);
        var chip = NandSimulator.Create(NandCatalogue.BuiltIn.Find(part), ForeignHost.Lenient);
        return [.. BusTrace.Replay(trace, chip, path).Select(finding => finding.Breach)];
    }
}
