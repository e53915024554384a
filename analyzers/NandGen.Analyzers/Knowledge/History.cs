using NandGen.Analyzers.Protocol;

namespace NandGen.Analyzers.Knowledge;

/// <summary>What whole operations have done to a chip.</summary>
internal sealed record History
{
    public static readonly History Unknown = new();

    private const int MostFacts = 12;

    /// <summary>Whether the driver has been made and not used since.</summary>
    public bool IsNew { get; init; }

    /// <summary>Whether the blocks are still locked from power-up.</summary>
    public bool IsLocked { get; init; }

    /// <summary>The latest facts that hold on every path, oldest first.</summary>
    public Fact[] Facts { get; init; } = [];

    /// <summary>The latest failure or bad block. Paths that differ in it are kept apart, so that a handler's path can be judged.</summary>
    public Fact? Trouble { get; init; }

    public bool HasFacts => Facts.Length > 0 || Trouble is not null;

    public bool IsUnknown => !IsNew && !IsLocked && !HasFacts;

    /// <summary>The history of a driver that has just been made.</summary>
    public static History OfNew(Driver driver) => new()
    {
        IsNew = true,
        IsLocked = driver.StartsLocked,
        Facts = driver.Traits.BlockLocksStartOff ? [new Fact(FactKind.BlockLocksOff, default, null)] : [],
    };

    public History With(Fact fact)
    {
        var facts = new Fact[Math.Min(Facts.Length + 1, MostFacts)];
        Array.Copy(Facts, Facts.Length + 1 - facts.Length, facts, 0, facts.Length - 1);
        facts[^1] = fact;
        return this with { Facts = facts };
    }

    public History Without(Predicate<Fact> isDropped)
    {
        History history = Trouble is not null && isDropped(Trouble) ? this with { Trouble = null } : this;
        return Array.Exists(Facts, isDropped) ? history with { Facts = Array.FindAll(Facts, fact => !isDropped(fact)) } : history;
    }

    /// <summary>The history without the facts that are named by some variables. Where there are none it allocates nothing.</summary>
    public History WithoutNames<T>(T argument, Func<ISymbol, T, bool> isMeant)
    {
        bool hasAny = Trouble?.Mentions(argument, isMeant) == true;
        foreach (Fact fact in Facts)
        {
            hasAny = hasAny || fact.Mentions(argument, isMeant);
        }

        return hasAny ? Without(Mentioning(argument, isMeant)) : this;

        static Predicate<Fact> Mentioning(T argument, Func<ISymbol, T, bool> isMeant) => fact => fact.Mentions(argument, isMeant);
    }

    /// <summary>The history with each fact blamed on another call.</summary>
    public History Blaming(Func<Fact, IOperation?> causeOf) => !HasFacts ? this : this with
    {
        Facts = Array.ConvertAll(Facts, fact => fact with { Cause = causeOf(fact) }),
        Trouble = Trouble is null ? null : Trouble with { Cause = causeOf(Trouble) },
    };

    public Fact? Find(Fact like)
    {
        foreach (Fact fact in Facts)
        {
            if (like.SaysTheSameAs(fact))
            {
                return fact;
            }
        }

        return like.SaysTheSameAs(Trouble) ? Trouble : null;
    }

    public bool HasSameTrouble(History other) => Trouble?.SaysTheSameAs(other.Trouble) ?? other.Trouble is null;

    /// <summary>What holds in both; this very one if all of it does.</summary>
    public History Join(History other)
    {
        History common = ReferenceEquals(this, other) || !HasFacts ? this : Without(other.Lacks);
        return (IsNew && !other.IsNew) || (IsLocked && !other.IsLocked)
            ? common with { IsNew = IsNew && other.IsNew, IsLocked = IsLocked && other.IsLocked }
            : common;
    }

    public bool Equals(History? other) => ReferenceEquals(this, other)
        || (other is not null && IsNew == other.IsNew && IsLocked == other.IsLocked && Trouble == other.Trouble
            && Facts.SequenceEqual(other.Facts));

    public override int GetHashCode() => Facts.Length;

    private bool Lacks(Fact fact) => Find(fact) is null;
}
