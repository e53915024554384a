using System.Globalization;

namespace NandGen.Analyzers.Usage;

/// <summary>What the <c>UsageAttribute</c> of a type, member or parameter says, by <see cref="Word"/>.</summary>
internal sealed class Facts
{
    private readonly Dictionary<string, string> _values = [];

    public Facts(IEnumerable<string> texts)
    {
        foreach (string word in texts.SelectMany(text => text.Split([' '], StringSplitOptions.RemoveEmptyEntries)))
        {
            string[] parts = word.Split(['='], 2);
            _values[parts[0]] = parts.Length > 1 ? parts[1] : "";
        }
    }

    public static Facts None { get; } = new([]);

    public bool IsEmpty => _values.Count == 0;

    public IEnumerable<string> Words => _values.Keys;

    public string? this[string word] => _values.TryGetValue(word, out string? value) ? value : null;

    public bool Has(string word) => _values.ContainsKey(word);

    public long? Number(string word) =>
        long.TryParse(this[word], NumberStyles.Integer, CultureInfo.InvariantCulture, out long number) ? number : null;

    public string[] List(string word) => this[word]?.Split([','], StringSplitOptions.RemoveEmptyEntries) ?? [];
}
