using System.Globalization;
using YamlDotNet.RepresentationModel;

namespace NandGen.Identifying;

/// <summary>Reads IDs by the makers' conventions in <c>definitions/ids/id-rules.yaml</c>, which explains its own keys.</summary>
internal static class IdRules
{
    private static readonly string[] Conditions = ["makers", "bytes", "cutShort", "when", "unless"];
    private static readonly YamlNode Root = Load();

    public static string? MakerOf(ReadOnlySpan<byte> id) => Text(Maker(id), "name");

    /// <summary>Whether a driver's name for a maker is the part's vendor, or the owner of the first byte of its ID.</summary>
    public static bool AreOneMaker(string name, ChipInfo part)
    {
        string owner = MakerOf(part.Id) ?? "";

        // Kioxia (Toshiba) is one maker under two names. GigaDevice or ESMT are two that share a code.
        string names = owner.Contains(" or ", StringComparison.Ordinal) ? part.Vendor : $"{part.Vendor} {owner}";
        return names.Contains(name, StringComparison.OrdinalIgnoreCase);
    }

    public static bool MakesParallelParts(ReadOnlySpan<byte> id) => Text(Maker(id), "parallel") is not null;

    public static bool IsSpiNor(ReadOnlySpan<byte> id) =>
        id is [_, byte type, byte size, ..] && Lists(Maker(id), "nor", type) && Lists(Root, "norSizes", size);

    /// <summary>Whether a parallel ID says that the chip is correcting its own pages.</summary>
    public static bool ShowsOnDieEcc(byte[] id) => Apply(id, isCutShort: false).ContainsKey("onDieEcc");

    /// <param name="id">A parallel chip's ID, without repetition or padding.</param>
    /// <param name="isCutShort">Whether the chip may have more to say.</param>
    public static IdGuess? Guess(byte[] id, bool isCutShort)
    {
        if (id is not [_, byte code, ..]
            || Items("devices").FirstOrDefault(row => Lists(row, "x8", code) || Lists(row, "x16", code)) is not { } device)
        {
            return null;
        }

        Dictionary<string, int> facts = Text(device, "page") is null
            ? Apply(id, isCutShort)
            : new() { ["page"] = Number(device["page"]), ["spare"] = Number(device["spare"]), ["blockKiB"] = Number(device["blockKiB"]) };
        int Fact(string name) => facts.GetValueOrDefault(name);
        return new IdGuess((long)Number(device["MiB"]) << 20, Lists(device, "x16", code) ? 16 : 8)
        {
            PageBytes = Fact("page"),
            SpareBytes = facts.GetValueOrDefault("spare", Fact("sparePer512") * Fact("page") / 512),
            SpareMayBeLarger = Fact("spareMayBeLarger") != 0,
            BlockBytes = Fact("blockKiB") * 1024,
            EccStrength = Fact("strength"),
            EccStepBytes = Fact("step"),
        };
    }

    private static Dictionary<string, int> Apply(byte[] id, bool isCutShort)
    {
        Dictionary<string, int> facts = [];
        foreach (YamlMappingNode rule in Items("rules").Where(rule => Applies(rule, id, isCutShort)))
        {
            foreach ((YamlNode key, YamlNode value) in rule.Children.Where(entry => !Conditions.Contains(entry.Key.ToString())))
            {
                facts[key.ToString()] = value is YamlMappingNode ? ReadField(value, id) : Number(value);
            }
        }

        return facts;
    }

    private static bool Applies(YamlNode rule, byte[] id, bool isCutShort) =>
        (Find(rule, "makers") is null || (id.Length > 0 && Lists(rule, "makers", id[0])))
        && (Find(rule, "bytes") is not { } bytes || id.Length >= Number(bytes))
        && (Find(rule, "cutShort") is null || isCutShort)
        && (Find(rule, "when") is not { } when || Holds(when, id))
        && (Find(rule, "unless") is not { } unless || !Holds(unless, id));

    private static bool Holds(YamlNode patterns, byte[] id) => ((YamlMappingNode)patterns).Children
        .All(entry => Number(entry.Key) is var place && place <= id.Length && Fits(entry.Value.ToString(), id[place - 1]));

    private static bool Fits(string pattern, byte value) =>
        Enumerable.Range(0, pattern.Length).All(at => pattern[at] == 'x' || pattern[at] - '0' == ((value >> (7 - at)) & 1));

    private static int ReadField(YamlNode field, byte[] id)
    {
        int place = Number(field["byte"]);
        int Append(int index, YamlNode bit) => (index << 1) | ((id[place - 1] >> Number(bit)) & 1);
        return place <= id.Length ? Number(field["values"][((YamlSequenceNode)field["bits"]).Aggregate(0, Append)]) : 0;
    }

    private static YamlNode? Maker(ReadOnlySpan<byte> id) => id.IsEmpty ? null : Find(Root["makers"], Convert.ToHexString(id[..1]));

    private static IEnumerable<YamlMappingNode> Items(string key) => ((YamlSequenceNode)Root[key]).Cast<YamlMappingNode>();

    private static bool Lists(YamlNode? map, string key, byte value) =>
        Text(map, key)?.Split(' ').Contains(Convert.ToHexString([value])) == true;

    private static YamlNode? Find(YamlNode? map, string key) =>
        map is YamlMappingNode entries && entries.Children.TryGetValue(new YamlScalarNode(key), out YamlNode? value) ? value : null;

    private static string? Text(YamlNode? map, string key) => Find(map, key)?.ToString();

    private static int Number(YamlNode node) => int.Parse(node.ToString(), CultureInfo.InvariantCulture);

    private static YamlNode Load()
    {
        using var reader = new StreamReader(typeof(IdRules).Assembly.GetManifestResourceStream("id-rules.yaml")!);
        var stream = new YamlStream();
        stream.Load(reader);
        return stream.Documents[0].RootNode;
    }
}
