using NandGen.Storage.Blocks;
using NandGen.Storage.Log;
using NandGen.Storage.Media;
using NandGen.Storage.Records;
using NandGen.Storage.Reporting;
using NandGen.Storage.Space;
using NandGen.Storage.State;

namespace NandGen.Storage.Opening;

/// <summary>Formats and mounts. A cut at any point leaves what was there before, or the new volume.</summary>
internal static class VolumeOpener
{
    public static bool IsReadOnly(Medium medium, NandVolumeOptions options) =>
        options.IsReadOnly || options.Salvages || medium.Info.IsReadOnly;

    public static SectorStore Mount(IPageDevice device, NandVolumeOptions options)
    {
        Medium medium = VolumePlan.MediumOf(device, options);
        var chip = SharedChip.Of(device);
        lock (chip.Gate)
        {
            (LogScan scan, FoundVolume found) = SearchQuickly(medium, options) ?? SearchThoroughly(medium, options);
            options.CheckNote?.Invoke(found.Log.State.Note.ToArray());
            if (IsReadOnly(medium, options))
            {
                return Assemble(medium, scan, found, claim: null);
            }

            VolumePlan.RefusePairedPages(device);
            SectorStore store = Assemble(medium, scan, found, chip.TakeOver(medium));
            try
            {
                Settle(store, scan, found);
            }
            catch (NandVolumeReadOnlyException)
            {
                // The blocks have run out, and the data is all the more wanted.
            }

            return store;
        }
    }

    /// <summary>Formats a volume, or with <see cref="RecordTraits.InImage"/> begins an image.</summary>
    public static SectorStore Format(IPageDevice device, NandVolumeOptions options, RecordTraits traits)
    {
        Medium medium = VolumePlan.MediumOf(device, options);
        if (options.IsReadOnly || options.Salvages)
        {
            throw new ArgumentException("Formatting writes to the chip, so it cannot be read-only.", nameof(options));
        }

        var chip = SharedChip.Of(device);
        lock (chip.Gate)
        {
            VolumePlan.RefusePairedPages(device);
            var scan = LogScan.Thorough(medium);
            var earlier = new EarlierVolume(medium, scan);
            VolumeState state = NewState(medium, options, earlier, isImage: traits == RecordTraits.InImage);
            var reporter = new Reporter(medium, chip.TakeOver(medium));
            var inherited = new Inheritance { Kept = ChooseKept(earlier, state) };
            var pool = new BlockPool(state, new BlockHealth(medium, state, reporter), inherited);
            var store = new SectorStore(medium, state, pool, new LogWriter(medium, state, pool, earlier.LastSerial, null), reporter);
            Establish(store, scan, traits, writesWholeState: true);
            return store;
        }
    }

    /// <summary>An image asks for a sweep until its data is in, so that one which was written only in part is refused.</summary>
    public static void FinishImage(SectorStore store)
    {
        store.Log.Traits = RecordTraits.InImage;
        store.Log.Commit();
    }

    /// <summary>The bad blocks that formatting would find. It only reads.</summary>
    public static int CountBadBlocks(IPageDevice device, NandVolumeOptions options)
    {
        Medium medium = VolumePlan.MediumOf(device, options);
        lock (SharedChip.Of(device).Gate)
        {
            var earlier = new EarlierVolume(medium, LogScan.Thorough(medium));
            return FindConditions(medium, earlier).Count(condition => condition != Condition.Good);
        }
    }

    /// <summary>Finds the volume from the blocks' headers alone. Any doubt leaves the verdict to a thorough search.</summary>
    private static Search? SearchQuickly(Medium medium, NandVolumeOptions options)
    {
        if (options.Salvages || LogScan.Quick(medium) is not { } scan)
        {
            return null;
        }

        try
        {
            FoundVolume? found = new VolumeFinder(medium, scan, salvages: false).Find();

            // A later segment would have taken the standby blocks.
            bool isSure = found is { IsImage: false, Log.NeedsSweep: false } && !found.Log.Last.ListStandby().Any(scan.HasOverlooked);
            return isSure ? new Search(scan, found!) : null;
        }
        catch (NandVolumeException)
        {
            return null;
        }
    }

    private static Search SearchThoroughly(Medium medium, NandVolumeOptions options)
    {
        var scan = LogScan.Thorough(medium);
        var finder = new VolumeFinder(medium, scan, options.Salvages);
        return new Search(scan, finder.Find() ?? throw finder.ExplainAbsence());
    }

    private static SectorStore Assemble(Medium medium, LogScan scan, FoundVolume found, Claim? claim)
    {
        LoadedLog log = found.Log;
        Inheritance inherited = found.IsImage ? new Inheritance { Kept = found.LogBlocks } : Continuing(medium, scan, log);
        var reporter = new Reporter(medium, claim);
        var pool = new BlockPool(log.State, new BlockHealth(medium, log.State, reporter), inherited);
        var writer = new LogWriter(medium, log.State, pool, scan.LastSerial, found.IsImage ? null : log);
        return new SectorStore(medium, log.State, pool, writer, reporter) { LostRecords = log.LostRecords };
    }

    private static Inheritance Continuing(Medium medium, LogScan scan, LoadedLog log) => new()
    {
        Segments = log.Segments,
        Standby = [.. log.Last.ListStandby()],
        FindFallback = log.MayFallBack ? () => EarlierVolume.FindFallback(medium, scan, log) : null,
        MayGiveUpFallback = log.Ending == Ending.OneCopy,
    };

