using System.Diagnostics.CodeAnalysis;
using NandGen.CompilerServices;
using NandGen.Storage.Access;
using NandGen.Storage.Media;
using NandGen.Storage.Opening;
using NandGen.Storage.Records;
using NandGen.Storage.Reporting;
using NandGen.Storage.Space;

namespace NandGen.Storage;

/// <summary>A disk of sectors on a NAND chip, which levels the wear, retires failing blocks and survives power cuts.</summary>
/// <remarks>
/// After a cut it holds its state at some moment no earlier than the last <see cref="Flush"/> or <see cref="NandTransaction.Commit"/>
/// that returned, and never a moment inside a transaction. Once the chip has failed, every write repeats that exception, until
/// the chip is initialized and the volume is mounted again. It is thread-safe: the calls of all volumes on one chip take turns.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter, which is required.")]
[Usage("resource takes-turns")]
public sealed class NandVolume : IDisposable
{
    private readonly SectorStore _store;
    private readonly Session _session;
    private readonly object _gate;
    private readonly TimeProvider _clock;

    // Held while a transaction is open. It is never disposed, since callers may be waiting for it.
    [SuppressMessage("Usage", "CA2213", Justification = "It holds no handle.")]
    private readonly SemaphoreSlim _transactionTurn = new(1, 1);
    private NandTransaction? _transaction;
    private EventHandler<NandVolumeEventArgs>? _noticed;
    private volatile bool _isDisposed;

    private NandVolume(SectorStore store, NandVolumeOptions options)
    {
        _store = store;
        _session = new Session(store, VolumeOpener.IsReadOnly(store.Medium, options));
        _gate = SharedChip.Of(store.Medium.Device).Gate;
        _clock = options.TimeProvider;
        VolumeMeter.Watch(store.Reporter);
    }

    /// <summary>Tells of corrections, lost sectors, retired blocks and wear.</summary>
    /// <remarks>
    /// A handler runs at the end of a call, on that caller's thread and outside the volume's lock, so it may use the volume. Blocks that
    /// failed during the mount are reported by the first call. An exception from a handler goes to the caller, whose call has been done.
    /// </remarks>
    public event EventHandler<NandVolumeEventArgs>? Noticed
    {
        add => ChangeHandlers(handlers => handlers + value);
        remove => ChangeHandlers(handlers => handlers - value);
    }

    /// <summary>The bytes in a sector, which are those of the chip's page.</summary>
    public int SectorBytes => _session.SectorBytes;

    /// <summary>The sectors. Formatting fixes their number, and all of them can hold data at once.</summary>
    public long SectorCount => _session.SectorCount;

    /// <summary>Whether writes are refused, because of the options or because no spare block is left.</summary>
    [Usage("read-only")]
    public bool IsReadOnly
    {
        get
        {
            lock (_gate)
            {
                return _session.Sectors.IsReadOnly;
            }
        }
    }

    internal bool IsDisposed => _isDisposed;

    /// <summary>The most bytes in the note, which is like one more sector, but is stored in the record of each commit.</summary>
    internal int NoteBytes => _store.Shape.NoteBytes;

    /// <summary>
    /// Makes an empty volume, and erases all else in its blocks. It keeps what an earlier one knew of wear and bad blocks.
    /// </summary>
    /// <param name="device">A device that is ready to be written.</param>
    /// <param name="options">The volume's place and size. By default it takes the whole device.</param>
    /// <returns>The volume, mounted.</returns>
    /// <exception cref="ArgumentException">The options do not fit the device. Nothing was erased.</exception>
    /// <exception cref="NotSupportedException">The part's cells pair pages, so that no volume on it can be power-safe.</exception>
    [View(First = "options.FirstBlock", Count = "options.BlockCount")]
    [UsesChip(Writes = true)]
    [Usage("writes owns=6 destroys=NandVolumeNotFoundException")]
    public static NandVolume Format(IPageDevice device, NandVolumeOptions? options = null)
    {
        options ??= new();
        return new NandVolume(VolumeOpener.Format(device, options, RecordTraits.None), options);
    }

    /// <inheritdoc cref="Format(IPageDevice, NandVolumeOptions?)"/>
    /// <param name="chip">A driver that is initialized and unlocked.</param>
    /// <param name="options">The volume's place and size. By default it takes the whole chip.</param>
    [View(First = "options.FirstBlock", Count = "options.BlockCount")]
    [UsesChip(Writes = true)]
    [Usage("writes owns=6 destroys=NandVolumeNotFoundException")]
    public static NandVolume Format(INandChip chip, NandVolumeOptions? options = null) => Format(chip.AsPageDevice(), options);

