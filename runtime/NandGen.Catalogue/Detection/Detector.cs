using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Finds a dump's pages and their layout, and has the result worded.</summary>
internal static class Detector
{
    // A layout that explains fewer of the written pages than this is not claimed.
    private const double LeastCoverage = 0.25;

    public static LayoutDetection Detect(Stream dump, NamedLayout[] families, DetectionOptions options, CancellationToken cancellation)
    {
        if (families is [{ Family: var only }])
        {
            options = options with { PageBytes = options.PageBytes ?? only.PageBytes, SpareBytes = options.SpareBytes ?? only.SpareBytes };
        }

        var sample = new DumpSample(dump, options.FirstPage, cancellation);
        if (sample.IsBlank)
        {
            return NoLayoutReport.OfBlank(sample);
        }

        if (UbiBlocks.Measure(sample, DumpForm.Plain) is { HasNoSpare: true } ubi && options.SpareBytes is null or 0)
        {
            return NoLayoutReport.OfDataOnly(ubi);
        }

        if (sample.FindStuckLine() is int line)
        {
            return NoLayoutReport.OfStuckLine(line);
        }

        var sizes = new PageSizes(sample, options);
        var budget = new WorkBudget(options.Effort);
        var known = new KnownFamilies(families, budget, cancellation) { Algorithm = options.Algorithm };
        var search = new GridSearch(sample, sizes, known, budget, options, cancellation);
        PageSurvey? best = search.Run();
        if (best is not { Coverage: >= LeastCoverage })
        {
            return FindChangedData(sample, options) ?? new NoLayoutReport(sample, sizes, options).Word(best);
        }

        IEnumerable<PageSurvey> inOtherSizes = sizes.Relatives(best.Grid).Where(grid => grid.Size.IsPlausible).Select(search.Survey);
        best = BootPageSize.Choose(best, inOtherSizes.Where(survey => survey.Layouts.Length > 0), PageFit.Of);
        ChosenSize chosen = new SizeChoice(sample, options.FirstPage).Among([best, .. RelativesOf(best)]);
        search.AddUnknownCode(chosen.Survey);
        LayoutDetection found = new LayoutReport(chosen, sample, options).Word();
        return found with { Family = chosen.Survey.Main.IsRecovered ? null : known.FamilyOf(found.Layout!.Name!)?.Family };

        IEnumerable<PageSurvey> RelativesOf(PageSurvey survey) => !survey.Main.IsRecovered
            ? sizes.Relatives(survey.Grid).Select(grid => SurveyLike(survey, new PageSurvey(sample, grid), known, cancellation))
                .OfType<PageSurvey>()
            : [];
    }

    // Sectors that repeat evenly fit pages of several sizes.
    private static PageSurvey? SurveyLike(PageSurvey found, PageSurvey relative, KnownFamilies known, CancellationToken cancellation)
    {
        const double Tolerance = 0.02;
        PageLayout layout = found.Main.Trial.Layout;
        if (!TryAddLike(found.Layouts[0]))
        {
            return null;
        }

        foreach (FoundLayout other in found.Layouts.Skip(1).Where(other => !other.Choice.IsRecovered))
        {
            TryAddLike(other);
        }

        bool holdsAsMuch = (long)relative.Main.Trial.Layout.PageBytes * found.Size.Page == (long)layout.PageBytes * relative.Size.Page;
        return holdsAsMuch && relative.Coverage >= found.Coverage - Tolerance ? relative : null;

        bool TryAddLike(FoundLayout like) => relative.Unexplained.Length > 0 && relative.TryAdd(
            known.SiftLike(like.Choice.Trial.Layout, relative.Size, relative.Unexplained), isRecovered: false, cancellation);
    }

    // A file without spare bytes may have its words swapped or its bits inverted too.
    private static LayoutDetection? FindChangedData(DumpSample sample, DetectionOptions options)
    {
        if (!options.FindsForm || options.SpareBytes > 0)
        {
            return null;
        }

        UbiBlocks? ubi =
            FormGuesses.ByteChanges.Select(form => UbiBlocks.Measure(sample, form)).FirstOrDefault(it => it?.HasNoSpare == true);
        return ubi is null ? null : NoLayoutReport.OfDataOnly(ubi);
    }
}
