using System.Runtime.ExceptionServices;
using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.State;
using static System.FormattableString;

namespace NandGen.Storage.Opening;

/// <summary>Decides which volume the blocks hold, or says why none can be mounted. It only reads.</summary>
internal sealed class VolumeFinder(Medium medium, LogScan scan, bool salvages, DoubtedCommit? without = null)
{
    private readonly LogBlock[] _own = [.. scan.Blocks.Where(block => !block.IsInImage && Fits(block, medium) && block.Origin == 0)];

    /// <summary>A commit that is passed over.</summary>
    public DoubtedCommit? Without => without;

    /// <summary>Returns <see langword="null"/> if the blocks hold no commit of any volume.</summary>
    public FoundVolume? Find()
    {
        if (scan.OtherVersion is (int version, int foreign))
        {
            throw Fault(
                foreign,
                Invariant($"the volume has format {version}, but this release reads only 1 to {Record.CurrentVersion}. ")
                + "Use a newer NandGen.");
        }

        LoadedLog? log = null;
        ExceptionDispatchInfo? damage = null;
        try
        {
            log = OwnReader().Load();
        }
        catch (NandVolumeException failure)
        {
            // It does not matter if something else was written over the volume.
            damage = ExceptionDispatchInfo.Capture(failure);
        }

        FoundVolume? own = log is null ? null : FoundVolume.Of(log, block => block, isImage: false);
        if (FindImage(own) is { } image)
        {
            return image;
        }

        RefuseOtherVolumes(log);
        damage?.Throw();
        return own;
    }

    /// <summary>Names a volume's last commit, for a search that passes over it.</summary>
    public DoubtedCommit Doubt(LoadedLog log) => new(OwnReader().FindAncestors(log.Head, 0)[0].Serial, log.Last.Sequence);

    /// <summary>Whether a segment is one of those that led up to a volume's last commit.</summary>
    public bool LeadsTo(Segment segment, LoadedLog log) => OwnReader().FindAncestors(log.Head, 0).Contains(segment);

    /// <summary>The log's blocks of volumes that share blocks with this range, but lie outside it. Their numbers are the range's.</summary>
    public IEnumerable<LogBlock> FindOverlapping()
    {
        Medium before = medium.Shifted(-medium.FirstBlock, medium.FirstBlock);
        Medium after = medium.Shifted(medium.Blocks, medium.Info.Blocks - medium.FirstBlock - medium.Blocks);
        foreach (Medium beside in new[] { before, after })
        {
            var outside = LogScan.Thorough(beside);
            foreach (LogBlock found in outside.Blocks.Where(block => !outside.IsBad(block.Block)))
            {
                LogBlock block = found with { Block = found.Block + beside.FirstBlock - medium.FirstBlock };
                if (OriginOf(block) < medium.Blocks && OriginOf(block) + block.Shape.Blocks > 0)
                {
                    yield return block;
                }
            }
        }
    }

    /// <summary>Where a block's volume begins. An image lies further on by each bad block, so only its own word can tell.</summary>
    public int OriginOf(LogBlock block)
    {
        int stated = block.Shape.FirstBlock - medium.FirstBlockOnChip;
        bool couldBeStated = stated <= block.Origin && block.Origin - stated <= block.Shape.MaxBadBlocks;
        return block.IsInImage && couldBeStated ? stated : block.Origin;
    }

    /// <summary>Says why <see cref="Find"/> found nothing.</summary>
    public NandVolumeException ExplainAbsence()
    {
        LogBlock[] inGoodBlocks = [.. scan.Blocks.Where(block => !scan.IsBad(block.Block))];
        if (inGoodBlocks.FirstOrDefault(block => !block.Traits.HasFlag(RecordTraits.NeedsSweep)) is { } remnant)
        {
            return Fault(remnant.Block, "only remnants of the volume's metadata are readable. Nothing was changed.");
        }

        // A caller formats what holds no volume, and a volume that shares these blocks may have all its log outside them.
        if (FindOverlapping().FirstOrDefault(block => !IsUnfinished(block)) is { } overlapping)
        {
            return MadeForAnotherRange(null, overlapping);
        }

        int others = scan.WrittenBlocks.Count(block => !scan.IsBad(block)) - inGoodBlocks.Length;
        string range = Invariant($"blocks {medium.FirstBlockOnChip} to {medium.FirstBlockOnChip + medium.Blocks - 1}");
        return new NandVolumeNotFoundException(
            medium.At(nameof(NandVolume.Mount)), $"{range} hold no volume: {Describe(inGoodBlocks.Length, others)}.")
        {
            IsBlank = others == 0,
        };
    }

    private static bool Fits(LogBlock block, Medium medium) =>
        block.Shape.Blocks == medium.Blocks
        && block.Shape.PagesPerBlock == medium.Info.PagesPerBlock
        && Math.Max(block.Segment.First, block.Segment.Second) < medium.Blocks;

