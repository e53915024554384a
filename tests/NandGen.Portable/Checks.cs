using NandGen.Simulation;
using NandGen.Storage;

namespace NandGen.Portable;

/// <summary>Each check prints what it has found, and the test on the other side judges it.</summary>
public static class Checks
{
    private const int Sectors = 300;
    private const int Flips = 4;

    private static readonly NandVolumeOptions Range = new() { BlockCount = 32 };

    /// <summary>Runs a check by its name.</summary>
    public static void Run(string check, string path)
    {
        if (check is "vectors" or "memory")
        {
            Console.WriteLine(check == "vectors" ? Vectors.Check(path) : MeasureMemory());
            return;
        }

        foreach (string bus in new[] { "parallel", "spi" })
        {
            using NandImageFile? image = check is "write" or "read" ? new NandImageFile($"{path}-{bus}.bin") : null;
            var board = new Board(bus == "spi", image);
            string result = check switch
            {
                "pages" => UsePages(board),
                "write" => WriteVolumeThroughACut(board),
                "read" => ReadVolume(board),
                _ => UseStoreAsync(board).GetAwaiter().GetResult(),
            };
            Console.WriteLine($"{bus}: {result}");
        }
    }

    private static byte[] DataOf(int sector) => [.. Enumerable.Range(0, 2048).Select(index => (byte)((index * 7) + (sector * 13)))];

    private static string UsePages(Board board)
    {
        byte[] data = DataOf(1), read = new byte[2048];
        long allocated = 0;
        EccResult result = default;

        // The first round builds the tables.
        for (int round = 0; round < 2; round++)
        {
            long before = board.Allocated;
            board.Flash.EraseBlock(5);
            board.Flash.ProgramPage(5, 0, data);
            allocated = board.Allocated - before;
            for (int flip = 0; flip < Flips; flip++)
            {
                board.Chip.FlipBit(5, 0, 17 * flip, flip % 8);
            }

            before = board.Allocated;
            board.Flash.ReadPageRaw(5, 0, read);
            result = board.Flash.ReadPage(5, 0, read);
            allocated += board.Allocated - before;
        }

        return $"{result.BitFlips} flips corrected, right: {data.SequenceEqual(read)}, {allocated} bytes allocated";
    }

    private static string WriteVolumeThroughACut(Board board)
    {
        board.Chip.MarkFactoryBad(3);
        board.Chip.Faults.FailNextProgram(skip: 100);
        var volume = NandVolume.Format(board.Flash, Range);
        for (int sector = 0; sector < Sectors; sector++)
        {
            volume.Write(sector, DataOf(sector));
        }

        volume.Flush();
        board.Chip.Faults.LosePowerInWrite();
        try
        {
            volume.Write(0, DataOf(999));
            volume.Flush();
            return "no cut";
        }
        catch (NandPowerLossException)
        {
            board.Chip.PowerCycle();
            board.Start();
            return ReadVolume(board);
        }
    }

    private static string ReadVolume(Board board)
    {
        using var volume = NandVolume.Mount(board.Flash, Range);
        byte[] read = new byte[2048];
        int right = Enumerable.Range(0, Sectors).Count(sector =>
        {
            volume.Read(sector, read);
            return read.SequenceEqual(DataOf(sector));
        });
        return $"{right} sectors right";
    }

    private static async Task<string> UseStoreAsync(Board board)
    {
        IPageDevice device = board.Flash.AsPageDevice().Slice(0, 32);
        using (var store = NandStore.Open(device))
        {
            await store.SetAsync("interval", new byte[] { 30 });
            await store.OpenLog("readings", 100_000).AppendAsync(new byte[] { 42 });
        }

        using var again = NandStore.Open(device);
        string text = $"setting {(await again.GetAsync("interval"))![0]}";
        await foreach (NandRecord record in again.OpenLog("readings", 100_000).ReadAsync())
        {
            text += $", record {record.Data.Span[0]}";
        }

        return text;
    }

    /// <summary>What stays on the heap for a driver that has corrected a page, and for a mounted volume of 1,024 blocks.</summary>
    private static string MeasureMemory()
    {
        long start = GC.GetTotalMemory(forceFullCollection: true);
        var board = new Board(isSpi: false);
        UsePages(board);
        long withDriver = GC.GetTotalMemory(forceFullCollection: true);

        var whole = new NandVolumeOptions { BlockCount = 1024 };
        NandVolume.Format(board.Flash, whole).Dispose();
        long formatted = GC.GetTotalMemory(forceFullCollection: true);
        using var volume = NandVolume.Mount(board.Flash, whole);
        long mounted = GC.GetTotalMemory(forceFullCollection: true);
        return $"driver and simulator {(withDriver - start) / 1024} KiB, volume {(mounted - formatted) / 1024} KiB";
    }
}
