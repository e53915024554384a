namespace NandGen.Boards;

/// <summary>A line of <c>/proc/mtd</c>.</summary>
internal sealed record ProcMtdRow(int Index, string Name, long Size, long EraseBytes);

/// <summary>Makes a table of <c>/proc/mtd</c>, which gives sizes but no offsets.</summary>
internal static class ProcMtd
{
    private const string Remedy = "Use the boot log, whose lines give the offsets.";

    /// <exception cref="InvalidDataException">The partitions cannot lie one after another on this device.</exception>
    public static StatedMap ToMap(IEnumerable<ProcMtdRow> lines, string fileName, PageDeviceInfo device)
    {
        ProcMtdRow[] all = [.. lines.Distinct().OrderBy(row => row.Index)];
        if (all.Length > StatedMap.MaxPartitions || all.Where((row, index) => row.Index != index).Any())
        {
            throw new InvalidDataException($"{fileName}: /proc/mtd must have one line for each of mtd0, mtd1 and so on. {Remedy}");
        }

        // Other erase sizes are those of NOR chips and of UBI volumes. A line as large as the chip is the chip.
        ProcMtdRow[] rows = Array.FindAll(all, row => row.EraseBytes == device.BlockBytes);
        rows = rows.Length > 1 ? Array.FindAll(rows, row => row.Size != device.CapacityBytes) : rows;
        if (rows.Length == 0)
        {
            throw new InvalidDataException(
                $"{fileName}: no line of /proc/mtd has the {device.BlockBytes / 1024} KiB blocks of {device.Name}.");
        }

        List<StatedRange> ranges = [];
        long offset = 0;
        foreach (ProcMtdRow row in rows)
        {
            ranges.Add(new StatedRange(row.Name, offset, row.Size));
            offset += row.Size;
        }

        if (offset == device.CapacityBytes)
        {
            return new StatedMap(fileName, FlashKind.Nand, ranges);
        }

        if (offset > device.CapacityBytes || HasSplitFirmware(rows))
        {
            throw new InvalidDataException(
                $"{fileName}: /proc/mtd has no offsets, and these partitions cannot simply follow each other on {device.Name}: some lie "
                    + $"inside others, or past its end. {Remedy}");
        }

        string warning = $"/proc/mtd has no offsets, and its sizes do not fill {device.Name}. The partitions are taken to follow "
            + "each other from offset 0, which is wrong if the board has gaps between them. The boot log gives the offsets.";
        return new StatedMap(fileName, FlashKind.Nand, ranges) { Warnings = [warning] };
    }

    // OpenWrt lists the kernel and the root file system that it finds inside "firmware".
    private static bool HasSplitFirmware(ProcMtdRow[] rows) => rows.Zip(rows.Skip(1)).Any(pair =>
        pair.First.Name.StartsWith("firmware", StringComparison.OrdinalIgnoreCase) && pair.Second.Name is "kernel" or "linux" or "fit");
}
