using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace NandGen.Definitions.Syntax;

/// <summary>Turns YAML into nodes, within the limits.</summary>
internal sealed class YamlReader(YamlEvents events, List<Problem> problems)
{
    private readonly Dictionary<string, (Node Node, int Size, int Height)> _anchors = [];
    private int _nodes;
    private int _deepest;

    /// <summary>The file's documents, or null if it cannot be read to its end.</summary>
    public static List<Node>? Read(string path, string text, List<Problem> problems)
    {
        try
        {
            return new YamlReader(new YamlEvents(path, text), problems).ReadDocuments();
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Problem);
            return null;
        }
    }

    private List<Node> ReadDocuments()
    {
        List<Node> documents = [];
        for (Events.ParsingEvent next = events.Next(); next is not Events.StreamEnd; next = events.Next())
        {
            if (next is Events.NodeEvent or Events.AnchorAlias && !IsBlank(next))
            {
                documents.Add(ReadNode(next, depth: 1));
            }
        }

        return documents;
    }

    private Node ReadNode(Events.ParsingEvent first, int depth)
    {
        SourcePlace place = events.Place;
        if (first is Events.AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value.Value, out (Node Node, int Size, int Height) target))
            {
                problems.Add(new Problem(ProblemKind.Syntax, $"No anchor '&{alias.Value}' is complete before this alias.", place));
                return new Faulty(place);
            }

            Count(target.Size, depth + target.Height, place);
            return target.Node;
        }

        (int nodesBefore, int deepestBefore) = (_nodes, _deepest);
        _deepest = 0;
        Count(1, depth, place);
        Node node = first switch
        {
            Events.Scalar scalar => ReadScalar(scalar, place),
            Events.SequenceStart => ReadList(place, depth),
            Events.MappingStart => ReadMap(place, depth),
            _ => throw new RefusalException(ProblemKind.Syntax, "This is not valid YAML. A value is expected here.", place),
        };
        AnchorName anchor = events.AnchorOf((Events.NodeEvent)first);
        if (!anchor.IsEmpty)
        {
            _anchors[anchor.Value] = (node, _nodes - nodesBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private static Node ReadScalar(Events.Scalar scalar, SourcePlace place) => scalar switch
    {
        { Value.Length: > Limits.ValueCharacters } =>
            throw new RefusalException(ProblemKind.Limit, $"This value is longer than {Limits.ValueCharacters} characters.", place),
        { Style: ScalarStyle.Plain, Value: "null" or "Null" or "NULL" or "~" } => new Removal(place),
        _ => new Scalar(scalar.Value, place),
    };

    private NodeList ReadList(SourcePlace place, int depth)
    {
        List<Node> items = [];
        for (Events.ParsingEvent next = events.Next(); next is not Events.SequenceEnd; next = events.Next())
        {
            items.Add(ReadNode(next, depth + 1));
            RequireFew(items.Count, place);
        }

        return new NodeList([.. items], place);
    }

    private NodeMap ReadMap(SourcePlace place, int depth)
    {
        List<Entry> entries = [];
        List<Entry> merged = [];
        Dictionary<string, Scalar> keys = [];
        for (Events.ParsingEvent next = events.Next(); next is not Events.MappingEnd; next = events.Next())
        {
            Node keyNode = ReadNode(next, depth + 1);
            Events.ParsingEvent start = events.Next();
            Node value = ReadNode(start, depth + 1);
            if (keyNode is not Scalar key)
            {
                problems.Add(new Problem(ProblemKind.Syntax, "A key must be text.", keyNode.Place));
            }
            else if (key.Text == "<<")
            {
                merged.AddRange(MergedEntries(value));
            }
            else if (keys.TryGetValue(key.Text, out Scalar? earlier))
            {
                problems.Add(
                    new Problem(ProblemKind.Duplicate, $"'{key.Text}' is already given on line {earlier.Place.Line}.", key.Place));
            }
            else
            {
                keys.Add(key.Text, key);
                entries.Add(new Entry(key, IsBlank(start) ? ReportBlank(key) : value));
            }

            RequireFew(entries.Count + merged.Count, place);
        }

        IEnumerable<Entry> inherited = merged.Where(entry => !keys.ContainsKey(entry.Key.Text)).GroupBy(entry => entry.Key.Text)
            .Select(Enumerable.First);
        return new NodeMap([.. inherited, .. entries], place);
    }

    private IEnumerable<Entry> MergedEntries(Node value)
    {
        Node[] sources = value is NodeList list ? [.. list.Items] : [value];
        if (!sources.All(source => source is NodeMap or Faulty))
        {
            problems.Add(new Problem(ProblemKind.Syntax, "'<<' takes a map, or a list of maps.", value.Place));
        }

        return sources.OfType<NodeMap>().SelectMany(map => map.Entries);
    }

    // YAML reads a forgotten value as null, which here would silently remove what is inherited.
    private Faulty ReportBlank(Scalar key)
    {
        string message = $"'{key.Text}' has no value. Give it one, or write null to remove an inherited key. "
            + "Within braces, text that holds a comma needs quotes.";
        problems.Add(new Problem(ProblemKind.Missing, message, key.Place));
        return new Faulty(key.Place);
    }

    private static bool IsBlank(Events.ParsingEvent next) => next is Events.Scalar { Style: ScalarStyle.Plain, Value: "" };

    private static void RequireFew(int count, SourcePlace place)
    {
        if (count > Limits.MapEntries)
        {
            throw new RefusalException(ProblemKind.Limit, $"This list or map has more than {Limits.MapEntries} items.", place);
        }
    }

    private void Count(int nodes, int depth, SourcePlace place)
    {
        _nodes += nodes;
        _deepest = Math.Max(_deepest, depth);
        if (depth > Limits.Nesting)
        {
            throw new RefusalException(ProblemKind.Limit, $"Values are nested more than {Limits.Nesting} deep.", place);
        }

        if (_nodes > Limits.Nodes)
        {
            throw new RefusalException(
                ProblemKind.Limit, $"With its aliases written out, the file has more than {Limits.Nodes} values.", place);
        }
    }
}
