using NandGen.Storage.Blocks;
using NandGen.Storage.Log;
using NandGen.Storage.State;

namespace NandGen.Storage.Space;

/// <summary>Empties blocks by moving their live pages: to gain room, to level the wear, and when a block has failed.</summary>
/// <remarks>
/// While blocks are free beyond the reserve, a few pages move with each write, so that none waits long. A block of the reserve is taken
/// only to empty another whole, with no commit between. That takes one block at most and frees one, so no series of cuts uses up the room.
/// </remarks>
internal sealed class Collector(VolumeState state, BlockPool pool, SectorMap map, DataPages pages, LogWriter log)
{
    private const int LeastWearGap = 8;
    private const int MostWearGap = 256;

    /// <summary>On a full volume a write costs four to eight moves, so this pace catches up quickly.</summary>
    private const int MovesPerWrite = 16;

    private const int MovesPerIdleStep = 2;
    private const int BlocksGainedWhenIdle = 2;

    private readonly VolumeShape _shape = state.Shape;
    private readonly List<LivePage> _live = new(state.Shape.PagesPerBlock);
    private readonly byte[] _data = new byte[state.Shape.PageBytes];

    // How many blocks beyond the reserve are kept free. A small volume has none to give.
    private readonly int _lead = Math.Min(4, state.Shape.Blocks / 64);
    private Job? _job;
    private bool _isLevellingDue;

    /// <summary>Spare blocks stay free, so that all of them may fail in a row.</summary>
    private int Reserve => pool.Health.SpareBlocks + log.NeededBlocks + VolumeShape.WorkBlocks;

    /// <summary>The blocks that are free beyond the reserve, or will be after a commit.</summary>
    private int Slack => pool.FreeBlocks + pool.DrainedBlocks - Reserve;

    /// <summary>Comes before each write of fresh data.</summary>
    public void PrepareWrite()
    {
        TryMoveSome(MovesPerWrite, wantedSlack: _lead == 0 ? 0 : _lead + 1);
        if (pages.RoomFor(Placement.Fresh) == 0)
        {
            MakeRoom(1);
            _isLevellingDue = true;
        }
    }

    /// <summary>Does a little of the work that coming writes would have to do, and returns whether there was any.</summary>
    public bool TryWorkAhead() => TryMoveSome(MovesPerIdleStep, wantedSlack: _lead + 1 + BlocksGainedWhenIdle);

    /// <summary>Sees to it that so many blocks are free beyond the reserve.</summary>
    public void MakeRoom(int blocks)
    {
        while (pool.FreeBlocks < Reserve + blocks)
        {
            if (Slack < blocks)
            {
                EndJob();
            }

            if (Slack < blocks && FindVictim(_shape.PagesPerBlock - 1) is int block)
            {
                Empty(block, Placement.Moved);
            }
            else if (pool.DrainedBlocks > 0)
            {
                log.Commit();
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Stores that blocks have failed, moves their data, and commits again, which marks them.</summary>
    public void RescueFailed()
    {
        if (pool.Health.HasUnstoredFailure)
        {
            log.Commit();
        }

        while (!pool.Health.IsExhausted && pool.FailedWithData is int block)
        {
            MakeRoom(1);
            Empty(block, Placement.Moved);
            log.Commit();
        }
    }

    private bool TryMoveSome(int moves, int wantedSlack)
    {
        // Later writes may have emptied the job's block by themselves.
        if (_job is { } begun && pool.Uses[begun.Block] != BlockUse.Closed)
        {
            EndJob();
        }

        _job ??= ChooseJob(wantedSlack);
        if (_job is not { } job)
        {
            return false;
        }

        CommitIfDue();
        moves = Math.Min(Math.Min(moves, state.RoomForChanges - 1), pool.LivePagesOf(job.Block));
        bool takesBlock = moves > pages.RoomFor(job.Placement);
        if (takesBlock && Slack < 1)
        {
            Empty(job.Block, job.Placement);
        }
        else
        {
            if (takesBlock && pool.FreeBlocks <= Reserve)
            {
                log.Commit();
            }

            Move(job.Block, job.Placement, moves);
        }

        if (pool.LivePagesOf(job.Block) == 0)
        {
            EndJob();
        }

        return true;
    }

    private Job? ChooseJob(int wantedSlack)
    {
        if (_isLevellingDue && Slack >= 0)
        {
            _isLevellingDue = false;
            if (FindColdBlock() is int cold)
            {
                return new Job(cold, Placement.Cold);
            }
        }

        // A fuller block is not worth moving before the room is really needed.
        return Slack < wantedSlack && FindVictim(_shape.PagesPerBlock * 7 / 8) is int victim ? new Job(victim, Placement.Moved) : null;
    }

    private void EndJob()
    {
        _job = null;
        pages.CloseCold();
    }

    private void CommitIfDue()
    {
        // The erase of a block and one move must fit.
        if (pool.Health.HasUnstoredFailure || state.RoomForChanges < 2)
        {
            log.Commit();
        }
    }

    private void Empty(int block, Placement placement)
    {
        bool needsDrained = pool.FreeBlocks < Reserve && pool.DrainedBlocks > 0;
        if (needsDrained || pool.Health.HasUnstoredFailure || state.RoomForChanges <= 0)
        {
            log.Commit();
        }

        long sequence = log.Sequence;
        Move(block, placement, _shape.PagesPerBlock);
        Invariants.Assert(pool.LivePagesOf(block) == 0 && log.Sequence == sequence, "a block is emptied whole, with no commit between");
    }

    private void Move(int block, Placement placement, int most)
    {
        map.FindIn(block, _live);
        for (int index = 0; index < Math.Min(most, _live.Count); index++)
        {
            LivePage page = _live[index];
            bool isLost = pages.Read(page.Sector, page.Location, _data) == Reading.Lost;
            map.Move(page, isLost ? Location.Lost : pages.Append(_data, placement));
        }
    }

    /// <summary>
    /// The block that gains most for the pages moved. Age counts, since a young block will soon lose more pages by itself.
    /// </summary>
    private int? FindVictim(int mostPages)
    {
        int? best = null;
        double bestGain = -1;
        ReadOnlySpan<BlockUse> uses = pool.Uses;
        for (int block = 0; block < uses.Length; block++)
        {
            int live = pool.LivePagesOf(block);
            if (uses[block] != BlockUse.Closed || live > mostPages)
            {
                continue;
            }

            double gain = Math.Sqrt(pool.AgeOf(block)) * (_shape.PagesPerBlock - live) / live;
            if (gain > bestGain && pool.Health.IsUsable(block))
            {
                best = block;
                bestGain = gain;
            }
        }

        return best;
    }

    /// <summary>The least worn block of data, if it lags a free block by more than an eighth of its wear.</summary>
    private int? FindColdBlock()
    {
        int? coldest = null;
        int leastErases = int.MaxValue;
        ReadOnlySpan<BlockUse> uses = pool.Uses;
        for (int block = 0; block < uses.Length; block++)
        {
            if (uses[block] == BlockUse.Closed && state.ErasesOf(block) < leastErases && pool.Health.IsUsable(block))
            {
                coldest = block;
                leastErases = state.ErasesOf(block);
            }
        }

        int gap = Math.Clamp(leastErases / 8, LeastWearGap, MostWearGap);
        return pool.FindFree(isMostWorn: true) is int worn && state.ErasesOf(worn) - leastErases > gap ? coldest : null;
    }

    /// <summary>A block that is being emptied bit by bit.</summary>
    private readonly record struct Job(int Block, Placement Placement);
}
