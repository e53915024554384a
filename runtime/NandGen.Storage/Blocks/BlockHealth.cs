using NandGen.Storage.Media;
using NandGen.Storage.Reporting;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Blocks;

/// <summary>Does every program and erase, and knows from them which blocks may be used.</summary>
/// <remarks>A block that fails is a suspect, which only this mount knows. It is stored as failed once it is found guilty.</remarks>
internal sealed class BlockHealth
{
    /// <summary>How many blocks past the last spare may fail while the log tries to store that the volume is worn out.</summary>
    private const int LastLogTries = 4;

    private readonly Medium _medium;
    private readonly VolumeState _state;
    private readonly Reporter _reporter;
    private readonly FailureJudge _judge = new();
    private readonly SortedSet<int> _suspects = [];

    // Blocks that have failed and hold nothing, but have no mark yet.
    private readonly List<int> _unmarked = [];
    private int _badBlocks;
    private bool _hasRunDry;

    public BlockHealth(Medium medium, VolumeState state, Reporter reporter)
    {
        _medium = medium;
        _state = state;
        _reporter = reporter;
        for (int block = 0; block < medium.Blocks; block++)
        {
            if (IsUsable(block))
            {
                reporter.MaxErases = Math.Max(reporter.MaxErases, state.ErasesOf(block));
            }
            else
            {
                _badBlocks++;
            }
        }

        reporter.SpareBlocks = SpareBlocks;
    }

    public IReadOnlyCollection<int> Suspects => _suspects;

    public int SpareBlocks => Math.Max(0, _state.Shape.MaxBadBlocks - UnusableBlocks);

    /// <summary>Whether more blocks are bad than the volume can bear. Later mounts will find the same.</summary>
    public bool IsWornOut => _badBlocks > _state.Shape.MaxBadBlocks;

    /// <summary>Whether this mount has too few blocks left to take writes.</summary>
    public bool IsExhausted => UnusableBlocks > _state.Shape.MaxBadBlocks || _hasRunDry;

    /// <summary>Whether a block has been retired since the last commit, so that a cut would put it back into use.</summary>
    public bool HasUnstoredFailure { get; private set; }

    public bool AwaitsVerdict => _judge.Accused.Count > 0;

    private int UnusableBlocks => _badBlocks + _suspects.Count;

    public bool IsUsable(int block) =>
        _state.ConditionOf(block) == Condition.Good && (_suspects.Count == 0 || !_suspects.Contains(block));

    /// <summary>Whether another block may be tried. A lone failure past the last spare gets one more, for its verdict.</summary>
    public bool MayTryAnother(bool isForLog) =>
        UnusableBlocks <= _state.Shape.MaxBadBlocks + (isForLog ? LastLogTries : 0) || _judge.Accused.Count == 1;

    public bool TryProgram(int block, int page, ReadOnlySpan<byte> data, bool readsBack = true)
    {
        Invariants.Assert(IsUsable(block), "a block that has failed is not programmed");
        WriteResult result = _medium.Program(block, page, data, readsBack);
        if (result == WriteResult.Done)
        {
            _judge.NoteStored(block, page);
            Succeed(Writes.Program);
            return true;
        }

        if (result == WriteResult.Failed || _judge.NoteGarbled(block, page))
        {
            Accuse(block, Writes.Program);
        }

        return false;
    }

    public bool TryErase(int block)
    {
        Invariants.Assert(IsUsable(block), "a block that has failed is not erased");
        switch (_medium.Erase(block))
        {
            case WriteResult.Done:
                _state.SetBlock(block, _state.ErasesOf(block) + 1, Condition.Good);
                _reporter.Erased(block, _state.ErasesOf(block));
                Succeed(Writes.Erase);
                return true;
            case WriteResult.Marked:
                Condemn(block, Condition.Bad);
                return false;
            default:
                Accuse(block, Writes.Erase);
                return false;
        }
    }

    /// <summary>Notes that no stored state needs an unusable block any more. Only then may it be marked, since a mark can erase.</summary>
    public void NoteEmpty(int block)
    {
        if (_suspects.Contains(block) || _state.ConditionOf(block) == Condition.Failed)
        {
            _unmarked.Add(block);
        }
    }

    /// <summary>Follows each commit. A mark before it would shift the blocks of an image that a cut could leave in force.</summary>
    public void MarkFailed()
    {
        HasUnstoredFailure = false;
        for (int index = _unmarked.Count - 1; index >= 0; index--)
        {
            int block = _unmarked[index];
            if (_state.ConditionOf(block) == Condition.Failed)
            {
                _medium.Mark(block);
                _state.SetCondition(block, Condition.Retired);
                _unmarked.RemoveAt(index);
            }
        }
    }

    /// <summary>Puts a bad block that has passed its test back into use.</summary>
    public void TakeBack(int block, int erases)
    {
        _badBlocks--;
        _hasRunDry = false;
        _state.SetBlock(block, _state.ErasesOf(block) + erases, Condition.Good);
        _reporter.SpareBlocks = SpareBlocks;
        _reporter.TakenBack(block);
    }

    /// <summary>Ends this mount's writes, and gives the exception that says why.</summary>
    public NandVolumeReadOnlyException GiveUp()
    {
        _hasRunDry = true;
        NandContext place = _medium.At(nameof(NandVolume.Write));
        if (IsWornOut)
        {
            return new NandVolumeReadOnlyException(
                place,
                Invariant($"the volume is read-only: {_badBlocks} of its blocks are bad, and it has no more to spare. ")
                + "Its data can still be read. Copy it, then replace the chip, or format it again with fewer sectors. "
                + "If a weak supply is to blame, RetestBlocks takes good blocks back.");
        }

        string blocks = string.Join(", ", _suspects.Select(block => _medium.FirstBlockOnChip + block));
        string cause = _suspects.Count == 0 ? "no free block would take a write" : $"writes failed in blocks {blocks}, which stay unmarked";
        return new NandVolumeReadOnlyException(
            place,
            $"the volume is read-only until it is mounted again: {cause}. Its data can still be read. Check the supply and the bus.");
    }

    private void Accuse(int block, Writes write)
    {
        _suspects.Add(block);
        _judge.NoteFailure(block, write);
        _reporter.SpareBlocks = SpareBlocks;
    }

    private void Succeed(Writes write)
    {
        _judge.NoteSuccess(write);
        if (_judge.CanJudge)
        {
            Judge();
        }
    }

    private void Judge()
    {
        bool areGuilty = _judge.AreGuilty(_state.Shape.MaxBadBlocks - _badBlocks);
        foreach (int block in _judge.Accused)
        {
            if (areGuilty)
            {
                _suspects.Remove(block);
                Condemn(block, Condition.Failed);
            }
            else
            {
                _reporter.SetAside(block);
            }
        }

        _judge.Dismiss();
    }

    private void Condemn(int block, Condition condition)
    {
        _badBlocks++;
        HasUnstoredFailure = true;
        _state.SetCondition(block, condition);
        _reporter.SpareBlocks = SpareBlocks;
        _reporter.Retired(block);
    }
}
