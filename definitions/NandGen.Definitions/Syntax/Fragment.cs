namespace NandGen.Definitions.Syntax;

/// <summary>A map that is written inside a string, such as an attribute's argument.</summary>
public static class Fragment
{
    /// <summary>Reads a YAML map without its braces.</summary>
    /// <param name="text">The entries, such as <c>chip: ready, cache: [read, program]</c>.</param>
    /// <param name="place">Where the string stands, which becomes the place of everything in it.</param>
    /// <param name="problems">Takes a problem if the text is no such map.</param>
    /// <returns>The map.</returns>
    public static Node ReadMap(string text, SourcePlace place, ICollection<Problem> problems)
    {
        List<Problem> faults = [];
        if (YamlReader.Read(place.File, $"{{ {text}\n}}", faults) is [NodeMap map] && faults.Count == 0)
        {
            return Move(map, place);
        }

        problems.Add(
            new Problem(ProblemKind.BadValue, $"'{text}' must be distinct pairs such as 'key: value', with commas between them.", place));
        return new Faulty(place);
    }

    private static Node Move(Node node, SourcePlace place) => node switch
    {
        NodeMap map => new NodeMap(
            [.. map.Entries.Select(entry => new Entry(entry.Key with { Place = place }, Move(entry.Value, place)))], place),
        NodeList list => new NodeList([.. list.Items.Select(item => Move(item, place))], place),
        _ => node with { Place = place },
    };
}
