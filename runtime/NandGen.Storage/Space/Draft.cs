using NandGen.Storage.Blocks;
using NandGen.Storage.State;

namespace NandGen.Storage.Space;

/// <summary>A sector with a live page.</summary>
internal readonly record struct LivePage(int Sector, Location Location);

/// <summary>What an open transaction has written. It is kept apart from the state, which the log can therefore store at any time.</summary>
internal sealed class Draft(BlockPool pool)
{
    // For each block, the sectors that have been put there at some time.
    private readonly Dictionary<int, List<int>> _sectorsByBlock = [];

    public Dictionary<int, Location> Locations { get; } = [];

    public byte[]? Note { get; set; }

    /// <summary>The changes that committing it makes, with those whose place its note takes.</summary>
    public int Changes => Locations.Count + VolumeShape.ChangesForNote(Note?.Length ?? 0);

    public void Set(int sector, Location location)
    {
        pool.Drop(Locations.GetValueOrDefault(sector));
        Locations[sector] = location;
        if (!location.IsStored)
        {
            return;
        }

        if (!_sectorsByBlock.TryGetValue(location.Block, out List<int>? sectors))
        {
            sectors = [];
            _sectorsByBlock[location.Block] = sectors;
        }

        sectors.Add(sector);
    }

    public void AddPagesIn(int block, List<LivePage> found)
    {
        if (!_sectorsByBlock.TryGetValue(block, out List<int>? sectors))
        {
            return;
        }

        foreach (int sector in sectors.Distinct())
        {
            if (Locations[sector].Code == Location.CodeOf(block))
            {
                found.Add(new LivePage(sector, Locations[sector]));
            }
        }
    }

    public void DropPages()
    {
        foreach (Location location in Locations.Values)
        {
            pool.Drop(location);
        }
    }
}
