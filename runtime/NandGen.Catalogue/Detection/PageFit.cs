using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>How well a page size suits a dump, for comparing it with others.</summary>
/// <param name="PageBytes">The data bytes in the chip's page.</param>
/// <param name="Coverage">The share of the sampled written pages that the layouts explain.</param>
/// <param name="IsBootLayout">Whether the main layout uses only the start of each page.</param>
/// <param name="HasWrittenPadding">Whether the rest of such a page is written.</param>
/// <param name="HasWrittenNeighbours">Whether any written page follows another.</param>
internal sealed record PageFit(int PageBytes, double Coverage, bool IsBootLayout, bool HasWrittenPadding, bool HasWrittenNeighbours)
{
    public static PageFit Of(PageSurvey survey)
    {
        PageLayout layout = survey.Main.Trial.Layout;
        bool isBootLayout = layout.PageBytes < layout.ChipPageBytes;
        int end = layout.Fields.Max(field => field.Columns.Offset + field.Columns.Length);
        HashSet<int> numbers = [.. survey.Written.Select(page => page.Number)];
        return new PageFit(
            survey.Size.Page,
            survey.Coverage,
            isBootLayout,
            HasWrittenPadding: isBootLayout && survey.Written.Any(page => Blankness.IsWritten(page.Raw.Span[end..])),
            HasWrittenNeighbours: numbers.Any(number => numbers.Contains(number + 1)));
    }
}
