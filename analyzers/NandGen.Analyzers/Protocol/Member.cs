namespace NandGen.Analyzers.Protocol;

/// <summary>What the attributes say of one method, constructor or property that bears on a chip.</summary>
internal sealed class Member
{
    public required Driver Driver { get; init; }

    public required ISymbol Symbol { get; init; }

    public bool IsStep { get; init; }

    /// <summary>Whether it is the step that ends a busy period, and so can time out.</summary>
    public bool IsWait { get; init; }

    /// <summary>The whole operation that it is, if it is one.</summary>
    public Operation? Operation { get; init; }

    /// <summary>How it leads to a chip, if it is not a member of a driver or a device.</summary>
    public Link? Link { get; init; }

    /// <summary>Whether it belongs to a driver or to the interface of all drivers, and not to a mere device.</summary>
    public bool IsOfDriver => !Symbol.ContainingType.GetMembers("Initialize").IsEmpty;

    /// <summary>The values that it may leave in the state besides those of its transitions.</summary>
    public ulong PossibleValues { get; init; }

    public bool IsAddressConstructor { get; init; }

    public string? AddressParameter { get; init; }

    public bool MovesToNextPage { get; init; }

    /// <summary>The parameter that sets the chip's column, or <c>0</c>, or <c>?</c>; null if the column stays.</summary>
    public string? Column { get; init; }

    public Prohibition[] Prohibitions { get; init; } = [];

    public Transition[] Transitions { get; init; } = [];

    /// <summary>What it shows of the state, if it is a reply's property and is true.</summary>
    public Transition[] Proofs { get; init; } = [];

    public Limit[] Limits { get; init; } = [];

    public Relation[] Relations { get; init; } = [];

    /// <summary>The prohibition that a use in this state is certain to break: the first enforced one, or else the firmest.</summary>
    public Prohibition? Broken(ulong state)
    {
        Prohibition? firmest = null;
        foreach (Prohibition prohibition in Prohibitions)
        {
            if (!prohibition.When.Holds(state))
            {
                continue;
            }

            if (prohibition.Rule.IsEnforced)
            {
                return prohibition;
            }

            firmest = firmest is null || prohibition.Rule.Basis < firmest.Rule.Basis ? prohibition : firmest;
        }

        return firmest;
    }

    /// <summary>Whether this property, when true, proves all that another does.</summary>
    public bool Implies(Member other) => other.Proofs.Length > 0 && Array.TrueForAll(other.Proofs, theirs =>
        Array.Exists(Proofs, own => own.When.Values == theirs.When.Values && own.Change.Values == theirs.Change.Values));

    public bool IsRefused(ulong state) => Broken(state) is { Rule.IsEnforced: true };

    /// <summary>The state after the step returns. That it returned also shows that the guard had nothing against it.</summary>
    public ulong After(ulong state)
    {
        foreach (Prohibition prohibition in Prohibitions)
        {
            state &= prohibition is { Rule.IsEnforced: true, Step: null } ? ~prohibition.When.RuledOutByFailure(state) : ulong.MaxValue;
        }

        return Transition.Apply(Transitions, state) | PossibleValues;
    }
}
