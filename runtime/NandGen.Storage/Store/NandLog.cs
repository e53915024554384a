using System.Runtime.CompilerServices;
using NandGen.CompilerServices;

namespace NandGen.Storage;

/// <summary>Numbered records in a <see cref="NandStore"/>. When the log is full, the oldest go. Any number of threads may use it.</summary>
/// <remarks>
/// After a power cut it holds every record up to some point no earlier than the last flush that completed, each whole and once. No number
/// is given twice, so after a cut the numbers may go on after a gap.
/// </remarks>
[Usage("takes-turns")]
public sealed class NandLog
{
    internal const int LeastBytes = 16;

    private readonly StoreContents _contents;
    private readonly JobQueue _queue;
    private readonly RingLog _log;

    internal NandLog(StoreContents contents, JobQueue queue, RingLog log)
    {
        _contents = contents;
        _queue = queue;
        _log = log;
    }

    /// <summary>The log's name.</summary>
    public string Name => _log.Entry.Name;

    /// <summary>The room for its records.</summary>
    [Usage("takes-turns")]
    public long MaxBytes => _queue.Run(() => _log.Entry.MaxBytes);

    /// <summary>The most bytes that a record may have: <see cref="NandStore.MaxValueBytes"/>, or fewer in a small log or store.</summary>
    [Usage("takes-turns")]
    public int MaxRecordBytes => _queue.Run(() => _log.MaxRecordBytes);

    /// <summary>Adds a record. It can be read at once, and is durable after the next <see cref="FlushAsync"/>, or sooner.</summary>
    /// <param name="record">Up to <see cref="MaxRecordBytes"/> bytes, which must stay as they are until the task completes.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>The record's number, which is higher than every number that the log has given before.</returns>
    /// <exception cref="ArgumentException">The record is too large.</exception>
    [Usage("writes until=FlushAsync")]
    public ValueTask<long> AppendAsync(
        [Usage("max=65536 at-most=MaxRecordBytes held")] ReadOnlyMemory<byte> record, CancellationToken cancellationToken = default) =>
        _queue.RunAsync(() => _contents.Append(_log, record), HasUnclaimedNumber, cancellationToken);

    /// <summary>Makes every record so far survive a power cut. Callers that flush together share one commit.</summary>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>The task.</returns>
    [Usage("flushes")]
    public ValueTask FlushAsync(CancellationToken cancellationToken = default) =>
        _queue.RunAsync(() => _contents.RequireOpen(_log), () => _log.IsUnsaved, cancellationToken);

    /// <summary>
    /// Reads records in order, up to the last that the log has when the reading starts. Other calls go on meanwhile. A reader that the
    /// writers overtake goes on at the oldest record that is left.
    /// </summary>
    /// <param name="from">The lowest number that is wanted.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>The records.</returns>
    /// <exception cref="NandLogDamagedException">The next records are lost. It says where to go on.</exception>
    [Usage("view pure")]
    public async IAsyncEnumerable<NandRecord> ReadAsync(
        long from = 0, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        RingReader? reader = null;
        while (await _queue.RunAsync(ReadBatch, HasUnclaimedNumber, cancellationToken).ConfigureAwait(false) is { Count: > 0 } batch)
        {
            foreach (NandRecord record in batch)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return record;
            }
        }

        List<NandRecord> ReadBatch()
        {
            _contents.RequireOpen(_log);
            reader ??= _contents.Read(_log, from);
            return reader.ReadBatch();
        }
    }

    /// <summary>
    /// Drops the records before a number, such as those that have been uploaded. That is durable when the task completes.
    /// </summary>
    /// <param name="number">The lowest number to keep. One more than the last record's drops them all.</param>
    /// <param name="cancellationToken">Cancels the wait for its turn.</param>
    /// <returns>The task.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The log has not come so far. Nothing was dropped.</exception>
    [Usage("writes flushes drops=NandRecord")]
    public ValueTask DropBeforeAsync([Usage("max=4611686018427387904")] long number, CancellationToken cancellationToken = default) =>
        _queue.RunAsync(() => _contents.DropBefore(_log, number), JobQueue.Never, cancellationToken);

    private bool HasUnclaimedNumber() => _log.HasUnclaimedNumber;
}
