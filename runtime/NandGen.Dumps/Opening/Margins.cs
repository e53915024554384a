using NandGen.Detection;
using NandGen.Dumps.Decoding;
using NandGen.Dumps.Sources;
using NandGen.Ecc;

namespace NandGen.Dumps.Opening;

/// <summary>Tells a header and a trailer from the remains of pages that were cut off.</summary>
/// <remarks>A reader saves whole blocks. So bytes around whole blocks are the reader's own, unless they look like part of a page.</remarks>
internal sealed class Margins(DumpSource file, DumpFormat format, IReadOnlyList<PageLayout> otherLayouts)
{
    private const int MostMarginBytes = 64 << 10;
    private const int LeastPagesInBlock = 32;
    private const int LeastBitsOfSector = 16;
    private const int RoundBytes = 16;
    private const int RoundBytesOfLongMargin = 256;

    private readonly int _rawBytes = format.RawPageBytes;
    private readonly Lazy<DumpLayout[]> _layouts =
        new(() => [.. otherLayouts.Prepend(format.Layout).Select(layout => new DumpLayout(layout, format))]);

    /// <summary>Adds to a form, whose header is shorter than a page, any further pages of header and any trailer.</summary>
    public DumpForm Complete(DumpForm form, List<DumpWarning> warnings)
    {
        long bytes = file.Stream.Length - form.HeaderBytes;
        long pages = bytes / _rawBytes;
        int leftOver = (int)(bytes % _rawBytes);
        if (!format.Layout.HasHostCode || pages == 0 || (form.HeaderBytes == 0 && leftOver == 0))
        {
            return form;
        }

        int surplus = (int)(pages % Math.Min(LeastPagesInBlock, format.PagesPerBlock));
        int? pagesOfHeader = pages > surplus ? ShareSurplus(form, pages, surplus, leftOver) : null;
        if (form.HeaderBytes > 0 && (pagesOfHeader is null || (pagesOfHeader == 0 && MayEndPage(form))))
        {
            warnings.Add(DumpWarning.Doubt(
                DumpWarningKind.MissingPages,
                $"The first {form.HeaderBytes} bytes may be the end of a page, so the start may be lost."));
        }

        if (pagesOfHeader is not int leading)
        {
            return form;
        }

        bool hasTrailer = leftOver > 0 && (leading < surplus || IsTrailer(form, pages, leftOver, long.IsPow2(pages - surplus)));
        return form with
        {
            HeaderBytes = form.HeaderBytes + ((long)leading * _rawBytes),
            Length = hasTrailer ? (pages - surplus) * _rawBytes : null,
        };
    }

    private static bool IsText(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            if (value is > (byte)'~' or (< (byte)' ' and not (0 or (byte)'\t' or (byte)'\r' or (byte)'\n')))
            {
                return false;
            }
        }

        return true;
    }

    // Gives how many of the pages beyond whole blocks are the header's, the rest being the trailer's. Null if they are not margins.
    private int? ShareSurplus(DumpForm form, long pages, int surplus, int leftOver)
    {
        int mostLeading = form.HeaderBytes > 0 ? CountStrangePages(form, surplus, index => index) : 0;
        int mostTrailing = leftOver > 0 ? CountStrangePages(form, surplus, index => pages - 1 - index) : 0;

        // A lost, bad or zeroed page is strange too, so a margin of a page or more must have a round length and begin with something.
        for (int leading = mostLeading; leading >= Math.Max(0, surplus - mostTrailing); leading--)
        {
            long header = form.HeaderBytes + ((long)leading * _rawBytes);
            long trailer = leftOver + ((long)(surplus - leading) * _rawBytes);
            bool fitsHeader = leading == 0 || IsLongMargin(0, header);
            bool fitsTrailer = leading == surplus || IsLongMargin(file.Stream.Length - trailer, trailer);
            if (fitsHeader && fitsTrailer)
            {
                return leading;
            }
        }

        return null;
    }

    private bool IsLongMargin(long offset, long length) =>
        length % RoundBytesOfLongMargin == 0 && Blankness.HasAnythingWritten(file.ReadAt(offset, _rawBytes));

    // Counts pages from one end, for as long as they are neither erased nor in the layout.
    private int CountStrangePages(DumpForm form, int most, Func<int, long> pageAt)
    {
        int count = 0;
        while (count < Math.Min(most, MostMarginBytes / _rawBytes))
        {
            byte[] raw = Read(form, pageAt(count) * _rawBytes, _rawBytes);
            bool isErased = !raw.AsSpan().ContainsAnyExcept(byte.MaxValue) && !PadsTextHeader(form, pageAt(count));
            if (isErased || HasProvingSector(pageAt(count), raw))
            {
                break;
            }

            count++;
        }

        return count;
    }

    // In an inverted dump, the zeros that fill up a header of text look like erased pages.
    private bool PadsTextHeader(DumpForm form, long page)
    {
        long end = form.HeaderBytes + ((page + 1) * _rawBytes);
        return form.IsInverted && end <= MostMarginBytes && IsText(file.ReadAt(0, (int)end));
    }

    private bool IsTrailer(DumpForm form, long page, int length, bool followsWholeChip)
    {
        byte[] tail = Read(form, page * _rawBytes, length);
        byte[] padded = ErasedBytes.New(_rawBytes);
        tail.CopyTo(padded, 0);
        bool startsPage = !tail.AsSpan().ContainsAnyExcept(byte.MaxValue) || Content.CountChecksums(tail) > 0
            || HasProvingSector(page, padded);
        byte[] asSaved = file.ReadAt(file.Stream.Length - length, length);
        return !startsPage && (followsWholeChip || length < 4 * RoundBytes || length % RoundBytes == 0 || IsText(asSaved));
    }

    private bool MayEndPage(DumpForm form)
    {
        int length = (int)form.HeaderBytes;
        byte[] page = ErasedBytes.New(_rawBytes);
        Span<byte> end = page.AsSpan(_rawBytes - length);
        file.ReadAt(0, end);
        if (IsText(end))
        {
            return false;
        }

        form.Restore(end[(length % Math.Max(1, form.SwappedWordBytes))..]);
        return HasProvingSector(-1, page);
    }

    private bool HasProvingSector(long page, byte[] raw) => _layouts.Value.Any(layout =>
    {
        byte[] copy = [.. raw];
        int[] flips = new int[layout.Sectors];
        layout.Codec.Decode((int)((format.FirstPage + page) & int.MaxValue), copy, new byte[layout.DataBytes], default, flips);
        return Enumerable.Range(0, flips.Length).Any(sector => layout.Evidence.Of(sector, flips[sector], copy) >= LeastBitsOfSector);
    });

    private byte[] Read(DumpForm form, long offset, int count)
    {
        using var pages = new FormedStream(file.FromStart(), form) { Position = offset };
        byte[] bytes = new byte[count];
        pages.ReadExactly(bytes);
        return bytes;
    }
}
