using NandGen.Detection;
using NandGen.Dumps.Opening;

namespace NandGen.Dumps.Decoding;

/// <summary>Decodes one block at a time: merges its reads, corrects each page, and has the block judged. Each thread has its own.</summary>
internal sealed class BlockDecoder
{
    private readonly OpenedDump _dump;
    private readonly PageDecoder _decoder;
    private readonly LayoutPicker _picker;
    private readonly BlockJudge _judge;
    private readonly ReadMerger? _merger;
    private readonly PageInspector _inspect;
    private readonly DecodedPage[] _pages;
    private readonly PagePrints _printer;
    private readonly ulong[] _prints;

    public BlockDecoder(OpenedDump dump, bool keepsSpare)
    {
        _dump = dump;
        _decoder = new PageDecoder(dump.Format, keepsSpare);
        _picker = new LayoutPicker(_decoder);
        _judge = new BlockJudge(dump);
        _merger = dump.Reads.Count > 1 ? new ReadMerger(dump) : null;
        _inspect = Inspect;
        _pages = new DecodedPage[dump.Format.PagesPerBlock];
        _printer = new PagePrints(dump.Format.Layout);
        _prints = new ulong[_pages.Length];
        OutputPageBytes = keepsSpare ? dump.Format.RawPageBytes : dump.Format.Layout.PageBytes;
    }

    public int OutputPageBytes { get; }

    /// <summary>What became of each page of the last block.</summary>
    public ReadOnlySpan<DecodedPage> Pages => _pages;

    /// <summary>The fingerprint of each page of the last block, by which <see cref="RepeatWatch"/> finds repeated pages.</summary>
    public ReadOnlySpan<ulong> Prints => _prints;

    /// <summary>A block's raw pages, made of the first read's and the others'. They hold until the next call.</summary>
    public ReadOnlySpan<byte> Merge(DumpLayout[] layouts, int block, ReadOnlySpan<byte> firstRead) =>
        _merger is null ? firstRead : _merger.Merge(layouts, block, firstRead);

    /// <summary>Decodes the whole pages of a block.</summary>
    /// <param name="layouts">The layouts, the main one first.</param>
    /// <param name="number">The block's number in the dump.</param>
    /// <param name="firstRead">Its raw pages in the first read.</param>
    /// <param name="output">Receives as many pages of <see cref="OutputPageBytes"/>.</param>
    public DecodedBlock Decode(DumpLayout[] layouts, int number, ReadOnlySpan<byte> firstRead, Span<byte> output)
    {
        var block = new BlockPages(_dump.Format, number, Merge(layouts, number, firstRead), output);
        if (layouts is [DumpLayout only])
        {
            for (int page = 0; page < block.Count; page++)
            {
                Inspect(block, page, _decoder.Decode(only, block.NumberOf(page), block.Raw(page), block.Output(page)));
            }
        }
        else
        {
            _picker.Decode(layouts, block, _inspect);
        }

        Span<DecodedPage> pages = _pages.AsSpan(0, block.Count);
        BlockGrade grade = _judge.Grade(block, pages, layouts);
        if (grade.Grade == MarkGrade.Firm)
        {
            DecodeAroundMarks(layouts, block);
        }

        ClearProvedPages(block);
        DecodedBlock decoded = _judge.Report(block, pages, grade, layouts[0]);
        decoded.RescuedPages = _merger?.CountRescued(block.Count) ?? 0;
        SwapDataWords(block);
        return decoded;
    }