    /// <summary>Sees to it that what the mount is about to show is what every later mount finds.</summary>
    private static void Settle(SectorStore store, LogScan scan, FoundVolume found)
    {
        LoadedLog log = found.Log;
        if (store.Health.IsExhausted)
        {
            return;
        }

        if (found.IsImage || log.NeedsSweep)
        {
            Establish(store, scan, RecordTraits.None, writesWholeState: found.IsImage);
        }
        else if (log.IsDecaying)
        {
            store.Log.Renew();
        }
        else if (log.Ending == Ending.Unwitnessed)
        {
            RenewSecondCopy(store.Log);
        }
        else if (log.Ending != Ending.Witnessed)
        {
            store.Log.Commit();
        }
    }

    private static void RenewSecondCopy(LogWriter log)
    {
        try
        {
            log.Commit();
        }
        catch (NandProtectedException)
        {
            // The first copy is whole, so a locked chip may wait for the first commit.
        }
    }

    private static VolumeState NewState(Medium medium, NandVolumeOptions options, EarlierVolume earlier, bool isImage)
    {
        Condition[] conditions = FindConditions(medium, earlier);
        VolumeShape shape = VolumePlan.ShapeOf(medium, options, conditions.Count(condition => condition != Condition.Good));
        if (isImage)
        {
            // As many blocks as may be bad on the real chip stay blank, at the end.
            conditions.AsSpan(^shape.MaxBadBlocks..).Fill(Condition.Bad);
        }

        var state = new VolumeState(shape) { Note = options.FirstNote };
        for (int block = 0; block < medium.Blocks; block++)
        {
            state.SetBlock(block, earlier.ErasesOf(block), conditions[block]);
        }

        state.ForgetChanges();
        return state;
    }

    private static Condition[] FindConditions(Medium medium, EarlierVolume earlier)
    {
        Condition[] conditions = [.. Enumerable.Range(0, medium.Blocks).Select(earlier.ConditionOf)];
        medium.CheckContact();
        return conditions;
    }

    /// <summary>
    /// What is kept of the earlier volume until the new one stands. If it leaves no room in these blocks, its data gives way before its
    /// log does: a cut then costs it sectors, which are errors, and does not take it back to an older state.
    /// </summary>
    private static HashSet<int> ChooseKept(EarlierVolume earlier, VolumeState state)
    {
        int[] good = [.. Enumerable.Range(0, state.Shape.Blocks).Where(block => state.ConditionOf(block) == Condition.Good)];
        bool LeavesRoom(HashSet<int> kept) => good.Count(block => !kept.Contains(block)) >= BlocksForFirstCommit(state.Shape);
        if (LeavesRoom(earlier.UsedBlocks))
        {
            return earlier.UsedBlocks;
        }

        return LeavesRoom(earlier.LogBlocks) ? earlier.LogBlocks : [];
    }

    /// <summary>The table of blocks takes a record for each slice at most, and the empty map one more.</summary>
    private static int BlocksForFirstCommit(VolumeShape shape) =>
        2 * VolumeShape.DivideUp(VolumeShape.DivideUp(shape.TableBytes, shape.SliceBytes) + 2, shape.RecordsPerSegment);

    /// <summary>Commits a new volume, and only then erases what it replaces.</summary>
    private static void Establish(SectorStore store, LogScan scan, RecordTraits traits, bool writesWholeState)
    {
        store.Log.Traits = traits | RecordTraits.NeedsSweep;
        store.Log.Commit(writesWholeState);
        Sweep(store, scan);
        if (traits != RecordTraits.InImage)
        {
            store.Log.Traits = traits;
        }

        store.Log.Commit();
        if (store.Health.IsExhausted)
        {
            throw store.Health.GiveUp();
        }
    }

    private static void Sweep(SectorStore store, LogScan scan)
    {
        foreach (int block in OrderOfSweep(scan, store.Shape.Blocks).TakeWhile(_ => store.Health.MayTryAnother(isForLog: false)))
        {
            store.Pool.Wipe(block);
        }

        // If the last erase failed, one more shows whether the block was to blame.
        if (store.Health.AwaitsVerdict && store.Pool.FindFree(isMostWorn: false) is int control)
        {
            store.Pool.Wipe(control);
        }

        // A block that is only set aside would come back with what it held, which could pass for something written later.
        if (store.Health.IsExhausted || store.Health.Suspects.Count > 0)
        {
            throw store.Health.GiveUp();
        }
    }

    /// <summary>Logs go before data, and the one in force last, so that no mount finds an older state or one with data missing.</summary>
    private static IEnumerable<int> OrderOfSweep(LogScan scan, int blocks)
    {
        IEnumerable<LogBlock> ofVolumes = scan.Blocks.Where(block => !block.IsInImage).OrderBy(block => block.Segment.Serial);
        IEnumerable<LogBlock> ofImages = scan.Blocks.Where(block => block.IsInImage).Reverse();
        return ofVolumes.Concat(ofImages).Select(block => block.Block).Concat(Enumerable.Range(0, blocks)).Distinct();
    }

    private sealed record Search(LogScan Scan, FoundVolume Found);
}
