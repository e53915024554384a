namespace NandGen.Detection;

/// <summary>Puts the page sizes that a dump may have in the order in which they are worth trying. Only a layout proves one.</summary>
internal sealed class PageSizes
{
    private const int MostStriped = 5;
    private const int MostDividing = 6;
    private const int MostUnusual = 3;

    // Sizes whose stripes are at least this share as strong as the strongest are taken to be as good.
    private const double EqualShare = 0.3;

    // One column that is blank in three pages of four counts as this many.
    private const double LeastStripeColumns = 0.3;

    private readonly DumpSample _sample;
    private readonly DetectionOptions _options;
    private readonly Lazy<BusySpot[]> _spotsForOnes;
    private readonly Lazy<BusySpot[]> _spotsForZeros;
    private readonly Dictionary<int, Stripes> _stripes = [];
    private readonly Lazy<PageSize[]> _possible;

    public PageSizes(DumpSample sample, DetectionOptions options)
    {
        _sample = sample;
        _options = options;
        _spotsForOnes = new Lazy<BusySpot[]>(() => sample.SpotsWithFew(byte.MaxValue));
        _spotsForZeros = new Lazy<BusySpot[]>(() => sample.SpotsWithFew(0));
        _possible = new Lazy<PageSize[]>(() => [.. Possible().Where(size => Allows(size) && size.Raw <= sample.Length)]);
    }

    /// <summary>Whether the options leave only one size.</summary>
    public bool IsGiven => _options is { PageBytes: not null, SpareBytes: not null };

    /// <summary>The common sizes and those that divide the file, if they show stripes. The strongest come first.</summary>
    public PageSize[] Striped() => IsGiven ? _possible.Value : Strongest(Usual(), MostStriped);

    /// <summary>The sizes of which the file is a whole number.</summary>
    public PageSize[] Dividing() => [.. AllDividing().Take(MostDividing)];

    /// <summary>The same, however many and unlikely.</summary>
    public IEnumerable<PageSize> AllDividing() => _possible.Value.Where(Divides);

    /// <summary>The other sizes that show stripes, as an unusual one does in a dump that is cut short or has a header.</summary>
    public PageSize[] UnusualStriped() => Strongest(_possible.Value.Except(Usual()), MostUnusual);

    /// <summary>The common sizes, for a dump whose length and stripes say nothing.</summary>
    public PageSize[] Common() => [.. _possible.Value.Where(PageSize.Common.Contains)];

    /// <summary>The stripes of erased columns or, if those are stronger, of zeros as an inverted dump has.</summary>
    public Stripes StripesOf(PageSize size)
    {
        if (!_stripes.TryGetValue(size.Raw, out Stripes? stripes))
        {
            Stripes ones = Stripes.Measure(_spotsForOnes.Value, size.Raw, byte.MaxValue);
            Stripes zeros = Stripes.Measure(_spotsForZeros.Value, size.Raw, 0);
            _stripes[size.Raw] = stripes = ones.Strength >= zeros.Strength ? ones : zeros;
        }

        return stripes;
    }

    /// <summary>The grids that hold the same bytes as several pages of this one, or as part of one.</summary>
    public IEnumerable<PageGrid> Relatives(PageGrid grid)
    {
        PageSize size = grid.Size;
        foreach (int page in PageSize.Pages.Where(page => page != size.Page && (long)size.Spare * page % size.Page == 0))
        {
            var other = new PageSize(page, (int)((long)size.Spare * page / size.Page));
            var relative = new PageGrid(other, grid.Form with { HeaderBytes = grid.Form.HeaderBytes % other.Raw });
            if (Allows(other) && other.Raw <= _sample.Length && (_sample.EndsWithPage(relative) || !_sample.EndsWithPage(grid)))
            {
                yield return relative;
            }
        }
    }

    /// <summary>The sizes of which a block of so many raw bytes may be made.</summary>
    public IEnumerable<PageSize> InBlockOf(long rawBytes) =>
        _possible.Value.Where(size => rawBytes % size.Raw == 0 && long.IsPow2(rawBytes / size.Raw));

    private IEnumerable<PageSize> Usual() => _possible.Value.Where(Divides).Union(Common());

    // More blank columns than the spare has are the data's own, or erased pages.
    private bool HasStripes(PageSize size) =>
        StripesOf(size).Columns is >= LeastStripeColumns and double columns && columns <= size.Spare + 1;

    // Among sizes that are as good, the order of likelihood stays.
    private PageSize[] Strongest(IEnumerable<PageSize> sizes, int count)
    {
        PageSize[] striped = [.. sizes.Where(HasStripes)];
        double good = EqualShare * striped.Select(size => StripesOf(size).Strength).DefaultIfEmpty().Max();
        return [.. striped.OrderByDescending(size => Math.Min(good, StripesOf(size).Strength)).Take(count)];
    }

    private IEnumerable<PageSize> Possible()
    {
        if (_options is { PageBytes: int page, SpareBytes: int spare })
        {
            return [new PageSize(page, spare)];
        }

        IEnumerable<int> pages = _options.PageBytes is int given ? [given] : PageSize.Pages;
        return PageSize.Common.Union(pages.SelectMany(WithAnySpare));
    }

    private IEnumerable<PageSize> WithAnySpare(int page) => _options.SpareBytes is int given
        ? [new PageSize(page, given)]
        : Enumerable.Range(0, page / 4).Select(spare => new PageSize(page, spare)).Where(size => size.IsPlausible);

    private bool Allows(PageSize size) =>
        size.Page == (_options.PageBytes ?? size.Page) && size.Spare == (_options.SpareBytes ?? size.Spare);

    private bool Divides(PageSize size) => _sample.Length % size.Raw == 0;
}
