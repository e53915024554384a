using System.Runtime.ExceptionServices;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>A store for one thread at a time. It refuses what does not fit before it changes anything.</summary>
/// <remarks>Once a change has failed, memory may be ahead of the chip, so every later call repeats that failure.</remarks>
internal sealed class StoreContents
{
    private readonly NandVolume _volume;
    private readonly PageDeviceInfo _device;
    private readonly SectorEdits _sectors;
    private readonly Settings _settings;
    private readonly LogTable _table;
    private ExceptionDispatchInfo? _failure;
    private bool _isClosed;

    /// <exception cref="InvalidDataException">The store is damaged.</exception>
    public StoreContents(NandVolume volume, PageDeviceInfo device)
    {
        StoreNote note = StoreNote.Read(volume.ReadNote());
        _volume = volume;
        _device = device;
        Layout = new StoreLayout(volume.SectorBytes, (int)volume.SectorCount, note.SettingsSectors);
        if (!Layout.IsPossible)
        {
            throw new InvalidDataException("its settings do not fit the volume");
        }

        _sectors = new SectorEdits(volume, Layout, note.Patches);
        _table = new LogTable(_sectors, Layout);
        _settings = new Settings(_sectors, Layout);
        if (_sectors.HasLostCopy && !volume.IsReadOnly)
        {
            _sectors.Commit();
        }
    }

    public StoreLayout Layout { get; }

    public NandVolume Volume => _volume;

    public bool HasUnsavedSettings => _settings.IsUnsaved;

    public Settings Settings => Sound()._settings;

    public LogTable Table => Sound()._table;

    private bool IsUnsaved => _settings.IsUnsaved || _table.Logs.Any(log => log.IsUnsaved);

    public void Set(string key, ReadOnlySpan<byte> value)
    {
        RequireWritable(nameof(NandStore.SetAsync));
        if (_settings.Find(key) is { } old && value.SequenceEqual(old))
        {
            return;
        }

        int needed = _settings.BytesWith(key, value.Length);
        if (needed > Layout.SettingsBytes)
        {
            throw new NandVolumeFullException(
                At(nameof(NandStore.SetAsync)),
                Invariant($"with '{key}' the settings would take {needed} bytes, and the store has {Layout.SettingsBytes} for them."));
        }

        byte[] copy = value.ToArray();
        Change(() => _settings.Put(key, copy));
    }

    public bool Remove(string key)
    {
        RequireWritable(nameof(NandStore.RemoveAsync));
        if (_settings.Find(key) is null)
        {
            return false;
        }

        Change(() => _settings.Put(key, null));
        return true;
    }

    public RingLog OpenLog(string name, long maxBytes)
    {
        RingLog? log = Table.Find(name);
        if (log is not null && (log.Entry.MaxBytes == maxBytes || _volume.IsReadOnly))
        {
            return log;
        }

        RequireWritable(nameof(NandStore.OpenLog));
        if (log is not null)
        {
            Resize(log, maxBytes);
            return log;
        }

        if (_table.IsFull)
        {
            throw new NandVolumeFullException(
                At(nameof(NandStore.OpenLog)), Invariant($"the store has {NandStore.MaxLogs} logs, which is the most. Delete one first."));
        }

        log = _table.Add(new LogEntry(name, _table.FindRoom(maxBytes) ?? throw NoRoom(name, maxBytes), maxBytes));
        Commit();
        return log;
    }

    public bool DeleteLog(string name)
    {
        RequireWritable(nameof(NandStore.DeleteLogAsync));
        if (_table.Find(name) is not { } log)
        {
            return false;
        }

        Guard(() =>
        {
            _table.Delete(log);
            Store(isLast: false);
        });
        return true;
    }

    public long Append(RingLog log, ReadOnlyMemory<byte> record)
    {
        RequireOpen(log);
        RequireWritable(nameof(NandLog.AppendAsync));
        if (record.Length > log.MaxRecordBytes)
        {
            throw new ArgumentException(
                Invariant($"The record has {record.Length} bytes, and the log '{log.Entry.Name}' takes {log.MaxRecordBytes} at most."),
                nameof(record));
        }

        long number = log.NextNumber;
        Change(() => log.Append(record.Span));
        return number;
    }

    public RingReader Read(RingLog log, long from) => new(_sectors, Layout, log.Entry, from, At(nameof(NandLog.ReadAsync)));

