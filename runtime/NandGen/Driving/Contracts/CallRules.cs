using NandGen.Description;

namespace NandGen.Driving.Contracts;

/// <summary>One call's contract over state flags: the rules that it can break, and the state that it leaves.</summary>
internal sealed class CallRules
{
    private readonly List<RuleTest> _tests = [];

    /// <param name="contract">The contract, or null for a call that may come at any time and changes nothing.</param>
    /// <param name="flags">The variables that are followed.</param>
    /// <param name="findRule">Gives a rule by its name, or null if that rule is not to be checked.</param>
    public CallRules(ContractInfo? contract, StateFlags flags, Func<string, RuleInfo?> findRule)
    {
        contract ??= new ContractInfo("");
        foreach (ProhibitionInfo forbidden in contract.Forbids)
        {
            Add(findRule(forbidden.Rule), flags.ParseCondition(forbidden.When), relation: null);
        }

        foreach (RelationInfo relation in contract.Relations)
        {
            Add(findRule(relation.Rule), flags.ParseCondition(relation.When), relation.Relation);
        }

        LeadsTo = new Transitions(contract.LeadsTo, flags);
        Proves = new Transitions(contract.Proves, flags);
    }

    /// <summary>Flags of which one is set in every state that can break a rule.</summary>
    public ulong RiskyStates { get; private set; }

    public Transitions LeadsTo { get; }

    public Transitions Proves { get; }

    /// <summary>The first rule that the call breaks, if any.</summary>
    /// <param name="state">The state before it.</param>
    /// <param name="address">Its address, or the previous one if it has none; null to leave the relations unchecked.</param>
    /// <param name="previous">The address before that.</param>
    /// <param name="part">The part.</param>
    public RuleInfo? FirstBroken(ulong state, Place? address, Place previous, ChipInfo part)
    {
        foreach (RuleTest test in _tests)
        {
            if (test.IsBroken(state, address, previous, part))
            {
                return test.Rule;
            }
        }

        return null;
    }

    /// <summary>Every rule that the call breaks, once each.</summary>
    public IEnumerable<RuleInfo> Broken(ulong state, Place address, Place previous, ChipInfo part) =>
        _tests.Where(test => test.IsBroken(state, address, previous, part)).Select(test => test.Rule).Distinct();

    private void Add(RuleInfo? rule, Condition? when, string? relation)
    {
        if (rule is null || when is null)
        {
            return;
        }

        _tests.Add(new RuleTest(rule, when, relation));
        RiskyStates |= when.NeededFlags;
    }

    /// <summary>A rule that forbids the call in some states, or in those states needs a relation between two addresses.</summary>
    private sealed record RuleTest(RuleInfo Rule, Condition When, string? Relation)
    {
        public bool IsBroken(ulong state, Place? address, Place previous, ChipInfo part)
        {
            if (!When.HoldsIn(state))
            {
                return false;
            }

            if (Relation is null)
            {
                return true;
            }

            return address is Place place && !place.Relates(Relation, previous, part);
        }
    }
}
