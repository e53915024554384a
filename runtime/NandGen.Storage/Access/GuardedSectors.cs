using System.Runtime.ExceptionServices;
using NandGen.Storage.Space;
using static System.FormattableString;

namespace NandGen.Storage.Access;

/// <summary>
/// Stands between callers and the store, and remembers failures. After one of the chip, memory and chip may disagree, so nothing more is
/// written; after any in a transaction, that transaction is incomplete, so it cannot be committed.
/// </summary>
internal sealed class GuardedSectors(SectorStore store, bool isMountedReadOnly)
{
    private readonly int _sectorBytes = store.Shape.PageBytes;
    private Exception? _failure;
    private Exception? _transactionFailure;

    // Whether the transaction's writes were dropped to make room for the volume's, so that it cannot even be read.
    private bool _isTransactionEvicted;

    public bool IsReadOnly => isMountedReadOnly || store.Health.IsExhausted;

    public bool CanWrite => !IsReadOnly && _failure is null;

    /// <summary>Whether a call has thrown the failure that ended the writes, so that the caller knows of it.</summary>
    public bool HasThrownFailure { get; private set; }

    public bool HasFailed => _failure is not null;

    /// <summary>Ends the writes, unless a failure has done so already.</summary>
    public void Stop(Exception cause) => _failure ??= cause;

    /// <summary>File systems write while an exception unwinds them, so another kind of exception here would hide the cause.</summary>
    public void ThrowIfFailed()
    {
        if (_failure is not null)
        {
            HasThrownFailure = true;
            ExceptionDispatchInfo.Throw(_failure);
        }
    }

    public void Read(int sector, Span<byte> data, Scope scope)
    {
        if (scope == Scope.Transaction && _isTransactionEvicted)
        {
            ExceptionDispatchInfo.Throw(_transactionFailure!);
        }

        for (; !data.IsEmpty; sector++, data = data[_sectorBytes..])
        {
            if (!TryRead(sector, data[.._sectorBytes], scope))
            {
                throw store.Unreadable(sector, scope);
            }
        }
    }

    /// <summary>Reads a sector, and writes it anew if it is fading.</summary>
    public bool TryRead(int sector, Span<byte> data, Scope scope)
    {
        Reading reading = Reading.Lost;
        try
        {
            reading = store.Read(sector, data, scope);
            if (reading == Reading.Fading && CanWrite)
            {
                store.Rewrite(sector, data, scope);
            }
        }
        catch (Exception failure) when (reading == Reading.Fading && failure is NandVolumeReadOnlyException or NandProtectedException)
        {
            // The data is right, and only the rewrite has failed. The next write, flush or disposal will say so.
            Remember(failure);
        }
        catch (Exception failure)
        {
            RememberThrown(failure);
            throw;
        }

        return reading != Reading.Lost;
    }

    /// <summary>Throws if a write or trim of these sectors cannot succeed.</summary>
    public void Admit(int sector, int count, Scope scope, bool isTrim = false)
    {
        CheckWritable(scope);
        int missing = store.CountMissingPages(sector, count, scope, isTrim);
        if (missing <= 0)
        {
            return;
        }

        var full = new NandVolumeFullException(
            store.Medium.At(isTrim ? nameof(NandVolume.Trim) : nameof(NandVolume.Write)),
            Invariant($"the transaction is too large for the space left, by {missing} sectors so far, and cannot be committed. ")
            + "Dispose of it, then split it or trim sectors that are not needed.");
        FailTransaction(full);
        if (scope == Scope.Transaction)
        {
            throw full;
        }

        // Outside a transaction a volume is never full, so the transaction gives way.
        store.RollBack();
        _isTransactionEvicted = true;
    }

    /// <summary>Keeps the open transaction from being committed, since a write of it has failed.</summary>
    public void FailTransaction(Exception cause) => _transactionFailure ??= cause;

    /// <summary>Writes sectors that have been admitted.</summary>
    public void Write(int sector, ReadOnlySpan<byte> data, Scope scope)
    {
        CheckWritable(scope);
        try
        {
            for (; !data.IsEmpty; sector++, data = data[_sectorBytes..])
            {
                store.Write(sector, data[.._sectorBytes], scope);
            }
        }
        catch (Exception failure)
        {
            RememberThrown(failure);
            throw;
        }
    }

    public void Trim(int sector, int count, Scope scope)
    {
        Admit(sector, count, scope, isTrim: true);
        Run((sector, count, scope), static (store, trim) => store.Trim(trim.sector, trim.count, trim.scope));
    }

    public void WriteNote(ReadOnlySpan<byte> note, Scope scope)
    {
        CheckWritable(scope);
        store.WriteNote(note, scope);
    }

    public void Flush()
    {
        // A volume that is out of blocks spends its last ones only on what was written, or on what has failed.
        bool hasNothingToSave = !store.HasUnflushedWrites && (HasFailed || store.State.Changes.Count == 0);
        if (isMountedReadOnly || (store.Health.IsExhausted && hasNothingToSave))
        {
            return;
        }

        ThrowIfFailed();
        Run(static store => store.Flush());
    }

    public void Begin(bool isIsolated)
    {
        CheckWritable(Scope.Volume);
        store.Begin(isIsolated);
    }

    public void Commit()
    {
        Admit(0, 0, Scope.Transaction);
        try
        {
            store.Commit();
        }
        catch (Exception failure)
        {
            // The state may be half the transaction's, so it must not be stored.
            Stop(failure);
            HasThrownFailure = true;
            throw;
        }
    }

    public void RollBack()
    {
        store.RollBack();
        _transactionFailure = null;
        _isTransactionEvicted = false;
    }

    /// <summary>Throws unless the chip may be written. A volume that is worn out passes, since testing blocks is how it recovers.</summary>
    public void CheckMayRetest()
    {
        ThrowIfMountedReadOnly();
        ThrowIfFailed();
    }

    public List<int> Retest(IEnumerable<int> blocks)
    {
        List<int> passed = [];
        Run(store => passed = store.Retest(blocks));
        Flush();
        return passed;
    }

    /// <summary>Runs a step that may write, and remembers its failure.</summary>
    public void Run(Action<SectorStore> step) => Run(step, static (store, step) => step(store));

    private void Run<T>(T argument, Action<SectorStore, T> step)
    {
        try
        {
            step(store, argument);
        }
        catch (Exception failure)
        {
            RememberThrown(failure);
            throw;
        }
    }

    private void RememberThrown(Exception failure)
    {
        Remember(failure);
        HasThrownFailure |= HasFailed;
    }

    private void Remember(Exception failure)
    {
        if (failure is not NandVolumeReadOnlyException || store.Log.IsInterrupted)
        {
            Stop(failure);
            return;
        }

        // The last spare has gone. Store that, and the writes so far, while the log still has blocks.
        try
        {
            store.Flush();
        }
        catch (NandVolumeReadOnlyException)
        {
            Stop(failure);
        }
        catch (Exception another)
        {
            Stop(another);
            HasThrownFailure = true;
            throw;
        }
    }

    private void ThrowIfMountedReadOnly()
    {
        if (isMountedReadOnly)
        {
            throw new NandVolumeReadOnlyException(store.Medium.At(nameof(NandVolume.Write)), "the volume was mounted read-only.");
        }
    }

    private void CheckWritable(Scope scope)
    {
        ThrowIfMountedReadOnly();
        if (store.Health.IsExhausted)
        {
            throw store.Health.GiveUp();
        }

        ThrowIfFailed();
        if (scope == Scope.Transaction && _transactionFailure is not null)
        {
            ExceptionDispatchInfo.Throw(_transactionFailure);
        }
    }
}
