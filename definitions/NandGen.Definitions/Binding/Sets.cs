using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Language;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Binding;

/// <summary>The optional sets that a part has: <c>supports</c> adds to the inherited ones, and <c>lacks</c> takes away.</summary>
internal sealed class Sets
{
    private readonly Dictionary<string, Value> _supported = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _lacked = new(StringComparer.OrdinalIgnoreCase);

    public Sets(IReadOnlyList<Declaration> layers, Value root, Report report)
    {
        IEnumerable<Value> fields = root["replies"].Entries.Concat(root["registers"].Entries).SelectMany(owner => owner["fields"].Entries);
        IEnumerable<Value> members = [.. root["commands"].Entries, .. root["rules"].Entries, .. root["idFields"].Entries, .. fields];
        string[] known = [.. members.SelectMany(member => member["set"].Items).Select(set => set.Text!).Distinct()];
        foreach (Declaration declaration in layers)
        {
            var layer = new Value(report, declaration.Body);
            foreach (Value set in layer["supports"].Items.Concat(layer["lacks"].Items).Where(set => !known.Any(set.Text!.Is)))
            {
                set.Unknown("optional set", set.Text!, known);
            }

            foreach (Value set in layer["supports"].Items)
            {
                _supported[set.Text!] = set;
            }

            foreach (string set in layer["lacks"].Items.Select(set => set.Text!).Concat(LostWithTheirSection(declaration, root)))
            {
                _supported.Remove(set);
                _lacked.Add(set);
            }
        }
    }

    public bool Has(string set) => _supported.ContainsKey(set);

    /// <summary>Whether the part has a command, rule or field.</summary>
    public bool Include(Value member) => !member["set"].Exists || member["set"].Items.Any(set => Has(set.Text!));

    /// <summary>The places that switch a set on.</summary>
    public Value[] Reasons(params string[] sets) => [.. sets.Where(Has).Select(set => _supported[set])];

    public Value[] Reasons(Value member) => Reasons([.. member["set"].Items.Select(set => set.Text!)]);

    /// <summary>Whether a section counts. One that describes a set which was never switched on is a slip.</summary>
    public bool Enable(Value section, string set)
    {
        if (section.Exists && !Has(set) && !_lacked.Contains(set))
        {
            section.Conflict($"has no effect. Add '{set}' to 'supports', or to 'lacks' if the part does not have it.");
        }

        return Has(set);
    }

    // A definition that says "no OTP area" stays valid when the part that it extends gains one.
    private static string[] LostWithTheirSection(Declaration layer, Value root) =>
        layer.Body.Find("otp")?.Value is Removal && !root["otp"].Exists ? ["otp", "otp-lock"] : [];
}
