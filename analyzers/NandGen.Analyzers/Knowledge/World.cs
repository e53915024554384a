using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Knowledge;

/// <summary>What is known on the paths that reach a point with the chips in one state. A chip or value that is absent is unknown.</summary>
internal sealed record World
{
    public static readonly World Unknown = new();

    // With these bounds the cost of a call does not grow with the length of the method. What is oldest becomes unknown.
    private const int MostChips = 16;
    private const int MostValues = 48;

    public Table<Chip> Chips { get; init; }

    public Table<Value> Values { get; init; }

    public Table<Exposure> Exposed { get; init; }

    /// <summary>Whether the paths may be impossible, for a reason that the analyzer cannot check. They then give no warning.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Whether the paths have already failed, so that they cannot make a later call right on some path.</summary>
    public bool HasFailed { get; init; }

    /// <summary>Whether the paths went round some loop no times. That is not held against code which loads its data in a loop.</summary>
    public bool HasSkippedLoop { get; init; }

    /// <summary>Whether the paths have seen a cancellation request, so that a later look at a token probably ends them.</summary>
    public bool IsCancelled { get; init; }

    /// <summary>
    /// Whether the paths have been round the latest loop of a routine that programs pages. They are kept apart from those that have
    /// not, so that what the first round programmed is still known in the second, and after the loop.
    /// </summary>
    public bool HasGoneRound { get; init; }

    /// <summary>Whether one more value would push out the oldest.</summary>
    public bool IsFull => Values.Count >= MostValues;

    public World WithDoubt(bool isDoubtful = true) => isDoubtful == IsDoubtful ? this : this with { IsDoubtful = isDoubtful };

    public World WithChip(Place place, Chip? chip)
    {
        if (place == Place.Nameless)
        {
            return this;
        }

        Table<Chip> chips = Chips.With(place, chip is { Driver.IsAnyPart: true, History.IsUnknown: true } ? null : chip);
        chips = chips.Count > MostChips ? chips.With(chips.Entries[0].Place, null) : chips;
        return chips.IsSameAs(Chips) ? this : this with { Chips = chips };
    }

    public World WithValue(Place place, Value? value)
    {
        Table<Value> values = Values.With(place, value);
        if (values.Count > MostValues && Array.Find(values.Entries, entry => entry.Value is not Reference).Place is { } oldest)
        {
            return this with { Values = values.With(oldest, null), IsDoubtful = true };
        }

        return values.IsSameAs(Values) ? this : this with { Values = values };
    }

    public World WithoutValues<T>(T argument, Func<Place, Value, T, bool> isDropped) =>
        Values.Without(argument, isDropped) is var values && values.IsSameAs(Values) ? this : this with { Values = values };

    /// <summary>After something that may have used whatever is reached from a place.</summary>
    public World Forget(Place root) => Forget(root, static (place, _, root) => place.IsWithin(root));

    /// <summary>After a call into code that knows nothing of drivers, but may call back.</summary>
    public World ForgetEscaped() => Exposed[Place.Callbacks] is not null
        ? ForgetShared()
        : Forget(this, static (place, _, world) => world.ExposureOf(place) == Exposure.Escaped);

    /// <summary>After a call into unseen code that knows about drivers.</summary>
    public World ForgetShared() => Forget(this, static (place, _, world) => world.IsShared(place));

    /// <summary>The same, where the drivers at some places are taken to be out of that code's reach.</summary>
    public World ForgetShared(Func<Place, bool> isOutOfReach)
    {
        World world = this;
        foreach ((Place place, Chip chip) in Chips.Entries)
        {
            Exposure? exposure = ExposureOf(place);
            bool isSpared = exposure != Exposure.Escaped && Exposed[Place.Callbacks] is null
                && (Exposed[place] == Exposure.Kept || isOutOfReach(place));
            world = IsShared(place) ? world.WithChip(place, isSpared ? chip.Presumed() : null) : world;
        }

        return world;
    }

