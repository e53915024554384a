using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Chooses the page size of a dump whose layout uses only the start of each page, as those for boot code do.</summary>
/// <remarks>Such pages fit multiples of their size too, which would drop all but the first page of each group, and parts of it.</remarks>
internal static class BootPageSize
{
    private const double LeastShareOfCoverage = 0.8;

    public static bool IsBootLayout(PageSurvey survey) => survey.Main.Trial.Layout is var layout && layout.PageBytes < layout.ChipPageBytes;

    /// <param name="found">The survey that was found first.</param>
    /// <param name="relatives">Surveys of the sizes that are multiples or parts of its size.</param>
    public static PageSurvey Choose(PageSurvey found, IEnumerable<PageSurvey> relatives)
    {
        PageSurvey[] fitting =
        [
            .. relatives.Where(survey => survey.Coverage >= LeastShareOfCoverage * found.Coverage).Append(found)
                .OrderBy(survey => survey.Size.Page),
        ];

        // Too large a size has data in what it takes for padding, and too small a one has an erased page after each written one.
        return fitting.FirstOrDefault(survey => !HasWrittenPadding(survey) && HasWrittenNeighbours(survey))
            ?? (HasWrittenPadding(found) ? fitting[0] : found);
    }

    private static bool HasWrittenPadding(PageSurvey survey)
    {
        PageLayout layout = survey.Main.Trial.Layout;
        int end = layout.Fields.Max(field => field.Columns.Offset + field.Columns.Length);
        return IsBootLayout(survey) && survey.Written.Any(page => Blankness.IsWritten(page.Raw.Span[end..]));
    }

    private static bool HasWrittenNeighbours(PageSurvey survey)
    {
        HashSet<int> numbers = [.. survey.Written.Select(page => page.Number)];
        return numbers.Any(number => numbers.Contains(number + 1));
    }
}
