namespace NandGen.Dumps.Images;

/// <summary>Some blocks of a file, one after the other, with their flips taken out, so that a copy begins without any.</summary>
/// <param name="image">The file.</param>
/// <param name="blocks">Its blocks. A bad one is given as blank.</param>
internal sealed class CorrectedBlocks(ImageContent image, IReadOnlyList<int> blocks)
    : PieceStream(LengthOf(image, blocks), image.FileBlockBytes)
{
    // An erased page with more zeros than this in its spare holds something there that ECC does not cover, such as a cleanmarker.
    private const int FlipsInBlankSpare = 12;

    public byte[] Read(int block)
    {
        byte[] pages = image.FileBlock(block);
        if (image.IsBadBlock(block))
        {
            Array.Fill(pages, (byte)0xFF);
            return pages;
        }

        if (image.IsRaw && image.Dump is { } dump)
        {
            Correct(dump, block, pages);
        }

        ClearFlippedMarker(pages);
        return pages;
    }

    protected override byte[] MakePiece(long index) => Read(blocks[(int)index]);

    // Only the file's last block can be short, and it comes last.
    private static long LengthOf(ImageContent image, IReadOnlyList<int> blocks) =>
        blocks.Sum(block => Math.Min(image.FileBlockBytes, image.File.Length - ((long)block * image.FileBlockBytes)));

    private void Correct(RawDump dump, int block, Span<byte> pages)
    {
        byte[] corrected = new byte[image.FileBlockBytes];
        dump.ReadCorrectedRaw(block, corrected);
        for (int start = 0; start < pages.Length; start += image.FilePageBytes)
        {
            Span<byte> page = pages.Slice(start, image.FilePageBytes);
            ReadOnlySpan<byte> sound = corrected.AsSpan(start, page.Length);
            bool isErased = !sound.ContainsAnyExcept((byte)0xFF);
            bool holdsOnlySpare = isErased && BitCounts.Zeros(page[image.Device.PageBytes..]) > FlipsInBlankSpare;
            sound[..(holdsOnlySpare ? image.Device.PageBytes : page.Length)].CopyTo(page);
        }
    }

    private void ClearFlippedMarker(byte[] pages)
    {
        bool isMarkerUnused = image.Dump is null or { Format.Layout.Marker.Length: > 0 };
        if (image.Marker is not { } marker || !isMarkerUnused || Marks.Grade(marker, image.FilePageBytes, pages) != MarkGrade.OneBit)
        {
            return;
        }

        foreach (int page in marker.Pages.Where(page => page < pages.Length / image.FilePageBytes))
        {
            pages.AsSpan((page * image.FilePageBytes) + marker.Column, marker.Bytes).Fill(0xFF);
        }
    }
}
