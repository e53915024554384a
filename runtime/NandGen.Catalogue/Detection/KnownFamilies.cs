using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NandGen.Definitions.Layouts;
using NandGen.Describing;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>Sifts the families' thousands of variants down to those that fit some page.</summary>
internal sealed class KnownFamilies(IReadOnlyList<NamedLayout> families, WorkBudget budget, CancellationToken cancellation)
{
    private const int StepsPerVariant = 20_000;
    private const int StepsPerField = 400;
    private const int LargestRememberedPage = 4096;

    // To list a family's variants takes longer than to sift them, so those of common small pages are kept for the next dump.
    private static readonly ConditionalWeakTable<LayoutFamily, ConcurrentDictionary<PageSize, Variant[]>> Remembered = [];

    private readonly Dictionary<PageSize, Variant[]> _variants = [];

    /// <summary>The pages whose first bytes vary enough to say something of a code, before the others.</summary>
    public static IEnumerable<SamplePage> BusyFirst(IEnumerable<SamplePage> pages) =>
        pages.Take(256).OrderByDescending(page => Blankness.IsWritten(page.Raw.Span[..256]));

    /// <summary>The only kind of code to try, if the user knows it.</summary>
    public EccAlgorithm? Algorithm { get; init; }

    /// <summary>The family of a map's name, if it is one of these.</summary>
    public NamedLayout? FamilyOf(string name) => families.FirstOrDefault(family => family.Definition.Name == name.Split(':')[0]);

    /// <summary>The variants that some of the pages may be in, in the families' order.</summary>
    public List<PageMap> Sift(PageSize size, IEnumerable<SamplePage> pages, Scrutiny scrutiny) => Sift(VariantsOf(size), pages, scrutiny);

    /// <summary>Sifts only the variants that have a layout's family and strength.</summary>
    public List<PageMap> SiftLike(PageLayout layout, PageSize size, IEnumerable<SamplePage> pages)
    {
        Variant[] variants = VariantsOf(FamilyOf(layout.Name!)!, size);
        return Sift([.. variants.Where(variant => variant.Strength == layout.Strength)], pages, Scrutiny.Thorough);
    }

    private static Variant[] VariantsOf(NamedLayout family, PageSize size)
    {
        if (family.Settings.Count > 0 || size.Page > LargestRememberedPage || !PageSize.Common.Contains(size))
        {
            return ListVariants(family, size);
        }

        return Remembered.GetOrCreateValue(family.Definition).GetOrAdd(size, _ => ListVariants(family, size));
    }

    private static Variant[] ListVariants(NamedLayout family, PageSize size)
    {
        Dictionary<string, LayoutSieve> shared = [];
        List<Variant> variants = [];
        foreach (PageMap map in family.Definition.Variants(size.Page, size.Spare, family.Settings).Select(MapDescriber.Describe))
        {
            if (LayoutSieve.For(map, shared) is { } sieve)
            {
                variants.Add(new Variant(map, sieve));
            }
        }

        return [.. variants];
    }

    private Variant[] VariantsOf(PageSize size)
    {
        if (_variants.TryGetValue(size, out Variant[]? known))
        {
            return known;
        }

        // Those of a large page take tens of megabytes, so only one such list is kept.
        foreach (PageSize large in _variants.Keys.Where(other => other.Page > LargestRememberedPage && size.Page > LargestRememberedPage))
        {
            _variants.Remove(large);
        }

        // The work counts even if it was remembered, so that the answer does not depend on the dumps that came before.
        Variant[] variants = [.. families.SelectMany(family => VariantsOf(family, size))];
        budget.Spend(variants.Sum(variant => StepsPerVariant + ((long)StepsPerField * variant.Map.Fields.Count)));
        return _variants[size] = variants;
    }

    private List<PageMap> Sift(Variant[] variants, IEnumerable<SamplePage> pages, Scrutiny scrutiny)
    {
        var bench = new SieveBench([.. BusyFirst(pages).Take(LayoutSieve.MostPages)], scrutiny, budget);
        Dictionary<LayoutSieve, bool> verdicts = [];
        List<PageMap> passed = [];
        foreach (Variant variant in variants.Where(variant => (Algorithm ?? variant.Map.Code.Algorithm) == variant.Map.Code.Algorithm))
        {
            if (!verdicts.TryGetValue(variant.Sieve, out bool passes))
            {
                cancellation.ThrowIfCancellationRequested();
                verdicts[variant.Sieve] = passes = variant.Sieve.Passes(bench);
            }

            if (passes && MapCheck.Find(variant.Map) is null)
            {
                passed.Add(variant.Map.WithUsualMarker());
            }
        }

        return passed;
    }

    private sealed record Variant(PageMap Map, LayoutSieve Sieve)
    {
        public int Strength => Map.Code.Strength;
    }
}
