using System.Numerics;
using NandGen.Ecc;

namespace NandGen;

/// <summary>
/// Moves pages of one block between a chip and the form that they have in a stream: raw or corrected, with or without spare.
/// </summary>
internal sealed class PageTransfer(INandChip chip, RangeOptions options)
{
    private readonly ChipInfo _info = chip.Info;
    private readonly SpareColumns _columns = new(chip.Info);
    private readonly byte[] _free = new byte[chip.Info.Layout.FreeBytes];
    private readonly byte[] _scratch = new byte[chip.Info.RawPageBytes];

    // The pages of the block in hand that have a board's own bytes where the chip would put some of its parity.
    private readonly HashSet<int> _foreignPages = [];
    private byte[]? _readBack;

    /// <summary>The length of a page in the stream.</summary>
    public int Bytes => options.HasSpare ? _info.RawPageBytes : _info.PageBytes;

    public bool Corrects => !options.IsRaw;

    /// <summary>
    /// Whether raw pages pass through the chip's ECC all the same. A dump lacks the parity that the chip hides, so only the chip can take
    /// out the flips before they are saved, and only it can make the parity again.
    /// </summary>
    private bool UsesHiddenParity => options is { IsRaw: true, HasSpare: true } and not RangeReadOptions { KeepsFlips: true }
        && _info.HidesParity && !_info.Ecc.IsAlwaysOn;

    /// <summary>Whether the chip's ECC has a say in raw pages, because it must or because it cannot be switched off.</summary>
    private bool ChipCorrectsRaw => UsesHiddenParity || (options.IsRaw && _info.Ecc.IsAlwaysOn);

    private bool IsPlainData => !options.IsRaw && !options.HasSpare;

