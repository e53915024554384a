namespace NandGen.Storage;

/// <summary>The logs of a store, and the sectors that are left for others.</summary>
internal sealed class LogTable
{
    private readonly SectorEdits _sectors;
    private readonly StoreLayout _layout;
    private readonly RingLog?[] _rows = new RingLog?[NandStore.MaxLogs];

    /// <exception cref="InvalidDataException">The table is lost, or makes no sense.</exception>
    public LogTable(SectorEdits sectors, StoreLayout layout)
    {
        _sectors = sectors;
        _layout = layout;
        byte[] table = sectors.ReadMirrored(0, layout.SettingsOffset);
        for (int row = 0; row < _rows.Length; row++)
        {
            if (LogEntry.Read(table.AsSpan(row * LogEntry.Bytes, LogEntry.Bytes)) is not { } entry)
            {
                continue;
            }

            if (!entry.Fits(layout) || !FreeRuns().Any(free => free.Contains(entry.Ring.First) && entry.Ring.End <= free.End))
            {
                throw new InvalidDataException($"the log '{entry.Name}' does not fit its place");
            }

            _rows[row] = new RingLog(sectors, layout, entry);
        }
    }

    public IEnumerable<RingLog> Logs => _rows.OfType<RingLog>();

    public bool IsFull => !_rows.Contains(null);

    /// <summary>The size of the largest log that can be added.</summary>
    public long MostBytesOfNewLog => _layout.MaxBytesOfRing(FreeRuns().Max(free => free.Count));

    public RingLog? Find(string name) => Logs.FirstOrDefault(log => log.Entry.Name == name);

    /// <summary>The first free sectors that hold a log of a size, if any do.</summary>
    public SectorRun? FindRoom(long maxBytes)
    {
        long needed = _layout.RingSectorsFor(maxBytes);
        foreach (SectorRun free in FreeRuns())
        {
            if (free.Count >= needed)
            {
                return free with { Count = (int)needed };
            }
        }

        return null;
    }

    public RingLog Add(LogEntry entry)
    {
        var log = new RingLog(_sectors, _layout, entry) { IsUnsaved = true };
        _rows[Array.IndexOf(_rows, null)] = log;
        return log;
    }

    public void Delete(RingLog log)
    {
        int row = Array.IndexOf(_rows, log);
        _rows[row] = null;
        log.IsDeleted = true;
        _sectors.WriteMirrored(row * LogEntry.Bytes, new byte[LogEntry.Bytes]);
        _sectors.Release(log.Entry.Ring);
    }

    /// <summary>Puts the rows that have changed into the coming commit.</summary>
    /// <param name="isLast">Whether the store is closing.</param>
    public void WriteRows(bool isLast)
    {
        for (int row = 0; row < _rows.Length; row++)
        {
            if (_rows[row] is { } log && (log.IsUnsaved || (isLast && log.HasNumbersToGiveBack)))
            {
                log.ClaimNumbers(isLast);
                _sectors.WriteMirrored(row * LogEntry.Bytes, log.Entry.ToBytes());
                log.IsUnsaved = false;
            }
        }
    }

    private IEnumerable<SectorRun> FreeRuns()
    {
        int first = _layout.FirstLogSector;
        foreach (SectorRun ring in Logs.Select(log => log.Entry.Ring).OrderBy(ring => ring.First))
        {
            yield return new SectorRun(first, ring.First - first);
            first = ring.End;
        }

        yield return new SectorRun(first, _layout.LogSectorsEnd - first);
    }
}
