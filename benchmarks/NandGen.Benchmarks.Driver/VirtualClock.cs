using NandGen.Simulation;

namespace NandGen.Benchmarks.Driver;

/// <summary>Holds a whole block's read and program, on the simulator's clock, against the least time that the datasheet allows.</summary>
internal static class VirtualClock
{
    public static void Compare()
    {
        Console.WriteLine("\n| One block on | ReadPages, µs | Over the limit | ProgramPages, µs | Over the limit | Target | Result |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|---|");
        Compare(Dosilicon.Part);
        Compare(Foresee.Part);
        Compare(Fudan.Part);
        Compare(Macronix.Part);
        Compare(Serial.Part);
    }

    private static void Compare<TBus>(NandPart<TBus> part)
        where TBus : class
    {
        ChipInfo info = part.Info;
        var chip = NandSimulator.Create(info);
        INandChip flash = part.CreateDriver((TBus)(object)chip);
        flash.Initialize();
        flash.UnlockAll();
        byte[] data = new byte[info.PagesPerBlock * info.PageBytes];

        double Busy(string name) =>
            info.FindTiming(name) is { } timing ? (timing.TypicalNanoseconds ?? timing.MaxNanoseconds ?? 0) / 1e3 : 0;
        double transfer = info.RawPageBytes * (info.Spi is { } spi
            ? 2e6 / spi.MaxClockHertz!.Value
            : info.FindTiming("tRC")!.MinNanoseconds!.Value / 1e3);
        double readLimit = info.FindCommand("StartCacheReadNext") is null
            ? info.PagesPerBlock * (Busy("tR") + transfer)
            : Busy("tR") + (info.PagesPerBlock * (Busy("tRCBSY") + Math.Max(transfer, Busy("tR"))));
        double programLimit = info.FindCommand("ConfirmCacheProgram") is null
            ? info.PagesPerBlock * (transfer + Busy("tPROG"))
            : transfer + (info.PagesPerBlock * Math.Max(Busy("tPROG"), transfer + Busy("tCBSY")));

        TimeSpan start = chip.Elapsed;
        flash.ProgramPages(5, 0, data);
        double program = (chip.Elapsed - start).TotalMicroseconds;
        flash.ReadPages(5, 0, data);
        double read = (chip.Elapsed - start).TotalMicroseconds - program;

        (double readOver, double programOver) = ((read / readLimit) - 1, (program / programLimit) - 1);
        string result = Math.Max(readOver, programOver) <= 0.05 ? "met" : "missed";
        Console.WriteLine($"| {info.Name} | {read:F0} | {readOver:P1} | {program:F0} | {programOver:P1} | 5 % | {result} |");
    }
}
