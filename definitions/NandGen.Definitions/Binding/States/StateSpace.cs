using NandGen.Definitions.Language;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>The state variables as declared, and the conditions and changes that are written in their terms.</summary>
internal sealed class StateSpace
{
    private const string When = "when";

    private readonly Value _section;
    private readonly Dictionary<string, Value> _places = [];
    private readonly List<StateVariable> _variables = [];

    public StateSpace(Value root)
    {
        _section = root["states"];
        foreach ((string name, Value value) in _section.Named(Spelling.Camel))
        {
            Value list = value.IsMap ? value["values"].Required() : value;
            string[] values = [.. list.Items.Select(item => Spelling.Camel(item.Text!))];
            if (name == When)
            {
                value.AtKey.Conflict("cannot be a state, since the word begins a condition.");
            }
            else if (values.Length == 0 || values.Any(item => item.Length is 0 or > Limits.NameCharacters)
                || values.Distinct().Count() < values.Length)
            {
                list.Fail(ProblemKind.BadValue, "must list one or more values with distinct names.");
            }

            _places.Add(name, value);
            _variables.Add(new StateVariable(name, [.. values.DefaultIfEmpty("none").Distinct()]));
        }

        if (_variables.Sum(variable => variable.Values.Count) > Limits.StateValues)
        {
            _section.Fail(ProblemKind.Limit, $"has more than {Limits.StateValues} values in all.");
        }

        if (Find("chip") is not { Values: ["ready", ..] } chip || !chip.Values.Contains("busy"))
        {
            _section["chip"].Fail(ProblemKind.Missing, "must begin with the value 'ready' and have the value 'busy'.");
        }
    }

    public IReadOnlyList<StateVariable> Variables => _variables;

    public StateVariable? Find(string name) => _variables.Find(variable => variable.Name == name);

    public bool SurvivesReset(StateVariable variable) => _places[variable.Name]["survivesReset"].IsTrue();

    public Value PlaceOf(StateVariable variable, string value)
    {
        Value place = _places[variable.Name];
        return (place.IsMap ? place["values"] : place).Items.FirstOrDefault(item => Spelling.Camel(item.Text!) == value) ?? place;
    }

    /// <summary>The alternatives of a condition, any of which makes it hold. An absent one always holds.</summary>
    public List<EquatableArray<Term>> BindCondition(Value value) => value.Exists ? [.. value.Items.Select(BindTerms)] : [[]];

    public EquatableArray<Term> BindTerms(Value map)
    {
        List<Term> terms = [];
        foreach (Value entry in Written(map))
        {
            string[] words = Literals.Words(entry.Text ?? "");
            bool isNegated = words is ["not", _, ..];
            if (FindVariable(entry) is { } variable)
            {
                string?[] named = isNegated
                    ? [.. words.Skip(1).Select(word => FindValue(variable, word, entry))]
                    : [.. entry.Items.Select(item => FindValue(variable, item.Text!, item))];
                terms.Add(new Term(variable.Name, [.. variable.Values.Where(value => named.Contains(value) != isNegated)]));
            }
        }

        return [.. terms];
    }

    public IEnumerable<Transition> BindChanges(Value value)
    {
        List<Transition> transitions = [];
        foreach (Value change in value.Items)
        {
            List<Assignment> assignments = [];
            foreach (Value entry in Written(change))
            {
                if (entry.IsMap != (entry.Key == When))
                {
                    entry.Fail(
                        ProblemKind.BadValue, entry.IsMap ? "must be one of the state's values." : "must be a map of states to values.");
                }
                else if (!entry.IsMap && FindVariable(entry) is { } variable && FindValue(variable, entry.Text!, entry) is { } next)
                {
                    assignments.Add(new Assignment(variable.Name, next));
                }
            }

            transitions.Add(new Transition(BindTerms(change[When]), [.. assignments]));
        }

        return transitions;
    }

    private static IEnumerable<Value> Written(Value map) => map.Named(Spelling.Camel).Select(entry => entry.Value);

    private StateVariable? FindVariable(Value entry)
    {
        StateVariable? variable = Find(Spelling.Camel(entry.Key));
        if (variable is null && _section.DeclaredKeys.Contains(entry.Key))
        {
            _section[entry.Key].Required("Commands or rules still refer to it.");
        }
        else if (variable is null)
        {
            entry.AtKey.Unknown("state", entry.Key, _variables.Select(known => known.Name));
        }

        return variable;
    }

    private string? FindValue(StateVariable variable, string word, Value asker)
    {
        string value = Spelling.Camel(word);
        if (variable.Values.Contains(value))
        {
            return value;
        }

        asker.Unknown($"value of the state '{variable.Name}'", word, variable.Values, _places[variable.Name]);
        return null;
    }
}
