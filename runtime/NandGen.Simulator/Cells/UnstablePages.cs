namespace NandGen.Simulation;

/// <summary>Pages whose cells a cut has left near their thresholds. What they hold, or are given later, lasts for a few reads.</summary>
internal sealed class UnstablePages(Chip chip)
{
    private Dictionary<Row, int> _readsLeft = [];

    public Dictionary<Row, int> Save() => new(_readsLeft);

    public void Restore(Dictionary<Row, int> saved) => _readsLeft = new(saved);

    /// <summary>
    /// Decides whether a write that is cut short looks whole or not begun, and is unstable. Otherwise it is plainly torn.
    /// </summary>
    public WriteOutcome Cut(Row row, bool isErase)
    {
        SimulatedFaults faults = chip.Faults;
        if (row.IsOtp || faults.UnstableCutRate == 0 || faults.Random.NextDouble() >= faults.UnstableCutRate)
        {
            return WriteOutcome.Torn;
        }

        foreach (int page in isErase ? Enumerable.Range(0, chip.Info.PagesPerBlock) : [row.Page])
        {
            _readsLeft[new Row(row.Block, page)] = 1 + faults.Random.Next(faults.MaxUnstableReads);
        }

        return faults.Random.Next(2) == 0 ? WriteOutcome.Whole : WriteOutcome.Unchanged;
    }

    public bool Contains(Row row) => _readsLeft.ContainsKey(row);

    public void NoteErased(int block)
    {
        for (int page = 0; _readsLeft.Count > 0 && page < chip.Info.PagesPerBlock; page++)
        {
            _readsLeft.Remove(new Row(block, page));
        }
    }

    /// <summary>Counts a read, and says whether the cells give way before it.</summary>
    public bool DecaysOnRead(Row row, ReadOnlySpan<byte> cells) =>
        _readsLeft.TryGetValue(row, out int reads) && !Bytes.AreErased(cells)
        && (_readsLeft[row] = reads - 1) < 0 && _readsLeft.Remove(row);
}
