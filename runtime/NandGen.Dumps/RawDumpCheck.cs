using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>What shows a file to be a raw dump.</summary>
/// <param name="Size">The size of its pages.</param>
/// <param name="Form">How the file differs from the chip's pages.</param>
/// <param name="Layout">The layout that its pages are in, or null if only their blank markers show the size.</param>
internal sealed record RawSigns(PageSize Size, DumpForm Form, PageLayout? Layout);

/// <summary>Tells a raw dump from plain data, quickly.</summary>
internal static class RawDumpCheck
{
    private const int LeastPagesInBlock = 16;
    private const int SmallPageBytes = 512;

    /// <summary>Looks at a seekable file from its current position, and leaves it there.</summary>
    /// <param name="file">The file.</param>
    /// <param name="likely">The size that is given if it fits as well as another.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The signs, or null if there are none.</returns>
    public static RawSigns? Recognise(Stream file, PageSize? likely, CancellationToken cancellation)
    {
        // An unknown code takes longer to look for, so only a file of whole raw blocks earns that.
        long length = file.Length - file.Position;
        bool isWholeBlocks = PageSize.Common.Any(size => length % (LeastPagesInBlock * size.Raw) == 0);
        var options = new DetectionOptions { FindsForm = true, Effort = isWholeBlocks ? Effort.Brief : Effort.KnownFamilies };
        LayoutDetection found = LayoutCatalogue.BuiltIn.Detect(file, options, cancellation);
        if (found.SpareBytes == 0)
        {
            return null;
        }

        var size = new PageSize(found.PageBytes, found.SpareBytes);
        if (likely is not { } wanted || wanted == size || wanted.Spare * size.Page != size.Spare * wanted.Page)
        {
            return new RawSigns(size, found.Form, found.Layout);
        }

        // Sectors that repeat evenly fit pages of several sizes.
        var atWanted = options with { PageBytes = wanted.Page, SpareBytes = wanted.Spare };
        if (found.Layout is not null && LayoutCatalogue.BuiltIn.Detect(file, atWanted, cancellation) is { Layout: not null } alike
            && alike.Family?.Name == found.Family?.Name)
        {
            return new RawSigns(wanted, alike.Form, alike.Layout);
        }

        // Some controllers lay a page out as several small ones, each with its share of the spare.
        bool isSplitPage = found.Layout is null && size.Page == SmallPageBytes && length % wanted.Raw == 0;
        return new RawSigns(isSplitPage ? wanted : size, found.Form, found.Layout);
    }
}
