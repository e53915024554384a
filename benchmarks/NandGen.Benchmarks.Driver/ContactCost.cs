using NandGen.Simulation;

namespace NandGen.Benchmarks.Driver;

/// <summary>Sets a range read, with its contact checks, against the same marker and page reads alone, on the simulator's clock.</summary>
internal static class ContactCost
{
    private const int Blocks = 8;

    public static void Compare()
    {
        Console.WriteLine(
            "\n| Range read of 8 blocks, one bad, on | Without checks, µs | Contact checks add | With the look for false marks |\n"
            + "|---|--:|--:|--:|");
        foreach (string name in new[] { "MX30UF2G18AB", "FSNS8A001G", "K9F1208U0C", "FM25G02BI3", "W25N01GV", "W25M02GV" })
        {
            var chip = NandSimulator.Create(NandCatalogue.BuiltIn.Find(name), new SimulatorOptions { IsStrict = true });
            INandChip flash = chip is ISpiNandBus spi
                ? NandCatalogue.BuiltIn.Open(name, spi)
                : NandCatalogue.BuiltIn.Open(name, (IParallelNandBus)chip);
            flash.Initialize();
            chip.MarkFactoryBad(Blocks - 1);

            var range = new BlockRange(flash, 0, Blocks);
            double bare = Time(() => ReadUnchecked(flash));
            double withContact = Time(() => range.Read(Stream.Null, new RangeReadOptions { TrustsMarks = true }));
            double withAll = Time(() => range.Read(Stream.Null));
            Console.WriteLine($"| {name} | {bare:F0} | {(withContact / bare) - 1:P2} | {(withAll / bare) - 1:P2} |");

            double Time(Action read)
            {
                TimeSpan start = chip.Elapsed;
                read();
                return (chip.Elapsed - start).TotalMicroseconds;
            }
        }
    }

    private static void ReadUnchecked(INandChip flash)
    {
        ChipInfo part = flash.Info;
        byte[] data = new byte[part.PagesPerBlock * part.PageBytes];
        for (int block = 0; block < Blocks - 1; block++)
        {
            flash.IsBadBlock(block);
            flash.ReadPages(block, 0, data);
        }

        // The bad block's marks are read to find it, and again to count their zeros.
        foreach (int page in part.BadBlockMarker.Pages.Prepend(0))
        {
            flash.ReadPageRaw(Blocks - 1, page, data.AsSpan(0, part.BadBlockMarker.Bytes), part.BadBlockMarker.Column);
        }
    }
}
