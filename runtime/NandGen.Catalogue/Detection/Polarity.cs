using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Whether pages look as a chip holds them, or like their complement.</summary>
internal enum Polarity
{
    Unknown,
    Upright,
    Inverted,
}

/// <summary>Judges the polarity of pages. ECC cannot: the complement of a BCH codeword is one of the same code with a mask.</summary>
internal static class PolarityCheck
{
    private const int MostBlankPagesCounted = 4096;

    private static readonly DumpForm Complement = new() { IsInverted = true };

    /// <summary>Goes by the strongest sign there is: checksums, then the marker, then blank pages, then unused bytes.</summary>
    public static Polarity Judge(DumpSample sample, PageSurvey survey)
    {
        LayoutChoice main = survey.Main;
        if (main.Best.Checksums > 0)
        {
            return Polarity.Upright;
        }

        if (main.WithData(CountChecksumsInComplement) > 0)
        {
            return Polarity.Inverted;
        }

        // Tools that make boot pages fill the rest of them with anything, zeros included.
        PageLayout layout = main.Trial.Layout;
        bool isBootLayout = layout.PageBytes < layout.ChipPageBytes;
        SamplePage[] pages = [.. main.Trial.Pages.Where(main.Trial.Explains)];
        Polarity ofMarker = isBootLayout ? Polarity.Unknown : OfColumns(pages, [.. new[] { layout.Marker }.Columns()]);
        if (ofMarker != Polarity.Unknown)
        {
            return ofMarker;
        }

        // Free bytes may be zeros by design, and a page of zeros may be a bad block's. Only both together say that it is inverted.
        Polarity ofIdle = OfColumns(pages, IdleColumns(layout));
        Polarity ofBlank = OfBlankPages(sample, survey.Grid);
        if (ofBlank == Polarity.Upright || ofIdle == Polarity.Upright)
        {
            return Polarity.Upright;
        }

        return ofBlank;
    }

    private static int CountChecksumsInComplement(Span<byte> data)
    {
        Complement.Restore(data);
        return Content.CountChecksums(data);
    }

    // The columns that a board leaves erased unless it has a use for them.
    private static int[] IdleColumns(PageLayout layout)
    {
        IEnumerable<ByteRange> busy = layout.Fields
            .Where(field => field.Kind is FieldKind.Data or FieldKind.Parity || field.Fill != byte.MaxValue)
            .Select(field => field.Columns);
        return [.. Enumerable.Range(0, layout.RawPageBytes).Except(busy.Columns())];
    }

    private static Polarity OfColumns(SamplePage[] pages, int[] columns)
    {
        int ones = pages.Sum(page => columns.Count(column => page.Raw.Span[column] == byte.MaxValue));
        int zeros = pages.Sum(page => columns.Count(column => page.Raw.Span[column] == 0));
        int half = pages.Length * columns.Length / 2;
        if (ones > half)
        {
            return Polarity.Upright;
        }

        // Bad-block marks are zeros too, so a few pages show nothing.
        return zeros > Math.Max(half, 2 * columns.Length) ? Polarity.Inverted : Polarity.Unknown;
    }

    private static Polarity OfBlankPages(DumpSample sample, PageGrid grid)
    {
        bool hasZeroed = false;
        foreach (SamplePage page in sample.Pages(grid).Take(MostBlankPagesCounted).Where(page => !Blankness.IsWritten(page.Raw.Span)))
        {
            if (!Blankness.IsZeroed(page.Raw.Span))
            {
                return Polarity.Upright;
            }

            hasZeroed = true;
        }

        return hasZeroed ? Polarity.Inverted : Polarity.Unknown;
    }
}
