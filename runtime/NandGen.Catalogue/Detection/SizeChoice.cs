namespace NandGen.Detection;

/// <summary>A survey, and the other page sizes that fit as well.</summary>
internal sealed record ChosenSize(PageSurvey Survey, PageSize[] EquallyGood);

/// <summary>Chooses among page sizes in which the same sectors are codewords: by the marker's place, and then by what is erased.</summary>
internal sealed class SizeChoice(DumpSample sample, int firstPage)
{
    private const int PagesCompared = 32;
    private const int ErasureBytes = 1 << 20;

    // One sector with too many flips keeps a whole page from counting as erased.
    private const double WornShare = 0.2;

    /// <summary>The best of some surveys, of which the first is the likeliest.</summary>
    public ChosenSize Among(PageSurvey[] surveys)
    {
        if (surveys is [PageSurvey only])
        {
            return new ChosenSize(only, []);
        }

        PageSurvey largest = surveys.MaxBy(survey => survey.Size.Page)!;
        long[] unexplained = [.. surveys.Select(survey => CountUnexplainedBits(survey, largest))];
        PageSurvey[] tied = [.. surveys.Where((_, index) => unexplained[index] < unexplained.Min() + LayoutChoice.LeastMarginInBits)];
        PageSurvey best = ByErasedPages([.. tied.Select(survey => FindErased(survey, largest))]);
        return new ChosenSize(best, [.. tied.Where(survey => survey != best).Select(survey => survey.Size)]);
    }

    // A page is erased whole, so too large a size sees fewer erased bytes.
    private static PageSurvey ByErasedPages(Erasure[] tied)
    {
        // With a masked code, though, a sector of FFh in a written page looks erased too.
        int most = tied[0].Survey.Main.Trial.Layout.Code.IsMasked ? tied[0].Bytes : tied.Max(erasure => erasure.Bytes);
        Erasure[] whole = [.. tied.Where(erasure => Math.Abs(erasure.Bytes - most) <= WornShare * most)];

        // A larger size is taken only on evidence: a single erased page of that size between written ones.
        IEnumerable<Erasure> larger = whole.Where(erasure => erasure.Survey.Size.Page > whole[0].Survey.Size.Page && erasure.HasLonePage
            && !whole[0].SplitsPageOf(erasure));
        return (larger.MaxBy(erasure => erasure.Survey.Size.Page) ?? whole[0]).Survey;
    }

    // The counts compare only over the same bytes, and only where every size corrects them.
    private long CountUnexplainedBits(PageSurvey survey, PageSurvey largest)
    {
        HashSet<int> common = [.. largest.Layouts.SelectMany(found => SomeRightPages(largest, found.Choice.Trial))];
        int parts = largest.Size.Page / survey.Size.Page;
        int shift = (int)(largest.Grid.Form.HeaderBytes / survey.Size.Raw);
        SamplePage[] pages =
            [.. sample.Pages(survey.Grid).Where(page => common.Contains(firstPage + ((page.Number - firstPage - shift) / parts)))];

        // A page of zeros corrects in a layout that it is not in, so each page counts in the one that leaves fewest bits.
        return pages.Sum(page => survey.Layouts.Min(found => found.Choice.Trial.CountUnexplainedBitsOf(page)) ?? 0);
    }

    private static IEnumerable<int> SomeRightPages(PageSurvey survey, LayoutTrial trial) =>
        survey.Written.Where(page => trial.Read(page).IsRight).Take(PagesCompared).Select(page => page.Number);

    private Erasure FindErased(PageSurvey survey, PageSurvey largest)
    {
        long pages = Math.Min(ErasureBytes, sample.Length) / largest.Size.Raw * (largest.Size.Page / survey.Size.Page);
        return new Erasure(survey, [.. sample.Pages(survey.Grid).Take((int)pages).Select(survey.Main.Trial.IsErased)]);
    }

    /// <summary>Which of a survey's first pages are erased.</summary>
    private sealed record Erasure(PageSurvey Survey, bool[] IsErased)
    {
        public int Bytes => IsErased.Count(isErased => isErased) * Survey.Size.Page;

        public bool HasLonePage => IsErased.AsSpan().IndexOf([false, true, false]) >= 0;

        /// <summary>Whether some larger page begins with an erased page of this size, and yet is written.</summary>
        public bool SplitsPageOf(Erasure larger)
        {
            int parts = larger.Survey.Size.Page / Survey.Size.Page;
            return larger.IsErased.Where((isErased, page) => !isErased && IsErased.ElementAtOrDefault(page * parts)).Any();
        }
    }
}
