using NandGen.Description;

namespace NandGen.Driving.Contracts;

/// <summary>Changes of state in order. Each condition looks at the state before all of them.</summary>
internal sealed class Transitions
{
    private readonly List<Transition> _all = [];

    public Transitions(IReadOnlyList<ChangeInfo> changes, StateFlags flags)
    {
        foreach (ChangeInfo described in changes)
        {
            Condition? when = flags.ParseCondition(described.When);
            Change change = flags.ParseChange(described.Change);
            if (when is null || change.IsEmpty)
            {
                continue;
            }

            _all.Add(new Transition(when, change));
            if (when.IsAlways)
            {
                UsualChange = UsualChange.Then(change);
            }
            else
            {
                UnusualStates |= when.NeededFlags;
            }
        }
    }

    public bool IsEmpty => _all.Count == 0;

    /// <summary>The change in every state that has no flag of <see cref="UnusualStates"/>.</summary>
    public Change UsualChange { get; }

    public ulong UnusualStates { get; }

    public Change From(ulong state)
    {
        Change change = default;
        foreach (Transition transition in _all)
        {
            if (transition.When.HoldsIn(state))
            {
                change = change.Then(transition.Change);
            }
        }

        return change;
    }

    private readonly record struct Transition(Condition When, Change Change);
}
