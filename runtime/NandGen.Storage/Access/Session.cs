using NandGen.Storage.Media;
using NandGen.Storage.Reporting;
using NandGen.Storage.Space;
using static System.FormattableString;

namespace NandGen.Storage.Access;

/// <summary>One mount of a volume: what its calls do, once they hold the chip's lock and the volume is open.</summary>
internal sealed class Session
{
    private readonly SectorStore _store;
    private readonly SectorBuffer _buffer;

    public Session(SectorStore store, bool isReadOnly)
    {
        _store = store;
        Sectors = new GuardedSectors(store, isReadOnly);
        _buffer = new SectorBuffer(Sectors, SectorBytes);
        Scrubber = new Scrubber(store, Sectors);
    }

    public GuardedSectors Sectors { get; }

    public Scrubber Scrubber { get; }

    public Medium Medium => _store.Medium;

    public Reporter Reporter => _store.Reporter;

    public int SectorBytes => _store.Shape.PageBytes;

    public int SectorCount => _store.Shape.Sectors;

    public long Bytes => (long)SectorCount * SectorBytes;

    /// <summary>Where the calls of the volume and its streams go.</summary>
    public Scope OwnScope => _buffer.Scope;

    /// <summary>Ends the writes if a later mount has taken the blocks, and says whether one has.</summary>
    public bool NoticeTakeover()
    {
        if (Reporter.IsCurrent)
        {
            return false;
        }

        Sectors.Stop(new NandVolumeException(
            Medium.At(nameof(NandVolume.Mount)),
            "these blocks have been mounted or formatted again, so this volume is closed, and what it had not flushed is lost. "
            + "Use the newer volume, and share one among all callers."));
        return true;
    }

    public void ReadBytes(long position, Span<byte> data) => _buffer.Read(position, data);

    public void WriteBytes(long position, ReadOnlySpan<byte> data)
    {
        try
        {
            if (data.Length > Math.Max(0, Bytes - position))
            {
                throw new NandVolumeFullException(
                    Medium.At(nameof(NandVolume.Write)),
                    Invariant($"the volume has {Bytes} bytes, so {data.Length} at offset {position} do not fit. None was written."));
            }

            _buffer.Write(position, data);
        }
        catch (Exception failure) when (OwnScope == Scope.Transaction)
        {
            Sectors.FailTransaction(failure);
            throw;
        }
    }

    public void Read(long sector, Span<byte> data, Scope scope)
    {
        CheckRange(sector, CountSectors(data));
        if (scope == OwnScope)
        {
            _buffer.Read(sector * SectorBytes, data);
            return;
        }

        _buffer.StoreAndForget();
        Sectors.Read((int)sector, data, scope);
    }

    public void Write(long sector, ReadOnlySpan<byte> data, Scope scope)
    {
        try
        {
            int count = CountSectors(data);
            CheckRange(sector, count);
            if (count > 0)
            {
                _buffer.StoreAndForget();
                Sectors.Admit((int)sector, count, scope);
                Sectors.Write((int)sector, data, scope);
            }
        }
        catch (Exception failure) when (scope == Scope.Transaction)
        {
            Sectors.FailTransaction(failure);
            throw;
        }
    }

    public void Trim(long sector, long count, Scope scope)
    {
        try
        {
            CheckRange(sector, count);
            _buffer.StoreAndForget();
            Sectors.Trim((int)sector, (int)count, scope);
        }
        catch (Exception failure) when (scope == Scope.Transaction)
        {
            Sectors.FailTransaction(failure);
            throw;
        }
    }

    public void WriteNote(ReadOnlySpan<byte> note, Scope scope)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(note.Length, _store.Shape.NoteBytes, nameof(note));
        _buffer.StoreAndForget();
        Sectors.WriteNote(note, scope);
    }

    public void Flush()
    {
        if (OwnScope == Scope.Volume)
        {
            _buffer.StoreAndForget();
        }

        Sectors.Flush();
    }

    /// <summary>Flushes or throws, unless a call has already thrown the failure that ended the writes, or nothing is lost.</summary>
    public void FlushForDisposal()
    {
        NoticeTakeover();
        if (!Sectors.HasFailed)
        {
            Flush();
            return;
        }

        bool losesWrites = _store.HasUnflushedWrites || (_buffer.IsChanged && OwnScope == Scope.Volume);
        if (losesWrites && !Sectors.HasThrownFailure)
        {
            Sectors.ThrowIfFailed();
        }
    }

    /// <summary>Ends the log, which only saves the next mount some writes.</summary>
    public void Close()
    {
        try
        {
            if (Sectors.CanWrite)
            {
                _store.Close();
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // Everything is flushed, and the caller may since have switched the chip off or closed its bus.
        }
    }

    public void BeginTransaction(bool isIsolated)
    {
        _buffer.StoreAndForget();
        Sectors.Begin(isIsolated);
        _buffer.Scope = isIsolated ? Scope.Volume : Scope.Transaction;
    }

    public void Commit()
    {
        _buffer.StoreAndForget();
        Sectors.Commit();
        _buffer.Scope = Scope.Volume;
    }

    public void RollBack()
    {
        if (OwnScope == Scope.Transaction)
        {
            _buffer.Discard();
        }

        Sectors.RollBack();
        _buffer.Scope = Scope.Volume;
    }

    /// <summary>Flushes, and has the failed blocks marked that only waited for a commit, which a worn-out volume does not make.</summary>
    public void PrepareRetest()
    {
        Flush();
        Sectors.CheckMayRetest();
        if (_store.Health.MayTryAnother(isForLog: true) && RetestChoice.HasUnmarked(_store))
        {
            Sectors.Run(static store => store.Log.Commit());
        }
    }

    /// <summary>Does one short piece of upkeep, and returns whether the round has more.</summary>
    public bool MaintainOneStep()
    {
        bool hasCollected = false;
        if (Sectors.CanWrite)
        {
            Sectors.Run(store => hasCollected = store.TryWorkAhead());
        }

        if (hasCollected)
        {
            return true;
        }

        Scrubber.FindsLoss(Scrubber.Position, OwnScope);
        return Scrubber.Position != 0;
    }

    private int CountSectors(ReadOnlySpan<byte> data)
    {
        if (data.Length % SectorBytes != 0)
        {
            throw new ArgumentException(
                Invariant($"{data.Length} bytes are not whole sectors of {SectorBytes}. Use OpenStream."), nameof(data));
        }

        return data.Length / SectorBytes;
    }

    private void CheckRange(long sector, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        if (sector < 0 || sector > SectorCount - count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(sector), Invariant($"The volume has {SectorCount} sectors, so {count} from sector {sector} on do not fit."));
        }
    }
}
