namespace NandGen.Detection;

/// <summary>A layout, and the number of a survey's pages that are in it.</summary>
internal sealed record FoundLayout(LayoutChoice Choice, int Pages);

/// <summary>A dump cut into pages in one way: the layouts that are proved so far, and the written pages that none explains.</summary>
internal sealed class PageSurvey
{
    private const int MostLayouts = 4;
    private const int MostPagesWithoutProof = 4;

    // The first pages are those of boot code. Of the others a fair share is enough.
    private const int FirstBytes = 2 << 20;
    private const int OtherBytes = 2 << 20;

    private readonly bool _fillsFile;

    // Pages that a weak code explains without evidence. They may still help to prove another layout.
    private SamplePage[] _weaklyExplained = [];

    public PageSurvey(DumpSample sample, PageGrid grid)
    {
        SamplePage[] written = [.. sample.WrittenPages(grid)];
        int first = Math.Max(16, FirstBytes / grid.Size.Raw);
        IEnumerable<SamplePage> others = DumpSample.Shuffle(written.Skip(first)).Take(OtherBytes / grid.Size.Raw);
        Grid = grid;
        Written = DumpSample.Shuffle(written.Take(first).Concat(others));
        Unexplained = Written;
        _fillsFile = sample.EndsWithPage(grid) && grid.Form.HeaderBytes == 0;
    }

    public PageGrid Grid { get; }

    public PageSize Size => Grid.Size;

    /// <summary>The written pages that are looked at, shuffled.</summary>
    public SamplePage[] Written { get; }

    public SamplePage[] Unexplained { get; private set; }

    /// <summary>The layouts. The first holds most data in a page, and of those that hold as much has most pages.</summary>
    public FoundLayout[] Layouts { get; private set; } = [];

    /// <summary>The first layout.</summary>
    public LayoutChoice Main => Layouts[0].Choice;

    public bool WantsMore => Unexplained.Length > 0 && Layouts.Length < MostLayouts;

    /// <summary>The share of the written pages that some layout explains.</summary>
    /// <remarks>The first page fits whatever follows it, so one page proves a size only if the dump's length agrees.</remarks>
    public double Coverage
    {
        get
        {
            int explained = Written.Length - Unexplained.Length;
            int fewestThatCount = _fillsFile ? 1 : 2;
            return explained < fewestThatCount ? 0 : (double)explained / Written.Length;
        }
    }

    /// <summary>Adds the best of some maps, if the unexplained pages prove it.</summary>
    public bool TryAdd(IEnumerable<Ecc.PageMap> maps, bool isRecovered, CancellationToken cancellation)
    {
        Predicate<LayoutTrial> isEnough = trial => trial.IsProved || (!isRecovered && IsAllThatPagesCanShow(trial));
        if (LayoutChoice.Among(maps, [.. Unexplained, .. _weaklyExplained], isRecovered, isEnough, cancellation) is not { } choice)
        {
            return false;
        }

        int before = Unexplained.Length;
        ILookup<bool, SamplePage> byExplained = Unexplained.ToLookup(choice.Trial.Explains);
        Unexplained = [.. byExplained[false]];
        _weaklyExplained =
        [
            .. _weaklyExplained.Where(page => !choice.Trial.Explains(page)),
            .. byExplained[true].Where(choice.Trial.MayFitByChance),
        ];
        Layouts =
        [
            .. Layouts.Append(new FoundLayout(choice, before - Unexplained.Length))
                .OrderByDescending(found => found.Choice.Trial.Layout.PageBytes).ThenByDescending(found => found.Pages),
        ];
        return true;
    }

    // A few pages of a weak code cannot give ample evidence. Less will do if they all fit, and no form was tried to make them fit.
    private bool IsAllThatPagesCanShow(LayoutTrial trial)
    {
        if (Layouts.Length > 0)
        {
            return trial.AccountsFor(Unexplained);
        }

        bool isFlawlessFew = Unexplained.Length <= MostPagesWithoutProof && trial.FitsFlawlessly;
        return Grid.Form.IsPlain && (isFlawlessFew || trial.AccountsFor(Unexplained));
    }
}