    /// <summary>Opens a volume. It never formats, but a writable mount writes a few pages if the volume was not disposed.</summary>
    /// <remarks>A writable mount takes the blocks over from any volume that is open on them, whose calls then throw.</remarks>
    /// <param name="device">A device that is ready to be written.</param>
    /// <param name="options">The volume's place.</param>
    /// <returns>The volume.</returns>
    /// <exception cref="NandVolumeNotFoundException">The blocks hold no volume.</exception>
    /// <exception cref="NandVolumeException">They hold one that is damaged, newer, or made for another range.</exception>
    [View(First = "options.FirstBlock", Count = "options.BlockCount")]
    [UsesChip(Writes = true, Unless = "options.IsReadOnly")]
    [Usage("owns=6")]
    public static NandVolume Mount(IPageDevice device, NandVolumeOptions? options = null)
    {
        options ??= new();
        return new NandVolume(VolumeOpener.Mount(device, options), options);
    }

    /// <inheritdoc cref="Mount(IPageDevice, NandVolumeOptions?)"/>
    /// <param name="chip">A driver that is initialized and unlocked.</param>
    /// <param name="options">The volume's place.</param>
    [View(First = "options.FirstBlock", Count = "options.BlockCount")]
    [UsesChip(Writes = true, Unless = "options.IsReadOnly")]
    [Usage("owns=6")]
    public static NandVolume Mount(INandChip chip, NandVolumeOptions? options = null) => Mount(chip.AsPageDevice(), options);

    /// <summary>
    /// Reads sectors. One that was never written, or was trimmed, reads as zeros. One near the ECC's limit is written anew.
    /// </summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="data">Filled with a whole number of sectors.</param>
    /// <exception cref="NandUncorrectableException">A sector is lost. The others can still be read.</exception>
    [Usage("fails=NandUncorrectableException blank-is-zero")]
    public void Read([Usage("min=0 below=SectorCount")] long sector, [Usage("whole=sectors")] Span<byte> data)
    {
        using Call call = Enter();
        _session.Read(sector, data, call.Scope);
    }

    /// <summary>Writes sectors, in rising order. A cut leaves each of them whole, either old or new.</summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="data">A whole number of sectors.</param>
    /// <exception cref="NandVolumeFullException">The open transaction has grown too large.</exception>
    /// <exception cref="NandVolumeReadOnlyException">The volume is read-only, or has just become so.</exception>
    [Usage("writes until=Flush fails=NandVolumeFullException")]
    public void Write([Usage("min=0 below=SectorCount")] long sector, [Usage("whole=sectors")] ReadOnlySpan<byte> data)
    {
        using Call call = Enter();
        _session.Write(sector, data, call.Scope);
    }

    /// <summary>Empties sectors, so that they read as zeros and no longer have to be moved.</summary>
    /// <param name="sector">The first sector.</param>
    /// <param name="count">How many.</param>
    /// <exception cref="NandVolumeReadOnlyException">The volume is read-only.</exception>
    [Usage("writes until=Flush")]
    public void Trim([Usage("min=0 at-most=SectorCount")] long sector, [Usage("min=0 counts at-most=SectorCount from=sector")] long count)
    {
        using Call call = Enter();
        _session.Trim(sector, count, call.Scope);
    }

    /// <summary>Makes all writes and trims so far survive a power cut, but for those of an open transaction.</summary>
    [Usage("flushes")]
    public void Flush()
    {
        using Call call = Enter();
        _session.Flush();
    }

    /// <summary>Begins a transaction that takes in every write and trim until it ends, whoever makes them. Only one can be open.</summary>
    /// <remarks>It suits a file system on a stream. Where callers share a volume, use <see cref="BeginIsolatedTransaction"/>.</remarks>
    /// <returns>The transaction. Dispose of it in any case.</returns>
    /// <exception cref="InvalidOperationException">Another is open.</exception>
    [Usage("view begins=shared")]
    public NandTransaction BeginTransaction()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (!_transactionTurn.Wait(0))
        {
            throw new InvalidOperationException("A transaction is already open. Commit it or dispose of it first.");
        }

