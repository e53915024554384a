namespace NandGen.Benchmarks.Driver;

/// <summary>Counts the bytes that the page operations allocate, once the code's tables are built.</summary>
internal static class Allocations
{
    public static void Count()
    {
        Console.WriteLine("\n| Every page operation, 1,000 times, on | Bytes allocated | Target | Result |\n|---|--:|--:|---|");
        var macronix = new Macronix(BusFor(Macronix.Info));
        var dosilicon = new Dosilicon(BusFor(Dosilicon.Info));
        var serial = new Serial(BusFor(Serial.Info));
        Count(macronix, page =>
        {
            macronix.ProgramSteps(new(5, 0), 1, page.AsSpan(0, 512));
            macronix.ReadSteps(new(5, 0), 1, page.AsSpan(0, 512));
            macronix.ProgramTwoPlanes(new(8, 0), page, new(9, 0), page);
            macronix.ReadOtpPage(2, page);
        });
        Count(dosilicon, page => dosilicon.CopyPage(new(5, 0), new(6, 0), 7, page.AsSpan(0, 9)));
        Count(serial, page => serial.ReadOtpPage(0, page));
        INandChip parallel = NandCatalogue.BuiltIn.Open("FSNS8A001G", (IParallelNandBus)BusFor(Foresee.Info));
        INandChip spi = NandCatalogue.BuiltIn.Open("FM25G02BI3", (ISpiNandBus)BusFor(Serial.Info));
        Count(parallel, page => parallel.ReadFreeSpare(5, 0, page.AsSpan(0, 4)));
        Count(spi, page => spi.ReadFreeSpare(5, 0, page.AsSpan(0, 4)));

        INandChip small = NandCatalogue.BuiltIn.Open("K9F1208U0C", (IParallelNandBus)new MemoryBus(rawPageBytes: 528, pages: 64));
        Count(small, page => small.ReadFreeSpare(5, 0, page.AsSpan(0, 4)));
        var withEngine = new Macronix(new MemoryBus(Macronix.RawPageBytes, pages: 64) { EccEngine = new IdleEngine() });
        Count(withEngine, page => withEngine.ProgramSteps(new(5, 0), 1, page.AsSpan(0, 512)), ", with an ECC engine");
    }

    private static MemoryBus BusFor(ChipInfo info) => new(info.RawPageBytes, pages: 64);

    private static void Count(INandChip flash, Action<byte[]> ownOperations, string remark = "")
    {
        byte[] page = new byte[flash.Info.PageBytes];
        byte[] pages = new byte[4 * page.Length];
        byte[] free = new byte[flash.Info.Layout.FreeBytes];
        void Round()
        {
            flash.EraseBlock(5);
            flash.ProgramPage(5, 0, page, free);
            flash.ReadPage(5, 0, page, free);
            flash.ProgramPageRaw(5, 1, page);
            flash.ReadPageRaw(5, 1, page);
            flash.ProgramPages(5, 2, pages);
            flash.ReadPages(5, 2, pages);
            flash.CopyPage(5, 0, 6, 1);
            ownOperations(page);
        }

        Round();
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int round = 0; round < 1000; round++)
        {
            Round();
        }

        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        string kind = flash is Driving.ChipDriver ? "from the catalogue" : "generated";
        Console.WriteLine($"| {flash.Info.Name}, {kind}{remark} | {bytes} | 0 | {(bytes == 0 ? "met" : "missed")} |");
    }
}
