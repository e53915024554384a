namespace NandGen;

/// <summary>Carries out <see cref="BlockRange.Read"/>.</summary>
internal sealed class RangeReader(RangeWalk walk, RangeReadOptions options)
{
    private readonly PageTransfer _pages = new(walk.Chip, options);
    private SecondRead? _secondRead;

    public async Task<RangeReport> CopyTo(RangeStream destination)
    {
        ChipInfo info = walk.Info;
        (int block, int page) = walk.FindStart(options);
        long remaining = walk.Reserve((block, page), options.Length, IsInStream);
        walk.TotalBytes = remaining;
        byte[] buffer = new byte[info.PagesPerBlock * _pages.Bytes];

        // Without a length, bad blocks at the very end are met, and listed, too.
        for (; remaining > 0 || (options.Length is null && block < walk.EndBlock); block++)
        {
            walk.ThrowIfCancelled();
            if (!IsInStream(block))
            {
                walk.RecordSkipped(block);
                continue;
            }

            int dataBytes = (int)Math.Min(remaining, (info.PagesPerBlock - page) * info.PageBytes);
            Memory<byte> pages = buffer.AsMemory(0, (dataBytes + info.PageBytes - 1) / info.PageBytes * _pages.Bytes);
            BlockResult result = ReadBlock(block, page, pages.Span);
            await destination.Write(options.HasSpare ? pages : pages[..dataBytes]).ConfigureAwait(false);
            walk.Record(result, dataBytes);
            (remaining, page) = (remaining - dataBytes, 0);
        }

        return walk.Finish();
    }

    private bool IsInStream(int block) => options.BadBlocks != BadBlockHandling.Skip || walk.StateOf(block) == BlockState.Good;

    private BlockResult ReadBlock(int block, int firstPage, Span<byte> pages)
    {
        BlockState state = walk.StateOf(block);
        if (state != BlockState.Good && options.BadBlocks == BadBlockHandling.Pad)
        {
            pages.Fill(0xFF);
            return new BlockResult(block, BlockOutcome.Skipped, state);
        }

        BlockResult result = _pages.Read(block, firstPage, pages) with { State = state };
        Contact.Require(walk.Chip.AsPageDevice());
        result = options.Verifies ? (_secondRead ??= new(walk, _pages)).Confirm(result, firstPage, pages) : result;
        return result.UncorrectablePages is [int page, ..] && !options.ContinuesPastUncorrectable
            ? throw new NandUncorrectableException(
                walk.At(block, page), "the page holds more bit flips than its ECC corrects, or was written with another ECC.")
            : result;
    }
}
