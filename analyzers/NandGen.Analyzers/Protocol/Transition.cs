namespace NandGen.Analyzers.Protocol;

/// <summary>A change of state that happens under a condition.</summary>
internal sealed record Transition(StatePattern When, StatePattern Change)
{
    /// <summary>The state after a list of transitions, whose conditions all test the state before the first.</summary>
    public static ulong Apply(Transition[] transitions, ulong before)
    {
        ulong after = before;
        ulong written = 0;
        foreach ((StatePattern when, StatePattern change) in transitions)
        {
            if (when.Holds(before))
            {
                after = (after & ~change.Covered) | change.Values;
            }
            else if (when.MayHold(before))
            {
                // Either the change happens, or the variable keeps a value that fails the condition.
                after = (after & ~(when.RuledOutByFailure(before) & change.Covered & ~written)) | change.Values;
            }
            else
            {
                continue;
            }

            written |= change.Covered;
        }

        return after;
    }
}
