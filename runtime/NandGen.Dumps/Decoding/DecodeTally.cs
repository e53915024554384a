using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>Adds the results of a dump's blocks up, in order, and words the doubts that only the whole dump shows.</summary>
internal sealed class DecodeTally(OpenedDump dump, Action<DumpWarning>? onWarning)
{
    private const int PlausibleBadBlocks = 2;

    private readonly List<DumpWarning> _warnings = [.. dump.Warnings];
    private readonly List<BlockResult> _damaged = [];
    private readonly Dictionary<PageLayout, List<int>> _otherLayouts = [];
    private readonly SortedDictionary<byte, long> _constantPages = [];
    private readonly List<int> _blocksThatSwapOtherwise = [];
    private long _pages;
    private long _allPages;
    private long _erasedPages;
    private long _correctedPages;
    private long _correctedBits;
    private long _rescuedPages;
    private long _disputedPages;
    private long _pagesWithDataLeftOut;
    private int _blocks;
    private int _markedBlocks;
    private int _zeroedInARow;
    private int _mostZeroedInARow;
    private int _lastOfMostZeroed;

    public void Warn(DumpWarning warning)
    {
        _warnings.Add(warning);
        onWarning?.Invoke(warning);
    }

    public void Add(DecodedBlock block)
    {
        BlockResult result = block.Result;
        _blocks++;
        _allPages += block.Pages;
        _markedBlocks += block.Grade is { Grade: > MarkGrade.OneBit, IsListed: false } ? 1 : 0;
        if (result.State != BlockState.Good || result.UncorrectablePages.Count > 0)
        {
            _damaged.Add(result);
        }

        if (result.Outcome != BlockOutcome.Skipped)
        {
            CountPages(block);
        }

        CountFaults(block);
    }

    /// <param name="period">The pages after which the dump repeats itself, if it does.</param>
    /// <param name="picture">The picture, if one was drawn.</param>
    public DecodeReport Finish(long? period, string? picture)
    {
        WarnOfDisputes();
        WarnOfFailedReader();
        WarnOfLayout();
        WarnOfBadBlocks();
        if (period is not null)
        {
            Doubt(
                DumpWarningKind.Repeats,
                $"The dump repeats itself after {Words.Counted(period.Value, "page")}. The reader may lack an address line, or have taken "
                + "the chip for a larger one. Part of the chip may be missing.");
        }

        return new DecodeReport
        {
            Warnings = _warnings,
            Pages = _pages,
            ErasedPages = _erasedPages,
            CorrectedPages = _correctedPages,
            CorrectedBits = _correctedBits,
            RescuedPages = _rescuedPages,
            DamagedBlocks = _damaged,
            OtherLayouts = [.. _otherLayouts.Select(entry => new LayoutUse(entry.Key, entry.Value))],
            Picture = picture,
        };
    }

    private void CountPages(DecodedBlock block)
    {
        _pages += block.Pages;
        _erasedPages += block.ErasedPages;
        _correctedPages += block.CorrectedPages;
        _correctedBits += block.CorrectedBits;
        _rescuedPages += block.RescuedPages;
        foreach (PageLayout layout in block.OtherLayouts ?? [])
        {
            _otherLayouts.TryAdd(layout, []);
            _otherLayouts[layout].Add(block.Result.Block);
        }
    }

    private void CountFaults(DecodedBlock block)
    {
        _disputedPages += block.DisputedPages;
        _pagesWithDataLeftOut += block.PagesWithDataLeftOut;
        if (block.ConstantPages > 0)
        {
            _constantPages[block.ConstantByte] = _constantPages.GetValueOrDefault(block.ConstantByte) + block.ConstantPages;
        }

        if (block.SwapsOtherwise)
        {
            _blocksThatSwapOtherwise.Add(block.Result.Block);
        }

        _zeroedInARow = block.IsZeroed && !block.Grade.IsListed ? _zeroedInARow + 1 : 0;
        if (_zeroedInARow > _mostZeroedInARow)
        {
            _mostZeroedInARow = _zeroedInARow;
            _lastOfMostZeroed = block.Result.Block;
        }
    }

    private void WarnOfDisputes()
    {
        if (_disputedPages > 0)
        {
            Doubt(
                DumpWarningKind.ReadsDisagree,
                $"In {Words.Counted(_disputedPages, "page")} the dumps hold different data, and none has a majority. "
                + "They may be of different chips, or the chip was written between them.");
        }
    }

    private void WarnOfFailedReader()
    {
        const string Remedy = "Read the chip again, and give both dumps.";
        foreach ((byte value, long pages) in _constantPages)
        {
            Doubt(
                DumpWarningKind.FailedReader,
                $"The dump has {Words.Counted(pages, "page")} of nothing but {value:X2}h, spare and all, as a lost contact leaves them. "
                + Remedy);
        }

        if (_mostZeroedInARow >= FailedReader.LeastZeroedBlocks)
        {
            Doubt(
                DumpWarningKind.FailedReader,
                $"Blocks {_lastOfMostZeroed - _mostZeroedInARow + 1} to {_lastOfMostZeroed} are nothing but 00h, spare and all. So many "
                + $"in a row are more likely a lost contact than bad blocks. {Remedy}");
        }
    }

    private void WarnOfLayout()
    {
        if (_pagesWithDataLeftOut > 0)
        {
            Doubt(
                DumpWarningKind.Layout,
                $"In {Words.Counted(_pagesWithDataLeftOut, "page")}, bytes are written where the layout has no field. They are left out.");
        }

        if (_blocksThatSwapOtherwise.Count > 0)
        {
            Doubt(
                DumpWarningKind.Layout,
                $"From block {_blocksThatSwapOtherwise[0]} on, {Words.Counted(_blocksThatSwapOtherwise.Count, "block")} differ from the "
                + "layout in whether a byte is moved off the bad-block marker. One byte of each of their pages may be wrong.");
        }
    }

    private void WarnOfBadBlocks()
    {
        // With no code to check, a few pages of noise show nothing.
        bool isEnough = dump.Format.Layout.HasHostCode || _allPages >= dump.Format.PagesPerBlock;
        if (_markedBlocks > Math.Max(PlausibleBadBlocks, _blocks / 2) || (_markedBlocks == _blocks && isEnough))
        {
            Doubt(
                DumpWarningKind.MostBlocksBad,
                $"Most blocks look bad: {_markedBlocks} of {_blocks}. The board's layout may have data on the markers, or the dump may be "
                + "inverted, and this is then not its data.");
        }
    }

    private void Doubt(DumpWarningKind kind, string message) => Warn(DumpWarning.Doubt(kind, message));
}