    private void Inspect(in BlockPages block, int page, PageAttempt attempt)
    {
        DumpLayout layout = attempt.Layout;
        ReadOnlySpan<byte> raw = block.Raw(page);
        if (_decoder.HasCorrectedNoise(attempt, raw, block.Output(page)))
        {
            attempt = attempt with { Ecc = attempt.Ecc with { IsUncorrectable = true }, FailedSectors = layout.Sectors };
        }

        var faults = PageFaults.None;
        if (FailedReader.IsConstant(raw) && layout.Layout.SpareBytes > 0 && !(raw[0] == 0 && layout.WritesZeroPages))
        {
            faults |= PageFaults.Constant;
        }

        if (_merger?.IsDisputed(page) == true)
        {
            faults |= PageFaults.Disputed;
        }

        if (attempt.IsWritten && faults == PageFaults.None)
        {
            faults = FaultsOfWrittenPage(attempt, raw, block.Output(page));
        }

        _pages[page] = new DecodedPage(attempt, faults);
        _prints[page] = _pages[page].HoldsData ? _printer.Of(_decoder.Corrected, block.Output(page)) : PagePrints.OfNoData;
    }

    private PageFaults FaultsOfWrittenPage(PageAttempt attempt, ReadOnlySpan<byte> raw, ReadOnlySpan<byte> data)
    {
        DumpLayout layout = attempt.Layout;
        var faults = PageFaults.None;
        if (attempt.Ecc.BitFlips > 0 && _dump.Detection is not null && _decoder.MayHaveMiscorrected(data))
        {
            faults |= PageFaults.MaybeMiscorrected;
        }

        // Detection has tried the layouts that hold more, so what a detected one leaves out is padding.
        if (layout.Unused.Length > 0 && !_dump.LearnsLayouts && Blankness.IsWritten(raw.Slice(layout.Unused.Offset, layout.Unused.Length)))
        {
            faults |= PageFaults.DataLeftOut;
        }

        if (layout.SwapWitness is int witness && _decoder.Corrected[witness] != byte.MaxValue)
        {
            faults |= PageFaults.WitnessWritten;
        }

        return faults;
    }

    // Where the code covers the marker, a mark that was added later counts as flips. Without it the page may be right.
    private void DecodeAroundMarks(DumpLayout[] layouts, in BlockPages block)
    {
        foreach (int page in layouts[0].Marker.Pages)
        {
            if (page >= block.Count || _pages[page].Faults != PageFaults.None || _pages[page].Attempt.IsRight)
            {
                continue;
            }

            DumpLayout layout = _pages[page].Attempt.Layout;
            byte[] unmarked = BlockJudge.WithoutMark(block.Raw(page), layout);
            byte[] output = new byte[OutputPageBytes];
            if (layout.KeepsMarker && _decoder.Decode(layout, block.NumberOf(page), unmarked, output) is { IsRight: true } attempt
                && !_decoder.HasCorrectedNoise(attempt, block.Raw(page), output))
            {
                output.AsSpan(0, layout.DataBytes).CopyTo(block.Output(page));
                _pages[page] = new DecodedPage(attempt, PageFaults.None);
            }
        }
    }

    // A correction that has no evidence of its own is believed if another page of the block proves the layout.
    private void ClearProvedPages(in BlockPages block)
    {
        for (int page = 0; page < block.Count; page++)
        {
            if (_pages[page].Has(PageFaults.MaybeMiscorrected))
            {
                if (!IsProvedIn(block, _pages[page].Attempt.Layout))
                {
                    return;
                }

                _pages[page].Faults &= ~PageFaults.MaybeMiscorrected;
            }
        }
    }

    private bool IsProvedIn(in BlockPages block, DumpLayout layout)
    {
        byte[] output = new byte[OutputPageBytes];
        for (int page = 0; page < block.Count; page++)
        {
            if (_pages[page].HoldsData && _pages[page].Attempt.Layout == layout)
            {
                _decoder.Decode(layout, block.NumberOf(page), block.Raw(page), output);
                if (_decoder.Evidence() > 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void SwapDataWords(in BlockPages block)
    {
        for (int page = 0; page < block.Count && _dump.Form.SwappedDataWordBytes > 0; page++)
        {
            DumpForm.SwapWords(block.Output(page)[.._dump.Format.Layout.PageBytes], _dump.Form.SwappedDataWordBytes);
        }
    }
}
