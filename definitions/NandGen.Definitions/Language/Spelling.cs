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

    public static string Camel(string name) =>
        Pascal(name) is { Length: > 0 } text ? char.ToLowerInvariant(text[0]) + text.Substring(1) : "";

    /// <summary>Whether C# itself declares, or reserves, a member of this name in a class or record.</summary>
    public static bool IsBuiltInMember(string identifier) =>
        identifier is "Equals" or "GetHashCode" or "GetType" or "ToString" or "Finalize"
        or "MemberwiseClone" or "ReferenceEquals" or "Clone" or "PrintMembers" or "Deconstruct" or "EqualityContract";

    public static string Kebab(string identifier) => string.Concat(identifier.Select((character, index) =>
        (index > 0 && char.IsUpper(character) && !char.IsUpper(identifier[index - 1]) ? "-" : "") + char.ToLowerInvariant(character)));

    /// <summary>The candidate that is a slip or two away, if any is.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates, int? maxSlips = null)
    {
        int best = (maxSlips ?? Math.Min(4, Math.Max(1, name.Length / 3))) + 1;
        string? nearest = null;
        string upper = name.ToUpperInvariant();
        foreach (string candidate in name.Length <= Limits.NameCharacters ? candidates : [])
        {
            int slips = Math.Abs(candidate.Length - name.Length) < best ? Slips(upper, candidate.ToUpperInvariant(), best) : best;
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

    // Edit distance, in which swapping two neighbours is one slip. It gives up at the limit, which most pairs reach in a few rows.
    private static int Slips(string left, string right, int limit)
    {
        int[] older = new int[right.Length + 1], above = new int[right.Length + 1], row = [.. Enumerable.Range(0, right.Length + 1)];
        for (int i = 1; i <= left.Length; i++)
        {
            (older, above, row) = (above, row, older);
            int least = row[0] = i;
            for (int j = 1; j <= right.Length; j++)
            {
                bool isSwap = i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
                int changed = left[i - 1] == right[j - 1] ? above[j - 1] : 1 + Math.Min(above[j - 1], isSwap ? older[j - 2] : limit);
                row[j] = Math.Min(changed, 1 + Math.Min(above[j], row[j - 1]));
                least = Math.Min(least, row[j]);
            }

            if (least >= limit)
            {
                return limit;
            }
        }

        return row[right.Length];
    }
}
