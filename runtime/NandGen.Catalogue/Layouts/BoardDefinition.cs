using NandGen.Definitions;
using NandGen.Definitions.Layouts;
using NandGen.Definitions.Syntax;
using NandGen.Ecc;

namespace NandGen;

/// <summary>Turns what is known of a board's ECC into a definition, so that a driver's layout passes the checks of any other.</summary>
internal static class BoardDefinition
{
    private static readonly SourcePlace Caller = new("", 1, 1, 1, 1);

    public static NodeMap Write(BoardEcc ecc, string part)
    {
        Entry[] keys = ecc.Named is { } named ? KeysOf(named) : KeysOf(ecc);
        return Map([Key("name", Text(part)), Key("extends", Text(part)), Key("hostEcc", Map(keys))]);
    }

    private static Entry[] KeysOf(NamedLayout named) =>
        [Key("layout", named.Definition.Body!), Key("parameters", Map([.. named.Settings.Select(KeyOf)]))];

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
            ["mask"] = ecc.IsMasked,
        };
        return [.. values.Where(pair => pair.Value is not null).Select(pair => Key(pair.Key, Text($"{pair.Value}")))];
    }

    private static Entry KeyOf(LayoutSetting setting) => Key(setting.Name, Text($"{setting.Value}"));

    private static Entry Key(string name, Node value) => new(Text(name), value);

    private static Scalar Text(string text) => new(text, Caller);

    private static NodeMap Map(Entry[] entries) => new([.. entries], Caller);
}
