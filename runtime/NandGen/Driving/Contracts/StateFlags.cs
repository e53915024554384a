using NandGen.Description;

namespace NandGen.Driving.Contracts;

/// <summary>Gives each value of each state variable a bit, so that a whole state is one number and a test of it is a mask.</summary>
internal sealed class StateFlags
{
    private readonly Dictionary<string, Variable> _variables = [];

    /// <summary>Follows these variables. Whatever depends on another one is left out.</summary>
    public StateFlags(IEnumerable<StateInfo> variables)
    {
        int bit = 0;
        foreach (StateInfo variable in variables)
        {
            _variables.Add(variable.Name, new Variable(bit, [.. variable.Values]));
            AtPowerUp |= 1UL << bit;
            bit += variable.Values.Count;
        }
    }

    public ulong AtPowerUp { get; }

    /// <summary>The flag of a value, or 0 if the part has no such value.</summary>
    public ulong Of(string variable, string value) => _variables.TryGetValue(variable, out Variable? found) ? found.FlagOf(value) : 0;

    /// <summary>Reads <c>chip=busy|resetting mode=otp</c>; null if it names a variable that is not followed.</summary>
    public Condition? ParseCondition(string text)
    {
        Term[] terms = ParseTerms(text);
        if (terms.Any(term => term.AllFlags == 0))
        {
            return null;
        }

        return new Condition([.. terms.Select(term => term.NamedFlags)]);
    }

    /// <summary>Reads <c>chip=ready output=none</c>.</summary>
    public Change ParseChange(string text)
    {
        Change change = default;
        foreach (Term term in ParseTerms(text))
        {
            if (term.NamedFlags != 0)
            {
                change = change.Then(new Change(term.AllFlags, term.NamedFlags));
            }
        }

        return change;
    }

    private Term[] ParseTerms(string text) => [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(ParseTerm)];

    private Term ParseTerm(string term)
    {
        string[] words = term.Split('=', '|');
        if (!_variables.TryGetValue(words[0], out Variable? variable))
        {
            return default;
        }

        ulong named = 0;
        foreach (string value in words.Skip(1))
        {
            named |= variable.FlagOf(value);
        }

        return new Term(variable.AllFlags, named);
    }

    /// <summary>A variable with some of its values, such as <c>chip=busy|resetting</c>. One that is not followed has no flags.</summary>
    private readonly record struct Term(ulong AllFlags, ulong NamedFlags);

    private sealed record Variable(int FirstBit, string[] Values)
    {
        public ulong AllFlags => ((1UL << Values.Length) - 1) << FirstBit;

        public ulong FlagOf(string value)
        {
            int index = Array.IndexOf(Values, value);
            return index < 0 ? 0 : 1UL << (FirstBit + index);
        }
    }
}
