using NandGen.Detection;

namespace NandGen.Dumps.Images;

/// <summary>
/// Finds the unused spare bytes of one chip's pages, which are alike in page after page. Where the chip's code is secret, nothing else
/// shows a dump that is inverted, has a header, or is cut short.
/// </summary>
internal static class SpareStripes
{
    private const int PagesLookedAt = 256;
    private const int PagesCompared = 32;
    private const int FewestPages = 6;
    private const int FewestColumns = 2;

    /// <summary>The form in which the file has such pages, or null.</summary>
    public static DumpForm? Find(ImageFile file, PageSize size)
    {
        if (HasStripes(file, size, start: 0, filler: 0xFF))
        {
            return DumpForm.Plain;
        }

        if (HasStripes(file, size, start: 0, filler: 0x00))
        {
            return new DumpForm { IsInverted = true };
        }

        int header = (int)(file.Length % size.Raw);
        return header > 0 && HasStripes(file, size, header, filler: 0xFF) ? new DumpForm { HeaderBytes = header } : null;
    }

    private static bool HasStripes(ImageFile file, PageSize size, int start, byte filler)
    {
        byte[][] pages =
        [
            .. file.BytesAt(start, PagesLookedAt * size.Raw).Chunk(size.Raw)
                .Where(page => page.Length == size.Raw && !Blankness.IsUniform(page))
                .Take(PagesCompared),
        ];
        if (pages.Length < FewestPages)
        {
            return false;
        }

        // Data that is regular has such columns too, but all over the page.
        return !Enumerable.Range(0, size.Page).Any(IsStripe) && Enumerable.Range(size.Page, size.Spare).Count(IsStripe) >= FewestColumns;

        bool IsStripe(int column) => pages.All(page => page[column] == filler);
    }
}
