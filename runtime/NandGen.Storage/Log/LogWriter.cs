using NandGen.Storage.Blocks;
using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.State;

namespace NandGen.Storage.Log;

/// <summary>Stores the state's changes, all of a commit or none of it.</summary>
/// <remarks>
/// No page is programmed in a block that this mount has not erased itself, since a page that a cut has touched may look erased. So the
/// first commit opens a segment, whose first page repeats the last record: that one may be torn, and readable only for now.
/// </remarks>
internal sealed class LogWriter(Medium medium, VolumeState state, BlockPool pool, uint lastSerial, LoadedLog? loaded)
{
    private readonly VolumeShape _shape = state.Shape;
    private readonly List<Segment> _segments = [.. loaded?.Segments ?? []];
    private readonly Window _window = loaded?.Window ?? new(state.Shape.Slices);
    private Record _last = loaded?.Last ?? new(state.Shape.PageBytes);
    private Record _next = new(state.Shape.PageBytes);
    private int _page = state.Shape.PagesPerBlock;
    private uint _serial = lastSerial;

    /// <summary>What the coming records say of the volume.</summary>
    public RecordTraits Traits { get; set; }

    /// <summary>The number of the last record, or -1.</summary>
    public long Sequence { get; private set; } = loaded?.Last.Sequence ?? -1;

    /// <summary>The records that a mount would read.</summary>
    public int WindowRecords => _window.Records;

    /// <summary>Whether a commit has thrown, which leaves its records unfinished.</summary>
    public bool IsInterrupted { get; private set; }

    /// <summary>The free blocks that must be left for the log. One of its own that has failed will not come back.</summary>
    public int NeededBlocks
    {
        get
        {
            int held = 0;
            foreach (Segment segment in _segments)
            {
                held += pool.Health.IsUsable(segment.First) ? 1 : 0;
                held += pool.Health.IsUsable(segment.Second) ? 1 : 0;
            }

            return Math.Max(0, _shape.LogBlocks - held);
        }
    }

    private bool HasOpenSegment => _page < _shape.PagesPerBlock;

    /// <summary>Stores the changes, and frees the blocks that only the state before them needed.</summary>
    /// <param name="writesWholeState">Whether the commit is to have every slice, so that it needs no earlier record.</param>
    public void Commit(bool writesWholeState = false)
    {
        List<Change> changes = state.Changes;
        state.BeginCommit();
        IsInterrupted = true;
        if (writesWholeState || changes.Count > (long)(_shape.Slices - 1) * _shape.ChangesPerRecord)
        {
            changes.Clear();
            WriteRecords(leastSlices: _shape.Slices);
        }
        else
        {
            WriteRecords(leastSlices: 1);
        }

        // Lines that have lost contact may have passed for a chip that took the last program.
        medium.CheckContact();
        Invariants.Assert(_last.Has(RecordTraits.EndsCommit), "blocks are freed only after a whole commit");
        changes.Clear();
        changes.Capacity = Math.Min(changes.Capacity, 2 * (_shape.ChangesPerRecord + _shape.PagesPerBlock));
        Release(0, CountOutdated(Sequence - _window.Records + 1));
        pool.ReleaseDrained();
        pool.Health.MarkFailed();
        IsInterrupted = false;
    }

    /// <summary>Writes every record that a mount would read anew, in commits that need no extra room.</summary>
    public void Renew()
    {
        long lastOld = Sequence;
        while (Sequence - _window.Records < lastOld && !pool.Health.IsExhausted)
        {
            Commit();
        }
    }

    /// <summary>Whether both copies of a record of the window are sound.</summary>
    public bool IsSound(long sequence)
    {
        Segment segment = _segments.FindLast(segment => segment.FirstSequence <= sequence)!;
        return OwnReader().ReadBoth(segment, (int)(sequence - segment.FirstSequence)) == Copy.Sound;
    }

    /// <summary>Ends the log with a witness, which spares the next mount from repeating the last record.</summary>
    /// <returns>Whether the chip took it, or none was due.</returns>
    public bool TryClose()
    {
        // Whoever erased or restored the chip since the last commit must not find a stray page in it.
        if (!HasOpenSegment || IsInterrupted || OwnReader().Read(_segments[^1], _segments[^1].First, _page - 1) < Copy.Fading)
        {
            return true;
        }

        _next.Begin(state.Shape, Sequence + 1);
        _next.Finish(Traits | RecordTraits.Witness, windowRecords: 0);
        _next.Address(_segments[^1], pool.FillStandby());
        _next.Seal(isSecondCopy: false);
        int page = _page;
        _page = _shape.PagesPerBlock;
        return pool.Health.TryProgram(_segments[^1].First, page, _next.Bytes, readsBack: false);
    }