    public BlockResult Read(int block, int firstPage, Span<byte> pages)
    {
        var result = new BlockResult(block, BlockOutcome.Done, BlockState.Good);
        try
        {
            if (IsPlainData)
            {
                return result with { Ecc = chip.ReadPages(block, firstPage, pages) };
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

        if (!options.IsRaw)
        {
            return result with { Ecc = worst, UncorrectablePages = uncorrectable };
        }

        bool isErased = !pages.ContainsAnyExcept(byte.MaxValue);
        return result with { Ecc = worst with { IsUncorrectable = false, IsErased = isErased }, UnvouchedPages = uncorrectable };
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
    /// Finds the pages whose visible parity the chip has made differently, so that they were never written with its ECC. From now on
    /// they are programmed without it.
    /// </summary>
    public int? FindForeignPage(int block, int firstPage, ReadOnlySpan<byte> pages)
    {
        ByteRange[] parity = [.. _info.Layout.Steps.SelectMany(step => step.Parity)];
        for (int page = firstPage; UsesHiddenParity && parity.Length > 0 && !pages.IsEmpty; page++, pages = pages[Bytes..])
        {
            chip.ReadPageRaw(block, page, _scratch.AsSpan(_info.PageBytes), _info.PageBytes);
            if (CountFlips(parity, pages, _scratch) > _info.Layout.Strength)
            {
                _foreignPages.Add(page);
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

        if (UsesHiddenParity && chip.TryReadPageWithSpare(sourceBlock, page, _scratch, out _))
        {
            chip.ProgramPageWithSpare(targetBlock, page, _scratch);
        }
        else if (options.IsRaw)
        {
            chip.ReadPageRaw(sourceBlock, page, _scratch);
            chip.ProgramPageRaw(targetBlock, page, _scratch);
        }
        else
        {
            chip.CopyPage(sourceBlock, page, targetBlock, page);
        }
    }

    /// <summary>
    /// The first page from this one on that is not erased. Pages are programmed in rising order, so later ones matter too.
    /// </summary>
    public int? FindUsedPage(int block, int firstPage) =>
        Enumerable.Range(firstPage, _info.PagesPerBlock - firstPage).Cast<int?>().FirstOrDefault(page => !IsErased(block, page!.Value));

    /// <summary>Reads pages back, and gives the first that differs by more than ECC corrects.</summary>
    public int? FindWrongPage(int block, int firstPage, ReadOnlySpan<byte> pages, out EccResult ecc)
    {
        _readBack ??= new byte[_info.PagesPerBlock * Bytes];
        BlockResult result = Read(block, firstPage, _readBack.AsSpan(0, pages.Length));
        ecc = result.Ecc;
        for (int index = 0; index < pages.Length / Bytes; index++)
        {
            ReadOnlySpan<byte> expected = pages.Slice(index * Bytes, Bytes);
            ReadOnlySpan<byte> actual = _readBack.AsSpan(index * Bytes, Bytes);
            bool isCorrected = Corrects || (ChipCorrectsRaw && !_foreignPages.Contains(firstPage + index));
            EccResult page = isCorrected ? CompareCorrected(expected, actual) : CompareRaw(expected, actual);
            if (page.IsUncorrectable
                || result.UncorrectablePages.Concat(result.UnvouchedPages.Except(_foreignPages)).Contains(firstPage + index))
            {
                return firstPage + index;
            }

            ecc = ecc.Combine(page with { IsErased = true });
        }

        return null;
    }

    public bool TouchesMarker(int firstPage, ReadOnlySpan<byte> pages) => options.HasSpare
        && (Marks.Grade(_info.BadBlockMarker, Bytes, pages, firstPage) != MarkGrade.None
            || Marks.AreData(_info.BadBlockMarker, Bytes, pages, firstPage));

    public bool ShowsBadBlock(int firstPage, ReadOnlySpan<byte> pages) =>
        options.HasSpare && Marks.ShowBadBlock(_info.BadBlockMarker, Bytes, pages, firstPage);

    /// <summary>The columns in which these pages hold something that a program with ECC will not store.</summary>
    public int[] DroppedColumns(ReadOnlySpan<byte> pages)
    {
        SortedSet<int> dropped = [];
        ByteRange[] lost = chip.Abilities.HasFlag(NandAbilities.WholeSpare)
            ? _columns.Unreachable
            : [.. _columns.Unreachable, .. _columns.Reserved];
        for (; options is { HasSpare: true, IsRaw: false } && !pages.IsEmpty; pages = pages[Bytes..])
        {
            foreach (int column in lost.Columns())
            {
                if (pages[column] != 0xFF)
                {
                    dropped.Add(column);
                }
            }
        }

        return [.. dropped];
    }

    private static bool IsBlank(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept((byte)0xFF);

    public static int CountFlips(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        int flips = 0;
        for (int index = expected.CommonPrefixLength(actual); index < expected.Length; index++)
        {
            flips += BitOperations.PopCount((uint)(expected[index] ^ actual[index]));
        }

        return flips;
    }

    private static int CountFlips(ByteRange[] ranges, ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        int flips = 0;
        foreach (ByteRange range in ranges)
        {
            flips += CountFlips(expected.Slice(range.Offset, range.Length), actual.Slice(range.Offset, range.Length));
        }

        return flips;
    }

    public bool IsErased(int block, int page) =>
        chip.TryReadPage(block, page, _scratch.AsSpan(0, _info.PageBytes), out EccResult result, _free) && result.IsErased
        && _free.Sum(value => BitOperations.PopCount((byte)~value)) <= _info.Layout.Strength;

    private EccResult ReadPage(int block, int page, Span<byte> bytes)
    {
        EccResult result = default;
        if (Corrects || ChipCorrectsRaw)
        {
            _ = options.HasSpare
                ? chip.TryReadPageWithSpare(block, page, bytes, out result)
                : chip.TryReadPage(block, page, bytes, out result);
        }

        if (options.IsRaw && (!ChipCorrectsRaw || result.IsUncorrectable))
        {
            chip.ReadPageRaw(block, page, bytes);
        }

        return result;
    }

    private void ProgramRun(int block, int firstPage, ReadOnlySpan<byte> pages)
    {
        if (IsPlainData && !pages.IsEmpty)
        {
            chip.ProgramPages(block, firstPage, pages);
            return;
        }

        for (int index = 0; index < pages.Length / Bytes; index++)
        {
            ReadOnlySpan<byte> page = pages.Slice(index * Bytes, Bytes);
            if (options.IsRaw && (!UsesHiddenParity || _foreignPages.Contains(firstPage + index)))
            {
                chip.ProgramPageRaw(block, firstPage + index, page);
            }
            else if (chip.Abilities.HasFlag(NandAbilities.WholeSpare))
            {
                chip.ProgramPageWithSpare(block, firstPage + index, page);
            }
            else
            {
                _columns.Free.Gather(page, _free);
                chip.ProgramPage(block, firstPage + index, page[.._info.PageBytes], _free);
            }
        }
    }

    // Data must be exact. Spare bytes may lie outside ECC, where a flip is no sign of a failed write.
    private EccResult CompareCorrected(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        ByteRange[] reserved = chip.Abilities.HasFlag(NandAbilities.WholeSpare) ? _columns.Reserved : [];
        int flips = options.HasSpare ? CountFlips(_columns.Free, expected, actual) + CountFlips(reserved, expected, actual) : 0;
        return expected[.._info.PageBytes].SequenceEqual(actual[.._info.PageBytes]) && flips <= _info.Layout.Strength
            ? default
            : EccResult.Uncorrectable;
    }

    // Healthy cells flip too, so a raw page passes with as many flips as the part's ECC corrects: in each step, and in the spare.
    private EccResult CompareRaw(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        (int step, int strength) = (_info.Layout.StepBytes, _info.Layout.Strength);
        int worst = 0;
        for (int start = 0; start < expected.Length; start += step)
        {
            int end = Math.Min(start + step, expected.Length);
            worst = Math.Max(worst, CountFlips(expected[start..end], actual[start..end]));
        }

        return worst > strength ? EccResult.Uncorrectable : EccResult.Corrected(worst, strength);
    }
}
