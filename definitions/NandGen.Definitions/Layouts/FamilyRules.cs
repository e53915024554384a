using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;

namespace NandGen.Definitions.Layouts;

/// <summary>The part of a layout that says which choices of parameters exist, and which of them is the default.</summary>
internal sealed class FamilyRules
{
    private const int MaxParameters = 16;

    private readonly Value _root;
    private readonly NamedFormula[] _named;

    public FamilyRules(Value root, FormulaScope scope)
    {
        _root = root;
        Parameters = [.. root["parameters"].Entries.Select(entry => new LayoutParameter(entry, scope))];
        if (Parameters.Length > MaxParameters)
        {
            root["parameters"].Fail(ProblemKind.Limit, $"has more than {MaxParameters} entries.");
        }

        _named = [.. root["let"].Entries.Select(entry => new NamedFormula(scope.Read(entry), scope.Declare(entry)))];
        Requirements = [.. root["require"].Entries.Select(entry => scope.Read(entry))];
        Usual = scope.Read(root["usual"], 1);
        foreach (Value entry in root["preferred"].Entries)
        {
            Find(entry.Key, entry.AtKey)?.Preference = scope.Read(entry);
        }

        foreach (Value item in root["minor"].Items)
        {
            Find(item.Text ?? "", item)?.IsMinor = true;
        }
    }

    public LayoutParameter[] Parameters { get; }

    public Formula[] Requirements { get; }

    public Formula Usual { get; }

    public Value Source => _root["parameters"];

    /// <summary>Works out the names under <c>let</c>, once every parameter has its value.</summary>
    public void FillInNames(int[] values)
    {
        foreach (NamedFormula named in _named)
        {
            values[named.Slot] = named.Formula.Of(values);
        }
    }

    /// <summary>The parameter of a name. One that says whether the parity is masked answers to both of its spellings.</summary>
    public LayoutParameter? Find(string name) =>
        Parameters.FirstOrDefault(parameter => name.Is(parameter.Name))
        ?? Parameters.FirstOrDefault(parameter => name.Is("masked") && parameter.Name.Is("inverted"));

    private LayoutParameter? Find(string name, Value mention)
    {
        LayoutParameter? parameter = Find(name);
        if (parameter is null)
        {
            mention.Fail(ProblemKind.BadValue, $"names '{name}', which is no parameter of this layout.");
        }

        return parameter;
    }

    private sealed record NamedFormula(Formula Formula, int Slot);
}