    /// <summary>After an unseen call that is unlikely to write or lock: the chips that it made unknown keep their history.</summary>
    public World KeepingHistoriesOf(World before)
    {
        World world = this;
        foreach ((Place place, Chip chip) in Exposed[Place.Callbacks] is null ? before.Chips.Entries : [])
        {
            if (Chips[place] is null && !chip.History.IsUnknown && ExposureOf(place) != Exposure.Escaped)
            {
                world = world.WithChip(place, Chip.Unknown(chip.Driver).With(chip.History));
            }
        }

        return world;
    }

    /// <summary>After some variables change or go out of scope, so that the pages which they named can be named no more.</summary>
    public World ForgetPages<T>(T argument, Func<ISymbol, T, bool> hasChanged)
    {
        World world = this;
        foreach ((Place place, Chip chip) in Chips.Entries)
        {
            world = chip.History.HasFacts ? world.WithChip(place, chip.With(chip.History.WithoutNames(argument, hasChanged))) : world;
        }

        return world;
    }

    public World ForgetFacts(Predicate<Fact> isDropped)
    {
        World world = this;
        foreach ((Place place, Chip chip) in Chips.Entries)
        {
            world = world.WithChip(place, chip.With(chip.History.Without(isDropped)));
        }

        return world;
    }

    public bool Knows(Predicate<Fact> isMeant)
    {
        foreach ((_, Chip chip) in Chips.Entries)
        {
            if (Array.Exists(chip.History.Facts, isMeant) || (chip.History.Trouble is { } trouble && isMeant(trouble)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Before a step on one driver, which may be the same object as another.</summary>
    public World ForgetAliases(Place used, Driver driver) => Forget(
        (World: this, Used: used, Driver: driver),
        static (place, chip, step) => place != step.Used && chip.Driver == step.Driver && step.World.MayBeSame(place, step.Used));

    public World Expose(Place place, Exposure exposure) =>
        place == Place.Nameless || Exposed[place]?.Rank >= exposure.Rank
            ? this
            : this with { Exposed = Exposed.With(place, exposure) };

    /// <summary>After some places come to mean other objects. Variables that referred to the old ones lose track of them.</summary>
    public World Retire<T>(T argument, Func<Place, T, bool> isRetired)
    {
        World world = Forget((argument, isRetired), static (place, _, test) => test.isRetired(place, test.argument))
            .WithoutValues((argument, isRetired), static (place, _, test) => test.isRetired(place, test.argument));
        foreach ((Place variable, Value value) in world.Values.Entries)
        {
            if (value is Reference reference && isRetired(reference.Target, argument))
            {
                world = world.WithValue(variable, new Reference(Place.Nameless));
            }
        }

        return world;
    }

    public bool HasSameStates(World other) => Chips.IsSameAs(other.Chips) || (HasStatesOf(other) && other.HasStatesOf(this));

    public bool IsShared(Place place) => place.Origin != Origin.Created || ExposureOf(place) is not null;

    private bool HasStatesOf(World other)
    {
        foreach ((Place place, Chip chip) in Chips.Entries)
        {
            if (!Chip.AreAlike(chip, other.Chips[place]))
            {
                return false;
            }
        }

        return true;
    }

    private World Forget<T>(T argument, Func<Place, Chip, T, bool> isForgotten) =>
        Chips.Without(argument, isForgotten) is var chips && chips.IsSameAs(Chips) ? this : this with { Chips = chips };

    private Exposure? ExposureOf(Place place)
    {
        Exposure? own = Exposed[place];
        return own == Exposure.Escaped || place.Parent is null ? own : ExposureOf(place.Parent) ?? own;
    }

    private bool MayBeSame(Place a, Place b) => (a.Origin, b.Origin) switch
    {
        (Origin.Created, Origin.Created) or (Origin.Returned, Origin.Returned) => false,
        (Origin.Created, Origin.Named) => ExposureOf(a) == Exposure.Escaped,
        (Origin.Created, _) => ExposureOf(a) is not null,
        (_, Origin.Created) => MayBeSame(b, a),

        // Two parameters, two fields of one object, or one field of two objects are taken for two chips.
        (Origin.Named, Origin.Named) => a.Parent != b.Parent && !Equals(a.Key, b.Key),
        _ => true,
    };
}
