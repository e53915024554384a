using NandGen.CompilerServices;
using static System.FormattableString;

namespace NandGen.Storage;

/// <summary>Settings by key and ring logs on NAND flash, which survive power cuts. Any number of threads may use one store.</summary>
/// <remarks>
/// Calls take their turns in the order in which they were made, and those that wait for the chip together share one commit. Cancelling
/// a call takes it out of the queue, so a call that reports cancellation has changed nothing. Once the device has failed in a write,
/// every call repeats that exception, until the store is opened again.
/// </remarks>
[Usage("resource takes-turns")]
public sealed class NandStore : IDisposable, IAsyncDisposable
{
    /// <summary>The most bytes that a key may have in UTF-8.</summary>
    public const int MaxKeyBytes = 255;

    /// <summary>The most bytes that a value or a record may have.</summary>
    public const int MaxValueBytes = 64 << 10;

    /// <summary>The most logs in a store.</summary>
    public const int MaxLogs = 32;

    /// <summary>The most bytes that the name of a log may have in UTF-8.</summary>
    public const int MaxLogNameBytes = 64;

    private readonly StoreContents _contents;
    private readonly JobQueue _queue;

    private NandStore(StoreContents contents)
    {
        _contents = contents;
        _queue = new JobQueue(contents.Commit);
        contents.Volume.Noticed += (_, news) => Noticed?.Invoke(this, news);
    }

    /// <summary>Tells of retired blocks, corrections and the like. A handler runs inside a call, and must not wait for the store.</summary>
    [Usage("inside-call")]
    public event EventHandler<NandVolumeEventArgs>? Noticed;

    /// <summary>The room for all settings together. Each takes the bytes of its key and of its value, and 5 more.</summary>
    public int SettingsBytes => _contents.Layout.SettingsBytes;

    /// <summary>The largest size that a new log can be given.</summary>
    [Usage("takes-turns")]
    public long FreeLogBytes => _queue.Run(() => _contents.Table.MostBytesOfNewLog);

    /// <summary>Whether changes are refused, because of the options or because no spare block is left.</summary>
    [Usage("read-only")]
    public bool IsReadOnly => _contents.Volume.IsReadOnly;

    /// <summary>
    /// Opens a store, or makes one if every page of the device is blank. It takes over from one that is still open there.
    /// </summary>
    /// <param name="device">The store's blocks, such as a slice of a chip that is initialized and unlocked.</param>
    /// <param name="options">How it is made and opened.</param>
    /// <returns>The store.</returns>
    /// <exception cref="NandVolumeException">The blocks hold something else, or a store that is damaged or newer.</exception>
    /// <exception cref="ArgumentException">The device is blank, and too small.</exception>
    [View]
    [UsesChip(Writes = true, Unless = "options.IsReadOnly")]
    [Usage("owns=6")]
    public static NandStore Open(IPageDevice device, NandStoreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(device);
        return new NandStore(StoreOpener.Open(device, options ?? new()));
    }

    /// <summary>
    /// Makes an empty store, and erases whatever the blocks held. It keeps what an earlier one knew of wear and bad blocks.
    /// </summary>
    /// <param name="device">The store's blocks.</param>
    /// <param name="options">How it is made.</param>
    /// <returns>The store, open.</returns>
    /// <exception cref="ArgumentException">The options do not fit the device. Nothing was erased.</exception>
    [View]
    [UsesChip(Writes = true)]
    [Usage("writes owns=6 destroys=NandVolumeNotFoundException")]
    public static NandStore Format(IPageDevice device, NandStoreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(device);
        return new NandStore(StoreOpener.Format(device, options ?? new()));
    }

    /// <summary>Stores a value. It is durable when the task completes, and a cut before that leaves the old value or the new.</summary>
    /// <param name="key">Any text of 1 to <see cref="MaxKeyBytes"/> bytes in UTF-8. Letter case counts.</param>
    /// <param name="value">Up to <see cref="MaxValueBytes"/> bytes, which must stay as they are until the task completes.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>The task.</returns>
    /// <exception cref="NandVolumeFullException">The settings would outgrow <see cref="SettingsBytes"/>. Nothing was changed.</exception>
    [Usage("writes flushes")]
    public ValueTask SetAsync(
        [Usage("name min=1 max=255")] string key,
        [Usage("max=65536 held")] ReadOnlyMemory<byte> value,
        CancellationToken cancellationToken = default)
    {
        Names.Check(key, MaxKeyBytes);
        if (value.Length > MaxValueBytes)
        {
            throw new ArgumentException(
                Invariant($"The value of '{key}' has {value.Length} bytes, and may have {MaxValueBytes}."), nameof(value));
        }

        return _queue.RunAsync(() => _contents.Set(key, value.Span), HasUnsavedSettings, cancellationToken);
    }

