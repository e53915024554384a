using System.IO.Hashing;
using NandGen.Ecc;

namespace NandGen.Detection;

/// <summary>A page as one layout reads it. The arrays hold until the trial's next call.</summary>
internal readonly record struct TrialPage(byte[] Data, byte[] Free, bool IsRight);

/// <summary>Decodes pages in one layout, and adds up the <see cref="SectorEvidence"/> for it. Equal sectors count once.</summary>
internal sealed class LayoutTrial
{
    /// <summary>Chance fits one of the families' variants with so much evidence in fewer than one dump of a million.</summary>
    public const int BitsAmongAllFamilies = 40;

    private const int BitsForProof = 96;
    private const int BitsForFlawlessFit = 16;
    private const int PagesToGiveUp = 24;

    private readonly PageCodec _codec;
    private readonly SectorEvidence _evidence;
    private readonly byte[] _raw;
    private readonly byte[] _data;
    private readonly byte[] _free;
    private readonly int[] _flips;
    private readonly int[] _proofs;
    private readonly int[] _attempts;
    private readonly int[] _flipsByColumn;
    private readonly HashSet<uint> _seenParities = [];
    private readonly HashSet<int> _provingPages = [];
    private bool _isFlawless = true;

    public LayoutTrial(PageMap map, IReadOnlyList<SamplePage> pages)
    {
        Layout = PageLayout.ForMap(map);
        Pages = pages;
        _codec = new PageCodec(Layout);
        _evidence = new SectorEvidence(Layout);
        _raw = new byte[Layout.RawPageBytes];
        _data = new byte[Layout.PageBytes];
        _free = new byte[Layout.FreeBytes];
        _flips = new int[map.Sectors];
        _proofs = new int[map.Sectors];
        _attempts = new int[map.Sectors];
        _flipsByColumn = new int[_raw.Length];
        for (int index = 0; index < pages.Count && (index < PagesToGiveUp || ProvingPages > 0); index++)
        {
            Weigh(pages[index]);
        }
    }

    public PageLayout Layout { get; }

    public PageMap Map => Layout.Map!;

    public IReadOnlyList<SamplePage> Pages { get; }

    /// <summary>The evidence in bits: chance would fit as well once in two to this power.</summary>
    public double Evidence { get; private set; }

    public int ProvingPages => _provingPages.Count;

    public int ProvingSectors => _proofs.Sum();

    public int Flips { get; private set; }

    /// <summary>Whether the evidence is ample, every sector of the page has its share, and the fit is no near miss.</summary>
    public bool IsProved => Shows(BitsForProof);

    /// <summary>Whether there is some evidence and nothing against it, which is all that a dump of a few bytes can give.</summary>
    public bool FitsFlawlessly => _isFlawless && Evidence >= BitsForFlawlessFit;

    /// <summary>The columns that are corrected in so many pages that wear is not the cause.</summary>
    public IEnumerable<int> AlwaysWrongColumns => Enumerable.Range(0, _raw.Length).Where(IsAlwaysWrong);

    /// <summary>Whether some pages all correct, with enough evidence to single out one of the known families' variants.</summary>
    public bool AccountsFor(IEnumerable<SamplePage> pages) => Shows(BitsAmongAllFamilies) && pages.All(page => Read(page).IsRight);

    /// <summary>Whether most of the pages that give evidence for this layout do so for another too.</summary>
    public bool SharesPagesWith(LayoutTrial other) => 2 * _provingPages.Count(other._provingPages.Contains) > ProvingPages;

    /// <summary>Whether a page is in this layout, however worn.</summary>
    public bool Explains(SamplePage page)
    {
        EccResult result = Decode(page);
        int proving = CountProvingSectors();

        // Hamming's parity for swapped words, or in another order, is often the same. So one sector shows little.
        bool isHamming = Layout.Algorithm == EccAlgorithm.Hamming;
        if (proving > (isHamming && result.IsUncorrectable ? _flips.Length * 3 / 5 : 0))
        {
            return true;
        }

        // Hamming also finds one flip in every other sector whose parity was never written.
        bool mayBeChance = isHamming && result.BitFlips > 0
            && _data.AsSpan().ContainsAnyExcept((byte)0, byte.MaxValue) && !Blankness.IsUniform(_data);
        return !result.IsUncorrectable && !mayBeChance;
    }

