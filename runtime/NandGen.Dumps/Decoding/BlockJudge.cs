using NandGen.Description;
using NandGen.Detection;
using NandGen.Dumps.Opening;

namespace NandGen.Dumps.Decoding;

/// <summary>Decides, from a block's decoded pages, whether it is bad and which of its pages are lost data.</summary>
internal sealed class BlockJudge(OpenedDump dump)
{
    // A mark takes a byte or two of the spare, or with some makers all of it.
    private const int UsualMarkBytes = 2;
    private const int NeighboursOfMark = 4;

    private readonly BadBlockMarker _marker = dump.Format.FindMarker();

    /// <summary>A raw page whose marker, and whatever a layout keeps erased just behind it, is FFh.</summary>
    public static byte[] WithoutMark(ReadOnlySpan<byte> raw, DumpLayout layout)
    {
        byte[] copy = raw.ToArray();
        var usual = new Ecc.ByteRange(layout.Marker.Column, UsualMarkBytes);
        int bytes = layout.Layout.KeepsErased(usual) ? Math.Min(UsualMarkBytes, raw.Length - usual.Offset) : 0;
        copy.AsSpan(layout.Marker.Column, Math.Max(bytes, layout.Marker.Bytes)).Fill(byte.MaxValue);
        return copy;
    }

    /// <summary>What a table says of a block, if one has a say.</summary>
    public BlockGrade? Listed(int block)
    {
        if (dump.GivenTable is { } given && block < given.Device.Blocks)
        {
            return AsListed(given[block]);
        }

        return dump.LinuxTable is { } linux && linux.BadBlocks.TryGetValue(block, out BlockState state) ? AsListed(state) : null;
    }

    public BlockGrade Grade(in BlockPages block, ReadOnlySpan<DecodedPage> pages, DumpLayout[] layouts)
    {
        if (Listed(block.Block) is { } listed)
        {
            return listed;
        }

        MarkGrade grade = MarkGrade.None;
        for (int index = 0; index < _marker.Pages.Count; index++)
        {
            int page = _marker.Pages[index];
            if (page < block.Count && ShowsMarker(block.Raw(page), pages[page]))
            {
                grade = Marks.Add(grade, block.Raw(page).Slice(_marker.Column, _marker.Bytes));
            }

            if (page < block.Count && !pages[page].Attempt.IsRight && HasOnlyMarkOfOtherLayout(block.Raw(page), layouts))
            {
                grade = MarkGrade.Firm;
            }
        }

        // Linux would have listed the block, so a single zero bit is a flip.
        if (grade == MarkGrade.OneBit && dump.LinuxTable is { IsReadable: true })
        {
            grade = MarkGrade.None;
        }

        return new BlockGrade(grade.ToState(), grade, IsListed: false);
    }

    public DecodedBlock Report(in BlockPages block, ReadOnlySpan<DecodedPage> pages, BlockGrade grade, DumpLayout main)
    {
        var decoded = new DecodedBlock
        {
            Result = new BlockResult(block.Block, BlockOutcome.Done, grade.State),
            Grade = grade,
            Pages = block.Count,
        };
        EccResult worst = default;
        bool hasFaults = false;
        foreach (ref readonly DecodedPage page in pages)
        {
            PageAttempt attempt = page.Attempt;
            decoded.ErasedPages += attempt.Ecc.IsErased ? 1 : 0;
            hasFaults |= page.Faults != PageFaults.None || !attempt.IsRight;
            if (attempt.Ecc.BitFlips > 0)
            {
                worst = worst.Combine(attempt.Ecc with { IsUncorrectable = false });
                decoded.CorrectedPages += attempt.IsRight ? 1 : 0;
                decoded.CorrectedBits += attempt.CorrectedBits;
            }

            if (attempt.Layout != main && attempt.IsWritten && decoded.OtherLayouts?.Contains(attempt.Layout.Layout) != true)
            {
                (decoded.OtherLayouts ??= []).Add(attempt.Layout.Layout);
            }
        }

        List<int> lost = hasFaults ? NoteFaults(block, pages, decoded) : [];
        if (worst.BitFlips > 0 || lost.Count > 0)
        {
            decoded.Result = decoded.Result with { Ecc = worst with { IsUncorrectable = lost.Count > 0 }, UncorrectablePages = lost };
        }

        return decoded;
    }

    private static BlockGrade AsListed(BlockState state) => state switch
    {
        BlockState.Good => new BlockGrade(state, MarkGrade.None, IsListed: false),
        BlockState.Doubtful => new BlockGrade(state, MarkGrade.OneBit, IsListed: false),
        _ => new BlockGrade(state, MarkGrade.Firm, IsListed: true),
    };

    // A layout that has data on the marker hides it, but not in a page that is blank except for a mark.
    private bool ShowsMarker(ReadOnlySpan<byte> raw, DecodedPage page)
    {
        DumpLayout layout = page.Attempt.Layout;
        if (layout.KeepsMarker)
        {
            bool isBootPage = layout.DataBytes < dump.Format.Layout.PageBytes && page.HoldsData;
            return !isBootPage;
        }

        return !page.HoldsData && raw[_marker.Column] == 0 && IsBlankButForMark(raw);
    }

