using System.Text.RegularExpressions;

namespace NandGen.Boards;

/// <summary>Makes names from a dump safe as the names of files in one folder, on any system and in a shell.</summary>
internal sealed partial class FileNames
{
    public const string Extension = ".bin";

    private const int MaxCharacters = 64;

    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A name for a folder, and with <see cref="Extension"/> for a file, that no earlier one has.</summary>
    public string Take(string name)
    {
        string stem = Unsafe().Replace(name[..Math.Min(name.Length, MaxCharacters)], "_");
        stem = stem.Length == 0 || WindowsDevice().IsMatch(stem) ? "_" + stem : stem;
        string distinct = stem;
        for (int number = 2; _taken.Contains(distinct) || _taken.Contains(distinct + Extension); number++)
        {
            distinct = $"{stem}-{number}";
        }

        _taken.Add(distinct);
        _taken.Add(distinct + Extension);
        return distinct;
    }

    // A leading dot hides a file or climbs out of the folder, a leading dash is an option, and Windows drops a last dot.
    [GeneratedRegex(@"[^A-Za-z0-9_.+-]|\A[.-]|\.\z")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
