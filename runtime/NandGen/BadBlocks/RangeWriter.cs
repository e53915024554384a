using static System.FormattableString;

namespace NandGen;

/// <summary>Carries out <see cref="BlockRange.Write"/>: cuts the stream into blocks, and finds each a good block.</summary>
internal sealed class RangeWriter(RangeWalk walk, RangeWriteOptions options)
{
    private readonly PageTransfer _pages = new(walk.Chip, options);
    private readonly FailedBlocks _failed = new(walk);

    /// <summary>The blocks that the stream fills if none fails; null if its size is unknown.</summary>
    private long? _plannedBlocks;
    private int _blocksTried;

    private ChipInfo Info => walk.Info;

    public async Task<RangeReport> CopyFrom(RangeStream source)
    {
        (int block, int page) = walk.FindStart(options);
        if (page != 0 && options.Erases)
        {
            throw new ArgumentException(
                Invariant($"The offset, {options.Offset}, lies within a block of {walk.BlockBytes} bytes, ")
                + "whose earlier pages an erase would destroy.");
        }

        long? streamBytes = MeasureStream(source.Inner);
        if (streamBytes is long known)
        {
            walk.TotalBytes = walk.Reserve((block, page), DataBytesIn(known), next => IsGood(next) || options.KeepsOffsets);
            _plannedBlocks = ((page * (long)Info.PageBytes) + walk.TotalBytes + walk.BlockBytes - 1) / walk.BlockBytes;
        }

        byte[] buffer = new byte[Info.PagesPerBlock * _pages.Bytes];
        if (options.KeepsOffsets && source.Inner.CanSeek)
        {
            await RequireNoDataOnBadBlocks(source, streamBytes!.Value, block, page, buffer).ConfigureAwait(false);
        }

        for (long taken = 0; taken != streamBytes; (block, page) = (block + 1, 0))
        {
            walk.ThrowIfCancelled();
            int wanted = (int)Math.Min((Info.PagesPerBlock - page) * _pages.Bytes, (streamBytes ?? long.MaxValue) - taken);
            int count = await source.Fill(buffer.AsMemory(0, wanted)).ConfigureAwait(false);
            taken += count;
            if (count < wanted)
            {
                streamBytes = streamBytes is long promised ? throw EndsEarly(taken, promised) : CheckWholePages(taken);
            }

            if (count > 0)
            {
                Span<byte> pages = buffer.AsSpan(0, (count + _pages.Bytes - 1) / _pages.Bytes * _pages.Bytes);
                pages[count..].Fill(0xFF);
                BlockResult result = Store(block, page, pages);
                walk.Record(result, DataBytesIn(count));
                block = result.Block;
            }
        }

        return walk.Finish();
    }

    private static InvalidDataException EndsEarly(long bytes, long promised) =>
        new(Invariant($"The input ends after {bytes} bytes, but {promised} were to be written."));

    private long DataBytesIn(long streamBytes) => options.HasSpare ? streamBytes / _pages.Bytes * Info.PageBytes : streamBytes;

    private bool IsGood(int block) => options.DestroysMarks || walk.StateBeforeChange(block) == BlockState.Good;

    private async Task RequireNoDataOnBadBlocks(RangeStream source, long streamBytes, int block, int page, byte[] buffer)
    {
        long start = source.Inner.Position;
        for (long offset = 0; offset < streamBytes; (block, page) = (block + 1, 0))
        {
            int count = (int)Math.Min((Info.PagesPerBlock - page) * _pages.Bytes, streamBytes - offset);
            if (!IsGood(block))
            {
                source.Inner.Position = start + offset;
                int read = await source.Fill(buffer.AsMemory(0, count)).ConfigureAwait(false);
                Drop(block, page, read == count ? buffer.AsSpan(0, count) : throw EndsEarly(offset + read, streamBytes));
            }

            offset += count;
        }

        source.Inner.Position = start;
    }

    private long? MeasureStream(Stream source)
    {
        long? available = source.CanSeek ? Math.Max(source.Length - source.Position, 0) : null;
        if (options.Length is not long length)
        {
            return available is long all ? CheckWholePages(all) : null;
        }

        Int128 pages = ((Int128)length + Info.PageBytes - 1) / Info.PageBytes;
        long wanted = options.HasSpare ? long.CreateSaturating(pages * _pages.Bytes) : CheckWholePages(length);
        return available < wanted ? throw EndsEarly(available.Value, wanted) : wanted;
    }

