namespace NandGen;

/// <summary>Carries out <see cref="BlockRange.Read"/>.</summary>
internal sealed class RangeReader(RangeWalk walk, RangeReadOptions options)
{
    private readonly PageTransfer _pages = new(walk.Pages, options);
    private SecondRead? _secondRead;

    public async Task<RangeReport> CopyTo(RangeStream destination)
    {
        PageDeviceInfo info = walk.Info;
        RangePlace start = walk.FindStart(options);
        long remaining = walk.Reserve(start, options.Length, IsInStream);
        walk.TotalBytes = remaining;
        byte[] buffer = new byte[info.PagesPerBlock * _pages.Bytes];

        // Without a length, bad blocks at the very end are met, and listed, too.
        int page = start.Page;
        for (int block = start.Block; remaining > 0 || (options.Length is null && block < walk.Range.EndBlock); block++)
        {
            walk.ThrowIfCancelled();
            if (!IsInStream(block))
            {
                walk.Record(walk.PassOver(block));
                continue;
            }

            int dataBytes = (int)Math.Min(remaining, (info.PagesPerBlock - page) * info.PageBytes);
            Memory<byte> pages = buffer.AsMemory(0, (dataBytes + info.PageBytes - 1) / info.PageBytes * _pages.Bytes);
            BlockResult result = ReadBlock(block, page, pages.Span);
            await destination.Write(options.HasSpare ? pages : pages[..dataBytes]).ConfigureAwait(false);
            walk.Record(result, dataBytes);
            remaining -= dataBytes;
            page = 0;
        }

        return walk.Finish();
    }

    private bool IsInStream(int block) => options.BadBlocks != BadBlockHandling.Skip || walk.States.IsUsable(block);

    private BlockResult ReadBlock(int block, int firstPage, Span<byte> pages)
    {
        if (options.BadBlocks == BadBlockHandling.Pad && !walk.States.IsUsable(block))
        {
            pages.Fill(0xFF);
            return walk.PassOver(block);
        }

        BlockState state = walk.States.Of(block);
        BlockResult result = _pages.Read(block, firstPage, pages) with { State = state };
        Contact.Require(walk.Pages);
        if (options.Verifies)
        {
            _secondRead ??= new SecondRead(walk, _pages);
            result = _secondRead.Confirm(result, firstPage, pages);
        }

        if (result.UncorrectablePages is [int page, ..] && !options.ContinuesPastUncorrectable)
        {
            throw new NandUncorrectableException(
                walk.At(block, page), "the page holds more bit flips than its ECC corrects, or was written with another ECC.");
        }

        return result;
    }
}
