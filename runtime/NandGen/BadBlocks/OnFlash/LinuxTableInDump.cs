using NandGen.Ecc;

namespace NandGen;

/// <summary>Linux's table as a raw dump of a whole chip holds it.</summary>
/// <param name="BadBlocks">The blocks that it calls bad, with their states. They count beside those that carry a mark.</param>
/// <param name="ReservedBlocks">The blocks that are kept for it, which hold no data of any partition.</param>
/// <param name="IsReadable">Whether every table that is there could be corrected, and fits the dump.</param>
internal sealed record LinuxTableInDump(IReadOnlyDictionary<int, BlockState> BadBlocks, int[] ReservedBlocks, bool IsReadable)
{
    private const int MostChipEnables = 8;
    private const int FewestBlocksOfAChip = 16;

    /// <summary>Looks at the end of the dump, and at the ends of its halves, quarters and eighths. It reads a few dozen pages.</summary>
    /// <param name="layout">The layout of the dump's pages.</param>
    /// <param name="pagesPerBlock">The pages in a block.</param>
    /// <param name="blocks">The dump's whole blocks. Its first must be the chip's first.</param>
    /// <param name="readRaw">Reads the dump.</param>
    /// <returns>The table, or null if the dump has none.</returns>
    public static LinuxTableInDump? Find(PageLayout layout, int pagesPerBlock, int blocks, RawPageReader readRaw)
    {
        var pages = LinuxTablePages.OfDump(layout, pagesPerBlock, readRaw);
        for (int count = MostChipEnables; count >= 1; count /= 2)
        {
            if (blocks % count != 0 || blocks / count < FewestBlocksOfAChip)
            {
                continue;
            }

            LinuxTableArea[] areas = LinuxTableArea.Divide(blocks, count);
            Array.ForEach(areas, area => area.Read(pages));
            if (areas.All(area => area.SeenAt is not null))
            {
                return Of(areas, pages);
            }
        }

        return null;
    }

    private static LinuxTableInDump Of(LinuxTableArea[] areas, LinuxTablePages pages)
    {
        Dictionary<int, BlockState> bad = [];
        LinuxTableArea[] usable = [.. areas.Where(area => area.IsKnown && ListsOnly(area, pages))];
        foreach (LinuxTableArea area in usable)
        {
            foreach (int block in area.BadBlocks())
            {
                bad[block] = area.StateOf(block);
            }
        }

        return new LinuxTableInDump(bad, [.. areas.SelectMany(area => area.Reserved)], usable.Length == areas.Length);
    }

    // A dump of only a chip's last partition ends with the table too, whose numbers are then not the dump's.
    private static bool ListsOnly(LinuxTableArea area, LinuxTablePages pages)
    {
        int blocksOnAPage = 4 * (pages.Layout.PageBytes - 8);
        LinuxTableCopy? longer = LinuxTableCopy.Read(pages, (area.Main ?? area.Mirror)!.Block, Math.Max(area.Blocks, blocksOnAPage));
        return int.IsPow2(area.Blocks) && longer?.Codes is { } codes
            && !codes.AsSpan(LinuxTableCopy.CodeBytes(area.Blocks)).ContainsAnyExcept((byte)0xFF);
    }
}
