using System.Diagnostics;
using Xunit.Abstractions;

namespace NandGen.Dumps.Tests;

public sealed class SeededDumpTests(ITestOutputHelper output)
{
    private enum Verdict
    {
        Right,
        Loud,
        LoudWithoutCause,
        WrongInSilence,
    }

    [Fact]
    public void AnyDump_IsRightOrLoud_AndAnUndamagedOneIsRight()
    {
        int first = Sweep.Runs("NANDGEN_DUMP_FIRST_SEED", quick: 0, full: 0);
        int runs = Sweep.Runs("NANDGEN_DUMP_RUNS", quick: 10, full: 100);
        Dictionary<Verdict, int> counts = [];
        List<string> failures = [];
        TimeSpan before = Process.GetCurrentProcess().TotalProcessorTime;
        for (int seed = first; seed < first + runs; seed++)
        {
            var dump = new SeededDump(seed);
            (Verdict verdict, string said) = Decode(dump);
            counts[verdict] = counts.GetValueOrDefault(verdict) + 1;
            if (verdict >= Verdict.LoudWithoutCause)
            {
                failures.Add($"Seed {seed} is {verdict}: {dump}. {said}");
            }
        }

        TimeSpan spent = Process.GetCurrentProcess().TotalProcessorTime - before;
        output.WriteLine($"{string.Join(", ", counts)} in {spent.TotalSeconds:F0} s of CPU.");
        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }

    private static (Verdict Verdict, string Said) Decode(SeededDump dump)
    {
        Verdict loud = dump.IsDecodable ? Verdict.LoudWithoutCause : Verdict.Loud;
        try
        {
            using RawDump opened = dump.Open(new DumpOptions());
            using var data = new MemoryStream();
            DecodeReport report = opened.Decode(data, new DecodeOptions { Threads = 1 });
            string said = $"Found {opened.Format.Description} with {report.UncorrectablePages} lost. {string.Join(' ', report.Warnings)}";
            if (!report.IsTrusted)
            {
                return (loud, said);
            }

            return (dump.Chip.HasData(data.GetBuffer().AsSpan(0, (int)data.Length)) ? Verdict.Right : Verdict.WrongInSilence, said);
        }
        catch (Exception failure) when (failure is LayoutNotFoundException or InvalidDataException)
        {
            return (loud, failure.Message);
        }
    }
}
