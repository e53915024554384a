using System.Text.RegularExpressions;

namespace NandGen.Tool.Programmers;

/// <summary><c>KIND:TARGET,key=value,…</c>, as <c>--programmer</c> takes it.</summary>
internal sealed partial class ProgrammerSpec
{
    private readonly Dictionary<string, string> _settings = new(StringComparer.OrdinalIgnoreCase);

    public ProgrammerSpec(string text)
    {
        string[] halves = text.Split([':', ','], 2);
        Kind = halves[0].Trim().ToLowerInvariant();

        // A file's name may hold commas, so the settings are taken from the end.
        List<string> items = [.. halves.Length == 2 ? halves[1].Split(',') : []];
        for (; items.Count > 0 && Setting().Match(items[^1]) is { Success: true } match; items.RemoveAt(items.Count - 1))
        {
            if (!_settings.TryAdd(match.Groups[1].Value, match.Groups[2].Value))
            {
                throw new UsageException($"--programmer gives '{match.Groups[1].Value}' twice.");
            }
        }

        Target = string.Join(',', items);
    }

    public string Kind { get; }

    public string Target { get; }

    /// <summary>Refuses a setting that this kind lacks, and a target that is missing or not wanted.</summary>
    public void Expect(string form, bool hasTarget, params string[] keys)
    {
        if (_settings.Keys.Except(keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"The programmer {Kind} has no setting '{unknown}'. Its settings are {string.Join(", ", keys)}.");
        }

        if (Target.Length > 0 != hasTarget)
        {
            throw new UsageException($"The programmer {Kind} is given as {form}.");
        }
    }

    public string? Text(string key) => _settings.GetValueOrDefault(key)?.Trim();

    public int? Count(string key) => _settings.TryGetValue(key, out string? text) ? Numbers.Count(text, key) : null;

    public int? Hertz(string key) => _settings.TryGetValue(key, out string? text) ? Numbers.Hertz(text, key) : null;

    /// <summary>Numbers below a limit, and ranges of them, joined by <c>+</c>.</summary>
    public int[] List(string key, int limit)
    {
        List<int> numbers = [];
        foreach (string item in Text(key)?.Split('+') ?? [])
        {
            (int first, int last) = Numbers.Range(item, key);
            numbers.AddRange(last < limit
                ? Enumerable.Range(first, last - first + 1)
                : throw new UsageException($"{key} must stay below {limit}, and {last} does not."));
        }

        return [.. numbers];
    }

    [GeneratedRegex(@"^\s*([A-Za-z]+)=([^/\\]*|/dev/gpio\w+)$")]
    private static partial Regex Setting();
}
