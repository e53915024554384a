using NandGen.Description;
using static System.FormattableString;

namespace NandGen;

/// <summary>Where a write begins, and how many bytes of its stream it takes, if that is known.</summary>
internal sealed record WritePlan(RangePlace Start, long? StreamBytes);

/// <summary>Carries out <see cref="BlockRange.Write"/>: cuts the stream into blocks, and finds each a good block.</summary>
internal sealed class RangeWriter
{
    private readonly RangeWalk _walk;
    private readonly RangeWriteOptions _options;
    private readonly PageDeviceInfo _info;
    private readonly PageTransfer _pages;
    private readonly ReadBack _readBack;
    private readonly FailedBlocks _failed;
    private readonly byte[] _buffer;

    /// <summary>The blocks that the stream fills if none fails; null if its size is unknown.</summary>
    private long? _plannedBlocks;
    private int _blocksTried;

    public RangeWriter(RangeWalk walk, RangeWriteOptions options)
    {
        _walk = walk;
        _options = options;
        _info = walk.Info;
        _pages = new PageTransfer(walk.Pages, options);
        _readBack = new ReadBack(walk.Pages, options, _pages);
        _failed = new FailedBlocks(walk);
        _buffer = new byte[_info.PagesPerBlock * _pages.Bytes];
    }

    /// <summary>The marker, if the stream's pages have spare bytes and it is known where the marker lies.</summary>
    private BadBlockMarker? MarkerInStream => _options.HasSpare ? _info.Part?.BadBlockMarker : null;

    public IEnumerable<int> BlocksToFill()
    {
        int first = FindStart().Block;
        return Enumerable.Range(first, _walk.Range.EndBlock - first).Where(TakesABlockOfTheStream);
    }

    /// <summary>Refuses all that can be refused before the first erase.</summary>
    public async Task<WritePlan> Plan(RangeStream source)
    {
        _walk.RequireChangeable();
        RangePlace start = FindStart();
        long? streamBytes = MeasureStream(source.Inner);
        if (streamBytes is long known)
        {
            _walk.TotalBytes = _walk.Reserve(start, DataBytesIn(known), TakesABlockOfTheStream);
            _plannedBlocks = ((start.Page * (long)_info.PageBytes) + _walk.TotalBytes + _info.BlockBytes - 1) / _info.BlockBytes;
        }

        if (_options.ErasesRest)
        {
            // A mark that is data is then refused here, and not after the write.
            _walk.Reserve(start, wantedBytes: null, _walk.States.IsUsable);
        }

        if (_options.KeepsOffsets && source.Inner.CanSeek)
        {
            await RequireNoDataOnBadBlocks(source, streamBytes!.Value, start).ConfigureAwait(false);
        }

        return new WritePlan(start, streamBytes);
    }

    public async Task<RangeReport> CopyFrom(RangeStream source)
    {
        (RangePlace next, long? streamBytes) = await Plan(source).ConfigureAwait(false);
        long taken = 0;
        while (taken != streamBytes)
        {
            _walk.ThrowIfCancelled();
            int wanted = (int)Math.Min(BytesToEndOfBlock(next), (streamBytes ?? long.MaxValue) - taken);
            int count = await source.Fill(_buffer.AsMemory(0, wanted)).ConfigureAwait(false);
            taken += count;
            if (count < wanted)
            {
                streamBytes = streamBytes is long promised ? throw EndsEarly(taken, promised) : CheckWholePages(taken);
            }

            if (count > 0)
            {
                BlockResult result = Store(next, PadToPages(count));
                _walk.Record(result, DataBytesIn(count));
                next = new RangePlace(result.Block + 1, 0);
            }
        }

        if (_options.ErasesRest)
        {
            new RangeEraser(_walk).EraseFrom(next.Block, countedBytes: 0);
        }

        return _walk.Finish();
    }

    private static InvalidDataException EndsEarly(long bytes, long promised) =>
        new(Invariant($"The input ends after {bytes} bytes, but {promised} were to be written."));

    private bool TakesABlockOfTheStream(int block) => _walk.States.IsUsable(block) || _options.KeepsOffsets;

