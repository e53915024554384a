using NandGen.Dumps;

namespace NandGen.Boards;

/// <summary>A device's blocks as its board sees them: whole, corrected, and in logical order if a table remaps them.</summary>
internal sealed class DumpBlocks
{
    private readonly NmbmTable? _table;
    private readonly HashSet<int> _reserved;

    private DumpBlocks(IPageDevice device, RawDump? dump, Remapping remapping, CancellationToken cancellation)
    {
        (Dump, _table) = (dump, remapping.Table);
        Remapping = remapping;
        Device = _table?.View(device) ?? device;
        Cancellation = cancellation;
        BlockBytes = checked((int)Info.BlockBytes);
        Length = _table is null ? dump?.Pages * Info.PageBytes ?? Info.CapacityBytes : Info.CapacityBytes;
        _reserved = _table is null ? [.. dump?.LinuxTable?.ReservedBlocks ?? []] : [];
    }

    public IPageDevice Device { get; }

    /// <summary>The dump, if the device is one.</summary>
    public RawDump? Dump { get; }

    public PageDeviceInfo Info => Device.Device;

    public Remapping Remapping { get; }

    public CancellationToken Cancellation { get; }

    public int BlockBytes { get; }

    /// <summary>The data bytes, of which the last block may have fewer than the others.</summary>
    public long Length { get; }

    /// <summary>False for a file of data, in which a bad block is a stretch of filler with no mark.</summary>
    public bool KnowsBadBlocks => Dump is not { Format.SpareBytes: 0 } || _table is not null;

    public bool BeginsChip => Dump is null or { Format.FirstPage: 0 };

    public static DumpBlocks Of(RawDump dump, CancellationToken cancellation)
    {
        if (dump.Pages is null)
        {
            throw new InvalidDataException($"{dump.Name} is a pipe, and partitions are read in any order. Save it to a file first.");
        }

        IPageDevice device = dump.AsPageDevice();
        return new DumpBlocks(device, dump, Remapping.Find(device), cancellation);
    }

    public static DumpBlocks Of(IPageDevice device, CancellationToken cancellation) =>
        new(device, dump: null, Remapping.Find(device), cancellation);

    /// <exception cref="InvalidDataException">The dump begins later in its chip, as pasted text may.</exception>
    public void RequireChipStart()
    {
        if (!BeginsChip)
        {
            throw new InvalidDataException($"{Info.Name} does not begin at the chip's first page, so no map applies to it.");
        }
    }

    public int PhysicalBlock(int block) => _table?.PhysicalBlock(block) ?? block;

    /// <summary>Whether Linux keeps the block for its bad-block table, so that no partition's data lies there.</summary>
    public bool IsReserved(int block) => _reserved.Contains(block);

    /// <summary>Reads a whole block, and gives the pages that could not be corrected.</summary>
    public IReadOnlyList<int> Read(int block, Span<byte> data)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (Dump is not null)
        {
            return Dump.ReadBlock(PhysicalBlock(block), data, withSpare: false).UncorrectablePages;
        }

        List<int> lost = [];
        for (int page = 0; page < Info.PagesPerBlock; page++)
        {
            if (!Device.TryReadPage(block, page, data.Slice(page * Info.PageBytes, Info.PageBytes), out _))
            {
                lost.Add(page);
            }
        }

        return lost;
    }
}
