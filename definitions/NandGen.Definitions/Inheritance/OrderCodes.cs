namespace NandGen.Definitions.Inheritance;

/// <summary>Reads what is printed on a chip or an invoice: a part's name, and then its package, grade and packing.</summary>
internal static class OrderCodes
{
    // Shorter names are bases, or too little to go by.
    private const int LeastNameLength = 6;

    // One letter more is another revision, and no package.
    private const int LeastSuffixLength = 2;

    /// <summary>The built-in part that an order code names, or null if it names none or several.</summary>
    public static string? FindPart(string code)
    {
        string[] fitting = [.. BuiltIns.Names.Where(name => Fits(name, code) && BuiltIns.IsPart(name))];
        if (fitting.Length == 0)
        {
            return null;
        }

        int mostLetters = fitting.Max(FixedLetters);
        string[] best = [.. fitting.Where(name => FixedLetters(name) == mostLetters)];
        return best.Length == 1 && !HasRival(best[0], code) ? best[0] : null;
    }

    private static bool Fits(string name, string code)
    {
        if (name.Length < LeastNameLength || SharedLength(name, code) < name.Length)
        {
            return false;
        }

        string suffix = code.Substring(name.Length);
        bool isLongEnough = suffix.Length >= LeastSuffixLength || FixedLetters(name) < name.Length;
        return isLongEnough && suffix.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or ':' or '/');
    }

    /// <summary>Whether the code goes on as a longer name does, so that what seems its package may be that part's revision.</summary>
    private static bool HasRival(string name, string code)
    {
        bool endsAtDash = code.Length > name.Length && code[name.Length] == '-';
        return !endsAtDash && BuiltIns.Names.Any(other => SharedLength(other, code) > name.Length && BuiltIns.IsPart(other));
    }

    // A maker writes x in a name for any letter.
    private static int SharedLength(string name, string code)
    {
        int length = 0;
        while (length < Math.Min(name.Length, code.Length) && (name[length] == 'x' || name[length] == char.ToUpperInvariant(code[length])))
        {
            length++;
        }

        return length;
    }

    private static int FixedLetters(string name) => name.Count(letter => letter != 'x');
}
