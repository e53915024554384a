namespace NandGen.Detection;

/// <summary>Words why a file has no layout, and what it may be. It gives a hint only on evidence.</summary>
internal sealed class NoLayoutReport(DumpSample sample, PageSizes sizes, DetectionOptions options)
{
    private const int SmallestBlockBytes = 16 << 10;
    private const int LeastPagesInBlock = 16;
    private const int LeastMarkedPages = 3;
    private const int MostMarkedPages = 200;

    public static LayoutDetection OfBlank(DumpSample sample) => new() { Evidence = [DescribeBlank(sample)] };

    public static LayoutDetection OfStuckLine(int line) =>
        new() { Evidence = [$"Bit {line} is the same in every byte, so the reader's data line {line} seems to be stuck."] };

    public static LayoutDetection OfDataOnly(UbiBlocks ubi) => new()
    {
        IsDataOnly = true,
        PageBytes = ubi.PageBytes,
        PagesPerBlock = (int)(ubi.BlockBytes / ubi.PageBytes),
        Form = ubi.Form,
        Evidence = [$"Intact UBI headers lie multiples of {ubi.BlockBytes} bytes apart, which leaves no room for spare bytes."],
    };

    /// <param name="best">The survey that explained most, though too little.</param>
    public LayoutDetection Word(PageSurvey? best)
    {
        List<string> evidence = [DescribeFailure()];
        if (best is { Layouts: [FoundLayout main, ..] })
        {
            string name = main.Choice.Trial.Map.Name;
            evidence.Add($"Only {main.Pages} of {best.Written.Length} written pages of {best.Size} bytes fit {name}.");
        }

        string cause = best is null ? " The chip may correct them itself, by a code that its maker keeps secret." : "";
        if (UbiBlocks.Measure(sample, DumpForm.Plain) is { } ubi
            && sizes.InBlockOf(ubi.BlockBytes).OrderBy(size => size.Page != ubi.PageBytes).ToArray() is [PageSize byUbi, ..])
        {
            evidence.Add($"UBI headers show pages of {byUbi} bytes.{cause}");
            return WithSize(byUbi, evidence) with { PagesPerBlock = (int)(ubi.BlockBytes / byUbi.Raw) };
        }

        if (sizes.AllDividing().Where(HasErasedMarkers).Take(1).ToArray() is [PageSize byMarkers])
        {
            evidence.Add($"Erased bad-block markers show pages of {byMarkers} bytes.{cause}");
            return WithSize(byMarkers, evidence);
        }

        return new LayoutDetection { Evidence = [.. evidence, .. Hints()] };
    }

    private static string DescribeBlank(DumpSample sample)
    {
        if (sample.Length == 0)
        {
            return "The file is empty.";
        }

        byte[] head = sample.Windows[0].Bytes;
        return head[0] is not (0 or byte.MaxValue) && Blankness.IsUniform(head)
            ? $"It is {head[0]:X2}h throughout, as a reader gives that has lost the chip."
            : "Nothing in it is written: it is all FFh or all zeros, but for flips and bad-block marks.";
    }

    private static LayoutDetection WithSize(PageSize size, List<string> evidence) =>
        new() { PageBytes = size.Page, SpareBytes = size.Spare, Evidence = evidence };

    private string DescribeFailure()
    {
        if (sample.Windows.All(window => Blankness.IsUniform(window.Bytes)))
        {
            return DescribeBlank(sample);
        }

        if (sample.IsSparse && sample.Length > 4 * DumpSample.ChunkBytes)
        {
            return "It holds data, but too little to show a layout. Name the part, or give the layout and the sizes.";
        }

        return options.Layout is null
            ? "No known family fits its pages, and no BCH code could be recovered from them."
            : $"The layout '{options.Layout}' does not fit its pages.";
    }

    // In a dump, page after page is FFh at the marker and not before it. The columns before it also rule out data that is regular.
    private bool HasErasedMarkers(PageSize size)
    {
        int marker = size.Page == 512 ? size.Page + 5 : size.Page;
        if (marker >= size.Raw)
        {
            return false;
        }

        int[] before = [size.Page - 1, marker - 16, marker - 64, marker - 256];
        SamplePage[] full =
        [
            .. sample.Pages(new PageGrid(size, DumpForm.Plain))
                .Where(page => before.All(column => page.Raw.Span[column] != byte.MaxValue) && page.Raw.Span.ContainsAnyExcept((byte)0))
                .Take(MostMarkedPages),
        ];
        return full.Length >= LeastMarkedPages && 10 * full.Count(page => page.Raw.Span[marker] == byte.MaxValue) >= 9 * full.Length;
    }

    private IEnumerable<string> Hints()
    {
        if (sample.Windows[0].Bytes.AsSpan().StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B, 0x08]))
        {
            yield return "It begins as gzip does. If it is a packed dump, unpack it, or end its name in .gz.";
        }

        // Whole raw blocks are often a whole number of plain ones too, so that alone shows nothing.
        bool mayBeRaw = options.SpareBytes > 0 || PageSize.Common.Any(size => sample.Length % (LeastPagesInBlock * size.Raw) == 0);
        if (!mayBeRaw && sample.Length % SmallestBlockBytes == 0)
        {
            yield return "Its size is that of whole blocks without spare bytes, and of none with them. It may be the data already.";
        }
    }
}
