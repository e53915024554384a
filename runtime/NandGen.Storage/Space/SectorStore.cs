using NandGen.Storage.Blocks;
using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.Reporting;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Space;

/// <summary>Reads and writes single sectors, and commits them. Its callers check their arguments, and that it may write.</summary>
internal sealed class SectorStore
{
    private readonly SectorMap _map;
    private readonly DataPages _pages;
    private readonly Collector _collector;

    // Whether writes can go on outside the open transaction.
    private bool _isIsolated;

    public SectorStore(Medium medium, VolumeState state, BlockPool pool, LogWriter log, Reporter reporter)
    {
        Medium = medium;
        State = state;
        Pool = pool;
        Log = log;
        Reporter = reporter;
        _map = new SectorMap(state, pool);
        _pages = new DataPages(medium, state, pool, reporter);
        _collector = new Collector(state, pool, _map, _pages, log);
    }

    public Medium Medium { get; }

    public VolumeState State { get; }

    public BlockPool Pool { get; }

    public BlockHealth Health => Pool.Health;

    public LogWriter Log { get; }

    public Reporter Reporter { get; }

    public VolumeShape Shape => State.Shape;

    public int LostRecords { get; init; }

    /// <summary>Whether anything has been written or trimmed outside a transaction since the last flush.</summary>
    public bool HasUnflushedWrites { get; private set; }

    public bool IsEmpty(int sector, Scope scope) => _map.Locate(sector, scope).IsEmpty;

    public Reading Read(int sector, Span<byte> data, Scope scope)
    {
        Location location = _map.Locate(sector, scope);
        if (location.IsStored)
        {
            return _pages.Read(sector, location, data);
        }

        data.Clear();
        return location.IsEmpty ? Reading.Sound : Reading.Lost;
    }

    public NandUncorrectableException Unreadable(int sector, Scope scope)
    {
        const string Remedy = "Write the whole sector or trim it to use it again.";
        Location location = _map.Locate(sector, scope);
        if (!location.IsStored)
        {
            return new(Medium.At(nameof(NandVolume.Read)), Invariant($"sector {sector} is lost: its page could not be read. {Remedy}"));
        }

        return new(
            Medium.At(nameof(NandVolume.Read), location.Block, location.Page),
            Invariant($"sector {sector} is lost: its page fails its checksum. {Remedy}"));
    }

    public void Write(int sector, ReadOnlySpan<byte> data, Scope scope)
    {
        PrepareWrite();
        _map.Set(sector, _pages.Append(data, Placement.Fresh), scope);
        HasUnflushedWrites |= scope == Scope.Volume;
        _collector.RescueFailed();
    }

    /// <summary>Gives a fading sector a new page.</summary>
    public void Rewrite(int sector, ReadOnlySpan<byte> data, Scope scope)
    {
        int fadingBlock = _map.Locate(sector, scope).Block;
        PrepareWrite();
        _map.Move(new LivePage(sector, _map.Locate(sector, scope)), _pages.Append(data, Placement.Fresh));
        State.Count(Counter.RewrittenSectors);
        Reporter.Rewritten(fadingBlock, sector);
        _collector.RescueFailed();
    }

    public void Trim(int sector, int count, Scope scope)
    {
        if (scope == Scope.Transaction)
        {
            _map.TrimInDraft(sector, count, skipsEmpty: !_isIsolated);
            return;
        }

        CommitIfDue();
        _map.Trim(sector, count);
        HasUnflushedWrites = true;
    }

    public byte[] ReadNote(Scope scope) => scope == Scope.Transaction && _map.Draft!.Note is { } note ? [.. note] : State.Note.ToArray();

    public void WriteNote(ReadOnlySpan<byte> note, Scope scope)
    {
        if (scope == Scope.Transaction)
        {
            _map.Draft!.Note = note.ToArray();
            return;
        }

        State.Note = note;
        HasUnflushedWrites = true;
    }

    public void Flush()
    {
        if (State.NeedsCommit)
        {
            Log.Commit();
        }

        HasUnflushedWrites = false;
    }

    /// <summary>Ends the log of a volume that has been flushed.</summary>
    public void Close()
    {
        if (!Log.TryClose())
        {
            // That stores the block's failure.
            Log.Commit();
        }
    }

    /// <summary>Does a little of the collection that coming writes would have to do, and returns whether there was any.</summary>
    public bool TryWorkAhead()
    {
        bool hasWorked = _collector.TryWorkAhead();
        _collector.RescueFailed();
        return hasWorked;
    }

    /// <summary>
    /// How many pages the open transaction would lack after a write or trim. Until it is committed, it needs the old pages beside the new.
    /// </summary>
    public int CountMissingPages(int sector, int count, Scope scope, bool isTrim)
    {
        if (_map.Draft is not { } draft)
        {
            return 0;
        }

        int pages = Pool.LivePages;
        int changes = draft.Changes;
        for (int index = sector; index < sector + count; index++)
        {
            bool isDrafted = draft.Locations.TryGetValue(index, out Location drafted);
            bool replacesPage = scope == Scope.Transaction ? drafted.IsStored : State[index].IsStored;
            if (!isTrim && !replacesPage)
            {
                pages++;
            }

            bool isNeedless = isTrim && !_isIsolated && IsEmpty(index, scope);
            if (scope == Scope.Transaction && !isDrafted && !isNeedless)
            {
                changes++;
            }
        }

        return pages + (Shape.ExtraLogBlocks(changes) * Shape.PagesPerBlock) - Shape.DataPages;
    }

    public void Begin(bool isIsolated)
    {
        _isIsolated = isIsolated;
        _map.Begin();
    }

    public void RollBack() => _map.RollBack();

    public void Commit()
    {
        if (_map.Draft is { Locations.Count: 0, Note: null })
        {
            _map.RollBack();
            Flush();
            return;
        }

        _collector.MakeRoom(Shape.ExtraLogBlocks(_map.Draft!.Changes));
        CommitIfDue();
        _map.Commit(Log);
        HasUnflushedWrites = false;
    }

    /// <summary>Tests blocks that are out of use and empty, and takes back those that pass.</summary>
    public List<int> Retest(IEnumerable<int> blocks)
    {
        List<int> passed = [];
        foreach (int block in blocks)
        {
            Invariants.Assert(Pool.Uses[block] == BlockUse.Bad, "only a block that holds nothing is tested");
            if (BlockTest.Passes(Medium, block))
            {
                Health.TakeBack(block, BlockTest.Erases);
                Pool.Release(block);
                passed.Add(block);
            }
        }

        if (passed.Count > 0 && !Health.IsExhausted)
        {
            Log.Commit();
            _collector.RescueFailed();
        }

        return passed;
    }

    private void PrepareWrite()
    {
        _collector.PrepareWrite();
        CommitIfDue();
        if (Health.IsExhausted)
        {
            throw Health.GiveUp();
        }
    }

    /// <summary>Leaves room in the record for the erase of a block and the write that follows it.</summary>
    private void CommitIfDue()
    {
        if (State.RoomForChanges < 2)
        {
            Log.Commit();
        }
    }
}
