using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace NandGen.Definitions.Syntax;

/// <summary>Turns YAML into nodes, within the limits.</summary>
internal sealed class YamlReader
{
    private readonly string _path;
    private readonly ScalarAnchorScanner _scanner;
    private readonly Parser _parser;
    private readonly List<Problem> _problems;
    private readonly Dictionary<string, (Node Node, int Size, int Height)> _anchors = [];
    private readonly Stack<SourcePlace> _openBrackets = [];
    private SourcePlace _last;
    private int _nodes;
    private int _deepest;

    private YamlReader(string path, string text, List<Problem> problems)
    {
        _path = path;
        _scanner = new ScalarAnchorScanner(text);
        _parser = new Parser(_scanner);
        _problems = problems;
        _last = new SourcePlace(path, 1, 1, 1, 1);
    }

    /// <summary>The file's documents, or null if it cannot be read to its end.</summary>
    public static List<Node>? Read(string path, string text, List<Problem> problems)
    {
        var reader = new YamlReader(path, text.TrimStart('\uFEFF'), problems);
        try
        {
            reader.RequireText(text);
            return reader.ReadDocuments();
        }
        catch (RefusalException refusal)
        {
            problems.Add(refusal.Problem);
            return null;
        }
    }

    private void RequireText(string text)
    {
        if (text.Length > Limits.FileCharacters)
        {
            throw new RefusalException(ProblemKind.Limit, "The file is larger than 1 MiB. Split it into several.", _last);
        }

        // The parser would take a NUL for the end of the file, and silently drop the rest.
        int index = text.IndexOf('\0');
        if (index >= 0)
        {
            int line = 1 + text.Take(index).Count(character => character == '\n');
            int column = index - text.LastIndexOf('\n', index);
            throw new RefusalException(
                ProblemKind.Syntax,
                "The file holds a NUL character. Save it as UTF-8, or as UTF-16 with a byte order mark.",
                new SourcePlace(_path, line, column, line, column + 1));
        }
    }

    private List<Node> ReadDocuments()
    {
        List<Node> documents = [];
        for (Events.ParsingEvent next = Next(); next is not Events.StreamEnd; next = Next())
        {
            if (next is Events.NodeEvent or Events.AnchorAlias && !IsBlank(next))
            {
                documents.Add(ReadNode(next, depth: 1));
            }
        }

        return documents;
    }

    private Events.ParsingEvent Next()
    {
        try
        {
            Events.ParsingEvent next = _parser.MoveNext() ? _parser.Current! : new Events.StreamEnd();
            _last = PlaceOf(next.Start, next.End);
            return next;
        }
        catch (YamlException error)
        {
            string hint = _openBrackets.Count > 0 ? $" The bracket on line {_openBrackets.Peek().Line} is still open here." : "";
            throw new RefusalException(
                ProblemKind.Syntax, $"This is not valid YAML. {error.Message}{hint}", PlaceOf(error.Start, error.End));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The parser meets an unclosed bracket, among other faults, with exceptions of other types and no position.
            throw _openBrackets.Count > 0
                ? new RefusalException(ProblemKind.Syntax, "This is not valid YAML. This bracket is not closed.", _openBrackets.Peek())
                : new RefusalException(ProblemKind.Syntax, "What follows this is not valid YAML.", _last);
        }
    }

    private Node ReadNode(Events.ParsingEvent first, int depth)
    {
        SourcePlace place = _last;
        if (first is Events.AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value.Value, out (Node Node, int Size, int Height) target))
            {
                _problems.Add(new Problem(ProblemKind.Syntax, $"No anchor '&{alias.Value}' is complete before this alias.", place));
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
            Events.SequenceStart list => Within(list.Style == Events.SequenceStyle.Flow, place, () => ReadList(place, depth)),
            Events.MappingStart map => Within(map.Style == Events.MappingStyle.Flow, place, () => ReadMap(place, depth)),
            _ => throw new RefusalException(ProblemKind.Syntax, "This is not valid YAML. A value is expected here.", place),
        };
        AnchorName anchor = ((Events.NodeEvent)first).Anchor;
        anchor = anchor.IsEmpty && first is Events.Scalar ? _scanner.AnchorOf(first.End) : anchor;
        if (!anchor.IsEmpty)
        {
            _anchors[anchor.Value] = (node, _nodes - nodesBefore, _deepest - depth);
        }

        _deepest = Math.Max(_deepest, deepestBefore);
        return node;
    }

    private Node Within(bool isBracket, SourcePlace place, Func<Node> read)
    {
        if (!isBracket)
        {
            return read();
        }

        _openBrackets.Push(place);
        Node node = read();
        _openBrackets.Pop();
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
        for (Events.ParsingEvent next = Next(); next is not Events.SequenceEnd; next = Next())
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
        for (Events.ParsingEvent next = Next(); next is not Events.MappingEnd; next = Next())
        {
            Node keyNode = ReadNode(next, depth + 1);
            Events.ParsingEvent start = Next();
            Node value = ReadNode(start, depth + 1);
            if (keyNode is not Scalar key)
            {
                _problems.Add(new Problem(ProblemKind.Syntax, "A key must be text.", keyNode.Place));
            }
            else if (key.Text == "<<")
            {
                merged.AddRange(MergedEntries(value));
            }
            else if (keys.TryGetValue(key.Text, out Scalar? earlier))
            {
                _problems.Add(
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
            _problems.Add(new Problem(ProblemKind.Syntax, "'<<' takes a map, or a list of maps.", value.Place));
        }

        return sources.OfType<NodeMap>().SelectMany(map => map.Entries);
    }

    // YAML reads a forgotten value as null, which here would silently remove what is inherited.
    private Faulty ReportBlank(Scalar key)
    {
        string message = $"'{key.Text}' has no value. Give it one, or write null to remove an inherited key. "
            + "Within braces, text that holds a comma needs quotes.";
        _problems.Add(new Problem(ProblemKind.Missing, message, key.Place));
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

    private SourcePlace PlaceOf(Mark start, Mark end)
    {
        Mark last = end.Index < start.Index ? start : end;
        return new SourcePlace(_path, (int)start.Line, (int)start.Column, (int)last.Line, (int)last.Column);
    }

    private sealed class RefusalException(ProblemKind kind, string message, SourcePlace place) : Exception(message)
    {
        public Problem Problem { get; } = new(kind, message, place);
    }
}
