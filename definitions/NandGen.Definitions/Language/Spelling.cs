using System.Text;

namespace NandGen.Definitions.Language;

/// <summary>Turns names into identifiers, and finds the name that a misspelt one stands for.</summary>
internal static class Spelling
{
    /// <summary><c>read-id</c> becomes <c>ReadId</c>, and <c>4bit</c> <c>_4bit</c>. Empty if the name has no letter or digit.</summary>
    public static string Pascal(string name)
    {
        var identifier = new StringBuilder(name.Length);
        bool startsWord = true;
        foreach (char character in name)
        {
            bool isKept = char.IsLetterOrDigit(character) || (character == '_' && !startsWord);
            if (isKept)
            {
                identifier.Append(startsWord ? char.ToUpperInvariant(character) : character);
            }

            startsWord = !isKept;
        }

        string text = identifier.ToString().TrimEnd('_');
        return text.Length > 0 && char.IsDigit(text[0]) ? "_" + text : text;
    }

    public static string Camel(string name) => Pascal(name) is { Length: > 0 } text ? char.ToLowerInvariant(text[0]) + text.Substring(1) : "";

    public static string Kebab(string identifier) => string.Concat(identifier.Select((character, index) =>
        (index > 0 && char.IsUpper(character) && !char.IsUpper(identifier[index - 1]) ? "-" : "") + char.ToLowerInvariant(character)));

    /// <summary>The candidate that is a slip or two away, if any is.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates, int? maxSlips = null)
    {
        int best = (maxSlips ?? Math.Min(4, Math.Max(1, name.Length / 3))) + 1;
        string? nearest = null;
        foreach (string candidate in name.Length <= Limits.NameCharacters ? candidates : [])
        {
            int slips = Math.Abs(candidate.Length - name.Length) < best ? Slips(name.ToUpperInvariant(), candidate.ToUpperInvariant()) : best;
            if (slips < best)
            {
                (best, nearest) = (slips, candidate);
            }
        }

        return nearest;
    }

    /// <summary>A sentence, with a space before it, that suggests the nearest candidate or else lists a few.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates)
    {
        string[] all = [.. candidates.Distinct()];
        return Nearest(name, all) is { } nearest ? $" Did you mean '{nearest}'?"
            : all.Length is > 0 and <= 16 ? $" The choices are: {string.Join(", ", all)}."
            : "";
    }

    // Edit distance, in which swapping two neighbours is one slip.
    private static int Slips(string left, string right)
    {
        var distance = new int[left.Length + 1, right.Length + 1];
        for (int i = 0; i <= left.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                distance[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(distance[i - 1, j], distance[i, j - 1]) + 1, distance[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    distance[i, j] = Math.Min(distance[i, j], distance[i - 2, j - 2] + 1);
                }
            }
        }

        return distance[left.Length, right.Length];
    }
}