    private SegmentReader OwnReader() => new(medium, place: block => block, isBad: _ => false);

    private void WriteRecords(int leastSlices)
    {
        List<Change> changes = state.Changes;
        int stored = 0;
        while (true)
        {
            if (!HasOpenSegment)
            {
                OpenSegment();
            }

            int count = Math.Min(_shape.ChangesPerRecord, changes.Count - stored);
            bool isLast = ComposeNext(stored, count, leastSlices);

            // Reading back records without changes would lengthen a mount. Contact is checked after each copy, so no glitch spoils both.
            if (!TryAppend(_segments[^1], _next, readsBack: isLast || count > 0))
            {
                continue;
            }

            (_last, _next) = (_next, _last);
            Sequence++;
            _window.Add(_last.Slices);
            stored += count;
            leastSlices -= _last.Slices;

            // The record's own success may have brought the verdict on a block, which is one more change.
            if (isLast && stored == changes.Count)
            {
                return;
            }
        }
    }

    /// <summary>Composes a record with some of the changes that wait, and returns whether it ends the commit.</summary>
    private bool ComposeNext(int firstChange, int count, int leastSlices)
    {
        int waiting = state.Changes.Count - firstChange;
        bool holdsTheRest = waiting + VolumeShape.ChangesForNote(state.Note.Length) <= _shape.ChangesPerRecord;
        _next.Begin(state.Shape, Sequence + 1);
        _next.Fill(state, firstChange, count, holdsTheRest ? state.Note : default, _window.NextSlice);

        int windowRecords = _window.RecordsAfter(_next.Slices);
        Invariants.Assert(windowRecords <= _shape.Slices, "the window has no more records than the state has slices");
        bool isLast = holdsTheRest && _next.Slices >= leastSlices && !NeedsFilling(_next.Sequence - windowRecords + 1);
        _next.Finish(isLast ? Traits | RecordTraits.EndsCommit : Traits, windowRecords);
        return isLast;
    }

    /// <summary>
    /// Whether empty records must follow the next one. Mounts and failures leave segments short, and such records push the oldest out of
    /// the window. When no blocks are left for them, the commit ends and frees those that it can, and the next one goes on.
    /// </summary>
    private bool NeedsFilling(long firstOfWindow)
    {
        bool hasTooManySegments = _segments.Count - CountOutdated(firstOfWindow) > _shape.WindowSegments;
        bool hasRoom = _page + 1 < _shape.PagesPerBlock || pool.FreeBlocks >= 2;
        return hasTooManySegments && hasRoom;
    }

    private int CountOutdated(long firstOfWindow)
    {
        int count = 0;
        while (count + 1 < _segments.Count && _segments[count + 1].FirstSequence <= firstOfWindow)
        {
            count++;
        }

        return count;
    }

    private void OpenSegment()
    {
        // A segment that holds nothing but the record to be repeated gives way to the new one.
        long firstSequence = Math.Max(0, Sequence);
        int kept = _segments.FindLastIndex(segment => segment.FirstSequence < firstSequence) + 1;
        Segment? parent = kept == 0 ? null : _segments[kept - 1];
        while (true)
        {
            int first = pool.TakeForLog();
            int second = pool.TakeForLog();
            var segment = new Segment(++_serial, first, second, firstSequence, parent?.Serial ?? 0, parent?.First ?? 0);
            _page = 0;
            if (Sequence < 0 || TryAppend(segment, _last, readsBack: true))
            {
                pool.DropFallback();
                Release(kept, _segments.Count - kept);
                _segments.Add(segment);
                return;
            }

            pool.GiveBack(second);
            pool.GiveBack(first);
        }
    }

    /// <summary>Programs both copies. The second is begun only when the first is whole, and a failure ends the segment.</summary>
    private bool TryAppend(Segment segment, Record record, bool readsBack)
    {
        Invariants.Assert(record.Sequence == segment.FirstSequence + _page, "a record's page follows from its number");
        int page = _page;
        _page = _shape.PagesPerBlock;
        record.Address(segment, pool.FillStandby());
        record.Seal(isSecondCopy: false);
        if (!pool.Health.TryProgram(segment.First, page, record.Bytes, readsBack))
        {
            return false;
        }

        record.Seal(isSecondCopy: true);
        if (!pool.Health.TryProgram(segment.Second, page, record.Bytes, readsBack))
        {
            return false;
        }

        _page = page + 1;
        return true;
    }

    private void Release(int index, int count)
    {
        for (; count > 0; count--)
        {
            Segment segment = _segments[index];
            _segments.RemoveAt(index);
            pool.Release(segment.First);
            pool.Release(segment.Second);
        }
    }
}