    public void DropBefore(RingLog log, long number)
    {
        RequireOpen(log);
        RequireWritable(nameof(NandLog.DropBeforeAsync));
        LogEntry entry = log.Entry;
        if (number > log.NextNumber)
        {
            throw new ArgumentOutOfRangeException(
                nameof(number), Invariant($"The log '{entry.Name}' has given no number above {log.NextNumber - 1}. Nothing was dropped."));
        }

        if (number <= entry.DroppedNumber)
        {
            return;
        }

        long offset = number >= entry.EndNumber ? entry.End : new RingSectors(_sectors, Layout, entry).Find(number) * Layout.PayloadBytes;
        Guard(() => log.DropBefore(number, offset));
        Commit();
    }

    public bool Maintain(TimeSpan time, CancellationToken cancellationToken) => Sound()._volume.Maintain(time, cancellationToken);

    public void RequireOpen(RingLog log)
    {
        Sound();
        if (log.IsDeleted)
        {
            throw new InvalidOperationException($"The log '{log.Entry.Name}' has been deleted.");
        }
    }

    /// <summary>Stores all changes, if there are any.</summary>
    public void Commit()
    {
        if (Sound().IsUnsaved)
        {
            Guard(() => Store(isLast: false));
        }
    }

    /// <summary>Stores all changes or throws, unless a caller has already been told that the store has failed.</summary>
    public void Close()
    {
        if (_isClosed)
        {
            return;
        }

        _isClosed = true;
        bool hasDataToLose = _failure is null && IsUnsaved;
        try
        {
            using (_volume)
            {
                if (hasDataToLose || (_failure is null && _table.Logs.Any(log => log.HasNumbersToGiveBack)))
                {
                    Store(isLast: true);
                }
            }
        }
        catch (Exception failure) when (!hasDataToLose && (failure is NandException or IOException))
        {
            // This is no worse than a cut: it costs a gap in the numbers.
        }
    }

    /// <summary>Gives a log another size. It moves to free sectors of that size, or else stays in its own if they are enough.</summary>
    private void Resize(RingLog log, long maxBytes)
    {
        LogEntry entry = log.Entry;
        long needed = Layout.RingSectorsFor(maxBytes);
        SectorRun? target = needed == entry.Ring.Count ? null : _table.FindRoom(maxBytes);
        if (target is null && needed > entry.Ring.Count)
        {
            throw NoRoom(entry.Name, maxBytes);
        }

        // A larger size must not bring back what has gone.
        long start = Math.Max(entry.Start, entry.End - maxBytes);
        Guard(() =>
        {
            if (target is { } ring)
            {
                Move(entry, start, ring);
            }

            entry.DroppedOffset = start;
            entry.MaxBytes = maxBytes;
            log.IsUnsaved = true;
            Store(isLast: false);
        });
    }

    /// <summary>Copying may take several commits. Until the last, the table names the old sectors, which stay as they are.</summary>
    private void Move(LogEntry entry, long start, SectorRun ring)
    {
        for (long index = start / Layout.PayloadBytes; index * Layout.PayloadBytes < entry.End; index++)
        {
            _sectors.Read(entry.SectorOf(index), _sectors.Replace(ring.First + (int)(index % ring.Count)));
            StoreFullBatch();
        }

        _sectors.Release(entry.Ring);
        entry.Ring = ring;
    }

    private void Change(Action change) => Guard(() =>
    {
        change();
        StoreFullBatch();
    });

    private void StoreFullBatch()
    {
        if (_sectors.IsBatchFull)
        {
            Store(isLast: false);
        }
    }

    private void Store(bool isLast)
    {
        _table.WriteRows(isLast);
        _sectors.Commit();
        _settings.IsUnsaved = false;
    }

    private void Guard(Action change)
    {
        try
        {
            change();
        }
        catch (InvalidDataException damage)
        {
            _failure = ExceptionDispatchInfo.Capture(StoreOpener.Damaged(_device, damage));
            _failure.Throw();
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            throw;
        }
    }

    /// <summary>This store, unless it has failed.</summary>
    private StoreContents Sound()
    {
        _failure?.Throw();
        return this;
    }

    private void RequireWritable(string operation)
    {
        if (Sound()._volume.IsReadOnly)
        {
            string reason = _volume.GetHealth().IsWornOut ? "it has no spare block left" : "it was opened so";
            throw new NandVolumeReadOnlyException(At(operation), $"the store is read-only, since {reason}.");
        }
    }

    private NandVolumeFullException NoRoom(string name, long maxBytes) => new(
        At(nameof(NandStore.OpenLog)),
        Invariant($"the log '{name}' cannot have {maxBytes} bytes: the store has room for a log of {_table.MostBytesOfNewLog}."));

    private NandContext At(string operation) => _device.At(operation);
}
