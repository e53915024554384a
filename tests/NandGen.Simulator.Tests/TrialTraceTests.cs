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

    [SkippableTheory]
    [InlineData("held-espressif-second-program", "write-enable-consumed")]
    [InlineData("held-nando-pointer", "transfer-past-page-end")]
    [InlineData("held-uboot-plane-twice", "plane-mismatch")]
    [InlineData("held-ufprog-die-select", "status-read-only")]
    public void ADriversOwnBug_IsAnError(string trace, string rule) => Assert.Equal([rule], ErrorsIn(Needs.Shared($"{Folder}/{trace}.trace")));

    private static string[] ErrorsIn(string path)
    {
        string part = File.ReadLines(path).ElementAt(1).Split("--chip ")[1];
        using var trace = new StreamReader(path);
        IReadOnlyList<TraceFinding> findings = BusTrace.Replay(trace, NandSimulator.Create(NandCatalogue.BuiltIn.Find(part)), path);
        return [.. findings.Where(finding => finding.Breach.IsError).Select(finding => finding.Breach.Rule)];
    }
}