    private long DataBytesIn(long streamBytes) => _options.HasSpare ? streamBytes / _pages.Bytes * _info.PageBytes : streamBytes;

    private int BytesToEndOfBlock(RangePlace place) => (_info.PagesPerBlock - place.Page) * _pages.Bytes;

    private Span<byte> PadToPages(int count)
    {
        Span<byte> pages = _buffer.AsSpan(0, (count + _pages.Bytes - 1) / _pages.Bytes * _pages.Bytes);
        pages[count..].Fill(0xFF);
        return pages;
    }

    private RangePlace FindStart()
    {
        if (!int.IsPow2(_options.GroupBlocks))
        {
            throw new ArgumentException(Invariant($"The blocks in a group must be a power of two, not {_options.GroupBlocks}."));
        }

        if (_options.ErasesRest && !_options.Erases)
        {
            throw new ArgumentException("A write that does not erase cannot erase the rest of its range.");
        }

        RangePlace start = _walk.FindStart(_options);
        if (start.Page != 0 && _options.Erases)
        {
            throw new ArgumentException(
                Invariant($"The offset, {_options.Offset}, lies within a block of {_info.BlockBytes} bytes, ")
                + "whose earlier pages an erase would destroy.");
        }

        return start;
    }

    private async Task RequireNoDataOnBadBlocks(RangeStream source, long streamBytes, RangePlace place)
    {
        long start = source.Inner.Position;
        long offset = 0;
        while (offset < streamBytes)
        {
            int count = (int)Math.Min(BytesToEndOfBlock(place), streamBytes - offset);
            if (!_walk.States.IsUsable(place.Block))
            {
                source.Inner.Position = start + offset;
                int read = await source.Fill(_buffer.AsMemory(0, count)).ConfigureAwait(false);
                if (read < count)
                {
                    throw EndsEarly(offset + read, streamBytes);
                }

                RequireNoData(place, _buffer.AsSpan(0, count));
            }

            offset += count;
            place = new RangePlace(place.Block + 1, 0);
        }

        source.Inner.Position = start;
    }

    private void RequireNoData(RangePlace place, ReadOnlySpan<byte> pages)
    {
        bool isBadInStreamToo = MarkerInStream is { } marker && Marks.ShowBadBlock(marker, _pages.Bytes, pages, place.Page);
        if (isBadInStreamToo || !pages.ContainsAnyExcept((byte)0xFF))
        {
            return;
        }

        string state = _walk.States.IsReserved(place.Block) ? "kept for Linux's bad-block table" : "bad";
        throw new NandBadBlockException(
            _walk.At(place.Block), $"the block is {state}, but the input has data for it that may not move to another offset.");
    }

    private long? MeasureStream(Stream source)
    {
        long? available = source.CanSeek ? Math.Max(source.Length - source.Position, 0) : null;
        if (_options.Length is not long length)
        {
            return available is long all ? CheckWholePages(all) : null;
        }

        // A length so great that its spare bytes would overflow fits no range either way.
        long pages = (Math.Min(length, long.MaxValue / 4) + _info.PageBytes - 1) / _info.PageBytes;
        long wanted = _options.HasSpare ? pages * _pages.Bytes : CheckWholePages(length);
        return available < wanted ? throw EndsEarly(available.Value, wanted) : wanted;
    }

    private long CheckWholePages(long streamBytes)
    {
        long remainder = streamBytes % _pages.Bytes;
        if (remainder == 0 || (_options.PadsLastPage && !_options.HasSpare))
        {
            return streamBytes;
        }

        throw new InvalidDataException(
            Invariant($"The input's {streamBytes} bytes are no whole number of {_pages.Bytes}-byte pages: {remainder} remain."));
    }

