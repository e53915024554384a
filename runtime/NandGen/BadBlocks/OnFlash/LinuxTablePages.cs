using NandGen.Ecc;

namespace NandGen;

/// <summary>Fills a buffer with bytes of a raw page, from a column on.</summary>
internal delegate void RawPageReader(int block, int page, Span<byte> buffer, int column);

/// <summary>Reads a page with its free spare bytes, and says whether ECC vouches for it.</summary>
internal delegate bool CorrectedPageReader(int block, int page, Span<byte> data, Span<byte> freeSpare);

/// <summary>The pages in which Linux's table is looked for: those of a chip, or of a dump.</summary>
internal sealed record LinuxTablePages(PageLayout Layout, CorrectedPageReader TryRead, RawPageReader ReadRaw)
{
    public static LinuxTablePages Of(IPageDevice device)
    {
        IFreeSpare pages = device.Require<IFreeSpare>();
        return new LinuxTablePages(
            device.Device.Part!.Layout,
            (block, page, data, free) => pages.TryReadPage(block, page, data, out _, free),
            device.Require<IRawPages>().ReadPageRaw);
    }

    public static LinuxTablePages OfDump(PageLayout layout, int pagesPerBlock, RawPageReader readRaw)
    {
        var codec = new PageCodec(layout);
        byte[] raw = new byte[layout.RawPageBytes];
        return new LinuxTablePages(layout, TryRead, readRaw);

        bool TryRead(int block, int page, Span<byte> data, Span<byte> freeSpare)
        {
            readRaw(block, page, raw, column: 0);
            return !codec.Decode((block * pagesPerBlock) + page, raw, data, freeSpare).IsUncorrectable;
        }
    }
}
