using NandGen.Ecc;

namespace NandGen;

/// <summary>Some blocks of a device, numbered from 0. It offers an optional interface only if that device does.</summary>
internal sealed class DeviceSlice(IPageDevice whole, int firstBlock, int blockCount) : IPageDevice
{
    private Extras? _extras;

    public IPageDevice Whole => whole;

    /// <summary>The number that block 0 has in <see cref="Whole"/>.</summary>
    public int Offset => firstBlock;

    public PageDeviceInfo Device { get; } = whole.Device with
    {
        Blocks = blockCount,
        FirstBlock = whole.Device.FirstBlock + firstBlock,
        Identity = whole.Identity(),
    };

    public T? Find<T>()
        where T : class
    {
        // An interface that this class does not know cannot be passed on, since its block numbers would be the whole device's.
        _extras ??= new Extras(this, whole);
        return whole.Find<T>() is null ? null : _extras as T;
    }

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result) =>
        whole.TryReadPage(Outer(block), page, data, out result);

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data) => whole.ProgramPage(Outer(block), page, data);

    public void EraseBlock(int block) => whole.EraseBlock(Outer(block));

    public bool IsBadBlock(int block) => whole.IsBadBlock(Outer(block));

    public void MarkBadBlock(int block) => whole.MarkBadBlock(Outer(block));

    private int Outer(int block)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(block);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(block, blockCount);
        return firstBlock + block;
    }

    // A driver would carry a run on into the next block, which may lie outside the slice.
    private int OuterOfRun(int block, int page, int bytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes, (Device.PagesPerBlock - (long)page) * Device.PageBytes, "data");
        return Outer(block);
    }

    /// <summary>The optional interfaces. They are not the slice's own, so that a type test never finds one that is lacking.</summary>
    private sealed class Extras(DeviceSlice slice, IPageDevice whole)
        : IRawPages, ISparePages, IPageRuns, IContactCheck, IMarkedBlocks, IFreeSpare
    {
        public IReadOnlyList<ByteRange> StoredColumns => Get<ISparePages>().StoredColumns;

        public void ReadPageRaw(int block, int page, Span<byte> buffer, int column = 0) =>
            Get<IRawPages>().ReadPageRaw(slice.Outer(block), page, buffer, column);

        public void ProgramPageRaw(int block, int page, ReadOnlySpan<byte> data, int column = 0) =>
            Get<IRawPages>().ProgramPageRaw(slice.Outer(block), page, data, column);

        public bool TryReadPageWithSpare(int block, int page, Span<byte> dataAndSpare, out EccResult result) =>
            Get<ISparePages>().TryReadPageWithSpare(slice.Outer(block), page, dataAndSpare, out result);

        public void ProgramPageWithSpare(int block, int page, ReadOnlySpan<byte> dataAndSpare) =>
            Get<ISparePages>().ProgramPageWithSpare(slice.Outer(block), page, dataAndSpare);

        public EccResult ReadPages(int block, int page, Span<byte> data) =>
            Get<IPageRuns>().ReadPages(slice.OuterOfRun(block, page, data.Length), page, data);

        public void ProgramPages(int block, int page, ReadOnlySpan<byte> data) =>
            Get<IPageRuns>().ProgramPages(slice.OuterOfRun(block, page, data.Length), page, data);

        public void CheckContact() => Get<IContactCheck>().CheckContact();

        public MarkGrade ReadMark(int block) => Get<IMarkedBlocks>().ReadMark(slice.Outer(block));

        public void EraseDespiteMark(int block) => Get<IMarkedBlocks>().EraseDespiteMark(slice.Outer(block));

        public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result, Span<byte> freeSpare) =>
            Get<IFreeSpare>().TryReadPage(slice.Outer(block), page, data, out result, freeSpare);

        public void ProgramPage(int block, int page, ReadOnlySpan<byte> data, ReadOnlySpan<byte> freeSpare) =>
            Get<IFreeSpare>().ProgramPage(slice.Outer(block), page, data, freeSpare);

        public EccResult CopyPage(int sourceBlock, int sourcePage, int targetBlock, int targetPage) =>
            Get<IFreeSpare>().CopyPage(slice.Outer(sourceBlock), sourcePage, slice.Outer(targetBlock), targetPage);

        private T Get<T>()
            where T : class => whole.Require<T>();
    }
}