    /// <summary>Puts one block's pages in the first block that takes them, and then retires those that did not.</summary>
    private BlockResult Store(RangePlace place, ReadOnlySpan<byte> pages)
    {
        // The block that holds the pages before these, which an earlier write stored and which must move if it fails.
        int? origin = null;
        BlockResult? result = null;
        try
        {
            for (; result is null; place = place with { Block = place.Block + 1 })
            {
                if (place.Block == _walk.Range.EndBlock)
                {
                    throw new NandOutOfBlocksException(_walk.At(), "the range has no good block left for the rest of the data.");
                }

                if (_walk.States.IsUsable(place.Block))
                {
                    origin ??= place.Block;
                    result = TryStore(place, pages, origin.Value);
                }
                else if (_options.KeepsOffsets)
                {
                    RequireNoData(place, pages);
                    result = _walk.PassOver(place.Block);
                }
                else
                {
                    _walk.Record(_walk.PassOver(place.Block));
                }
            }
        }
        catch (NandException stop) when (stop is not (NandTimeoutException or NandContactException))
        {
            Contact.ThrowIfLost(_walk.Pages, stop);
            if (place.Page > 0 && origin is int holder)
            {
                _failed.Spare(holder);
            }

            _failed.Retire();
            throw;
        }

        _failed.Retire();
        return result;
    }

    private BlockResult? TryStore(RangePlace place, ReadOnlySpan<byte> pages, int origin)
    {
        (int block, int firstPage) = place;
        _blocksTried++;
        bool isOverrun = _blocksTried > _plannedBlocks && _options.Erases && !_options.ErasesRest && !_pages.IsErased(block, 0);
        try
        {
            Prepare(place, origin);
            Program(place, pages);
        }
        catch (NandException failure) when (failure is NandProgramException or NandEraseException)
        {
            _failed.Add(block, failure);
            RefuseToMoveOn(block);
            return null;
        }

        EccResult ecc = default;
        if (_options.Verifies && _readBack.FindWrongPage(block, firstPage, pages, out ecc) is int wrong)
        {
            throw new NandVerifyException(_walk.At(block, wrong));
        }

        Contact.Require(_walk.Pages);
        _walk.States.Set(block, BlockState.Good);
        return new BlockResult(block, BlockOutcome.Done, BlockState.Good)
        {
            Ecc = ecc,
            IsMarkedByImage = MarkerInStream is { } marker && Marks.Grade(marker, _pages.Bytes, pages, firstPage) != MarkGrade.None,
            IsOverrun = isOverrun,
            DroppedColumns = _readBack.DroppedColumns(pages),
        };
    }

    /// <summary>Makes sure that the pages are erased, and brings along those before them if their block has failed.</summary>
    private void Prepare(RangePlace place, int origin)
    {
        bool hasMoved = place.Block != origin;
        if (_options.Erases)
        {
            // The markers have been weighed already, and a table may have overruled them.
            _walk.Pages.EraseDespiteMark(place.Block);
        }
        else if (_pages.FindUsedPage(place.Block, hasMoved ? 0 : place.Page) is int used)
        {
            throw new NandException(
                _walk.At(place.Block, used), "the page is not erased, so the data cannot be added. Erase the block first.");
        }

        for (int page = 0; hasMoved && page < place.Page; page++)
        {
            _pages.Move(origin, place.Block, page);
        }
    }

    private void Program(RangePlace place, ReadOnlySpan<byte> pages)
    {
        _pages.BeginBlock();
        _pages.Program(place.Block, place.Page, pages, _options.SkipsBlankPages);
        if (_pages.FindForeignPage(place.Block, place.Page, pages) is not int foreign)
        {
            return;
        }

        // The chip has put its parity on a board's own bytes, so those pages are programmed again without it.
        if (!_options.Erases)
        {
            throw new NandVerifyException(_walk.At(place.Block, foreign));
        }

        _walk.Pages.EraseDespiteMark(place.Block);
        _pages.Program(place.Block, place.Page, pages, _options.SkipsBlankPages);
    }

    private void RefuseToMoveOn(int failedBlock)
    {
        if (_options.KeepsOffsets)
        {
            throw new NandBadBlockException(_walk.At(failedBlock), "the block has failed, and its data may not move to another offset.");
        }

        if (_options.GroupBlocks > 1)
        {
            throw new NandException(_walk.At(failedBlock), "the block has failed, so its whole group must be passed over. Write again.");
        }
    }
}
