using NandGen.Detection;

namespace NandGen.Dumps;

/// <summary>Recognises what a reader gives that has lost its chip: pages of one constant byte, spare and all.</summary>
internal static class FailedReader
{
    /// <summary>Some makers fill a bad block with zeros, and two may be neighbours. So many in a row are not.</summary>
    public const int LeastZeroedBlocks = 3;

    /// <summary>Whether a raw page is one byte throughout, and not erased.</summary>
    public static bool IsConstant(ReadOnlySpan<byte> rawPage) =>
        rawPage[0] != byte.MaxValue && rawPage[0] == rawPage[^1] && Blankness.IsUniform(rawPage);

    /// <summary>Whether a maker may mark a bad block by filling this page of it, and no others, with zeros.</summary>
    public static bool MayHoldMark(int page, int pagesPerBlock) => page <= 1 || page == pagesPerBlock - 1;

    /// <summary>Looks through a seekable file of raw pages from its current position, and leaves it there.</summary>
    /// <returns>A sentence that names the first sign of a failed reader, or null if there is none.</returns>
    public static string? Find(Stream file, PageSize size, int pagesPerBlock)
    {
        long start = file.Position;
        try
        {
            return Search(file, size.Raw, pagesPerBlock);
        }
        finally
        {
            file.Position = start;
        }
    }

    private static string? Search(Stream file, int rawBytes, int pagesPerBlock)
    {
        byte[] buffer = new byte[pagesPerBlock * rawBytes];
        int zeroedInARow = 0;
        int block = 0;
        for (; file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) / rawBytes is > 0 and int pages; block++)
        {
            ReadOnlySpan<byte> raw = buffer.AsSpan(0, pages * rawBytes);
            zeroedInARow = raw.ContainsAnyExcept((byte)0) ? 0 : zeroedInARow + 1;
            if (zeroedInARow >= LeastZeroedBlocks)
            {
                return $"Blocks {block - zeroedInARow + 1} to {block} are nothing but 00h, spare and all.";
            }

            for (int page = 0; page < pages && zeroedInARow == 0; page++)
            {
                ReadOnlySpan<byte> rawPage = raw.Slice(page * rawBytes, rawBytes);
                if (IsConstant(rawPage) && (rawPage[0] != 0 || !MayHoldMark(page, pagesPerBlock)))
                {
                    return $"Page {page} of block {block} is nothing but {rawPage[0]:X2}h, spare and all.";
                }
            }
        }

        return block > 0 && zeroedInARow == block ? "It is nothing but 00h, spare and all." : null;
    }
}
