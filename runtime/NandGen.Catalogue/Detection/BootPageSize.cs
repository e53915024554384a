namespace NandGen.Detection;

/// <summary>Chooses the page size of a dump whose layout uses only the start of each page, as those for boot code do.</summary>
/// <remarks>Such pages fit multiples of their size too, which would drop all but the first page of each group, and parts of it.</remarks>
internal static class BootPageSize
{
    private const double LeastShareOfCoverage = 0.8;

    /// <param name="found">The reading that was found first. It stands if its layout fills the page.</param>
    /// <param name="relatives">Readings in sizes that are multiples or parts of its size. They are made only if they are needed.</param>
    /// <param name="fitOf">Gives a reading's fit.</param>
    public static T Choose<T>(T found, IEnumerable<T> relatives, Func<T, PageFit> fitOf)
        where T : class
    {
        PageFit first = fitOf(found);
        if (!first.IsBootLayout)
        {
            return found;
        }

        (T Reading, PageFit Fit)[] fitting =
        [
            .. relatives.Select(reading => (Reading: reading, Fit: fitOf(reading)))
                .Where(other => other.Fit.Coverage >= LeastShareOfCoverage * first.Coverage)
                .Append((Reading: found, Fit: first))
                .OrderBy(candidate => candidate.Fit.PageBytes),
        ];

        // Too large a size has data in what it takes for padding, and too small a one has an erased page after each written one.
        foreach ((T reading, PageFit fit) in fitting)
        {
            if (fit is { HasWrittenPadding: false, HasWrittenNeighbours: true })
            {
                return reading;
            }
        }

        return first.HasWrittenPadding ? fitting[0].Reading : found;
    }
}
