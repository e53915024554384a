using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Flow;

/// <summary>
/// The worlds at one point: one for each state of the chips, so that a variable's value stays tied to the state that it came with.
/// Past a bound they collapse into one, in which whatever differed is unknown.
/// </summary>
internal sealed class WorldSet
{
    private const int MostWorlds = 24;

    private bool _isCollapsed;

    public List<World> Worlds { get; } = new(2);

    public static List<World> Merge(List<World> worlds)
    {
        if (worlds.Count < 2)
        {
            return worlds;
        }

        var set = new WorldSet();
        set.Add(worlds);
        return set.Worlds;
    }

    /// <summary>Adds worlds, and says whether the set now covers more.</summary>
    public bool Add(List<World> worlds, bool widen = false)
    {
        bool grew = false;
        foreach (World world in worlds)
        {
            grew |= Add(world, widen);
        }

        return grew;
    }

    public bool Add(World world, bool widen = false)
    {
        for (int i = 0; i < Worlds.Count; i++)
        {
            World old = Worlds[i];
            if (_isCollapsed || AreAlike(old, world))
            {
                Worlds[i] = Join(old, world, widen);
                return !ReferenceEquals(Worlds[i], old);
            }
        }

        Worlds.Add(world);
        if (Worlds.Count > MostWorlds)
        {
            World all = Worlds.Aggregate((a, b) => Join(a, b, widen: true));
            Worlds.Clear();
            Worlds.Add(all.WithDoubt());
            _isCollapsed = true;
        }

        return true;
    }

    private static bool AreAlike(World a, World b) =>
        a.IsDoubtful == b.IsDoubtful && a.HasSameStates(b) && (a.Values.IsSameAs(b.Values) || (RefersAlike(a, b) && RefersAlike(b, a)));

    private static bool RefersAlike(World a, World b)
    {
        foreach ((Place place, Value value) in a.Values.Entries)
        {
            if (value is Reference && !value.Equals(b.Values[place]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A world that covers both; <paramref name="old"/> itself if it already does.</summary>
    private static World Join(World old, World added, bool widen)
    {
        if (ReferenceEquals(old, added))
        {
            return old;
        }

        World world = old.HasFailed && !added.HasFailed ? old with { HasFailed = false } : old;
        world = world.HasSkippedLoop && !added.HasSkippedLoop ? world with { HasSkippedLoop = false } : world;
        foreach ((Place place, Chip chip) in old.Chips.Entries)
        {
            Chip? joined = added.Chips[place] is { } other ? chip.Join(other) : null;
            world = ReferenceEquals(joined, chip) ? world : world.WithChip(place, joined);
        }

        foreach ((Place place, Exposure exposure) in added.Exposed.Entries)
        {
            world = world.Expose(place, exposure);
        }

        return old.Values.IsSameAs(added.Values) ? world : JoinValues(world, added, widen);
    }

    private static World JoinValues(World old, World added, bool widen)
    {
        // Joining (a, b) with (not a, not b) also admits (a, not b), which no path has. Tests of such numbers are not to be trusted.
        List<Place> onlyOld = Narrower(old, added);
        List<Place> onlyAdded = Narrower(added, old);
        bool admitsMore = onlyOld.Count > 0 && onlyAdded.Count > 0 && onlyOld.Union(onlyAdded).Skip(1).Any();

        World world = old;
        foreach (Place place in old.Values.Entries.Concat(added.Values.Entries).Select(entry => entry.Place))
        {
            Value? a = world.Values[place];
            Value? b = added.Values[place];
            Value? joined = Value.Join(a, b, widen);
            if (joined is null && (a is Reference || b is Reference))
            {
                joined = new Reference(Place.Nameless);
                world = world.Expose((a as Reference)?.Target ?? place, Exposure.Escaped)
                    .Expose((b as Reference)?.Target ?? place, Exposure.Escaped);
            }
            else if (admitsMore && (onlyOld.Contains(place) || onlyAdded.Contains(place)))
            {
                joined = Value.Tangled;
            }

            world = Equals(joined, a) ? world : world.WithValue(place, joined);
        }

        return world;
    }

    /// <summary>The numbers of one world that do not cover what the other allows.</summary>
    private static List<Place> Narrower(World world, World other)
    {
        var places = new List<Place>();
        foreach ((Place place, Value value) in world.Values.Entries)
        {
            if (value is Number number && !(other.Values[place] is Number theirs && number.Covers(theirs)) && !number.Equals(Number.Boolean))
            {
                places.Add(place);
            }
        }

        return places;
    }
}
