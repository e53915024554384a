using System.Numerics;
using NandGen.Description;

namespace NandGen;

/// <summary>How much a block's markers look like a mark. They lie outside ECC, so a few zero bits may be flips.</summary>
internal enum MarkGrade
{
    /// <summary>Every bit is one.</summary>
    None,

    /// <summary>One bit is zero: a mark by the datasheet, but more likely a flip.</summary>
    OneBit,

    /// <summary>Several bits are zero: a mark, unless the block is known to have been good and has gathered flips since.</summary>
    FewBits,

    /// <summary>Half of some byte or more is zero, or the device keeps its own list of bad blocks.</summary>
    Firm,
}

/// <summary>The one rule for whether a block is marked bad, on a device or in the raw pages of a dump.</summary>
internal static class Marks
{
    // A block is written from its first page on, so its first few pages show whether it is in use.
    private const int PagesLookedAt = 6;

    // A page with fewer zero bits than this is blank with flips, and one with fewer one bits is all zeros with flips.
    private const int FewestZerosInData = 64;
    private const int FewestOnesInData = 32;

    /// <summary>The grade of a block's markers once the bytes of one more marker are counted in.</summary>
    public static MarkGrade Add(MarkGrade grade, ReadOnlySpan<byte> marker)
    {
        foreach (byte value in marker)
        {
            int zeros = BitOperations.PopCount((byte)~value);
            if (zeros >= 4 || grade == MarkGrade.Firm)
            {
                return MarkGrade.Firm;
            }

            if (zeros > 0)
            {
                grade = zeros == 1 && grade == MarkGrade.None ? MarkGrade.OneBit : MarkGrade.FewBits;
            }
        }

        return grade;
    }

    /// <summary>The grade of the markers among some raw pages of one block.</summary>
    public static MarkGrade Grade(BadBlockMarker marker, int rawPageBytes, ReadOnlySpan<byte> rawPages, int firstPage = 0)
    {
        MarkGrade grade = MarkGrade.None;
        for (int index = 0; index < marker.Pages.Count; index++)
        {
            long start = (long)(marker.Pages[index] - firstPage) * rawPageBytes;
            if (start >= 0 && start + rawPageBytes <= rawPages.Length)
            {
                grade = Add(grade, rawPages.Slice((int)start + marker.Column, marker.Bytes));
            }
        }

        return grade;
    }

    /// <summary>The grade of a block of a device. One that keeps its own list of bad blocks is believed.</summary>
    public static MarkGrade Grade(IPageDevice device, int block)
    {
        if (device.Find<IMarkedBlocks>() is { } marks)
        {
            return marks.ReadMark(block);
        }

        return device.IsBadBlock(block) ? MarkGrade.Firm : MarkGrade.None;
    }

    public static BlockState ToState(this MarkGrade grade) => grade switch
    {
        MarkGrade.None => BlockState.Good,
        MarkGrade.OneBit => BlockState.Doubtful,
        _ => BlockState.Marked,
    };

    /// <summary>Reads a block's state. It is never that of a bad block unless the chip was seen to answer.</summary>
    /// <param name="device">The device.</param>
    /// <param name="block">The block.</param>
    /// <param name="looksTwice">Whether to make sure of a good block too: lines that idle at FFh hide a mark.</param>
    public static BlockState Read(IPageDevice device, int block, bool looksTwice)
    {
        MarkGrade grade = Grade(device, block);
        if (grade == MarkGrade.None && looksTwice && device.Find<IContactCheck>() is { } contact)
        {
            contact.CheckContact();
            grade = Grade(device, block);
        }

        if (grade != MarkGrade.None)
        {
            Contact.Require(device);
        }

        return grade.ToState();
    }

    /// <summary>
    /// Erases a block that the caller has found to be good, or wants erased all the same. A mark in its cells does not stop that, and
    /// is lost. A device that keeps its own list of bad blocks has the last word.
    /// </summary>
    public static void EraseDespiteMark(this IPageDevice device, int block)
    {
        if (device.Find<IMarkedBlocks>() is { } marks)
        {
            marks.EraseDespiteMark(block);
            return;
        }

        device.EraseBlock(block);
    }

    /// <summary>Whether a block that looks bad is more likely in use, by a controller that scrambles or interleaves its pages.</summary>
    public static bool AreData(IPageDevice device, int block)
    {
        if (device.Find<IMarkedBlocks>() is null || device.Find<IRawPages>() is not { } pages || device.Device.Part is not { } part)
        {
            return false;
        }

        byte[] raw = new byte[part.RawPageBytes];
        for (int page = 0; page < Math.Min(PagesLookedAt, part.PagesPerBlock); page++)
        {
            pages.ReadPageRaw(block, page, raw);
            if (IsDataAtMarker(part.BadBlockMarker, page, raw))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether some raw pages of one block have data in the marker's column, so that zeros there are no mark.</summary>
    public static bool AreData(BadBlockMarker marker, int rawPageBytes, ReadOnlySpan<byte> rawPages, int firstPage = 0)
    {
        int pages = Math.Min(PagesLookedAt - firstPage, rawPages.Length / rawPageBytes);
        for (int index = 0; index < pages; index++)
        {
            if (IsDataAtMarker(marker, firstPage + index, rawPages.Slice(index * rawPageBytes, rawPageBytes)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether some raw pages of one block carry a mark that is neither a single flip nor data.</summary>
    public static bool ShowBadBlock(BadBlockMarker marker, int rawPageBytes, ReadOnlySpan<byte> rawPages, int firstPage = 0) =>
        Grade(marker, rawPageBytes, rawPages, firstPage) > MarkGrade.OneBit && !AreData(marker, rawPageBytes, rawPages, firstPage);

    // A maker leaves a bad block's pages blank or all zeros. A host marks only the marker pages, and only the marker's own bytes.
    private static bool IsDataAtMarker(BadBlockMarker marker, int page, ReadOnlySpan<byte> raw)
    {
        if (BitCounts.Zeros(raw.Slice(marker.Column, marker.Bytes)) < 2)
        {
            return false;
        }

        int zeros = BitCounts.Zeros(raw);
        if (zeros < FewestZerosInData || (8 * raw.Length) - zeros < FewestOnesInData)
        {
            return false;
        }

        if (!marker.Pages.Contains(page))
        {
            return true;
        }

        ReadOnlySpan<byte> behind = raw[(marker.Column + marker.Bytes)..];
        return raw[marker.Column] != 0 && !behind.IsEmpty && BitCounts.Zeros(behind[..1]) > 1;
    }
}
