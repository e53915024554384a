using Xunit.Abstractions;

namespace NandGen.Storage.Tests;

public sealed class ModelTests(ITestOutputHelper output)
{
    private const string SixMembers = "a device of six members";

    private static readonly int Cuts = Sweep.Runs("NANDGEN_VOLUME_CUTS", quick: 50, full: 200);
    private static readonly HashSet<string> Wanted = ["cuts in mounting", "cuts in collection", "cuts in retirement", "commits"];

    [Theory]
    [InlineData(Board.HostEcc, 22)]
    [InlineData(Board.OnDie, 22)]
    [InlineData(Board.SmallPage, 30)]
    [InlineData(Board.Tiny, 96)]
    [InlineData(SixMembers, 40)]
    [InlineData(SixMembers, 120)]
    public void NothingAcknowledgedIsLost_NoTransactionIsHalfThere_AndNoRuleIsBroken(string part, int blocks)
    {
        Dictionary<string, int> events = [];
        for (int seed = 1; events.GetValueOrDefault("cuts") < Cuts || (seed <= 20 && !Wanted.IsSubsetOf(events.Keys)); seed++)
        {
            try
            {
                var random = new Random(seed);
                IBench bench = part == SixMembers ? new MemoryBench(random) : new SimulatedBench(part, random);
                new ChipLife(bench, blocks, random, events).Run(Math.Max(Cuts, events.GetValueOrDefault("cuts") + 25));
            }
            catch (Exception failure)
            {
                throw new InvalidOperationException($"Seed {seed} failed after {events.GetValueOrDefault("cuts")} cuts in all.", failure);
            }
        }

        output.WriteLine($"{part}: {string.Join(", ", events.OrderBy(pair => pair.Key).Select(pair => $"{pair.Value} {pair.Key}"))}");
        Assert.Subset(events.Keys.ToHashSet(), Wanted);
    }
}
