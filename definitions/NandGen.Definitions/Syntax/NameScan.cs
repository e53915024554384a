namespace NandGen.Definitions.Syntax;

/// <summary>Finds the names that a file may define, without parsing it.</summary>
internal static class NameScan
{
    private const string Key = "name:";
    private static readonly char[] Ends = ['\n', '\r', ',', '}', '#'];

    public static IEnumerable<string> Find(string text)
    {
        for (int at = text.IndexOf(Key, StringComparison.Ordinal); at >= 0; at = text.IndexOf(Key, at, StringComparison.Ordinal))
        {
            at += Key.Length;
            int room = Math.Min(2 * Limits.NameCharacters, text.Length - at);
            int end = text.IndexOfAny(Ends, at, room);
            yield return text.Substring(at, end < 0 ? room : end - at).Trim(' ', '\t', '"', '\'');
        }
    }
}
