using NandGen.Definitions.Language;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Inheritance;

/// <summary>Lays definitions over each other. A removed key stays as a <see cref="Removal"/>, so that errors can point at it.</summary>
internal static class Merger
{
    public static NodeMap Merge(IReadOnlyList<Declaration> layers)
    {
        Declaration part = layers[layers.Count - 1];
        var merged = new NodeMap([], part.Place);
        foreach (Declaration layer in layers)
        {
            NodeMap own = layer.Body.Without("format", "name", "abstract", "extends", "variants", "supports", "lacks");
            if (own.Find("id") is not null && merged.Find("id") is not null)
            {
                merged = merged.Without("idAssumed", "idAliases", "idMask", "idContinues");
            }

            merged = Yielding.GiveWay(merged, own);
            merged = Merge(merged, layer.IsBuiltIn && !part.IsBuiltIn ? own.Without("origin") : own, Grammar.Definition, "");
        }

        if (merged.Find("uniqueId")?.Value is Removal)
        {
            merged = WithoutCommand(merged, CommandNames.ReadUniqueIdBytes);
        }

        return merged with { Place = part.Place };
    }

    private static NodeMap WithoutCommand(NodeMap definition, string name) =>
        definition.Find("commands")?.Value is NodeMap commands ? definition.With("commands", commands.Without(name)) : definition;

    private static NodeMap Merge(NodeMap inherited, NodeMap own, Shape shape, string path)
    {
        // A table of meanings is worthless for other bits.
        List<Entry> entries =
            [.. (path is ".ecc.status" or ".ecc.detail" && own.Find("bits") is not null ? inherited.Without("values") : inherited).Entries];
        foreach (Entry entry in own.Entries)
        {
            int index = entries.FindIndex(other => other.Key.Text == entry.Key.Text);
            if (index < 0)
            {
                entries.Add(entry);
                continue;
            }

            Node value = (entries[index].Value, entry.Value, shape.Of(entry.Key.Text))
                is (NodeMap under, NodeMap over, { ReplacesWhole: false } inner)
                ? Merge(under, over, inner, $"{path}.{entry.Key.Text}")
                : entry.Value;
            entries[index] = entry with { Value = value, Overridden = entries[index] };
        }

        return own with { Entries = [.. entries] };
    }
}