    /// <summary>A volume erases all but its bad blocks when it is made, so whatever else lies in a good one came later.</summary>
    private static bool CameLater(LogBlock block, LoadedLog log) => !log.NeedsSweep && log.State.ConditionOf(block.Block) == Condition.Good;

    private LogReader OwnReader() => new(medium, scan, _own, block => block) { Salvages = salvages, Without = without };

    private FoundVolume? FindImage(FoundVolume? own)
    {
        LogBlock[] blocks = [.. scan.Blocks.Where(block => block.IsInImage && Fits(block, medium) && !scan.IsBad(block.Block))];
        if (blocks.Length == 0)
        {
            return null;
        }

        var finder = new ImageFinder(medium, scan, blocks, salvages && own?.Log.NeedsSweep != true);
        if (own is null || blocks.Any(block => CameLater(block, own.Log)))
        {
            return finder.Find();
        }

        return own.Log.NeedsSweep ? FindWholeImage(finder, own) : null;
    }

    /// <summary>Nobody has seen a volume that still needs its sweep, so an image that is whole outranks it, whichever came first.</summary>
    private static FoundVolume? FindWholeImage(ImageFinder finder, FoundVolume unswept)
    {
        try
        {
            // The sweep may have begun on the image's log, and then the unswept volume must last until another stands.
            FoundVolume image = finder.Find();
            image.LogBlocks.UnionWith(unswept.LogBlocks);
            return image;
        }
        catch (NandVolumeException)
        {
            return null;
        }
    }

    private void RefuseOtherVolumes(LoadedLog? log)
    {
        IEnumerable<LogBlock> others = scan.Blocks.Except(_own).Where(block => !block.IsInImage || !Fits(block, medium));
        foreach (LogBlock other in others.OrderByDescending(block => block.Segment.Serial))
        {
            if (!scan.IsBad(other.Block) && Outranks(other, log))
            {
                throw MadeForAnotherRange(other.Block, other);
            }
        }
    }

    /// <summary>Whether another volume has taken these blocks. One that was never committed has not.</summary>
    private bool Outranks(LogBlock other, LoadedLog? log)
    {
        if (other.IsInImage)
        {
            return log is null || CameLater(other, log);
        }

        if (FindCommit(other) is not { } commit)
        {
            return log is null && !other.Traits.HasFlag(RecordTraits.NeedsSweep);
        }

        if (log is null || other.Segment.Serial > log.Head.Serial)
        {
            return true;
        }

        // A lower serial is a format that was cut and given up, or else a volume whose maker could not see this one.
        return CameLater(other, log) && !commit.Traits.HasFlag(RecordTraits.NeedsSweep);
    }

    private bool IsUnfinished(LogBlock block) =>
        !block.IsInImage && block.Traits.HasFlag(RecordTraits.NeedsSweep) && FindCommit(block) is null;

    /// <summary>The last commit in another volume's segment. One page alone may be a stray copy that a glitch has programmed.</summary>
    private CommitPlace? FindCommit(LogBlock block)
    {
        var reader = new LogReader(medium, scan, [], number => block.Origin + number);
        CommitPlace? commit = reader.FindCommit(block.Segment);
        return commit is { Page: 0 } && !reader.HasBothCopies(commit) ? null : commit;
    }

    private string Describe(int logBlocks, int otherBlocks)
    {
        if (logBlocks > 0)
        {
            return "formatting was cut short";
        }

        if (otherBlocks == 0)
        {
            return "they are blank";
        }

        int unreadable = scan.UnreadableBlocks.Count(block => !scan.IsBad(block));
        string found = Invariant($"{otherBlocks} hold something else");
        return unreadable == 0 ? found : Invariant($"{found}, and {unreadable} of those are damaged or use another ECC");
    }

    private NandVolumeException MadeForAnotherRange(int? block, LogBlock other)
    {
        VolumeShape shape = other.Shape;
        int firstBlock = medium.FirstBlockOnChip + OriginOf(other);
        bool statesThisRange = shape.FirstBlock == medium.FirstBlockOnChip && shape.Blocks == medium.Blocks;
        if (statesThisRange && shape.PagesPerBlock == medium.Info.PagesPerBlock)
        {
            return Fault(
                block,
                "this block of the volume is not where it was written. A dump or copy must keep every block in its place, bad ones too.");
        }

        return Fault(
            block,
            Invariant($"the volume here was made for {shape.Blocks} blocks of {shape.PagesPerBlock} pages from block {firstBlock} on, ")
            + Invariant($"not for {medium.Blocks} of {medium.Info.PagesPerBlock} from block {medium.FirstBlockOnChip} on. ")
            + "Give the range that it was made for.");
    }

    private NandVolumeException Fault(int? block, string cause) => new(medium.At(nameof(NandVolume.Mount), block), cause);
}
