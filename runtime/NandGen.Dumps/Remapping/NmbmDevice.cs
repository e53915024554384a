using NandGen.Ecc;

namespace NandGen.Boards;

/// <summary>A chip as NMBM shows it to the board: logical blocks, of which none is skipped because one that fails is replaced.</summary>
internal sealed class NmbmDevice(IPageDevice physical, NmbmTable table) : IPageDevice, IRawPages, ISparePages, IContactCheck
{
    // It is a device of its own, since its block numbers are not the chip's.
    public PageDeviceInfo Device { get; } = physical.Device with { Blocks = table.LogicalBlocks, Identity = null };

    public IReadOnlyList<ByteRange> StoredColumns => physical.Require<ISparePages>().StoredColumns;

    /// <summary>Marks a physical block that has failed where skipping it would put data out of place, and gives what to throw.</summary>
    public static NandException Retire(IPageDevice physical, int block, NandException? failure)
    {
        physical.MarkBadBlock(block);
        return new NandException(
            physical.Device.At(nameof(MarkBadBlock), block),
            "the block has failed, and is marked bad. Run the command again, so that NMBM's table replaces it.",
            failure);
    }

    public T? Find<T>()
        where T : class => physical.Find<T>() is null ? null : this as T;

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) =>
        physical.TryReadPage(Place(block), page, data, out result);

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => physical.ProgramPage(Place(block), page, data);

    /// <summary>As in NMBM, an erase is when a failed block is replaced, since its data is no longer needed.</summary>
    public void EraseBlock(int block)
    {
        while (!TryErase(Place(block)))
        {
            table.Remap(physical, block);
        }
    }

    public bool IsBadBlock(int block) => table.IsBad(InRange(block));

    public void MarkBadBlock(int block) => throw Retire(physical, Place(block), failure: null);

    public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0) =>
        physical.Require<IRawPages>().ReadPageRaw(Place(block), page, buffer, column);

    public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0) =>
        physical.Require<IRawPages>().ProgramPageRaw(Place(block), page, data, column);

    public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result) =>
        physical.Require<ISparePages>().TryReadPageWithSpare(Place(block), page, dataAndSpare, out result);

    public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare) =>
        physical.Require<ISparePages>().ProgramPageWithSpare(Place(block), page, dataAndSpare);

    public void CheckContact() => Contact.Require(physical);

    private bool TryErase(int physicalBlock)
    {
        if (physical.IsBadBlock(physicalBlock))
        {
            Contact.Require(physical);
            return false;
        }

        try
        {
            physical.EraseBlock(physicalBlock);
            return true;
        }
        catch (NandEraseException failure)
        {
            Contact.ThrowIfLost(physical, failure);
            physical.MarkBadBlock(physicalBlock);
            return false;
        }
    }

    private int InRange(int block)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(block, table.LogicalBlocks);
        return block;
    }

    private int Place(int block) => table.PhysicalBlock(InRange(block)) is >= 0 and int place
        ? place
        : throw new NandBadBlockException(Device.At("Map", block));
}
