using NandGen.Definitions.Language;

namespace NandGen.Definitions.Layouts;

/// <summary>A value for one of a family's parameters. True is 1 and false is 0.</summary>
public sealed record LayoutSetting(string Name, int Value);

/// <summary>A family's name and some of its parameters, as in <c>name:strength=8,step=512</c>.</summary>
public sealed record LayoutName(string Family, IReadOnlyList<LayoutSetting> Settings)
{
    /// <summary>Reads a name.</summary>
    /// <exception cref="FormatException">A setting is malformed.</exception>
    public static LayoutName Parse(string text)
    {
        string[] halves = text.Split([':'], 2);
        return new LayoutName(halves[0].Trim(), [.. halves.Skip(1).SelectMany(list => list.Split(',')).Select(ParseSetting)]);
    }

    /// <summary>Reads a parameter's value: a number, true or false.</summary>
    public static int? ParseValue(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" => 1,
        "FALSE" => 0,
        _ => Literals.Number(text),
    };

    /// <summary>The name as <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        Settings.Count == 0 ? Family : $"{Family}:{string.Join(",", Settings.Select(setting => $"{setting.Name}={setting.Value}"))}";

    private static LayoutSetting ParseSetting(string text) =>
        text.Split('=') is [var name, var value] && ParseValue(value) is int number and >= 0
            ? new LayoutSetting(name.Trim(), number)
            : throw new FormatException($"'{text}' is no setting of a layout. Write them as in 'name:strength=8,step=512'.");
}
