using NandGen.Detection;
using NandGen.Ecc;

namespace NandGen.Dumps;

/// <summary>What shows a file to be a raw dump.</summary>
/// <param name="Size">The size of its pages.</param>
/// <param name="Form">How the file differs from the chip's pages.</param>
/// <param name="Layout">The known layout that its pages are in, or null if only their blank markers show the size.</param>
internal sealed record RawSigns(PageSize Size, DumpForm Form, PageLayout? Layout);

/// <summary>Tells a raw dump from plain data, quickly.</summary>
internal static class RawDumpCheck
{
    /// <summary>Looks at a seekable file from its current position, and leaves it there.</summary>
    /// <param name="file">The file.</param>
    /// <param name="likely">The size that is given if it fits as well as another.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <returns>The signs, or null if there are none.</returns>
    public static RawSigns? Recognise(Stream file, PageSize? likely, CancellationToken cancellation)
    {
        var options = new DetectionOptions { FindsForm = true, Effort = Effort.KnownFamilies };
        LayoutDetection found = likely is { } size
            ? LayoutCatalogue.BuiltIn.Detect(file, options with { PageBytes = size.Page, SpareBytes = size.Spare }, cancellation)
            : new LayoutDetection();
        if (found.Layout is null)
        {
            found = LayoutCatalogue.BuiltIn.Detect(file, options, cancellation);
        }

        return found.SpareBytes > 0 ? new RawSigns(new PageSize(found.PageBytes, found.SpareBytes), found.Form, found.Layout) : null;
    }
}
