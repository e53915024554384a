using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Knowledge;

/// <summary>
/// The worlds at one point: one for each state of the chips, so that a variable's value stays tied to the state that it came with.
/// Past a bound they collapse into one, in which whatever differed is unknown.
/// </summary>
internal sealed class WorldSet
{
    private const int MostWorlds = 24;

    private bool _isCollapsed;

    /// <summary>A bit for each world that has changed.</summary>
    private int _new;

    public List<World> Worlds { get; } = new(2);

    public bool HasSeveralStates => DifferInState(Worlds);

    /// <summary>Whether some of the worlds are as they were at the last <see cref="Take"/>.</summary>
    public bool IsPartlyNew => _new != (1 << Worlds.Count) - 1;

    public static bool DifferInState(List<World> worlds)
    {
        for (int i = 1; i < worlds.Count; i++)
        {
            if (!worlds[i].HasSameStates(worlds[0]) || DifferInRounds(worlds[i], worlds[0]))
            {
                return true;
            }
        }

        return false;
    }

    public static List<World> Merge(List<World> worlds)
    {
        bool needsMerging = worlds.Count > MostWorlds;
        for (int i = 1; i < worlds.Count && !needsMerging; i++)
        {
            for (int j = 0; j < i; j++)
            {
                needsMerging |= AreAlike(worlds[j], worlds[i]);
            }
        }

        if (!needsMerging)
        {
            return worlds;
        }

        var set = new WorldSet();
        set.Add(worlds);
        return set.Worlds;
    }

    /// <summary>A copy of the worlds, or of those that have changed since the last call.</summary>
    public List<World> Take(bool onlyNew)
    {
        var taken = new List<World>(Worlds.Count);
        for (int i = 0; i < Worlds.Count; i++)
        {
            if (!onlyNew || (_new & (1 << i)) != 0)
            {
                taken.Add(Worlds[i]);
            }
        }

        _new = 0;
        return taken;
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
                _new |= ReferenceEquals(Worlds[i], old) ? 0 : 1 << i;
                return !ReferenceEquals(Worlds[i], old);
            }
        }

        _new |= 1 << Worlds.Count;

        // A retry's count stays exact, so that its second try is known to happen.
        bool isRetry = widen && world.Knows(static fact => fact.IsTrouble);
        Worlds.Add(widen && !isRetry && Worlds.Count > 0 ? Extrapolate(Worlds[0], world) : world);
        if (Worlds.Count > MostWorlds)
        {
            World all = Worlds.Aggregate((a, b) => Join(a, b, widen: true));
            Worlds.Clear();
            Worlds.Add(all.WithDoubt());
            (_isCollapsed, _new) = (true, 1);
        }

        return true;
    }

    /// <summary>Lets each counter that has moved since a loop was entered go on moving, which saves a pass.</summary>
    private static World Extrapolate(World entered, World world)
    {
        foreach ((Place place, Value value) in world.Values.Entries)
        {
            if (value is Number { Exact: { } now, Witness: null } && entered.Values[place] is Number { Exact: { } before } && now != before
                && place.IsCounter)
            {
                world = world.WithValue(place, now > before ? Number.Between(now, long.MaxValue) : Number.Between(long.MinValue, now));
            }
        }

        return world;
    }

    /// <summary>Whether only one of two worlds has been round a loop, and has programmed pages to show for it.</summary>
    private static bool DifferInRounds(World a, World b) =>
        a.HasGoneRound != b.HasGoneRound && (a.HasGoneRound ? a : b).Knows(static fact => fact.IsOfProgram);

    private static bool AreAlike(World a, World b) =>
        a.IsDoubtful == b.IsDoubtful && a.HasGoneRound == b.HasGoneRound && a.HasSameStates(b)
        && (a.Values.IsSameAs(b.Values) || (RefersAlike(a, b) && RefersAlike(b, a)));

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
        world = world.HasGoneRound && !added.HasGoneRound ? world with { HasGoneRound = false } : world;
        world = world.IsCancelled && !added.IsCancelled ? world with { IsCancelled = false } : world;
        foreach ((Place place, Chip chip) in old.Chips.Entries)
        {
            Chip? joined = added.Chips[place] is { } other && other.Driver == chip.Driver ? chip.Join(other) : null;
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
        (int inOld, Place? ofOld) = CountNarrower(old, added);
        (int inAdded, Place? ofAdded) = inOld == 0 ? (0, null) : CountNarrower(added, old);
        bool admitsMore = inAdded > 0 && (inOld + inAdded > 2 || ofOld != ofAdded);

        World world = old;
        foreach ((Place place, Value value) in old.Values.Entries)
        {
            world = JoinValue(world, place, value, added.Values[place], widen, admitsMore);
        }

        // A join must not push a value out, or a loop would never settle.
        foreach ((Place place, Value value) in added.Values.Entries)
        {
            world = old.Values[place] is null && (!world.IsFull || value is Reference)
                ? JoinValue(world, place, null, value, widen, admitsMore)
                : world;
        }

        return world;
    }

    private static World JoinValue(World world, Place place, Value? old, Value? added, bool widen, bool admitsMore)
    {
        if (Equals(old, added))
        {
            return world;
        }

        Value? joined = admitsMore && (IsNarrower(old, added) || IsNarrower(added, old)) ? Value.Tangled : Value.Join(old, added, widen);
        if (old is Reference || added is Reference)
        {
            joined = new Reference(Place.Nameless);
            world = world.Expose((old as Reference)?.Target ?? place, Exposure.Escaped)
                .Expose((added as Reference)?.Target ?? place, Exposure.Escaped);
        }

        return Equals(joined, old) ? world : world.WithValue(place, joined);
    }

    /// <summary>How many numbers of one world do not cover what the other allows, and one of them.</summary>
    private static (int Count, Place? Any) CountNarrower(World world, World other)
    {
        (int Count, Place? Any) found = default;
        foreach ((Place place, Value value) in world.Values.Entries)
        {
            found = IsNarrower(value, other.Values[place]) ? (found.Count + 1, place) : found;
        }

        return found;
    }

    private static bool IsNarrower(Value? value, Value? other) =>
        value is Number number && !(other is Number theirs && number.Covers(theirs)) && !number.Equals(Number.Boolean);
}