    // Layouts for small pages disagree on the marker's column, and the one with most pages need not know the chip's.
    private bool HasOnlyMarkOfOtherLayout(ReadOnlySpan<byte> raw, DumpLayout[] layouts)
    {
        foreach (DumpLayout layout in layouts)
        {
            if (layout.OwnMarker is { Pages.Count: > 0, Column: int column } && column != _marker.Column && raw[column] == 0)
            {
                return IsBlankButForMark(raw) && !Blankness.IsZeroed(raw);
            }
        }

        return false;
    }

    private bool IsBlankButForMark(ReadOnlySpan<byte> raw) => !Blankness.IsWritten(raw)
        || (!Blankness.IsWritten(raw[..dump.Format.PageBytes]) && Blankness.IsZeroed(raw[dump.Format.PageBytes..]));

    // Gives the pages whose data is lost.
    private List<int> NoteFaults(in BlockPages block, ReadOnlySpan<DecodedPage> pages, DecodedBlock decoded)
    {
        List<int> lost = [];
        bool holdsData = false;
        decoded.IsZeroed = true;
        for (int page = 0; page < block.Count; page++)
        {
            bool isZeroed = Blankness.IsZeroed(block.Raw(page));
            holdsData |= pages[page].HoldsData && !isZeroed;
            decoded.IsZeroed &= isZeroed;
        }

        bool isFactoryBad = decoded.Grade.Grade == MarkGrade.Firm && !holdsData;
        bool holdsNothing = decoded.Grade.IsListed || (isFactoryBad && (decoded.IsZeroed || HasDeliberateMark(block)));
        for (int page = 0; page < block.Count; page++)
        {
            DecodedPage result = pages[page];
            ReadOnlySpan<byte> raw = block.Raw(page);
            decoded.PagesWithDataLeftOut += result.Has(PageFaults.DataLeftOut) ? 1 : 0;
            if (IsStrange(raw, result) && !decoded.Grade.IsListed)
            {
                (decoded.StrangePages ??= []).Add(page);
            }

            bool isStuck = result.Has(PageFaults.Constant) && raw[0] != 0;
            bool isExcused = !isStuck && (holdsNothing || (decoded.Grade.Grade == MarkGrade.Firm && IsOnlyMark(raw, page, holdsData)));
            if (result.IsLost && !isExcused)
            {
                lost.Add(page);
                NoteCause(decoded, result, raw);
            }
        }

        decoded.SwapsOtherwise = SwapsOtherwise(block, pages);
        return lost;
    }

    private static void NoteCause(DecodedBlock decoded, DecodedPage page, ReadOnlySpan<byte> raw)
    {
        if (page.Has(PageFaults.Disputed))
        {
            decoded.DisputedPages++;
        }
        else if (page.Has(PageFaults.Constant))
        {
            decoded.ConstantPages++;
            decoded.ConstantByte = raw[0];
        }
    }

    private static bool IsStrange(ReadOnlySpan<byte> raw, DecodedPage page)
    {
        bool mostlyFails = page.Attempt.FailedSectors > 0 && !page.Has(PageFaults.Constant | PageFaults.Disputed)
            && 4 * page.Attempt.FailedSectors > page.Attempt.Layout.Sectors;
        return (mostlyFails || page.Has(PageFaults.MaybeMiscorrected)) && Blankness.IsWritten(raw);
    }

    // Whether a page of a marked block is one that only its mark keeps from being blank.
    private bool IsOnlyMark(ReadOnlySpan<byte> raw, int page, bool blockHoldsData)
    {
        if (Blankness.IsZeroed(raw))
        {
            return !blockHoldsData && FailedReader.MayHoldMark(page, dump.Format.PagesPerBlock);
        }

        return IsBlankButForMark(raw) && (!blockHoldsData || raw[_marker.Column] != byte.MaxValue);
    }

    // Zeros on the marker and not just before it are no part of data that happens to lie there.
    private bool HasDeliberateMark(in BlockPages block)
    {
        foreach (int page in _marker.Pages)
        {
            ReadOnlySpan<byte> raw = page < block.Count ? block.Raw(page) : [];
            if (!raw.IsEmpty && raw[_marker.Column] == 0 && !raw[(_marker.Column - NeighboursOfMark).._marker.Column].Contains((byte)0))
            {
                return true;
            }
        }

        return false;
    }

    // Without a swap, a spare byte may well be in use. It is a sign only if the marker is erased whenever that byte is not.
    private bool SwapsOtherwise(in BlockPages block, ReadOnlySpan<DecodedPage> pages)
    {
        bool isSeen = false;
        for (int page = 0; page < block.Count; page++)
        {
            if (pages[page].Has(PageFaults.WitnessWritten))
            {
                int marker = dump.Format.PageBytes;
                bool isMarkerData = BitCounts.Zeros(block.Raw(page).Slice(marker, 1)) > 1;
                if (pages[page].Attempt.Layout.SwapWitness != marker && isMarkerData)
                {
                    return false;
                }

                isSeen = true;
            }
        }

        return isSeen;
    }
}