    private long CheckWholePages(long streamBytes) =>
        streamBytes % _pages.Bytes == 0 || (options.PadsLastPage && !options.HasSpare)
            ? streamBytes
            : throw new InvalidDataException(Invariant(
                $"The input's {streamBytes} bytes are no whole number of {_pages.Bytes}-byte pages: {streamBytes % _pages.Bytes} remain."));

    /// <summary>Puts one block's pages in the first block that takes them, and then retires those that did not.</summary>
    private BlockResult Store(int block, int firstPage, ReadOnlySpan<byte> pages)
    {
        // The block that holds the pages before firstPage, which an earlier write stored and which must move if it fails.
        int? origin = null;
        BlockResult? result = null;
        try
        {
            for (; result is null; block++)
            {
                if (block == walk.EndBlock)
                {
                    throw new NandOutOfBlocksException(walk.At(), "the range has no good block left for the rest of the data.");
                }

                if (IsGood(block))
                {
                    origin ??= block;
                    result = TryStore(block, firstPage, pages, origin.Value);
                }
                else if (options.KeepsOffsets)
                {
                    result = Drop(block, firstPage, pages);
                }
                else
                {
                    walk.RecordSkipped(block);
                }
            }
        }
        catch (NandException stop) when (stop is not (NandTimeoutException or NandContactException))
        {
            Contact.ThrowIfLost(walk.Chip.AsPageDevice(), stop);
            if (firstPage > 0 && origin is int holder)
            {
                _failed.Spare(holder);
            }

            _failed.Retire();
            throw;
        }

        _failed.Retire();
        return result;
    }

    private BlockResult? TryStore(int block, int firstPage, ReadOnlySpan<byte> pages, int origin)
    {
        bool isOverrun = ++_blocksTried > _plannedBlocks && options.Erases && !_pages.IsErased(block, 0);
        try
        {
            if (options.Erases)
            {
                // The markers have been weighed already, and a table may have overruled them.
                walk.Chip.EraseBlock(block, force: true);
            }
            else if (_pages.FindUsedPage(block, block == origin ? firstPage : 0) is int used)
            {
                throw new NandException(
                    walk.At(block, used), "the page is not erased, so the data cannot be added. Erase the block first.");
            }

            for (int page = 0; block != origin && page < firstPage; page++)
            {
                _pages.Move(origin, block, page);
            }

            _pages.BeginBlock();
            _pages.Program(block, firstPage, pages, options.SkipsBlankPages);
            if (_pages.FindForeignPage(block, firstPage, pages) is int foreign)
            {
                walk.Chip.EraseBlock(options.Erases ? block : throw new NandVerifyException(walk.At(block, foreign)), force: true);
                _pages.Program(block, firstPage, pages, options.SkipsBlankPages);
            }
        }
        catch (NandException failure) when (failure is NandProgramException or NandEraseException)
        {
            _failed.Add(block, failure);
            return options.KeepsOffsets
                ? throw new NandBadBlockException(walk.At(block), "the block has failed, and its data may not move to another offset.")
                : null;
        }

        EccResult ecc = default;
        if (options.Verifies && _pages.FindWrongPage(block, firstPage, pages, out ecc) is int wrong)
        {
            throw new NandVerifyException(walk.At(block, wrong));
        }

        Contact.Require(walk.Chip.AsPageDevice());
        walk.SetState(block, BlockState.Good);
        return new BlockResult(block, BlockOutcome.Done, BlockState.Good)
        {
            Ecc = ecc,
            IsMarkedByImage = _pages.TouchesMarker(firstPage, pages),
            IsOverrun = isOverrun,
            DroppedColumns = _pages.DroppedColumns(pages),
        };
    }

    private BlockResult Drop(int block, int firstPage, ReadOnlySpan<byte> pages) =>
        !pages.ContainsAnyExcept((byte)0xFF) || _pages.ShowsBadBlock(firstPage, pages)
            ? new BlockResult(block, BlockOutcome.Skipped, walk.StateOf(block))
            : throw new NandBadBlockException(
                walk.At(block), "the block is bad, but the input has data for it that may not move to another offset.");
}
