using NandGen;
using NandGen.Simulation;

namespace Tour;

/// <summary>The tour of one part. It knows only <see cref="INandChip"/>, so it serves them all.</summary>
internal static class Visit
{
    public static bool Run(NandSimulator chip, INandChip flash, byte[] file)
    {
        ChipInfo info = flash.Info;
        chip.MarkFactoryBad(1);
        chip.MarkFactoryBad(info.Blocks - 3);

        // Initialize throws unless the chip answers with this part's ID.
        flash.Initialize();
        flash.UnlockAll();
        Console.WriteLine($"\n{info.Vendor} {info.Name}");
        Console.WriteLine($"  ID              {info.Ids[0]}{(info.IsIdAssumed ? " (assumed: the datasheet gives none)" : "")}");
        Console.WriteLine($"  parameter page  {DescribeParameterPage(flash)}");

        int[] bad = [.. Enumerable.Range(0, info.Blocks).Where(flash.IsBadBlock)];
        Console.WriteLine($"  bad blocks      {string.Join(", ", bad)} of {info.Blocks}");

        var range = new BlockRange(flash);
        range.Write(new MemoryStream(file));
        int pages = (file.Length + info.PageBytes - 1) / info.PageBytes;
        int[] good = [.. Enumerable.Range(0, info.Blocks).Except(bad)];
        int flips = 0;
        for (int page = 0; page < pages; page++)
        {
            flips += Wear(chip, good[page / info.PagesPerBlock], page % info.PagesPerBlock, count: page % (info.Layout.Strength + 1));
        }

        var readBack = new MemoryStream();
        RangeReport report = range.Read(readBack, new RangeReadOptions { Length = file.Length });
        bool isWhole = readBack.ToArray().AsSpan().SequenceEqual(file);
        Console.WriteLine($"  stored          {pages} pages, into which {flips} bit flips were then injected");
        Console.WriteLine(
            $"  read back       {(isWhole ? "identical" : "DIFFERENT")}; {(info.Ecc.IsOnDie ? "on-die" : "host")} ECC corrected "
            + $"up to {report.BitFlips} flips in a step, of {info.Layout.Strength} that it can");
        return isWhole;
    }

    private static string DescribeParameterPage(INandChip flash)
    {
        if (flash.Info.ParameterPage is not { } printed)
        {
            return "none";
        }

        ParameterPage page = flash.ReadParameterPage();
        return $"{page.Manufacturer} {page.Model}, {page.PageBytes}+{page.SpareBytes} bytes x {page.PagesPerBlock} pages"
            + $" x {page.BlocksPerLun * page.Luns} blocks, CRC "
            + $"{page.Crc:X4}h{(printed.PrintedBytes.Count == 0 ? " (made up by the simulator)" : "")}";
    }

    /// <summary>Flips different bits in one ECC step of a page.</summary>
    private static int Wear(NandSimulator chip, int block, int page, int count)
    {
        int step = page % chip.Info.Layout.Steps.Count;
        for (int flip = 0; flip < count; flip++)
        {
            chip.FlipBit(block, page, column: (step * chip.Info.Layout.StepBytes) + (61 * flip), bit: (page + flip) % 8);
        }

        return count;
    }
}
