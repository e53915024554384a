using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Opening;

/// <summary>Takes a quick look at whether a file begins with pages in a given layout.</summary>
internal static class LayoutProbe
{
    private const int MostBytes = 1 << 20;
    private const int PagesTried = 8;

    /// <summary>Whether at least half of the first written pages correct, or null if none is written there.</summary>
    public static bool? MostPagesCorrect(Stream file, DumpFormat format)
    {
        var codec = new PageCodec(format.Layout);
        byte[] raw = new byte[format.RawPageBytes];
        byte[] data = new byte[format.Layout.PageBytes];
        long pages = Math.Min(file.Length, MostBytes) / raw.Length;
        int tried = 0;
        int corrected = 0;
        for (int page = 0; page < pages && tried < PagesTried; page++)
        {
            file.ReadExactly(raw);
            if (Blankness.IsWritten(raw))
            {
                tried++;
                corrected += codec.Decode(format.FirstPage + page, raw, data).IsUncorrectable ? 0 : 1;
            }
        }

        return tried == 0 ? null : 2 * corrected >= tried;
    }
}
