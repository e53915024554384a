using NandGen.Ecc;

namespace NandGen.Dumps.Images;

/// <summary>A chip's pages in a board's layout, where the chip's driver has another.</summary>
internal sealed class EncodingDevice(IPageDevice chip, PageLayout layout) : IPageDevice
{
    private readonly IRawPages _pages = chip.Require<IRawPages>();
    private readonly PageCodec _codec = new(layout);
    private readonly byte[] _raw = new byte[layout.RawPageBytes];

    public PageDeviceInfo Device => chip.Device;

    // Runs of pages would pass by the layout.
    public T? Find<T>()
        where T : class => typeof(T) == typeof(IPageRuns) ? null : chip.Find<T>();

    public bool TryReadPage(int block, int page, Span<byte> data, out EccResult result)
    {
        _pages.ReadPageRaw(block, page, _raw);
        result = _codec.Decode(NumberOf(block, page), _raw, data);
        return !result.IsUncorrectable;
    }

    public void ProgramPage(int block, int page, ReadOnlySpan<byte> data)
    {
        _codec.Encode(NumberOf(block, page), data, _raw);
        _pages.ProgramPageRaw(block, page, _raw);
    }

    public void EraseBlock(int block) => chip.EraseBlock(block);

    public bool IsBadBlock(int block) => chip.IsBadBlock(block);

    public void MarkBadBlock(int block) => chip.MarkBadBlock(block);

    private int NumberOf(int block, int page) => ((Device.FirstBlock + block) * Device.PagesPerBlock) + page;
}
