using NandGen.Ecc;

namespace NandGen;

/// <summary>
/// Moves pages of one block between a device and the form that they have in a stream: raw or corrected, with or without spare.
/// </summary>
internal sealed class PageTransfer
{
    private readonly IPageDevice _device;
    private readonly PageDeviceInfo _info;
    private readonly RangeOptions _options;
    private readonly byte[] _scratch;
    private readonly byte[] _free;

    // The pages of the block in hand that have a board's own bytes where the chip would put some of its parity.
    private readonly HashSet<int> _foreignPages = [];

    public PageTransfer(IPageDevice device, RangeOptions options)
    {
        _device = device;
        _info = device.Device;
        _options = options;
        _scratch = new byte[_info.RawPageBytes];
        _free = new byte[_info.Part?.Layout.FreeBytes ?? 0];
        bool keepsFlips = options is RangeReadOptions { KeepsFlips: true };
        UsesHiddenParity = options.IsRaw && options.HasSpare && !keepsFlips && _info.Part is { HidesParity: true, Ecc.IsAlwaysOn: false }
            && device.Find<ISparePages>() is not null;

        // A form that the device cannot serve is refused before anything is erased.
        if (options.IsRaw)
        {
            device.Require<IRawPages>();
        }
        else if (options.HasSpare)
        {
            device.Require<ISparePages>();
        }
    }

    /// <summary>The length of a page in the stream.</summary>
    public int Bytes => _options.HasSpare ? _info.RawPageBytes : _info.PageBytes;

    public bool Corrects => !_options.IsRaw;

    /// <summary>
    /// Whether raw pages pass through the chip's ECC all the same. A dump lacks the parity that the chip hides, so only the chip can take
    /// out the flips before they are saved, and only it can make the parity again.
    /// </summary>
    private bool UsesHiddenParity { get; }

    /// <summary>Whether the chip's ECC has a say in raw pages, because it must or because it cannot be switched off.</summary>
    private bool ChipCorrectsRaw => UsesHiddenParity || (_options.IsRaw && _info.Part is { Ecc.IsAlwaysOn: true });

    private IPageRuns? Runs => _options.IsRaw || _options.HasSpare ? null : _device.Find<IPageRuns>();

    private IRawPages Raw => _device.Require<IRawPages>();

    private ISparePages WithSpare => _device.Require<ISparePages>();

    /// <summary>Whether ECC has a say in what is read from a page of the block in hand.</summary>
    public bool IsCorrected(int page) => Corrects || (ChipCorrectsRaw && !_foreignPages.Contains(page));

    public BlockResult Read(int block, int firstPage, Span<byte> pages)
    {
        var result = new BlockResult(block, BlockOutcome.Done, BlockState.Good);
        try
        {
            if (Runs is { } runs)
            {
                return result with { Ecc = runs.ReadPages(block, firstPage, pages) };
            }
        }
        catch (NandUncorrectableException)
        {
            // Page by page, then, to get past the bad ones and to name them all.
        }

        EccResult worst = new() { IsErased = true };
        var uncorrectable = new List<int>();
        for (int index = 0; index < pages.Length / Bytes; index++)
        {
            EccResult ecc = ReadPage(block, firstPage + index, pages.Slice(index * Bytes, Bytes));
            worst = worst.Combine(ecc);
            if (ecc.IsUncorrectable)
            {
                uncorrectable.Add(firstPage + index);
            }
        }

        if (Corrects)
        {
            return result with { Ecc = worst, UncorrectablePages = uncorrectable };
        }

        return result with { Ecc = worst with { IsUncorrectable = false, IsErased = IsBlank(pages) }, UnvouchedPages = uncorrectable };
    }

    public void Program(int block, int firstPage, ReadOnlySpan<byte> pages, bool skipBlank)
    {
        // Each run of pages goes to the driver whole, so that it can use cache program.
        int start = 0;
        for (int end = 0; end <= pages.Length; end += Bytes)
        {
            if (end == pages.Length || ((skipBlank || UsesHiddenParity) && IsBlank(pages.Slice(end, Bytes))))
            {
                ProgramRun(block, firstPage + (start / Bytes), pages[start..end]);
                start = end + Bytes;
            }
        }
    }

    public void BeginBlock() => _foreignPages.Clear();

    /// <summary>
    /// Finds the pages whose visible parity the chip has made differently, so that they were never written with its ECC, and gives the
    /// first. Until the next block they are programmed without it.
    /// </summary>
    public int? FindForeignPage(int block, int firstPage, ReadOnlySpan<byte> pages)
    {
        if (!UsesHiddenParity)
        {
            return null;
        }

        ByteRange[] parity = [.. _info.Part!.Layout.Steps.SelectMany(step => step.Parity)];
        for (int index = 0; parity.Length > 0 && index < pages.Length / Bytes; index++)
        {
            Raw.ReadPageRaw(block, firstPage + index, _scratch.AsSpan(_info.PageBytes), _info.PageBytes);
            if (ReadBack.CountFlips(parity, pages.Slice(index * Bytes, Bytes), _scratch) > _info.EccStrength)
            {
                _foreignPages.Add(firstPage + index);
            }
        }

        return _foreignPages.Count > 0 ? _foreignPages.Min() : null;
    }

