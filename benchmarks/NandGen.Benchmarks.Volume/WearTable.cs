using NandGen.Storage;

namespace NandGen.Benchmarks.Volume;

/// <summary>Counts what the volume asks of a chip, beside Dhara's figures.</summary>
internal static class WearTable
{
    /// <param name="scales">The chip sizes, in units of 1,024 blocks.</param>
    public static void Print(int[] scales)
    {
        (string Name, string Dhara, string Target)[] rows =
        [
            ("Usable share of the chip", "73 %", "85 %"),
            ("Programs for a write: sequential, flush every 64", "1.98", "1.15"),
            ("Uniform random, flush every 64", "5.48", "2.4"),
            ("Nine writes in ten to a tenth of the sectors", "5.49", "2.4"),
            ("Uniform random, flush after each", "16.0", "4.0"),
            ("Page reads for a random read", "9.5", "1"),
            ("Page reads to mount", "24 to 68", "1,500"),
            ("Memory", "one page", "8 bytes a sector, plus 64 pages"),
        ];
        string[][] columns = [.. scales.Select(Measure)];

        Console.WriteLine($"| | Dhara | Target | {string.Join(" | ", scales.Select(scale => $"{1024 * scale:N0} blocks"))} |");
        Console.WriteLine($"|---|--:|--:|{string.Concat(scales.Select(_ => "--:|"))}");
        foreach ((int index, (string name, string dhara, string target)) in rows.Index())
        {
            Console.WriteLine($"| {name} | {dhara} | {target} | {string.Join(" | ", columns.Select(column => column[index]))} |");
        }
    }

    public static void PrintLevelling()
    {
        var worn = new Rig(1);
        int sectors = (int)worn.Volume.SectorCount;
        worn.Write(sectors, 64, index => index);
        double programs = 0;

        // The fewer the erases, the harder the target, so this counts all programs and not only the host's.
        while (worn.Simulator.ProgramCount < 100L * worn.Pages)
        {
            programs = worn.Write(worn.Pages, 64, _ => worn.Random.Next(sectors / 10));
        }

        NandVolumeHealth health = worn.Volume.GetHealth();
        Console.WriteLine(
            $"\nA full volume with nine tenths of its data cold, written over 100 times, lately at {programs:F2} programs for a write: "
            + $"{health.MinErases} to {health.MaxErases} erases, and {health.MeanErases:F1} in the mean "
            + $"({(double)worn.Simulator.EraseCount / worn.Chip.Info.Blocks:F1} by the simulator's count). "
            + $"The most worn block has {health.MaxErases / health.MeanErases:F2} times the mean (target 1.25).");
    }

    private static string[] Measure(int scale)
    {
        double sequential = OnNewRig(rig => rig.Steady(64, index => index % rig.Used));
        double uniform = OnNewRig(rig => rig.Steady(64, _ => rig.Random.Next(rig.Used)));
        double skewed = OnNewRig(rig => rig.Steady(
            64, _ => rig.Random.Next(10) < 9 ? rig.Random.Next(rig.Used / 10) : rig.Random.Next(rig.Used / 10, rig.Used)));
        var last = new Rig(scale);
        double flushed = last.Steady(1, _ => last.Random.Next(last.Used));
        long sectors = last.Volume.SectorCount;
        return
        [
            $"{100.0 * sectors / last.Pages:F1} %", $"{sequential:F2}", $"{uniform:F2}", $"{skewed:F2}", $"{flushed:F2}",
            $"{last.ReadsForARead():F2}", $"{last.ReadsToMount():N0}",
            $"7 bytes a sector, plus {(last.Memory() - (7 * sectors)) / 2048.0:F0} pages",
        ];

        double OnNewRig(Func<Rig, double> work) => work(new Rig(scale));
    }
}
