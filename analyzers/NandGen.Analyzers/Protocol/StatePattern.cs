namespace NandGen.Analyzers.Protocol;

/// <summary>Some values of some state variables: what a condition asks for, or what a change sets.</summary>
/// <param name="terms">The variables that it names, each with all of its bits.</param>
/// <param name="values">The bits of the values that it names.</param>
/// <param name="isComplete">Whether every name was understood. If not, the pattern is never certain to hold.</param>
internal sealed class StatePattern((int Variable, ulong Mask)[] terms, ulong values, bool isComplete)
{
    public (int Variable, ulong Mask)[] Terms { get; } = terms;

    public ulong Values { get; } = values;

    public ulong Covered { get; } = terms.Aggregate(0UL, (all, term) => all | term.Mask);

    public bool Holds(ulong state) => isComplete && (state & Covered & ~Values) == 0;

    public bool MayHold(ulong state)
    {
        foreach ((_, ulong mask) in Terms)
        {
            if ((state & mask & Values) == 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The values that a state cannot have if the pattern is found not to hold: none, unless it turns on one variable alone.
    /// </summary>
    public ulong RuledOutByFailure(ulong state)
    {
        ulong open = state & Covered & ~Values;
        if (isComplete && open != 0 && MayHold(state))
        {
            foreach ((_, ulong mask) in Terms)
            {
                if ((open & ~mask) == 0)
                {
                    return mask & Values;
                }
            }
        }

        return 0;
    }
}