        return Begin(isIsolated: false);
    }

    /// <summary>Waits until no transaction is open, and begins one that holds only what is written through it.</summary>
    /// <remarks>Other callers go on reading, writing and flushing the volume meanwhile, and do not see the transaction's writes.</remarks>
    /// <param name="cancellationToken">Ends the wait.</param>
    /// <returns>The transaction. Dispose of it in any case, and before you begin another.</returns>
    [Usage("view begins=isolated")]
    public NandTransaction BeginIsolatedTransaction(CancellationToken cancellationToken = default)
    {
        _transactionTurn.Wait(cancellationToken);
        return Begin(isIsolated: true);
    }

    /// <inheritdoc cref="BeginIsolatedTransaction"/>
    [Usage("view begins=isolated")]
    public async ValueTask<NandTransaction> BeginIsolatedTransactionAsync(CancellationToken cancellationToken = default)
    {
        await _transactionTurn.WaitAsync(cancellationToken).ConfigureAwait(false);
        return Begin(isIsolated: true);
    }

    /// <summary>Opens the volume as a stream of fixed length, which can be read and written at any offset.</summary>
    /// <returns>The stream, for one caller at a time. Flushing or disposing of it flushes the volume, which stays open.</returns>
    [Usage("view one-thread lacks=SetLength")]
    public Stream OpenStream()
    {
        using Call call = Enter();
        return new VolumeStream(this);
    }

    /// <summary>Reports on wear, spare blocks and corrections. It does not touch the chip.</summary>
    /// <returns>The report.</returns>
    [Usage("idle")]
    public NandVolumeHealth GetHealth()
    {
        lock (_gate)
        {
            return HealthReport.Of(_store);
        }
    }

    /// <summary>Does upkeep for a while: it frees blocks for coming writes, and then goes on with a round of scrubbing.</summary>
    /// <remarks>The round resumes where it stopped, in a later mount too. Other callers get their turns between its steps.</remarks>
    /// <param name="time">How long. The step under way is finished, which is a few pages as a rule, and one is always done.</param>
    /// <param name="cancellationToken">Stops it between steps.</param>
    /// <returns>Whether the round has more to do. After <see langword="false"/>, the next call begins another.</returns>
    public bool Maintain([Usage("min=0")] TimeSpan time, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        long start = _clock.GetTimestamp();
        bool hasMore;
        do
        {
            cancellationToken.ThrowIfCancellationRequested();
            using Call call = Enter();
            hasMore = _session.MaintainOneStep();
        }
        while (hasMore && _clock.GetElapsedTime(start) < time);
        return hasMore;
    }

    /// <summary>
    /// Reads all data and metadata, writes anew what is near the ECC's limit, and flushes. Unread data needs this now and then.
    /// </summary>
    /// <param name="cancellationToken">Stops it between sectors. The next scrub begins where this one stopped.</param>
    /// <returns>The sectors that cannot be read.</returns>
    [Usage("flushes")]
    public IReadOnlyList<long> Scrub(CancellationToken cancellationToken = default)
    {
        int start;
        using (Enter())
        {
            _session.Flush();
            start = _session.Scrubber.Position;
        }

        List<long> lost = [];
        ScrubFrom(start, int.MaxValue, lost, cancellationToken);
        if (start > 0)
        {
            ScrubFrom(0, start, lost, cancellationToken);
        }

        Flush();
        return [.. lost.Distinct().Order()];
    }

    /// <summary>Tests the blocks that this volume has retired, and takes back those that pass. That may make it writable again.</summary>
    /// <remarks>Datasheets forbid the use of a block that has failed, so call this only if the supply or the bus was to blame.</remarks>
    /// <returns>The blocks of the device that are in use again.</returns>
    [Usage("writes destroys")]
    public IReadOnlyList<int> RetestBlocks()
    {
        using Call call = Enter();
        _session.PrepareRetest();
        return Retest(RetestChoice.Retired(_store));
    }

    /// <summary>Tests some bad blocks, and takes back those that pass. Format 1 did not note which ones were retired.</summary>
    /// <param name="blocks">Blocks of the device. The test erases their marks, so name none that left the factory bad.</param>
    /// <returns>Those that are in use again.</returns>
    /// <exception cref="ArgumentException">One is not bad, or the volume has never used it. None was tested.</exception>
    [Usage("writes destroys")]
    public IReadOnlyList<int> RetestBlocks(IEnumerable<int> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        using Call call = Enter();
        _session.PrepareRetest();
        return Retest(RetestChoice.Named(_store, blocks));
    }

    /// <summary>Undoes an open transaction, and flushes the rest or throws. A failure that a call has thrown is not thrown again.</summary>
    public void Dispose()
    {
        using var call = new Call(this, Scope.Volume);
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = true;
        VolumeMeter.Forget(_store.Reporter);
        _transaction?.Dispose();
        _session.FlushForDisposal();
        _session.Close();
    }

    /// <summary>Makes a volume for another chip on a perfect stand-in for it. That chip's first mount fits it to the bad blocks.</summary>
    internal static void BuildImage(IPageDevice standIn, NandVolumeOptions options, Action<NandVolume> fill)
    {
        SectorStore store = VolumeOpener.Format(standIn, options, RecordTraits.InImage);
        using var volume = new NandVolume(store, options);
        fill(volume);
        using Call call = volume.Enter();
        volume._session.Flush();
        VolumeOpener.FinishImage(store);
    }

    internal byte[] ReadNote()
    {
        using Call call = Enter();
        return _store.ReadNote(call.Scope);
    }

    internal void WriteNote(ReadOnlySpan<byte> note)
    {
        using Call call = Enter();
        _session.WriteNote(note, call.Scope);
    }

    internal void ReadBytes(long position, Span<byte> data)
    {
        using Call call = Enter();
        _session.ReadBytes(position, data);
    }

    internal void WriteBytes(long position, ReadOnlySpan<byte> data)
    {
        using Call call = Enter();
        _session.WriteBytes(position, data);
    }

    internal void FlushForDisposal()
    {
        using var call = new Call(this, Scope.Volume);
        if (!_isDisposed)
        {
            _session.FlushForDisposal();
        }
    }

    internal void Commit(NandTransaction transaction)
    {
        using Call call = Enter(transaction);
        _session.Commit();
        EndTransaction();
    }

    internal void RollBack(NandTransaction transaction)
    {
        lock (_gate)
        {
            if (transaction == _transaction)
            {
                _session.RollBack();
                EndTransaction();
            }
        }
    }

    /// <summary>Takes the chip's lock for a call of the volume or of its transaction, and throws if that is closed.</summary>
    internal Call Enter(NandTransaction? transaction = null)
    {
        var call = new Call(this, transaction is null ? null : Scope.Transaction);
        try
        {
            if (transaction is not null && transaction != _transaction)
            {
                throw new InvalidOperationException("The transaction has already ended.");
            }

            ObjectDisposedException.ThrowIf(_isDisposed, this);
            if (_session.NoticeTakeover())
            {
                _session.Sectors.ThrowIfFailed();
            }

            return call;
        }
        catch
        {
            call.Dispose();
            throw;
        }
    }

    /// <summary>Begins a transaction for a caller whose turn it is.</summary>
    private NandTransaction Begin(bool isIsolated)
    {
        var transaction = new NandTransaction(this);
        bool hasBegun = false;
        try
        {
            using Call call = Enter();
            _session.BeginTransaction(isIsolated);
            _transaction = transaction;
            hasBegun = true;
        }
        catch when (hasBegun)
        {
            // A handler of events has thrown, so the caller never gets the transaction.
            transaction.Dispose();
            throw;
        }
        catch
        {
            _transactionTurn.Release();
            throw;
        }

        return transaction;
    }

    private void EndTransaction()
    {
        _transaction = null;
        _transactionTurn.Release();
    }

    /// <summary>Scrubs up to a position or to the round's end. It counts for itself, so that other upkeep cannot make it skip.</summary>
    private void ScrubFrom(int position, int end, List<long> lost, CancellationToken cancellationToken)
    {
        do
        {
            cancellationToken.ThrowIfCancellationRequested();
            using Call call = Enter();
            if (_session.Scrubber.FindsLoss(position, call.Scope))
            {
                lost.Add(position);
            }

            position = _session.Scrubber.Position;
        }
        while (position != 0 && position < end);
    }

    private int[] Retest(int[] blocks) => [.. _session.Sectors.Retest(blocks).Select(block => _store.Medium.FirstBlock + block)];

    private void ChangeHandlers(Func<EventHandler<NandVolumeEventArgs>?, EventHandler<NandVolumeEventArgs>?> change)
    {
        lock (_gate)
        {
            _noticed = change(_noticed);
            _store.Reporter.HasListener = _noticed is not null;
        }
    }

    private void RaiseEvents()
    {
        while (_noticed is { } handlers && _store.Reporter.TryTakeEvent(out NandVolumeEventArgs? noticed))
        {
            handlers(this, noticed);
        }
    }

    /// <summary>Holds the chip's lock, and raises the events once it has let go.</summary>
    internal readonly ref struct Call
    {
        private readonly NandVolume _volume;

        public Call(NandVolume volume, Scope? scope)
        {
            _volume = volume;
            Monitor.Enter(volume._gate);
            Scope = scope ?? volume._session.OwnScope;
        }

        public Session Session => _volume._session;

        /// <summary>Whose sectors the call means.</summary>
        public Scope Scope { get; }

        public void Dispose()
        {
            Monitor.Exit(_volume._gate);
            _volume.RaiseEvents();
        }
    }
}
