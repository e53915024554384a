using NandGen.Definitions.Model;

namespace NandGen.Definitions.Syntax;

/// <summary>A value of a definition, whether it was written in YAML or in attributes.</summary>
public abstract record Node(SourcePlace Place);

/// <summary>Text. Its key decides whether it is a number, so that <c>id: 10</c> stays hex.</summary>
public sealed record Scalar(string Text, SourcePlace Place) : Node(Place);

/// <summary><c>null</c>, which removes an inherited key.</summary>
public sealed record Removal(SourcePlace Place) : Node(Place);

/// <summary>A list.</summary>
public sealed record NodeList(EquatableArray<Node> Items, SourcePlace Place) : Node(Place);

/// <summary>A map, in the order written.</summary>
public sealed record NodeMap(EquatableArray<Entry> Entries, SourcePlace Place) : Node(Place)
{
    internal Entry? Find(string key)
    {
        for (int index = 0; index < Entries.Count; index++)
        {
            if (Entries[index].Key.Text == key)
            {
                return Entries[index];
            }
        }

        return null;
    }

    internal NodeMap With(string key, Node value) =>
        this with { Entries = [.. Entries.Select(entry => entry.Key.Text == key ? entry with { Value = value } : entry)] };

    internal NodeMap Without(params string[] keys) => this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key.Text))] };

    internal IEnumerable<Node> ItemsOf(string key) => Find(key)?.Value switch
    {
        NodeList list => list.Items,
        null or Removal => [],
        Node single => [single],
    };
}

/// <summary>A key and its value.</summary>
public sealed record Entry(Scalar Key, Node Value)
{
    /// <summary>The inherited entry that this one overrides.</summary>
    internal Entry? Overridden { get; init; }
}

/// <summary>Stands for a value whose fault has been reported, so that it is not also reported as missing.</summary>
internal sealed record Faulty(SourcePlace Place) : Node(Place);
