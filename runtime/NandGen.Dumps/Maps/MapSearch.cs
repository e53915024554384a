namespace NandGen.Boards;

/// <summary>
/// Finds the partition tables that a device itself holds: in device trees, FITs and U-Boot environments, also inside UBI.
/// </summary>
internal sealed class MapSearch(DumpSurvey survey)
{
    private const int MaxTables = 256;

    private readonly List<StatedMap> _maps = [];
    private readonly List<(BootEnvironment Environment, string Source)> _environments = [];

    /// <summary>Tables that are whole and cannot be understood.</summary>
    private readonly List<string> _malformed = [];

    /// <summary>Things that may have held a table, and are damaged.</summary>
    private readonly List<string> _damaged = [];

    public static MapChoice In(IPageDevice device, CancellationToken cancellation) =>
        Contact.Throughout(device, () => new MapSearch(DumpSurvey.Of(device, cancellation)).Choose());

    public MapChoice Choose()
    {
        SearchPlainBlocks();
        SearchUbiVolumes();
        foreach ((BootEnvironment environment, string source) in _environments)
        {
            if (!_environments.Exists(other => other.Environment.Replaces(environment)))
            {
                Add(() => environment.Maps(source));
            }
        }

        MapChoice choice = MapChoice.Among(_maps, survey.Info, mayBeCutShort: true);
        if (choice.Map is not { } map)
        {
            return choice with { Misfits = [.. choice.Misfits, .. _malformed, .. _damaged] };
        }

        if (IsOnePartOf(map))
        {
            string cause = $"{survey.Info.Name} is shorter than the map of {map.Source}, and does not begin as a chip does. "
                + "It seems to be a part of that board.";
            return new MapChoice(null, null, [cause]);
        }

        return choice with { Map = map with { Warnings = [.. map.Warnings, .. _malformed.Select(MapChoice.PassedOver)] } };
    }

    /// <summary>A kernel's FIT holds the map of the whole chip, but does not lie at its start.</summary>
    private bool IsOnePartOf(StatedMap map) =>
        map.Ranges.Any(range => range.Offset + MapPlacer.SizeOf(range, survey.Info) > survey.Info.CapacityBytes)
        && survey.KindAt(0) is ContentKind.Fit or ContentKind.DeviceTree or ContentKind.Environment or ContentKind.Ubi;

    private void SearchPlainBlocks()
    {
        BlockRun run = BlockRun.Of(survey, survey.GoodBlocks(0, survey.Info.Blocks));
        long end = 0;
        foreach ((long offset, ContentKind kind) in run.Sightings(skipsErasedStarts: true))
        {
            if (offset >= end)
            {
                end = offset + Examine(run, offset, kind, $"block {run.Blocks[(int)(offset / run.BlockBytes)]}");
            }
        }
    }

    private void SearchUbiVolumes()
    {
        foreach (List<int> stretch in MapGuess.UbiStretches(survey))
        {
            foreach (UbiVolume volume in UbiDevice.Attach(survey, stretch)!.Volumes.Where(volume => volume.Run.Length > 0))
            {
                if (volume.Run.FactsOf(0)?.Sightings is [{ Offset: 0 } first, ..])
                {
                    Examine(volume.Run, 0, first.Kind, $"the UBI volume '{volume.Record.Name}'");
                }
            }
        }
    }

    /// <summary>Gives the bytes that need no further search.</summary>
    private long Examine(BlockRun run, long offset, ContentKind kind, string place)
    {
        switch (kind)
        {
            case ContentKind.SquashFs:
                // A file system may hold other boards' trees.
                return SquashFs.SizeAt(run, offset) ?? 0;
            case ContentKind.Environment when BootEnvironment.Read(run, offset) is { } environment:
                return ExamineEnvironment(environment, $"the U-Boot environment in {place}");
            case ContentKind.DeviceTree when DeviceTree.BeginsAt(run, offset):
                return ExamineTree(run, offset, place);
            default:
                return 0;
        }
    }

    private long ExamineEnvironment(BootEnvironment environment, string source)
    {
        if (environment.IsIntact)
        {
            _environments.Add((environment, source));
        }
        else
        {
            _damaged.Add($"There is {source}, but it fails its checksum.");
        }

        // Chance may look like a damaged one, and its strings may then reach into the true one.
        return environment.IsIntact ? environment.Size : 0;
    }

    private long ExamineTree(BlockRun run, long offset, string place)
    {
        DeviceTree tree;
        FitImage? fit;
        try
        {
            tree = DeviceTree.Read(run, offset, $"What lies in {place}");
            fit = FitImage.Of(tree);
        }
        catch (InvalidDataException damage)
        {
            _damaged.Add(damage.Message);
            return 0;
        }

        if (fit is not null)
        {
            Add(() => TreeMaps.Find(fit, $"the FIT in {place}"));
            return fit.Size;
        }

        // A tree has no checksum, so only ECC speaks for its numbers.
        if (run.CountLostPages(offset, tree.Size) > 0)
        {
            _damaged.Add($"The device tree in {place} has an uncorrectable page.");
        }
        else
        {
            Add(() => TreeMaps.Find(tree, $"the device tree in {place}"));
        }

        return tree.Size;
    }

    private void Add(Func<List<StatedMap>> read)
    {
        try
        {
            _maps.AddRange(read().Take(MaxTables - _maps.Count));
        }
        catch (InvalidDataException fault)
        {
            _malformed.Add(fault.Message);
        }
    }
}
