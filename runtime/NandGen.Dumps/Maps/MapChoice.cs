namespace NandGen.Boards;

/// <summary>What several tables come to: one that all agree with, a disagreement, or nothing.</summary>
/// <param name="Map">The fullest table, if all that fit the device agree.</param>
/// <param name="Disagreement">What to tell the user if they do not.</param>
/// <param name="Misfits">Why each table that was passed over does not fit the device.</param>
internal sealed record MapChoice(StatedMap? Map, string? Disagreement, IReadOnlyList<string> Misfits)
{
    private const int MapsShown = 8;

    public static MapChoice Among(IEnumerable<StatedMap> maps, PageDeviceInfo device, bool mayBeCutShort)
    {
        List<string> misfits = [];
        List<StatedMap> fitting = [];
        foreach (StatedMap map in maps.Where(map => map.Kind != FlashKind.Other))
        {
            try
            {
                MapPlacer.Place(map, device, mayBeCutShort);
                fitting.Add(map);
            }
            catch (InvalidDataException misfit)
            {
                misfits.Add(misfit.Message);
            }
        }

        // Of equally full tables, one that states its last size says more than one that takes the rest.
        StatedMap? fullest = fitting.MaxBy(map => (map.Ranges.Distinct().Count(), map.Ranges.Count(range => range.Size is not null)));
        if (fullest is null)
        {
            return new MapChoice(null, null, misfits);
        }

        if (fitting.TrueForAll(map => AgreesWith(map, fullest, device)))
        {
            return new MapChoice(fullest with { Warnings = [.. fullest.Warnings, .. misfits.Select(PassedOver)] }, null, misfits);
        }

        IEnumerable<string> lines =
            fitting.DistinctBy(map => map.ToMtdparts()).Take(MapsShown).Select(map => $"{map.Source}: {map.ToMtdparts()}");
        string heading = "The partition maps disagree, so none is chosen. Pass the right one with --partitions:";
        return new MapChoice(null, string.Join("\n  ", [heading, .. lines]), misfits);
    }

    public static string PassedOver(string cause) => $"A partition map was passed over. {cause}";

    /// <summary>A table may leave partitions out or call them otherwise. It may not move one, nor give its name to another.</summary>
    private static bool AgreesWith(StatedMap map, StatedMap fullest, PageDeviceInfo device)
    {
        foreach (StatedRange range in map.Ranges)
        {
            StatedRange[] namesakes = [.. fullest.Ranges.Where(other => other.Name.Equals(range.Name, StringComparison.OrdinalIgnoreCase))];
            IEnumerable<StatedRange> candidates = namesakes.Length > 0 ? namesakes : fullest.Ranges;
            if (!candidates.Any(other => HasSameBounds(range, other, device)))
            {
                return false;
            }
        }

        return true;
    }

    // A dump may end early, so the rest of the chip is any end that is not before the dump's.
    private static bool HasSameBounds(StatedRange one, StatedRange other, PageDeviceInfo device)
    {
        if (one.Offset != other.Offset || one.Size == other.Size)
        {
            return one.Offset == other.Offset;
        }

        return (one.Size is null || other.Size is null) && one.Offset + (one.Size ?? other.Size) >= device.CapacityBytes;
    }
}