    /// <summary>Copies a page that an earlier write stored to the same place in another block. An erased page stays unprogrammed.</summary>
    public void Move(int sourceBlock, int targetBlock, int page)
    {
        if (IsErased(sourceBlock, page))
        {
            return;
        }

        if (UsesHiddenParity && WithSpare.TryReadPageWithSpare(sourceBlock, page, _scratch, out _))
        {
            WithSpare.ProgramPageWithSpare(targetBlock, page, _scratch);
        }
        else if (_options.IsRaw)
        {
            Raw.ReadPageRaw(sourceBlock, page, _scratch);
            Raw.ProgramPageRaw(targetBlock, page, _scratch);
        }
        else if (_device.Find<IFreeSpare>() is { } chip)
        {
            chip.CopyPage(sourceBlock, page, targetBlock, page);
        }
        else
        {
            CopyThroughHost(sourceBlock, targetBlock, page);
        }
    }

    /// <summary>The first page from this one on that is not erased. Pages are programmed in rising order, so later ones matter.</summary>
    public int? FindUsedPage(int block, int firstPage)
    {
        for (int page = firstPage; page < _info.PagesPerBlock; page++)
        {
            if (!IsErased(block, page))
            {
                return page;
            }
        }

        return null;
    }

    public bool IsErased(int block, int page)
    {
        Span<byte> data = _scratch.AsSpan(0, _info.PageBytes);
        if (_device.Find<IFreeSpare>() is { } chip)
        {
            // Free bytes may lie outside ECC, and have flips.
            return chip.TryReadPage(block, page, data, out EccResult result, _free) && result.IsErased
                && BitCounts.Zeros(_free) <= _info.EccStrength;
        }

        if (_device.Find<ISparePages>() is { } withSpare)
        {
            return withSpare.TryReadPageWithSpare(block, page, _scratch, out _) && IsBlank(data)
                && BitCounts.Zeros(_scratch.AsSpan(_info.PageBytes)) <= _info.EccStrength;
        }

        return _device.TryReadPage(block, page, data, out _) && IsBlank(data);
    }

    private static bool IsBlank(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0xFF);

    private void CopyThroughHost(int sourceBlock, int targetBlock, int page)
    {
        ISparePages? withSpare = _device.Find<ISparePages>();
        Span<byte> data = _scratch.AsSpan(0, _info.PageBytes);
        bool isRight = withSpare?.TryReadPageWithSpare(sourceBlock, page, _scratch, out _)
            ?? _device.TryReadPage(sourceBlock, page, data, out _);
        if (!isRight)
        {
            throw new NandUncorrectableException(
                _info.At(nameof(BlockRange.Write), sourceBlock, page), "the page must leave its failed block, but cannot be corrected.");
        }

        if (withSpare is null)
        {
            _device.ProgramPage(targetBlock, page, data);
            return;
        }

        withSpare.ProgramPageWithSpare(targetBlock, page, _scratch);
    }

    private EccResult ReadPage(int block, int page, Span<byte> bytes)
    {
        if (!Corrects && !ChipCorrectsRaw)
        {
            Raw.ReadPageRaw(block, page, bytes);
            return default;
        }

        EccResult result;
        bool isRight = _options.HasSpare
            ? WithSpare.TryReadPageWithSpare(block, page, bytes, out result)
            : _device.TryReadPage(block, page, bytes, out result);
        if (!isRight && _options.IsRaw)
        {
            Raw.ReadPageRaw(block, page, bytes);
        }

        // A device of the user's own need not fill the result in.
        return result with { IsUncorrectable = !isRight, IsErased = isRight && (result.IsErased || IsBlank(bytes)) };
    }

    private void ProgramRun(int block, int firstPage, ReadOnlySpan<byte> pages)
    {
        if (!pages.IsEmpty && Runs is { } runs)
        {
            runs.ProgramPages(block, firstPage, pages);
            return;
        }

        for (int index = 0; index < pages.Length / Bytes; index++)
        {
            ProgramPage(block, firstPage + index, pages.Slice(index * Bytes, Bytes));
        }
    }

    private void ProgramPage(int block, int page, ReadOnlySpan<byte> bytes)
    {
        if (_options.IsRaw && (!UsesHiddenParity || _foreignPages.Contains(page)))
        {
            Raw.ProgramPageRaw(block, page, bytes);
        }
        else if (_options.HasSpare)
        {
            WithSpare.ProgramPageWithSpare(block, page, bytes);
        }
        else
        {
            _device.ProgramPage(block, page, bytes);
        }
    }
}
