using NandGen.Ecc;

namespace NandGen;

/// <summary>Judges what a write has stored against what it was given.</summary>
internal sealed class ReadBack(IPageDevice device, RangeOptions options, PageTransfer transfer)
{
    private const int UsualStepBytes = 512;

    private readonly PageDeviceInfo _info = device.Device;
    private readonly byte[] _pages = new byte[device.Device.PagesPerBlock * transfer.Bytes];
    private readonly ByteRange[] _storedSpare = options.HasSpare ? [.. device.Find<ISparePages>()?.StoredColumns ?? []] : [];
    private int[]? _lostColumns;

    public static int CountFlips(ByteRange[] ranges, ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        int flips = 0;
        foreach (ByteRange range in ranges)
        {
            flips += BitCounts.Flips(expected.Slice(range.Offset, range.Length), actual.Slice(range.Offset, range.Length));
        }

        return flips;
    }

    /// <summary>Reads pages back, and gives the first that differs by more than ECC corrects.</summary>
    public int? FindWrongPage(int block, int firstPage, ReadOnlySpan<byte> pages, out EccResult ecc)
    {
        int bytes = transfer.Bytes;
        BlockResult read = transfer.Read(block, firstPage, _pages.AsSpan(0, pages.Length));
        ecc = read.Ecc;
        for (int index = 0; index < pages.Length / bytes; index++)
        {
            int page = firstPage + index;
            ReadOnlySpan<byte> expected = pages.Slice(index * bytes, bytes);
            ReadOnlySpan<byte> actual = _pages.AsSpan(index * bytes, bytes);
            if (transfer.IsCorrected(page))
            {
                if (read.UncorrectablePages.Contains(page) || read.UnvouchedPages.Contains(page) || !AgreeCorrected(expected, actual))
                {
                    return page;
                }

                continue;
            }

            // Healthy cells flip too, so a raw page passes with as many flips as ECC corrects: in each step, and in the spare.
            int flips = MostFlipsInAStep(expected, actual);
            if (flips > _info.EccStrength)
            {
                return page;
            }

            ecc = ecc.Combine(EccResult.Corrected(flips, _info.EccStrength, isErased: true));
        }

        return null;
    }

    /// <summary>The columns in which these pages hold something, besides parity, that a program with ECC does not store.</summary>
    public int[] DroppedColumns(ReadOnlySpan<byte> pages)
    {
        if (!options.HasSpare || options.IsRaw || _info.Part is not { } part)
        {
            return [];
        }

        _lostColumns ??= FindLostColumns(part);
        SortedSet<int> dropped = [];
        for (int start = 0; start < pages.Length; start += transfer.Bytes)
        {
            foreach (int column in _lostColumns)
            {
                if (pages[start + column] != 0xFF)
                {
                    dropped.Add(column);
                }
            }
        }

        return [.. dropped];
    }

    private int[] FindLostColumns(ChipInfo part)
    {
        var columns = new SpareColumns(part);
        return [.. columns.Unreachable.Concat(columns.Reserved).Columns().Except(_storedSpare.Columns())];
    }

    // Data must be exact. Spare bytes may lie outside ECC, where a flip is no sign of a failed write.
    private bool AgreeCorrected(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual) =>
        expected[.._info.PageBytes].SequenceEqual(actual[.._info.PageBytes])
        && CountFlips(_storedSpare, expected, actual) <= _info.EccStrength;

    private int MostFlipsInAStep(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual)
    {
        int step = _info.EccStepBytes > 0 ? _info.EccStepBytes : UsualStepBytes;
        int most = 0;
        for (int start = 0; start < expected.Length; start += step)
        {
            int end = Math.Min(start + step, expected.Length);
            most = Math.Max(most, BitCounts.Flips(expected[start..end], actual[start..end]));
        }

        return most;
    }
}