    /// <summary>Gets a value. It never gives one that a cut could still take back.</summary>
    /// <param name="key">The key.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>A copy of the value, or null if the key has none.</returns>
    public ValueTask<byte[]?> GetAsync([Usage("name min=1 max=255")] string key, CancellationToken cancellationToken = default)
    {
        Names.Check(key, MaxKeyBytes);
        return _queue.RunAsync(() => _contents.Settings.Find(key)?.ToArray(), HasUnsavedSettings, cancellationToken);
    }

    /// <summary>Removes a key. That is durable when the task completes.</summary>
    /// <param name="key">The key.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>Whether the key had a value.</returns>
    [Usage("writes flushes")]
    public ValueTask<bool> RemoveAsync([Usage("name min=1 max=255")] string key, CancellationToken cancellationToken = default)
    {
        Names.Check(key, MaxKeyBytes);
        return _queue.RunAsync(() => _contents.Remove(key), HasUnsavedSettings, cancellationToken);
    }

    /// <summary>Lists the keys that have values.</summary>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>The keys, in ordinal order.</returns>
    public ValueTask<IReadOnlyList<string>> GetKeysAsync(CancellationToken cancellationToken = default) =>
        _queue.RunAsync<IReadOnlyList<string>>(() => [.. _contents.Settings.Keys], HasUnsavedSettings, cancellationToken);

    /// <summary>
    /// Opens a log, and makes it if it is new. A log that has another size is given this one, and keeps the records that fit.
    /// </summary>
    /// <param name="name">Any text of 1 to <see cref="MaxLogNameBytes"/> bytes in UTF-8. Letter case counts.</param>
    /// <param name="maxBytes">
    /// The room for its records, 16 bytes at least. Each takes its own bytes and 1 to 3 more. When the log is full, the oldest go.
    /// </param>
    /// <returns>The log, which needs no closing.</returns>
    /// <exception cref="NandVolumeFullException">The store has no room for it. Nothing was changed.</exception>
    [Usage("view")]
    public NandLog OpenLog(
        [Usage("name=32 min=1 max=64")] string name, [Usage("min=16 fits alike sets=MaxRecordBytes")] long maxBytes)
    {
        Names.Check(name, MaxLogNameBytes);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxBytes, NandLog.LeastBytes);
        return _queue.Run(() => new NandLog(_contents, _queue, _contents.OpenLog(name, maxBytes)));
    }

    /// <summary>Opens every log that the store has, each with the size that it has.</summary>
    /// <returns>The logs.</returns>
    public IReadOnlyList<NandLog> GetLogs() =>
        _queue.Run(() => _contents.Table.Logs.Select(log => new NandLog(_contents, _queue, log)).ToList());

    /// <summary>Deletes a log and frees its room. A later log of the same name counts from 0 again.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>Whether there was such a log.</returns>
    [Usage("writes deletes")]
    public ValueTask<bool> DeleteLogAsync([Usage("name min=1 max=64")] string name, CancellationToken cancellationToken = default)
    {
        Names.Check(name, MaxLogNameBytes);
        return _queue.RunAsync(() => _contents.DeleteLog(name), JobQueue.Never, cancellationToken);
    }

    /// <summary>Collects and scrubs for a while, as <see cref="NandVolume.Maintain"/> does. Other calls wait meanwhile.</summary>
    /// <param name="time">About how long it may take.</param>
    /// <param name="cancellationToken">Stops it between two steps.</param>
    /// <returns>Whether the present round of upkeep has more to do.</returns>
    public ValueTask<bool> MaintainAsync([Usage("min=0")] TimeSpan time, CancellationToken cancellationToken = default) =>
        _queue.RunAsync(() => _contents.Maintain(time, cancellationToken), JobQueue.Never, cancellationToken);

    /// <summary>Reports on wear, spare blocks and corrections. It does not touch the chip.</summary>
    /// <returns>The report.</returns>
    [Usage("idle")]
    public NandVolumeHealth GetHealth() => _contents.Volume.GetHealth();

    /// <summary>
    /// Finishes the calls that are waiting, and flushes every log or throws. After a failure that a call has reported, it is silent.
    /// </summary>
    public void Dispose() => _queue.Close(_contents.Close);

    /// <summary>Does what <see cref="Dispose"/> does, on a thread of the pool.</summary>
    /// <returns>The task.</returns>
    public ValueTask DisposeAsync() => new(Task.Run(Dispose));

    private bool HasUnsavedSettings() => _contents.HasUnsavedSettings;
}
