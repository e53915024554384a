using NandGen.Storage.Records;
using NandGen.Storage.State;

namespace NandGen.Storage.Blocks;

internal enum BlockUse : byte
{
    /// <summary>No stored state needs it. It is erased when it is taken, so a half-erased block is never trusted.</summary>
    Free,

    /// <summary>Free, and named in the last record, so that the next mount can erase it whether or not that record lasts.</summary>
    Standby,
    Log,
    Open,
    Closed,

    /// <summary>It holds nothing any more, but the stored state needs it until the next commit.</summary>
    Drained,
    Bad,
}

/// <summary>What a mount or format has found out about the blocks, beside the state.</summary>
internal sealed record Inheritance
{
    /// <summary>The segments of the log that is continued.</summary>
    public IReadOnlyList<Segment> Segments { get; init; } = [];

    /// <summary>The standby blocks of its last record.</summary>
    public IReadOnlyList<int> Standby { get; init; } = [];

    /// <summary>Blocks of an earlier volume or image, which must last until the first commit.</summary>
    public HashSet<int> Kept { get; init; } = [];

    /// <summary>If the last record may be torn, finds the blocks that a mount would need without it. That takes many reads.</summary>
    public Func<HashSet<int>>? FindFallback { get; init; }

    /// <summary>Whether those blocks may be used when no other is left, because one copy of the record was whole.</summary>
    public bool MayGiveUpFallback { get; init; }
}

/// <summary>Knows what each block is used for, and hands out erased ones.</summary>
internal sealed class BlockPool
{
    private readonly VolumeState _state;
    private readonly BlockUse[] _uses;
    private readonly ushort[] _livePages;
    private readonly uint[] _closedAt;
    private readonly List<int> _standby = [];
    private readonly List<int> _drained = [];
    private readonly List<int> _failedWithData = [];
    private readonly bool _mayGiveUpFallback;
    private Lazy<HashSet<int>>? _fallback;
    private uint _closings;

    public BlockPool(VolumeState state, BlockHealth health, Inheritance inherited)
    {
        _state = state;
        Health = health;
        _uses = new BlockUse[state.Shape.Blocks];
        _livePages = new ushort[state.Shape.Blocks];
        _closedAt = new uint[state.Shape.Blocks];
        _fallback = inherited.FindFallback is { } find ? new(find) : null;
        _mayGiveUpFallback = inherited.MayGiveUpFallback;
        for (int sector = 0; sector < state.Shape.Sectors; sector++)
        {
            Hold(state[sector]);
        }

        foreach (Segment segment in inherited.Segments)
        {
            _uses[segment.First] = BlockUse.Log;
            _uses[segment.Second] = BlockUse.Log;
        }

        for (int block = 0; block < _uses.Length; block++)
        {
            Sort(block, inherited.Kept.Contains(block));
        }

        Array.Clear(_closedAt);
        foreach (int block in inherited.Standby.Where(block => block < _uses.Length && _uses[block] == BlockUse.Free))
        {
            AddStandby(block, _standby.Count);
        }
    }

    public BlockHealth Health { get; }

    public int FreeBlocks { get; private set; }

    /// <summary>The usable blocks that the next commit frees.</summary>
    public int DrainedBlocks { get; private set; }

    public int LivePages { get; private set; }

    /// <summary>A block that has failed and whose data has yet to be moved.</summary>
    public int? FailedWithData => _failedWithData.Count == 0 ? null : _failedWithData[0];

    public ReadOnlySpan<BlockUse> Uses => _uses;

    public int LivePagesOf(int block) => _livePages[block];

    /// <summary>How many blocks have been closed since this one, from 1. It is not stored, so a mount begins afresh.</summary>
    public uint AgeOf(int block) => _closings - _closedAt[block];

    public void Hold(Location location)
    {
        if (location.IsStored)
        {
            _livePages[location.Block]++;
            LivePages++;
        }
    }

    public void Drop(Location location)
    {
        if (!location.IsStored)
        {
            return;
        }

        LivePages--;
        _livePages[location.Block]--;
        if (_livePages[location.Block] == 0 && _uses[location.Block] == BlockUse.Closed)
        {
            Drain(location.Block);
        }
    }

    /// <summary>Erases a block for data: the least worn, or for data that has proved cold the most worn.</summary>
    public int TakeForData(bool isCold)
    {
        Invariants.Assert(_fallback is null, "no data is written while the last commit may be torn");
        return Take(BlockUse.Open, isCold);
    }

    public int TakeForLog() => Take(BlockUse.Log, isCold: false);

    /// <summary>Notes that the last record is whole, so that no mount will fall back on the state before it.</summary>
    public void DropFallback() => _fallback = null;

