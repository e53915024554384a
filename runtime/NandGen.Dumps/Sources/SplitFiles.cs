using NandGen.Detection;

namespace NandGen.Dumps.Sources;

/// <summary>A read whose pages are in one seekable file, and their spare bytes in another.</summary>
internal sealed record SplitFiles(DumpSource Data, DumpSource Spare)
{
    /// <summary>The page sizes with which both files hold the same whole number of pages, the likeliest first.</summary>
    public PageSize[] FittingSizes(DumpOptions options)
    {
        long dataBytes = Data.Stream.Length;
        long spareBytes = Spare.Stream.Length;
        List<PageSize> sizes = [];
        foreach (int page in options.PageBytes is int given ? [given] : PageSize.Pages)
        {
            long pages = dataBytes / page;
            if (pages == 0 || dataBytes % page != 0 || spareBytes % pages != 0 || spareBytes / pages > page)
            {
                continue;
            }

            var size = new PageSize(page, (int)(spareBytes / pages));
            if (options.SpareBytes is null ? size.IsPlausible : options.SpareBytes == size.Spare)
            {
                sizes.Add(size);
            }
        }

        return [.. sizes.OrderBy(size => !PageSize.Common.Contains(size))];
    }

    /// <summary>Each page followed by its spare bytes. The files stay open when the result is closed.</summary>
    public DumpSource Join(PageSize size) => new(Data.Name, new Joined(Data, Spare, size));

    private sealed class Joined(DumpSource data, DumpSource spare, PageSize size) : ViewStream(data.Stream.Length + spare.Stream.Length)
    {
        protected override void ReadAt(long offset, Span<byte> bytes)
        {
            while (!bytes.IsEmpty)
            {
                long page = offset / size.Raw;
                int column = (int)(offset % size.Raw);
                bool isInSpare = column >= size.Page;
                Span<byte> part = bytes[..Math.Min(bytes.Length, (isInSpare ? size.Raw : size.Page) - column)];
                if (isInSpare)
                {
                    spare.ReadAt((page * size.Spare) + column - size.Page, part);
                }
                else
                {
                    data.ReadAt((page * size.Page) + column, part);
                }

                offset += part.Length;
                bytes = bytes[part.Length..];
            }
        }
    }
}
