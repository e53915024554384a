namespace NandGen.Driving.Steps;

/// <summary>
/// The programs of single ECC sectors that each block's latest page has had. Pages are programmed in order, so no earlier one can be
/// programmed again.
/// </summary>
internal sealed class SectorPrograms(int blocks)
{
    private const int MaxSectors = 128;

    private readonly History[] _latest = new History[blocks];

    public int CountOf(Place page) => HistoryOf(page).Programs;

    public bool HasAny(Place page, int firstSector, int count) => (HistoryOf(page).Sectors & Bits(firstSector, count)) != 0;

    public void Record(Place page, int firstSector, int count)
    {
        History before = HistoryOf(page);
        _latest[page.Block] = new History(page.Page, before.Programs + 1, before.Sectors | Bits(firstSector, count));
    }

    public void RecordErase(int block) => _latest[block] = default;

    private static UInt128 Bits(int firstSector, int count) => (UInt128.MaxValue >> (MaxSectors - count)) << firstSector;

    private History HistoryOf(Place page) => _latest[page.Block].Page == page.Page ? _latest[page.Block] : default;

    private readonly record struct History(int Page, int Programs, UInt128 Sectors);
}
