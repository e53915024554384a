using NandGen.Description;
using NandGen.Ecc;

namespace NandGen.Dumps.Decoding;

/// <summary>The spare that follows each page's data in a file that has both: the free bytes, and the bad-block marker.</summary>
internal sealed class SpareForm
{
    private readonly int _dataBytes;
    private readonly ByteRange[] _free;
    private readonly ByteRange _marker;
    private readonly bool _isAsOnChip;

    public SpareForm(PageLayout layout, BadBlockMarker? keptMarker)
    {
        _dataBytes = layout.PageBytes;
        _free = [.. layout.FreeInSpare];

        // Where the data is contiguous, the spare is the chip's own. Otherwise that would hold scraps of data.
        _isAsOnChip = layout.PageBytes == layout.ChipPageBytes && layout.Scrambler is null
            && layout.Steps.All(step => step.Data.All(range => range.Offset + range.Length <= layout.ChipPageBytes));
        if (keptMarker is not null)
        {
            _marker = MarkerColumns(layout, keptMarker);
        }
    }

    /// <summary>Completes a page of the file, which has the size of a raw page and whose data is in place.</summary>
    public void Write(ReadOnlySpan<byte> asRead, ReadOnlySpan<byte> corrected, ReadOnlySpan<byte> free, Span<byte> page)
    {
        if (_isAsOnChip)
        {
            corrected[_dataBytes..].CopyTo(page[_dataBytes..]);
        }
        else
        {
            page[_dataBytes..].Fill(byte.MaxValue);
            _free.Scatter(free, page);
        }

        // A strong code that covers the marker takes a mark for flips, and corrects it away.
        ReadOnlySpan<byte> mark = asRead.Slice(_marker.Offset, _marker.Length);
        if (Marks.Add(MarkGrade.None, mark) == MarkGrade.Firm)
        {
            mark.CopyTo(page[_marker.Offset..]);
        }
    }

    public void ReadFreeBytes(ReadOnlySpan<byte> page, Span<byte> free) => _free.Gather(page, free);

    /// <summary>Puts the marker of a page of the file into the raw page that was encoded from it.</summary>
    public void RestoreMark(ReadOnlySpan<byte> page, Span<byte> raw) =>
        page.Slice(_marker.Offset, _marker.Length).CopyTo(raw[_marker.Offset..]);

    // Linux marks a large page with two bytes, though it looks at only the first.
    private ByteRange MarkerColumns(PageLayout layout, BadBlockMarker marker)
    {
        ByteRange[] choices = [new(marker.Column, Math.Max(2, marker.Bytes)), new(marker.Column, marker.Bytes)];
        return choices.FirstOrDefault(columns => columns.Offset + columns.Length <= layout.RawPageBytes && layout.KeepsErased(columns)
            && !_free.Columns().Intersect(new[] { columns }.Columns()).Any());
    }
}
