using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>The signs that a layout's bytes may not be the data, although every sector corrects.</summary>
internal sealed class LayoutDoubts(LayoutChoice choice, DetectionOptions options)
{
    private const int LeastPagesForMovedByte = 16;
    private const int LeastRepeatingPages = 2;
    private const int SmallestPage = 512;
    private const int KeystreamBytes = 128;

    private readonly LayoutTrial _trial = choice.Trial;
    private readonly PageLayout _layout = choice.Trial.Layout;

    public IEnumerable<string> All()
    {
        string?[] doubts =
        [
            TooLittleEvidence(),
            DataAmongProtectedBytes() ?? AnotherLayoutFits(),
            ByteMovedOffMarker(),
            Scrambled(),
            BitsReversed(),
            PagesRepeatThemselves(),
        ];
        return doubts.OfType<string>();
    }

    private string? TooLittleEvidence() => _trial.Evidence < LayoutTrial.BitsAmongAllFamilies && options.Layout is null
        ? "So little is written that the layout fits, but is not proved. Name it, or the part, if you know either."
        : null;

    // Where a sector's protected bytes are one stretch that is longer than its data, ECC cannot show where in it the data lies.
    private string? DataAmongProtectedBytes()
    {
        if (!choice.IsRecovered || choice.IsSettledByChecksums)
        {
            return null;
        }

        PageField[] sector = [.. _layout.Fields.Where(field => field.Sector == 0 && field.IsProtected)];
        bool isOneStretch = sector.Length > 1
            && sector.Zip(sector.Skip(1)).All(pair => pair.First.Offset + pair.First.Length == pair.Second.Offset);
        if (isOneStretch && choice.Best.VariedBytes > 0)
        {
            return "Each sector protects more bytes than its data, and they vary too. Nothing shows which of them are the data.";
        }

        return null;
    }

    private string? AnotherLayoutFits()
    {
        if (choice.EquallyGood is not { } other)
        {
            return null;
        }

        return choice.IsRecovered
            ? "The data may begin at more than one place in each sector, and nothing in the content shows which."
            : $"The layout {other.Name} fits as well, and gives other data.";
    }

    private string? ByteMovedOffMarker()
    {
        int marker = _layout.ChipPageBytes;
        bool liesInData = _layout.Swaps.Count == 0 && marker + 2 < _layout.RawPageBytes
            && _layout.Fields.Any(field => field.Kind == FieldKind.Data && field.Touches(marker));
        if (!liesInData || choice.Best.Checksums > 0)
        {
            return null;
        }

        SamplePage[] pages = [.. _trial.Pages.Where(page => _trial.Read(page).IsRight)];
        bool isAlwaysErased = pages.Length >= LeastPagesForMovedByte
            && pages.Count(page => page.Raw.Span[marker] != byte.MaxValue) <= pages.Length / LeastPagesForMovedByte;
        return isAlwaysErased && Varies(marker - 1) && Varies(marker + 2)
            ? $"Column {marker} lies in the data but is always FFh. The controller may have moved that byte to keep the bad-block marker."
            : null;

        bool Varies(int column) => Columns.Varies(pages.Select(page => page.Raw.Span[column]));
    }

    private string? Scrambled()
    {
        if (choice.Best.Checksums > 0 || _layout.PageBytes < KeystreamBytes)
        {
            return null;
        }

        int keystreams = _trial.Pages.Select(_trial.Read)
            .Count(page => page.IsRight && Content.IsKeystream(page.Data.AsSpan(^KeystreamBytes)));
        return keystreams > 1
            ? "Some decoded pages are a shift register's output, so the data seems to be scrambled in a way that this layout does not undo."
            : null;
    }

    // Where sectors repeat evenly, pages that a reader gave twice pass for one page of twice the size.
    private string? PagesRepeatThemselves()
    {
        byte[][] pages = [.. _trial.Pages.Select(_trial.Read).Where(page => page.IsRight).Select(page => page.Data.ToArray())];
        for (int stride = SmallestPage; 2 * stride <= _layout.PageBytes && int.IsPow2(_layout.PageBytes); stride *= 2)
        {
            if (pages.All(data => RepeatsAfter(data, stride))
                && pages.Count(data => !RepeatsAfter(data, stride / 2)) >= LeastRepeatingPages)
            {
                return $"Every page repeats itself after {stride} bytes. The reader may lack an address line.";
            }
        }

        return null;
    }

    private static bool RepeatsAfter(byte[] data, int stride) => Enumerable.Range(0, data.Length / stride / 2)
        .All(pair => data.AsSpan(2 * pair * stride, stride).SequenceEqual(data.AsSpan(((2 * pair) + 1) * stride, stride)));

    // With its data lines in the opposite order, a reader gives the codewords of the same code in the other bit order.
    private string? BitsReversed() => choice.Best.Checksums == 0 && choice.WithData(CountChecksumsWithBitsReversed) > 0
        ? "Checksums in the data match only with the bits of each byte reversed. The reader's data lines may be in the opposite order."
        : null;

    private static int CountChecksumsWithBitsReversed(Span<byte> data)
    {
        foreach (ref byte value in data)
        {
            value = CodeSearch.HighestFirst(value, BitOrder.LowestFirst);
        }

        return Content.CountChecksums(data);
    }
}
