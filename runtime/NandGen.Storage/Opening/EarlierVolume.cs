using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.State;

namespace NandGen.Storage.Opening;

/// <summary>What a volume that is about to be replaced knows of the blocks, even if it is damaged or has another range.</summary>
internal sealed class EarlierVolume
{
    private readonly Medium _medium;
    private VolumeState? _state;
    private int _origin;
    private bool _isWhole;

    /// <summary>Looks for the volume that a mount would find, of this range or of any that shares blocks with it.</summary>
    /// <param name="medium">The new volume's blocks.</param>
    /// <param name="scan">Their scan.</param>
    /// <param name="without">The new volume's first commit, if that has been made and may be torn.</param>
    public EarlierVolume(Medium medium, LogScan scan, DoubtedCommit? without = null)
    {
        _medium = medium;
        LastSerial = scan.LastSerial;
        var finder = new VolumeFinder(medium, scan, salvages: true, without);
        if (TryLearn(finder, medium, scan, origin: 0) || TryOtherRanges(finder, scan.Blocks))
        {
            return;
        }

        if (without is not null || scan.WrittenBlocks.Count > 0)
        {
            TryOtherRanges(finder, [.. finder.FindOverlapping()]);
        }
    }

    /// <summary>The highest serial that the new volume has to outrank.</summary>
    public uint LastSerial { get; private set; }

    /// <summary>The blocks that must last until the new volume is committed.</summary>
    public HashSet<int> UsedBlocks { get; } = [];

    /// <summary>Those of them that hold its log.</summary>
    public HashSet<int> LogBlocks { get; } = [];

    /// <summary>The blocks that a mount would need if a volume's last commit turned out torn.</summary>
    public static HashSet<int> FindFallback(Medium medium, LogScan scan, LoadedLog log)
    {
        var finder = new VolumeFinder(medium, scan, salvages: false);
        DoubtedCommit doubt = finder.Doubt(log);
        if (log.NeedsSweep)
        {
            return new EarlierVolume(medium, scan, doubt).UsedBlocks;
        }

        // If the commit before is gone, blocks were reused after the last one, which is therefore whole.
        FoundVolume? before = FindOrNull(new VolumeFinder(medium, scan, salvages: false, doubt));
        return before is not null && finder.LeadsTo(before.Log.Head, log) ? before.FindUsedBlocks() : [];
    }

    public int ErasesOf(int block) => Knows(block) ? _state!.ErasesOf(block - _origin) : 0;

    public Condition ConditionOf(int block)
    {
        if (Knows(block) && _state!.ConditionOf(block - _origin) is not Condition.Good and var known)
        {
            return known;
        }

        bool isBad = _medium.IsListed(block) || _medium.IsMarked(block, isKnownGood: Knows(block) && _isWhole);
        return isBad ? Condition.Bad : Condition.Good;
    }

    private static FoundVolume? FindOrNull(VolumeFinder finder)
    {
        try
        {
            return finder.Find();
        }
        catch (NandVolumeException)
        {
            return null;
        }
    }

    private bool Knows(int block) => _state is not null && (uint)(block - _origin) < (uint)_state.Shape.Blocks;

    private bool TryOtherRanges(VolumeFinder finder, IEnumerable<LogBlock> blocks)
    {
        IEnumerable<LogBlock> newestFirst = blocks.OrderByDescending(block => block.Segment.Serial);
        foreach ((int origin, int count) in newestFirst.Select(block => (finder.OriginOf(block), block.Shape.Blocks)).Distinct())
        {
            if ((origin == 0 && count == _medium.Blocks) || !_medium.Reaches(origin, count))
            {
                continue;
            }

            Medium range = _medium.Shifted(origin, count);
            var scan = LogScan.Thorough(range);
            if (TryLearn(new VolumeFinder(range, scan, salvages: true, finder.Without), range, scan, origin))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryLearn(VolumeFinder finder, Medium range, LogScan scan, int origin)
    {
        if (FindOrNull(finder) is not { } found)
        {
            return false;
        }

        HashSet<int> used = found.FindUsedBlocks();
        if (!found.IsImage && found.Log.MayFallBack && finder.Without is null)
        {
            used.UnionWith(FindFallback(range, scan, found.Log));
        }

        UsedBlocks.UnionWith(used.Select(block => origin + block));
        LogBlocks.UnionWith(found.LogBlocks.Select(block => origin + block));
        LastSerial = Math.Max(LastSerial, scan.LastSerial);

        // An image knows nothing of this chip's wear.
        if (!found.IsImage)
        {
            _state = found.Log.State;
            _origin = origin;
            _isWhole = found.Log.LostRecords == 0;
        }

        return true;
    }
}
