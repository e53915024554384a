using NandGen.Storage;

namespace NandGen.Benchmarks.Volume;

/// <summary>What a service or a device on a battery feels: pauses, the cost of waking, and that of a record. All options are the defaults.</summary>
internal static class ServiceTable
{
    private const int RandomWrites = 15_000;
    private const int Wakes = 200;

    public static void PrintHead()
    {
        Console.WriteLine("\n| A whole W25N01GV, one lane, 20 MHz | Target | NandGen | Also |");
        Console.WriteLine("|---|--:|--:|---|");
    }

    public static void PrintLongestWrite()
    {
        var board = new ClockedChip();
        using var volume = NandVolume.Format(board.Chip);
        var random = new Random(1);
        byte[] data = new byte[volume.SectorBytes];
        random.NextBytes(data);
        for (long sector = 0; sector < volume.SectorCount; sector++)
        {
            volume.Write(sector, data);
        }

        volume.Flush();
        List<Cost> costs = [];
        for (int write = 0; write < RandomWrites; write++)
        {
            costs.Add(board.Measure(() =>
            {
                volume.Write(random.NextInt64(volume.SectorCount), data);
                volume.Flush();
            }));
        }

        double[] times = [.. costs.Select(cost => cost.Time.TotalMilliseconds).Order()];
        Console.WriteLine(
            $"| Longest `Write` and `Flush`, random, on a full volume | 100 ms | {times[^1]:F0} ms "
            + $"| Of {RandomWrites:N0}; the median is {times[times.Length / 2]:F1} ms, and {times.Count(time => time > 100)} miss the target |");
    }

    public static void PrintWake()
    {
        var board = new ClockedChip();
        NandVolume.Format(board.Chip).Dispose();
        byte[] data = new byte[board.Chip.Info.PageBytes];
        new Random(1).NextBytes(data);
        List<Cost> costs = [];
        for (int wake = 0; wake < Wakes; wake++)
        {
            board.Reboot();
            costs.Add(board.Measure(() =>
            {
                using var volume = NandVolume.Mount(board.Chip);
                volume.Write(wake, data);
            }));
        }

        PrintWakes("Mount, store one sector, dispose, on a nearly empty volume", "0.25 s, 12 programs", costs);
    }

    private static void PrintWakes(string name, string target, List<Cost> costs) => Console.WriteLine(
        $"| {name} | {target} | {costs.Average(cost => cost.Time.TotalSeconds):F2} s, {costs.Average(cost => cost.Programs):F1} programs "
        + $"| The mean of {costs.Count}, with {costs.Average(cost => cost.Erases):F1} erases and {costs.Average(cost => cost.Reads):F0} reads; "
        + $"at worst {costs.Max(cost => cost.Time.TotalSeconds):F2} s and {costs.Max(cost => cost.Programs)} programs |");
}
