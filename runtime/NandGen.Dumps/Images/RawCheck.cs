using NandGen.Description;
using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps.Images;

/// <summary>Looks through a file of pages with spare bytes for what would leave the chip unreadable, or its data wrong.</summary>
internal sealed class RawCheck
{
    // Up to so many bad blocks are no sign of anything, however short the file is.
    private const int PlausibleBadBlocks = 4;
    private const int FlipsInBlankParity = 2;

    private readonly ImageContent _image;
    private readonly PageDeviceInfo _chip;
    private readonly RangeWriteOptions _options;
    private readonly List<int> _marked = [];
    private int? _firstWithDataAtMarker;
    private int? _firstWithoutParity;

    public RawCheck(ImageContent image, PageDeviceInfo chip, RangeWriteOptions options, CancellationToken cancellation)
    {
        _image = image;
        _chip = chip;
        _options = options;
        Survey(cancellation);
    }

    private ImageFile File => _image.File;

    public void RefuseFailedReader()
    {
        if (FailedReader.Find(File.Reopen(), new PageSize(_chip.PageBytes, _chip.SpareBytes), _chip.PagesPerBlock) is { } sign)
        {
            throw File.Refusal(ImageFault.Damaged, $"comes from a reader that had lost its chip. {sign}");
        }

        if (_marked.Count > Math.Max(PlausibleBadBlocks, _image.Device.Blocks / 2) && !_options.DestroysMarks)
        {
            throw File.Refusal(
                ImageFault.Damaged, $"has a bad-block mark in {_marked.Count} of its {_image.Device.Blocks} blocks, as no chip has.");
        }
    }

    public void RefuseUnkeptOffsets()
    {
        if (_marked.Count > 0 && !_options.KeepsOffsets)
        {
            string blocks = string.Join(", ", _marked.Take(8)) + (_marked.Count > 8 ? " and more" : "");
            throw File.Refusal(
                ImageFault.HoldsBadBlocks,
                $"includes its chip's bad blocks ({blocks}), so its data would shift and good blocks would be marked bad.");
        }
    }

    /// <summary>Missing parity, and data where the marker is, are in order only if a controller's layout accounts for them.</summary>
    public void RefuseWhatNoLayoutExplains()
    {
        bool spoilsMarkers = _firstWithDataAtMarker is not null && !_options.DestroysMarks && !_image.ShowsSpare;
        if (_options.IsRaw && (spoilsMarkers || _firstWithoutParity is not null))
        {
            _image.SearchForLayout();
        }

        if (_image.Dump is not null)
        {
            return;
        }

        if (spoilsMarkers)
        {
            throw File.Refusal(
                ImageFault.NoRawDump,
                $"shows no sign of spare bytes. Its block {_firstWithDataAtMarker} has data where the bad-block marker is, "
                + "so good blocks would look bad.");
        }

        if (_firstWithoutParity is int block)
        {
            throw File.Refusal(
                ImageFault.NoParity, $"has no parity in the spare bytes of its block {block}, and {_chip.Name} cannot be read without.");
        }
    }

    /// <summary>A raw copy keeps lost pages lost.</summary>
    public void RefuseLostPages(CancellationToken cancellation)
    {
        if (_image.Dump?.Decode(Stream.Null, new DecodeOptions(), cancellation) is not { } report)
        {
            return;
        }

        if (report.Warnings.FirstOrDefault(warning => warning is { IsDoubt: true, Kind: DumpWarningKind.Repeats }) is { } repeats)
        {
            throw File.Refusal(ImageFault.Damaged, $"is no true dump. {repeats.Message}");
        }

        if (report.DamagedBlocks.FirstOrDefault(block => block.UncorrectablePages.Count > 0 && !_image.IsBadBlock(block.Block)) is { } lost)
        {
            throw File.Refusal(
                lost.Block == _firstWithoutParity ? ImageFault.NoParity : ImageFault.Damaged,
                $"has {Words.Counted(report.UncorrectablePages, "page")} that its own parity cannot correct, the first of them page "
                + $"{lost.UncorrectablePages[0]} of block {lost.Block}.");
        }
    }

    /// <summary>Fresh parity would vouch for flips, and for bytes that are not in their places.</summary>
    /// <returns>The pages that the file's own parity does not fit at all. They were edited, or are damaged.</returns>
    public int RefuseUncorrectedData(CancellationToken cancellation)
    {
        byte[] data = new byte[_chip.PageBytes];
        int unfitting = 0;
        for (int block = 0; _image.Dump is not null && block < _image.Device.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            byte[] pages = _image.IsBadBlock(block) ? [] : _image.FileBlock(block);
            for (int page = 0; page < pages.Length / _chip.RawPageBytes; page++)
            {
                if (!_image.TryReadPage(block, page, data, out _))
                {
                    unfitting++;
                }
                else if (!pages.AsSpan(page * _chip.RawPageBytes, data.Length).SequenceEqual(data))
                {
                    throw File.Refusal(
                        ImageFault.NeedsCorrection,
                        $"is a raw dump whose own parity gives other data for page {page} of block {block} than the file begins that page "
                        + "with. Fresh ECC would vouch for the wrong bytes.");
                }
            }
        }

        return unfitting;
    }

    private void Survey(CancellationToken cancellation)
    {
        BadBlockMarker marker = _image.Marker!;
        bool beginsABlock = _options.Offset % _chip.BlockBytes == 0;
        ByteRange[] parity = _options.IsRaw ? NeededParity() : [];
        for (int block = 0; block < _image.Device.Blocks; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            byte[] pages = _image.FileBlock(block);
            if (beginsABlock && Marks.ShowBadBlock(marker, _chip.RawPageBytes, pages))
            {
                _marked.Add(block);
            }
            else if (beginsABlock && Marks.AreData(marker, _chip.RawPageBytes, pages))
            {
                _firstWithDataAtMarker ??= block;
            }
            else if (parity.Length > 0 && LacksParity(pages, parity))
            {
                _firstWithoutParity ??= block;
            }
        }
    }

    /// <summary>The columns of parity that a raw write must bring. A chip whose ECC is always on makes its own.</summary>
    private ByteRange[] NeededParity() => _chip.Part switch
    {
        { Ecc.IsAlwaysOn: true } => [],
        { } part => [.. part.Layout.Steps.SelectMany(step => step.Parity)],
        null => [new ByteRange(_chip.PageBytes, _chip.SpareBytes)],
    };

    // Data of one byte throughout has blank parity under some codes, so it does not count.
    private bool LacksParity(byte[] pages, ByteRange[] parity)
    {
        bool holdsData = false;
        foreach (byte[] page in pages.Chunk(_chip.RawPageBytes))
        {
            if (Blankness.IsUniform(page.AsSpan(0, _chip.PageBytes)))
            {
                continue;
            }

            if (parity.Sum(range => BitCounts.Zeros(page.AsSpan(range.Offset, range.Length))) > FlipsInBlankParity)
            {
                return false;
            }

            holdsData = true;
        }

        return holdsData;
    }
}
