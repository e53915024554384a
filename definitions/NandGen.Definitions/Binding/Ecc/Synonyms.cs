namespace NandGen.Definitions.Binding;

/// <summary>Reads keys that have two spellings.</summary>
internal static class Synonyms
{
    /// <summary>The value under a key or under its other spelling. It is a fault if both stand there and differ.</summary>
    public static Value Either(this Value section, string key, string synonym)
    {
        Value usual = section[key];
        Value other = section[synonym];
        if (usual.Exists && other.Exists && !string.Equals(usual.Text, other.Text, StringComparison.OrdinalIgnoreCase))
        {
            other.Conflict($"is another spelling of '{key}', which has another value. Keep one of them.", usual);
        }

        return usual.Exists || !other.Exists ? usual : other;
    }
}
