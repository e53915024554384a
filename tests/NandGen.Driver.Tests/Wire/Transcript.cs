using System.Text.RegularExpressions;

namespace NandGen.Driver.Tests;

/// <summary>Bus cycles as the datasheet lays them down, and the calls that must send them.</summary>
/// <param name="Expected">The cycles, with <c>|</c> between them.</param>
/// <param name="Act">The calls.</param>
internal sealed partial record Transcript(string Expected, Action<dynamic> Act)
{
    /// <summary>Calls that prepare the chip, whose cycles do not count.</summary>
    public Action<dynamic>? Arrange { get; init; }

    public SimulatorOptions Options { get; init; } = new() { MaxLanes = 1 };

    /// <summary>Whether the calls may send more: an operation also reads what it changes, and checks what it did.</summary>
    public bool AllowsChecks { get; init; }

    public void AssertOn(string part)
    {
        var bench = new Bench(part, Options);
        Arrange?.Invoke(bench.Flash);
        bench.Bus.Log.Clear();
        Act(bench.Flash);

        string[] expected = Expected.Replace("poll5", "C 70 | R 1").Replace("poll", "0F a:C0 r:1").Split(" | ");
        List<string> actual = WithoutRepeats(bench.Bus.Log);
        int matched = actual.Aggregate(0, (count, cycle) => count < expected.Length && Matches(cycle, expected[count]) ? count + 1 : count);
        Assert.True(
            matched == expected.Length && (AllowsChecks || actual.Count == expected.Length),
            $"{part}\nexpected {Expected}\nactual   {string.Join(" | ", actual)}");
    }

    private static bool Matches(string actual, string expected) => actual == expected || Values().Replace(actual, "") == expected;

    /// <summary>Keeps the last of a run of polls, and takes a delay of a whole microsecond after a feature write for its wait.</summary>
    private static List<string> WithoutRepeats(List<string> log)
    {
        var cycles = new List<string>();
        foreach (string entry in log)
        {
            if (entry[0] == '~')
            {
                cycles.AddRange(entry == "~1000" && cycles is [.., "C EF", _, _] ? ["wait"] : []);
                continue;
            }

            cycles.Add(entry);
            if (cycles is [.., "C 70", _, "C 70", _])
            {
                cycles.RemoveRange(cycles.Count - 4, 2);
            }
            else if ((cycles is [.., "C 70", _, _] && entry.StartsWith("R 1 ", StringComparison.Ordinal))
                || (cycles is [.., var before, _] && IsSpiPoll(before) && IsSpiPoll(entry)))
            {
                cycles.RemoveAt(cycles.Count - 2);
            }
        }

        return cycles;

        static bool IsSpiPoll(string frame) => frame.StartsWith("0F a:C0", StringComparison.Ordinal);
    }

    [GeneratedRegex(" ?=.*")]
    private static partial Regex Values();
}
