using System.Runtime.CompilerServices;
using NandGen.Storage;

namespace NandGen.Benchmarks.Volume;

/// <summary>
/// What a service or a device on a battery feels: pauses, the cost of waking, and that of a record. All options are the defaults.
/// </summary>
internal static class ServiceTable
{
    private const int RandomWrites = 15_000;
    private const int Wakes = 200;
    private const int RecordBytes = 64;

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
            + $"| Of {RandomWrites:N0}; the median is {times[times.Length / 2]:F1} ms, "
            + $"and {times.Count(time => time > 100)} miss the target |");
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

    /// <summary>Both rows are counted on a log that takes all the room and is full, so that collection has its share.</summary>
    public static void PrintRecords()
    {
        const int RecordsInAFlush = (64 << 10) / RecordBytes;
        const int DurableRecords = 100_000;
        var board = new ClockedChip();
        using var store = NandStore.Format(board.Chip.AsPageDevice());
        NandLog log = store.OpenLog("log", store.FreeLogBytes);
        int flushesToFill = (int)(log.MaxBytes >> 16);
        Append(log, flushesToFill * 3 / 2, RecordsInAFlush);

        Cost bulk = board.Measure(() => Append(log, flushesToFill / 2, RecordsInAFlush));
        Cost single = board.Measure(() => Append(log, DurableRecords, 1));

        double pages = flushesToFill / 2 * 32.0;
        PrintPrograms($"Programs for a durable record of {RecordBytes} bytes", 2.3, single, DurableRecords);
        PrintPrograms("Programs for a page of records, flushed every 64 KiB", 1.2, bulk, pages);
    }

    public static void PrintStoreWake()
    {
        var board = new ClockedChip();
        NandStore.Format(board.Chip.AsPageDevice()).Dispose();
        List<Cost> costs = [];
        for (int wake = 0; wake < Wakes; wake++)
        {
            board.Reboot();
            costs.Add(board.Measure(() =>
            {
                using var store = NandStore.Open(board.Chip.AsPageDevice());
                Append(store.OpenLog("log", 1 << 20), 1, 1);
            }));
        }

        PrintWakes("Open a store, append one record, dispose", "", costs);
    }

    /// <summary>The heap that an open store holds, its volume's included, once it has written a log and read it back.</summary>
    public static void PrintStoreMemory()
    {
        long[] mebibytes = [1, 64];
        IEnumerable<string> figures = mebibytes.Select(size => $"{HeldBytes(size << 20) / 1024} KiB");
        Console.WriteLine(
            $"| Memory of a store with a log of {string.Join(" and ", mebibytes)} MiB | | {string.Join(" and ", figures)} | |");
    }

    private static long HeldBytes(long logBytes)
    {
        var board = new ClockedChip();
        var held = new NandStore?[1];
        UseStore(board, held, logBytes);
        long with = GC.GetTotalMemory(forceFullCollection: true);

        // The driver is replaced too, since it knows which volume is mounted on it.
        held[0] = null;
        board.Reboot();
        long without = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(board);
        return with - without;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UseStore(ClockedChip board, NandStore?[] held, long logBytes)
    {
        NandStore store = held[0] = NandStore.Format(board.Chip.AsPageDevice());
        NandLog log = store.OpenLog("log", logBytes);
        Append(log, (int)(logBytes >> 16), (64 << 10) / RecordBytes);
        log.ReadAsync().CountAsync().AsTask().Wait();

        // The worker's stack holds the store until it has seen that the queue is empty.
        Thread.Sleep(TimeSpan.FromSeconds(1));
    }

    private static void Append(NandLog log, int flushes, int recordsInAFlush)
    {
        byte[] record = new byte[RecordBytes];
        new Random(1).NextBytes(record);
        for (int flush = 0; flush < flushes; flush++)
        {
            Task.WaitAll(Enumerable.Range(0, recordsInAFlush).Select(_ => (Task)log.AppendAsync(record).AsTask()).ToArray());
            log.FlushAsync().AsTask().Wait();
        }
    }

    private static void PrintPrograms(string name, double target, Cost cost, double count) => Console.WriteLine(
        $"| {name} | {target} | {cost.Programs / count:F2} "
        + $"| The mean of {count:N0}, with {cost.Erases / count:F3} erases and {cost.Time.TotalMilliseconds / count:F1} ms |");

    private static void PrintWakes(string name, string target, List<Cost> costs) => Console.WriteLine(
        $"| {name} | {target} | {costs.Average(cost => cost.Time.TotalSeconds):F2} s, {costs.Average(cost => cost.Programs):F1} programs "
        + $"| The mean of {costs.Count}, with {costs.Average(cost => cost.Erases):F1} erases "
        + $"and {costs.Average(cost => cost.Reads):F0} reads; "
        + $"at worst {costs.Max(cost => cost.Time.TotalSeconds):F2} s and {costs.Max(cost => cost.Programs)} programs |");
}
