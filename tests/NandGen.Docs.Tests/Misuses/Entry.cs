using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace NandGen.Docs.Tests.Misuses;

/// <summary>What the list of members says of one <see cref="Subject"/>. The head of that file explains its form.</summary>
internal sealed class Entry(string name)
{
    public const string UncheckedMark = "unchecked ";

    public string Name => name;

    public bool IsPage => name.EndsWith(".md", StringComparison.Ordinal);

    public int Overloads { get; private set; } = 1;

    /// <summary>The clauses of its documentation that are accounted for.</summary>
    public HashSet<string> Clauses { get; } = [];

    public HashSet<string> Misuses { get; } = [];

    /// <summary>Those of <see cref="Misuses"/> whose rule does not reach this member.</summary>
    public HashSet<string> Unchecked { get; } = [];

    public static IReadOnlyList<Entry> Parse(string yaml)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(yaml));
        return [.. ((YamlMappingNode)stream.Documents[0].RootNode).SelectMany(type => ReadType((string)type.Key!, type.Value))];
    }

    private static IEnumerable<Entry> ReadType(string type, YamlNode value)
    {
        if (value is not YamlMappingNode members)
        {
            return [Read(type, value)];
        }

        IEnumerable<Entry> entries = members.Select(it => Read((string)it.Key! == "all" ? type : $"{type}.{it.Key}", it.Value));
        return members.Children.ContainsKey("all") ? entries : entries.Prepend(new Entry(type));
    }

    private static Entry Read(string name, YamlNode items)
    {
        var entry = new Entry(name);
        foreach (YamlNode item in (YamlSequenceNode)items)
        {
            if (item is YamlMappingNode pair)
            {
                (YamlNode key, YamlNode value) = pair.Single();
                entry.AddPair((string)key!, (string)value!);
            }
            else
            {
                entry.AddMisuse((string)item!);
            }
        }

        return entry;
    }

    private void AddPair(string key, string value)
    {
        if (key == "overloads")
        {
            Overloads = int.Parse(value, CultureInfo.InvariantCulture);
            return;
        }

        Clauses.Add(key);
        if (value is not ("failure" or "fact"))
        {
            AddMisuse(value);
        }
    }

    private void AddMisuse(string text)
    {
        string misuse = text.Replace(UncheckedMark, "", StringComparison.Ordinal);
        Misuses.Add(misuse);
        if (misuse != text)
        {
            Unchecked.Add(misuse);
        }
    }
}
