using NandGen.Definitions;
using NandGen.Definitions.Syntax;

namespace NandGen.Generator.Reading;

/// <summary>A map of a definition that attributes fill in, key by key.</summary>
internal sealed class DefinitionBuilder(SourcePlace place, List<Problem> problems)
{
    private readonly List<(Scalar Key, DefinitionBuilder? Map, Node? Value)> _entries = [];

    public int Count => _entries.Count;

    public bool Has(string key) => _entries.Exists(entry => entry.Key.Text == key);

    /// <summary>The map under a key, which is added if it is new.</summary>
    public DefinitionBuilder Open(Scalar key)
    {
        if (_entries.Find(entry => entry.Key.Text == key.Text).Map is not { } map)
        {
            map = new DefinitionBuilder(key.Place, problems);
            _entries.Add((key, map, null));
        }

        return map;
    }

    public void Add(Scalar key, Node value)
    {
        if (_entries.Find(entry => entry.Key.Text == key.Text).Key is { } earlier)
        {
            problems.Add(new Problem(ProblemKind.Duplicate, $"'{key.Text}' is already given on line {earlier.Place.Line}.", key.Place));
            return;
        }

        _entries.Add((key, null, value));
    }

    public NodeMap Build() => new([.. _entries.Select(entry => new Entry(entry.Key, entry.Value ?? entry.Map!.Build()))], place);
}