    /// <summary>Whether a page corrects only with so many flips that a page of another layout may do so too.</summary>
    public bool MayFitByChance(SamplePage page) =>
        Decode(page) is { IsUncorrectable: false, BitFlips: > 0 } && CountProvingSectors() == 0 && !Blankness.IsUniform(_data);

    public bool IsErased(SamplePage page) => Decode(page).IsErased;

    public TrialPage Read(SamplePage page) => new(_data, _free, !Decode(page).IsUncorrectable);

    /// <summary>
    /// The bits that it takes to describe the pages beyond their data: zeros in free bytes, and whatever encoding does not give back.
    /// Of layouts with the same codewords, the one that the controller used leaves fewest.
    /// </summary>
    public long CountUnexplainedBits() => Pages.Sum(page => CountUnexplainedBitsOf(page) ?? 0);

    /// <summary>The unexplained bits of one page, or null if it does not correct.</summary>
    public long? CountUnexplainedBitsOf(SamplePage page)
    {
        if (Decode(page).IsUncorrectable)
        {
            return null;
        }

        _codec.Encode(page.Number, _data, _raw, _free);
        return BitCounts.Flips(_raw, page.Raw.Span) + BitCounts.Zeros(_free);
    }

    /// <summary>The free bytes that the parity covers and that differ from page to page.</summary>
    public int CountVariedProtectedBytes()
    {
        byte[][] free = [.. Pages.Select(Read).Where(page => page.IsRight).Select(page => page.Free.ToArray())];
        int count = Layout.CountProtectedFreeBytes(0, _flips.Length);
        return Enumerable.Range(0, count).Count(index => Columns.Varies(free.Select(bytes => bytes[index])));
    }

    private bool Shows(int bits) => Evidence >= bits && DoesEverySectorShare() && !IsNearMiss();

    private bool DoesEverySectorShare() => Enumerable.Range(0, _proofs.Length).All(sector => 5 * _proofs[sector] >= _attempts[sector]);

    // A layout that is a few bits off still corrects, but spends flips on the same columns in every sector.
    private bool IsNearMiss() =>
        Layout.Steps.All(step => step.Data.Concat(step.ProtectedSpare).Concat(step.Parity).Columns().Any(IsAlwaysWrong));

    private bool IsAlwaysWrong(int column) => _flipsByColumn[column] >= Math.Max(4, 0.4 * ProvingPages);

    private EccResult Decode(SamplePage page)
    {
        page.Raw.CopyTo(_raw);
        return _codec.Decode(page.Number, _raw, _data, _free, _flips);
    }

    private int CountProvingSectors()
    {
        int count = 0;
        for (int sector = 0; sector < _flips.Length; sector++)
        {
            count += _evidence.Of(sector, _flips[sector], _raw) > 0 ? 1 : 0;
        }

        return count;
    }

    private void Weigh(SamplePage page)
    {
        _isFlawless &= Decode(page) is { IsUncorrectable: false, BitFlips: 0 };
        if (CountProvingSectors() == 0)
        {
            return;
        }

        _provingPages.Add(page.Number);
        for (int sector = 0; sector < _flips.Length; sector++)
        {
            WeighSector(sector);
        }

        ReadOnlySpan<byte> asRead = page.Raw.Span;
        for (int column = asRead.CommonPrefixLength(_raw); column < _raw.Length;)
        {
            _flipsByColumn[column++]++;
            column += asRead[column..].CommonPrefixLength(_raw.AsSpan(column));
        }
    }

    private void WeighSector(int sector)
    {
        if (_flips[sector] < 0 || _evidence.IsTelling(sector, _raw))
        {
            _attempts[sector]++;
        }

        double bits = _evidence.Of(sector, _flips[sector], _raw);
        if (bits == 0)
        {
            return;
        }

        _proofs[sector]++;
        Flips += _flips[sector];
        if (_seenParities.Add(Crc32.HashToUInt32(_evidence.ParityOf(sector, _raw))))
        {
            Evidence += bits;
        }
    }
}
