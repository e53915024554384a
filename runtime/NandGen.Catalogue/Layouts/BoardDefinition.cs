using NandGen.Definitions;
using NandGen.Definitions.Layouts;
using NandGen.Definitions.Syntax;
using NandGen.Ecc;

namespace NandGen;

/// <summary>Turns what is known of a board's ECC into a definition, so that a driver's layout passes the checks of any other.</summary>
internal static class BoardDefinition
{
    private static readonly SourcePlace Caller = new("", 1, 1, 1, 1);

    private static readonly string[] AllKeys =
    [
        "algorithm", "strength", "step", "polynomial", "swapBits", "smartMediaOrder", "layout", "parameters", "preferred", "parityOffset",
        "protectedSpare", "masked", "mask",
    ];

    public static NodeMap Write(BoardEcc ecc, ChipInfo part)
    {
        List<Entry> keys = [.. ecc.Named is { } named ? KeysOf(named, part) : KeysOf(ecc)];
        if (ecc.ReplacesCodeOf(part))
        {
            string[] others = [.. AllKeys.Except(keys.Select(entry => entry.Key.Text))];
            keys.AddRange(others.Select(key => Key(key, new Removal(Caller))));
        }

        return Map([Key("name", Text(part.Name)), Key("extends", Text(part.Name)), Key("hostEcc", Map([.. keys]))]);
    }

    private static Entry[] KeysOf(NamedLayout named, ChipInfo part)
    {
        // A definition inherits parameters one by one, so those of the part's own layout are taken away.
        IEnumerable<Entry> removals = ParametersOf(part.Layout)
            .Except(named.Settings.Select(setting => setting.Name), StringComparer.OrdinalIgnoreCase)
            .Select(parameter => Key(parameter, new Removal(Caller)));
        NodeMap parameters = Map([.. named.Settings.Select(KeyOf), .. removals]);
        return [Key("layout", named.Definition.Body!), Key("parameters", parameters), Key("preferred", Text("true"))];
    }

    private static IEnumerable<string> ParametersOf(PageLayout layout)
    {
        // A layout that a definition holds inline may have any name.
        string[] words = layout.Name?.Split(':', ',') ?? [""];
        return LayoutFile.BuiltIn(words[0])?.Parameters ?? words.Skip(1).Select(setting => setting.Split('=')[0]);
    }

    private static Entry[] KeysOf(BoardEcc ecc)
    {
        if (ecc.Algorithm == EccAlgorithm.OnDie)
        {
            throw new ArgumentException("A driver cannot do without a code. To leave the pages as they are, read or write them raw.");
        }

        Dictionary<string, object?> values = new()
        {
            ["algorithm"] = ecc.Algorithm,
            ["strength"] = ecc.Strength,
            ["step"] = ecc.StepBytes,
            ["polynomial"] = ecc.Polynomial,
            ["swapBits"] = ecc.SwapBits,
            ["smartMediaOrder"] = ecc.SmartMediaOrder,
            ["layout"] = ecc.Placement is { } placement ? LayoutYaml.Word(placement) : null,
            ["parityOffset"] = ecc.ParityOffset,
            ["protectedSpare"] = ecc.ProtectedSpareBytes,

            // The part may have used either spelling.
            ["masked"] = ecc.IsMasked,
            ["mask"] = ecc.IsMasked,
        };
        return [.. values.Where(pair => pair.Value is not null).Select(pair => Key(pair.Key, Text($"{pair.Value}")))];
    }

    private static Entry KeyOf(LayoutSetting setting) => Key(setting.Name, Text($"{setting.Value}"));

    private static Entry Key(string name, Node value) => new(Text(name), value);

    private static Scalar Text(string text) => new(text, Caller);

    private static NodeMap Map(Entry[] entries) => new([.. entries], Caller);
}