    /// <summary>Ends the programs of a block of data.</summary>
    public void Close(int block)
    {
        _uses[block] = BlockUse.Closed;
        _closedAt[block] = _closings++;
        if (_livePages[block] == 0)
        {
            Drain(block);
        }
        else if (!Health.IsUsable(block))
        {
            _failedWithData.Add(block);
        }
    }

    /// <summary>Lets go of a block that no stored state needs.</summary>
    public void Release(int block)
    {
        Invariants.Assert(_livePages[block] == 0, "a block that holds live data is not released");
        if (Health.IsUsable(block))
        {
            _uses[block] = BlockUse.Free;
            FreeBlocks++;
        }
        else
        {
            _uses[block] = BlockUse.Bad;
            Health.NoteEmpty(block);
        }
    }

    /// <summary>Releases a block that the log could not use after all. It is the next that the log gets.</summary>
    public void GiveBack(int block)
    {
        Release(block);
        if (_uses[block] == BlockUse.Free)
        {
            AddStandby(block, 0);
        }
    }

    /// <summary>Follows each commit.</summary>
    public void ReleaseDrained()
    {
        foreach (int block in _drained)
        {
            Release(block);
        }

        _drained.Clear();
        _drained.Capacity = Math.Min(_drained.Capacity, _state.Shape.PagesPerBlock);
        DrainedBlocks = 0;
    }

    /// <summary>The blocks for a record to name as standby.</summary>
    public List<int> FillStandby()
    {
        // Finding the fallback is put off until the standby blocks have all failed.
        bool knowsWhatIsFree = _fallback is null or { IsValueCreated: true };
        while (knowsWhatIsFree && _standby.Count < Record.StandbyBlocks && FindFree(isMostWorn: false) is int block)
        {
            AddStandby(block, _standby.Count);
        }

        return _standby;
    }

    /// <summary>Erases a block if it is free, so that nothing of the chip's earlier contents is left in it.</summary>
    public void Wipe(int block)
    {
        if (_uses[block] is BlockUse.Free or BlockUse.Standby)
        {
            TryErase(block);
        }
    }

    public int? FindFree(bool isMostWorn)
    {
        HashSet<int>? forbidden = _fallback?.Value;
        int? best = null;
        int bestKey = int.MaxValue;
        for (int block = 0; block < _uses.Length; block++)
        {
            if (_uses[block] != BlockUse.Free || forbidden?.Contains(block) == true)
            {
                continue;
            }

            int key = isMostWorn ? -_state.ErasesOf(block) : _state.ErasesOf(block);
            if (key < bestKey)
            {
                best = block;
                bestKey = key;
            }
        }

        return best;
    }

    private void Sort(int block, bool isKept)
    {
        if (_uses[block] == BlockUse.Log)
        {
            return;
        }

        // A failed block goes the way of a drained one, so that it is marked only after a commit.
        if (_livePages[block] > 0 || isKept || _state.ConditionOf(block) == Condition.Failed)
        {
            Close(block);
        }
        else
        {
            Release(block);
        }
    }

    private void Drain(int block)
    {
        _uses[block] = BlockUse.Drained;
        _drained.Add(block);
        _failedWithData.Remove(block);
        if (Health.IsUsable(block))
        {
            DrainedBlocks++;
        }
    }

    private void AddStandby(int block, int index)
    {
        _uses[block] = BlockUse.Standby;
        _standby.Insert(index, block);
    }

    private int Take(BlockUse use, bool isCold)
    {
        while (Health.MayTryAnother(isForLog: use == BlockUse.Log) && Choose(use, isCold) is int block)
        {
            if (TryErase(block))
            {
                Withdraw(block, use);
                return block;
            }
        }

        throw Health.GiveUp();
    }

    private int? Choose(BlockUse use, bool isCold)
    {
        if (_standby.Count > 0)
        {
            return use == BlockUse.Log ? _standby[0] : FindFree(isCold) ?? _standby[^1];
        }

        if (_mayGiveUpFallback && FindFree(isCold) is null)
        {
            DropFallback();
        }

        return FindFree(isCold);
    }

    private bool TryErase(int block)
    {
        Invariants.Assert(_uses[block] is BlockUse.Free or BlockUse.Standby && _livePages[block] == 0, "only a free block is erased");
        Invariants.Assert(
            _fallback is null || _uses[block] == BlockUse.Standby || !_fallback.Value.Contains(block),
            "no block is erased that only a torn record frees");
        if (Health.TryErase(block))
        {
            return true;
        }

        Withdraw(block, BlockUse.Bad);
        Health.NoteEmpty(block);
        return false;
    }

    private void Withdraw(int block, BlockUse use)
    {
        _standby.Remove(block);
        _uses[block] = use;
        FreeBlocks--;
    }
}
