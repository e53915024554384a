using NandGen.Description;
using NandGen.Detection;
using NandGen.Dumps.Opening;
using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>How the raw pages of a dump or an image are laid out.</summary>
/// <param name="Layout">The layout of most pages.</param>
/// <param name="PagesPerBlock">The pages in a block.</param>
public sealed record DumpFormat(PageLayout Layout, int PagesPerBlock)
{
    private const int SmallPageBytes = 512;
    private const int SmallPageMarkerOffset = 5;

    /// <summary>The chip, if it is known.</summary>
    public ChipInfo? Part { get; init; }

    /// <summary>The number in the chip of the first page, on which a scrambler's seeds depend.</summary>
    public int FirstPage { get; init; }

    /// <summary>What the user should know of how the layout was chosen.</summary>
    public IReadOnlyList<DumpWarning> Warnings { get; init; } = [];

    /// <summary>The bytes in the chip's page, without the spare. A layout for boot code may hold fewer.</summary>
    public int PageBytes => Layout.ChipPageBytes;

    /// <summary>The spare bytes that the file has for a page.</summary>
    public int SpareBytes => RawPageBytes - PageBytes;

    /// <summary>The bytes of a page and its spare.</summary>
    public int RawPageBytes => Layout.RawPageBytes;

    /// <summary>The part or the sizes, and the layout, in words.</summary>
    public string Description => $"{Part?.Name ?? $"{Size} bytes"}, {Layout.Description}";

    internal PageSize Size => new(PageBytes, SpareBytes);

    internal int RawBlockBytes => PagesPerBlock * RawPageBytes;

    /// <summary>The format that options state, with the usual values for what they leave open. No dump is looked at.</summary>
    /// <param name="options">The part or the sizes, and the board's ECC unless it is the part's own.</param>
    /// <returns>The format.</returns>
    /// <exception cref="ArgumentException">The sizes or the ECC are missing or impossible.</exception>
    public static DumpFormat For(DumpOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return StatedFormat.Choose(StatedFormat.WithImpliedSizes(options));
    }

    /// <summary>Where the chip's maker marks a bad block. A layout may put data there. Without a spare it has no pages.</summary>
    internal BadBlockMarker FindMarker()
    {
        ByteRange columns = MarkerColumns();
        bool isInPage = columns.Offset + columns.Length <= RawPageBytes;
        IReadOnlyList<int> pages = Part?.BadBlockMarker.Pages ?? [0, 1];
        return new BadBlockMarker(isInPage ? [.. pages.Where(page => page < PagesPerBlock)] : [], columns.Offset, columns.Length);
    }

    private ByteRange MarkerColumns()
    {
        if (Part is { BadBlockMarker: var marker })
        {
            return new ByteRange(PageBytes + marker.Column - Part.PageBytes, marker.Bytes);
        }

        if (Layout is { Name: not null, Marker.Length: > 0 })
        {
            return Layout.Marker;
        }

        bool isSmallPage = PageBytes == SmallPageBytes && !Layout.HasHostCode;
        return new ByteRange(PageBytes + (isSmallPage ? SmallPageMarkerOffset : 0), 1);
    }
}
