using System.IO.Hashing;

namespace NandGen.Detection;

/// <summary>Tries ways to cut a file into pages, the likeliest first, until layouts explain most pages or the budget is spent.</summary>
internal sealed class GridSearch(
    DumpSample sample, PageSizes sizes, KnownFamilies known, WorkBudget budget, DetectionOptions options, CancellationToken cancellation)
{
    // A wrong page size can explain half of the pages, if it is half the right one, and may do so in a wrong form too.
    private const double ConvincingCoverage = 0.75;
    private const double CoverageThatSettlesForm = 0.6;

    // How much of the budget may be spent by the end of each stage.
    private const double PlainShare = 0.15;
    private const double ThoroughShare = 0.27;
    private const double FormsShare = 0.38;
    private const double OtherSizesShare = 0.7;

    private const int LikeliestHeaders = 6;
    private const int CommonestSizes = 6;
    private const int SearchesBesideKnownLayout = 3;

    // A search needs four sectors without a flip, so it is repeated on other pages: most often for the likeliest size.
    private static readonly int[] CodeSearchOrder = [0, 0, 1, 2, 0, 3, 0, 1, 4, 0, 5, 0, 2, 0, 1, 0];

    private readonly FormGuesses _forms = new(sample, sizes);
    private readonly HashSet<PageGrid> _tried = [];
    private readonly Dictionary<PageGrid, int> _codeSearches = [];
    private readonly Dictionary<PageGrid, PageSurvey> _surveys = [];
    private PageSurvey? _best;

    private bool IsDone => _best?.Coverage >= ConvincingCoverage;

    private bool IsFormSettled => _best?.Coverage >= CoverageThatSettlesForm;

    private bool SearchesCodes =>
        options is { Layout: null, Effort: not Effort.KnownFamilies, Algorithm: null or Ecc.EccAlgorithm.Bch };

    /// <summary>The survey that explains most, if any explains a page.</summary>
    public PageSurvey? Run()
    {
        PageSize[] striped = sizes.Striped();
        PageSize[] dividing = [.. sizes.Dividing().Where(size => PageSize.Common.Contains(size) || sample.IsSparse)];
        PageSize[] likely = [.. striped.Take(2).Union(dividing.Take(2)).Union(striped).Union(dividing)];

        // Stripes show at every multiple of the true length, so a length that divides the likeliest one is as likely.
        PageSize[] likeliest = [.. likely.Where(size => likely[0].Raw % size.Raw == 0)];
        TryLikeliest(likeliest, dividing);
        TryPlain(likely);
        if (!IsFormSettled && striped.Length == 0)
        {
            PageSize[] unusual = sizes.UnusualStriped();
            TryPlain(unusual);
            likely = [.. likely.Union(unusual)];
        }

        // Clear stripes leave little hope in other sizes, so the search for an unknown code gets their share.
        bool isSizeClear = striped is [PageSize first, ..] && sizes.StripesOf(first).AreClear;
        if (!IsFormSettled)
        {
            GlanceAtForms(likeliest.SelectMany(size => _forms.FromNeitherEnd(size).Take(LikeliestHeaders)), FormsShare);

            // Small pages may show no stripes at their own length, and cost little to try.
            IEnumerable<PageSize> small = sizes.Common().Where(size => size.Page == PageSize.Pages.Min());
            GlanceAtForms(small.SelectMany(size => _forms.FromNeitherEnd(size).Take(LikeliestHeaders)), OtherSizesShare);
            TryUnlikely(likely, isSizeClear ? FormsShare : OtherSizesShare);
        }

        SearchCodes([.. likely.Union(sizes.Dividing()).Union(sizes.Common().Take(1))]);
        return _best;
    }

    /// <summary>The known families' layouts in a grid.</summary>
    public PageSurvey Survey(PageGrid grid) => _surveys.GetValueOrDefault(grid) ?? AddKnownFamilies(SurveyOf(grid));

    /// <summary>Looks once for an unknown code in the pages that a survey has not explained.</summary>
    public void AddUnknownCode(PageSurvey survey)
    {
        if (SearchesCodes && !_codeSearches.ContainsKey(survey.Grid))
        {
            SearchCode(survey);
        }
    }

    private static PageGrid Plain(PageSize size) => new(size, DumpForm.Plain);

    private PageSize[] Commonest() => [.. sizes.Common().Take(CommonestSizes).OrderBy(size => size.Page > 2048)];

    private void TryLikeliest(PageSize[] likeliest, PageSize[] dividing)
    {
        Glance(likeliest.Select(Plain), PlainShare);

        // Hamming pages nearly fit in wrong forms, and the surveys of those must not use up the share of the right one.
        GlanceAtForms(_forms.FromEitherEnd(likeliest.Take(1)), OtherSizesShare);
        Glance(dividing.Take(2).Union(Commonest().Take(3)).Select(Plain), ThoroughShare);
        GlanceAtForms(_forms.FromEitherEnd(likeliest.Take(1).Union(dividing.Take(1)).Union(likeliest)), ThoroughShare);
    }

    // With no stripes, a dump that is cut short or has a header says nothing of its size.
    private void TryUnlikely(PageSize[] likely, double share)
    {
        PageSize[] commonest = Commonest();
        Glance(commonest.Select(Plain), share);
        GlanceAtForms(commonest.SelectMany(size => _forms.FromEitherEnd([size]).Take(1)), share);
        GlanceAtForms(_forms.FromEitherEnd(commonest), share);
        GlanceAtForms(likely.Take(1).SelectMany(_forms.FromNeitherEnd), share);
        Glance(sizes.Dividing().Union(sizes.Common()).Select(Plain), share);
        GlanceAtForms(_forms.FromEitherEnd(likely), share);
        GlanceAtForms(sizes.Common().SelectMany(size => _forms.FromEitherEnd([size]).Take(1)), share);
        GlanceAtForms(likely.Union(commonest).SelectMany(_forms.FromNeitherEnd), share);
    }

    // A worn dump, or one of a few bytes, shows its layout only to a thorough look.
    private void TryPlain(PageSize[] likely)
    {
        foreach (PageSize size in likely)
        {
            bool isFirst = size == likely[0];
            if (IsDone || (IsFormSettled && !_best!.Grid.Form.IsPlain) || !(isFirst || budget.IsWithin(ThoroughShare)))
            {
                return;
            }

            if (!_surveys.ContainsKey(Plain(size)))
            {
                _tried.Add(Plain(size));
                Consider(AddKnownFamilies(SurveyOf(Plain(size))));
            }
        }
    }

    private void GlanceAtForms(IEnumerable<PageGrid> grids, double share) => Glance(options.FindsForm ? grids : [], share);

    // A glance costs a tenth of a survey, which only the grids that pass it get.
    private void Glance(IEnumerable<PageGrid> grids, double share)
    {
        foreach (PageGrid grid in grids)
        {
            if (IsDone || !budget.IsWithin(share))
            {
                return;
            }

            // Once some pages are explained, only another size in the same form can explain more.
            if ((IsFormSettled && grid.Form != _best!.Grid.Form) || !_tried.Add(grid))
            {
                continue;
            }

            SamplePage[] pages = sample.SomeWrittenPages(grid, LayoutSieve.PagesInGlance);
            if (pages.Length > 0 && known.Sift(grid.Size, pages, Scrutiny.Glance) is [_, ..] maps && HasEvidence(grid, maps))
            {
                Consider(AddKnownFamilies(SurveyOf(grid)));
            }
        }
    }

    // One sieve in some thousands passes by chance.
    private bool HasEvidence(PageGrid grid, List<Ecc.PageMap> maps)
    {
        const int StepsPerTrial = 500_000;
        const int LeastBits = 32;
        SamplePage[] pages = sample.SomeWrittenPages(grid, LayoutSieve.MostPages / 2);
        return maps.Any(map =>
        {
            budget.Spend(StepsPerTrial);
            return new LayoutTrial(map, pages).Evidence >= LeastBits;
        });
    }

    private void SearchCodes(PageSize[] likely)
    {
        if (!SearchesCodes)
        {
            return;
        }

        List<PageGrid> grids = [.. likely.Select(Plain)];
        IEnumerable<int> order = CodeSearchOrder;
        if (IsFormSettled)
        {
            grids = [_best!.Grid];
            order = Enumerable.Repeat(0, SearchesBesideKnownLayout);
        }
        else if (_best is not null)
        {
            grids = [.. grids.Prepend(_best.Grid).Distinct()];
        }
        else if (options.FindsForm && likely.Length > 0)
        {
            // The likeliest size gets its likeliest other form too: a header if the length asks for one, or else swapped words.
            PageGrid other = _forms.FromEitherEnd(likely).First();
            grids.Insert(Math.Min(other.Form.HeaderBytes > 0 ? 1 : 3, grids.Count), other);
        }

        foreach (PageGrid grid in order.Where(rank => rank < grids.Count).Select(rank => grids[rank]))
        {
            bool isFirst = _codeSearches.Count == 0;
            if (!IsDone && (isFirst || budget.IsWithin(1, CodeSearch.StepsFor(grid.Size))) && SearchCode(SurveyOf(grid)))
            {
                Consider(AddKnownFamilies(SurveyOf(grid)));
            }
        }
    }

    private bool SearchCode(PageSurvey survey)
    {
        int round = _codeSearches.GetValueOrDefault(survey.Grid);
        IEnumerable<SamplePage> distinct = KnownFamilies.BusyFirst(survey.Unexplained)
            .DistinctBy(page => Crc32.HashToUInt32(page.Raw.Span[..Math.Min(512, page.Raw.Length)]));
        SamplePage[] pages = [.. distinct.Skip(round * CodeSearch.PagesNeeded).Take(CodeSearch.PagesNeeded)];
        if (!survey.WantsMore || pages.Length < CodeSearch.PagesNeeded)
        {
            return false;
        }

        _codeSearches[survey.Grid] = round + 1;
        return new CodeSearch(survey.Size, budget).Sightings(pages, cancellation).Any(
            sighting => survey.TryAdd(new RecoveredMaps(survey.Size, sighting, survey.Unexplained).All(), isRecovered: true, cancellation));
    }

    private PageSurvey SurveyOf(PageGrid grid)
    {
        if (!_surveys.TryGetValue(grid, out PageSurvey? survey))
        {
            _surveys[grid] = survey = new PageSurvey(sample, grid);
        }

        return survey;
    }

    private PageSurvey AddKnownFamilies(PageSurvey survey)
    {
        while (survey.WantsMore && (TryAdd(Scrutiny.Glance) || TryAdd(Scrutiny.Thorough)))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return survey;

        bool TryAdd(Scrutiny scrutiny) =>
            survey.TryAdd(known.Sift(survey.Size, survey.Unexplained, scrutiny), isRecovered: false, cancellation);
    }

    private void Consider(PageSurvey survey)
    {
        if (survey.Coverage == 0)
        {
            return;
        }

        if (options.FindsForm && PolarityCheck.Judge(sample, survey) == Polarity.Inverted)
        {
            // A code that differs from a family's only in its mask passes for an inverted dump of that family, and the other way round.
            PageSurvey? complement = SurveyComplement(survey);
            if (complement is null && survey.Grid.Form.IsInverted)
            {
                return;
            }

            survey = complement ?? survey;
        }

        if (survey.Coverage > (_best?.Coverage ?? 0))
        {
            _best = survey;
        }
    }

    private PageSurvey? SurveyComplement(PageSurvey survey)
    {
        PageGrid grid = survey.Grid with { Form = survey.Grid.Form with { IsInverted = !survey.Grid.Form.IsInverted } };
        _tried.Add(grid);
        PageSurvey complement = AddKnownFamilies(SurveyOf(grid));
        double enough = survey.Coverage / 2;
        int searches = SearchesCodes ? _codeSearches.GetValueOrDefault(survey.Grid) + 1 : 0;
        for (int round = 0; round < searches && complement.Coverage < enough; round++)
        {
            SearchCode(complement);
        }

        return complement.Coverage >= enough && PolarityCheck.Judge(sample, complement) != Polarity.Inverted ? complement : null;
    }
}
