using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>The state values that a part's commands can reach, and contracts cut down to them.</summary>
internal sealed class Reachable
{
    private readonly Dictionary<string, HashSet<string>> _values;

    /// <param name="variables">The declared variables.</param>
    /// <param name="transitions">Every change that the part can make.</param>
    /// <param name="frozen">A variable that stays at its first value on this part.</param>
    public Reachable(IReadOnlyList<StateVariable> variables, IReadOnlyList<Transition> transitions, string? frozen)
    {
        _values = variables.ToDictionary(variable => variable.Name, variable => new HashSet<string> { variable.Values[0] });
        for (bool hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            foreach (Assignment change in transitions.Where(transition => transition.When.All(CanHold))
                .SelectMany(transition => transition.Then))
            {
                hasGrown |= change.Variable != frozen && _values[change.Variable].Add(change.Value);
            }
        }

        Variables =
        [
            .. variables.Where(variable => _values[variable.Name].Count > 1)
                .Select(variable => variable with { Values = [.. variable.Values.Where(_values[variable.Name].Contains)] }),
        ];
    }

    public EquatableArray<StateVariable> Variables { get; }

    /// <summary>The terms that can still fail, or null if one can never hold.</summary>
    public EquatableArray<Term>? Prune(EquatableArray<Term> terms) => terms.All(CanHold)
        ? [.. terms.Select(term => term with { Values = [.. term.Values.Where(_values[term.Variable].Contains)] }).Where(CanFail)]
        : (EquatableArray<Term>?)null;

    public EquatableArray<Transition> Prune(IEnumerable<Transition> transitions)
    {
        List<Transition> kept = [];
        foreach (Transition transition in transitions)
        {
            Assignment[] changes = [.. transition.Then.Where(change => _values[change.Variable].Count > 1)];
            if (changes.Length == 0 || Prune(transition.When) is not { } when)
            {
                continue;
            }

            if (when.Count == 0 && kept is [.., { When.Count: 0 } previous])
            {
                changes = [.. previous.Then.Where(earlier => !changes.Any(change => change.Variable == earlier.Variable)), .. changes];
                kept.RemoveAt(kept.Count - 1);
            }

            kept.Add(new Transition(when, [.. changes]));
        }

        return [.. kept];
    }

    private bool CanHold(Term term) => term.Values.Any(_values[term.Variable].Contains);

    private bool CanFail(Term term) => term.Values.Count < _values[term.Variable].Count;
}
