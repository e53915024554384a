using NandGen.Definitions.Boards;

namespace NandGen.Boards;

/// <summary>Makes names from a dump fit for a board file: short, not empty, and distinct in any letter case and as identifiers.</summary>
internal sealed class DistinctNames
{
    private const int MaxCharacters = 64;
    private const int RoomForNumber = 6;

    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _identifiers = [];

    public static string Shorten(string name) => name[..Math.Min(name.Length, MaxCharacters)];

    /// <summary>The name itself if it will do, or else with a number, as in <c>reserved-2</c>.</summary>
    public string Take(string wanted)
    {
        string name = wanted.Any(char.IsLetterOrDigit) ? Shorten(wanted) : "unnamed";
        string stem = name[..Math.Min(name.Length, MaxCharacters - RoomForNumber)];
        for (int number = 2; !TryTake(name); number++)
        {
            name = $"{stem}-{number}";
        }

        return name;
    }

    private bool TryTake(string name) =>
        BoardFile.IdentifierOf(name) is { } identifier && !_names.Contains(name) && _identifiers.Add(identifier) && _names.Add(name);
}
