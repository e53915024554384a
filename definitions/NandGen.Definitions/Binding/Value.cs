using NandGen.Definitions.Language;
using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Binding;

/// <summary>
/// A place in a merged definition, which may be empty. A reader that meets a bad value reports it and returns null,
/// so that binding goes on and finds the file's other faults too.
/// </summary>
internal sealed class Value
{
    private readonly Report _report;
    private readonly Node? _node;
    private readonly Entry? _entry;
    private readonly Value? _parent;
    private readonly string? _key;

    public Value(Report report, Node node, string? key = null)
        : this(report, node, entry: null, parent: null, key)
    {
    }

    private Value(Report report, Node? node, Entry? entry, Value? parent, string? key)
    {
        (_report, _node, _entry, _parent, _key) = (report, node, entry, parent, key);
        if (node is Faulty)
        {
            report.NoteFault();
        }
    }

    public bool Exists => _node is Scalar or NodeList or NodeMap;

    public bool IsMap => _node is NodeMap;

    /// <summary>Whether it was written in one of our own files, which the user cannot correct.</summary>
    public bool IsBuiltIn => _node is not null && Inheritance.BuiltIns.Holds(_node.Place);

    /// <summary>Whether a user's part has it from one of our files. What such a value refers to, the user may have taken away.</summary>
    public bool IsInheritedByUser => IsBuiltIn && !Root.IsBuiltIn;

    public string Key => _key ?? _parent?.Key ?? "";

    public string? Text => (_node as Scalar)?.Text.Trim();

    public string Path => _parent?.Path is { Length: > 0 } above ? (_key is null ? above : $"{above}.{_key}") : Key;

    public SourcePlace Place => (_node is NodeMap or NodeList ? _entry?.Key.Place : null) ?? _node?.Place ?? _parent!.Place;

    /// <summary>The inherited value that this one overrides.</summary>
    public Value? Overridden => _entry?.Overridden is { } entry ? new Value(_report, entry.Value, entry, _parent, _key) : null;

    /// <summary>The key, as a place to report at.</summary>
    public Value AtKey => _entry is null ? this : new Value(_report, _entry.Key, _entry, _parent, _key);

    /// <summary>A map's keys, with those that were removed.</summary>
    public IEnumerable<string> DeclaredKeys => (_node as NodeMap)?.Entries.Select(entry => entry.Key.Text) ?? [];

    public IEnumerable<Value> Entries => AllEntries.Where(value => value.Exists);

    /// <summary>A list's items. A single value counts as a list of one.</summary>
    public IReadOnlyList<Value> Items => _node is NodeList list
        ? [.. list.Items.Select(item => new Value(_report, item, entry: null, this, key: null)).Where(item => item.Exists)]
        : Exists ? [this] : [];

    private IEnumerable<Value> AllEntries =>
        (_node as NodeMap)?.Entries.Select(entry => new Value(_report, entry.Value, entry, this, entry.Key.Text)) ?? [];

    private Value Root => _parent?.Root ?? this;

    private bool IsFaulty => _node is Faulty || (_node is null && _parent!.IsFaulty);

    public Value this[string key] => (_node as NodeMap)?.Find(key) is { } entry
        ? new Value(_report, entry.Value, entry, this, key)
        : new Value(_report, node: null, entry: null, this, key);

    /// <summary>Reports a fault here or, if this value is built in, at the first of the others that the user wrote.</summary>
    public void Fail(ProblemKind kind, string fault, params Value[] others)
    {
        if (IsFaulty)
        {
            _report.NoteFault();
            return;
        }

        IEnumerable<Value> suspects = others.Where(other => other._node is not null).Prepend(this).OrderBy(value => value._node is null);
        _report.Add(kind, $"'{Path}' {fault}", [.. suspects.Select(value => value.Place)]);
    }

    public void Conflict(string fault, params Value[] others) => Fail(ProblemKind.Conflict, fault, others);

    public void Unknown(string what, string name, IEnumerable<string> known, params Value[] others)
    {
        string hint = _report.IsFull ? "" : Spelling.Suggest(name, known);
        Fail(ProblemKind.UnknownKey, $"names '{name}', which is no {what} of this part.{hint}", others);
    }

    public Value Required(string advice = "", params Value[] others)
    {
        if (!Exists)
        {
            Fail(ProblemKind.Missing, $"is missing. {advice}".TrimEnd(), _node is null ? others : []);
        }

        return this;
    }

    /// <summary>Parses the text, if there is any.</summary>
    public T? Read<T>(Func<string, T?> parse, string expectation)
        where T : struct
    {
        T? result = Text is null ? null : parse(Text);
        if (Exists && result is null)
        {
            Fail(ProblemKind.BadValue, Text is null ? $"must be {expectation}." : $"must be {expectation}, not '{Text}'.");
        }

        return result;
    }

    public int? Number(int min, int max) =>
        Read(
            text => Literals.Number(text) is int number && number >= min && number <= max ? number : (int?)null,
            $"a whole number from {min} to {max}");

    public byte? HexByte() => Read(Literals.HexByte, "a byte in hex, such as B0");

    public bool? Flag() => Read(text => text.Is("true") ? true : text.Is("false") ? false : (bool?)null, "true or false");

    public bool IsTrue() => Flag() == true;

    public (int First, int Last)? Range(int max) => Read(
        text => Literals.Range(text) is { } range && range.First <= range.Last && range.Last <= max ? range : ((int, int)?)null,
        $"a rising range such as 0-3, up to {max}");

    /// <summary>The index of the word among the choices.</summary>
    public int? Choice(params string[] choices) => Read(
        text => Array.FindIndex(choices, text.Is) is var index and >= 0 ? index : (int?)null, $"one of {string.Join(", ", choices)}");

    /// <summary>Hex bytes written as one text or as a list.</summary>
    public ChipId? HexBytes(bool allowsWildcards = false)
    {
        string text = string.Join(" ", Items.Select(item => item.Text));
        ChipId? bytes = Literals.HexBytes(text);
        if (Exists && (bytes is null || (!allowsWildcards && bytes.Mask.Any(mask => mask != byte.MaxValue))))
        {
            Fail(ProblemKind.BadValue, $"must be bytes in hex, such as EF F1, not '{text}'.");
            return null;
        }

        return bytes;
    }

    /// <summary>The entries of a map whose keys become identifiers, which must be distinct.</summary>
    public List<(string Name, Value Value)> Named(Func<string, string> toIdentifier)
    {
        List<(string Name, Value Value)> named = [];
        Dictionary<string, Value> taken = [];
        foreach (Value entry in AllEntries)
        {
            string name = toIdentifier(entry.Key);
            if (!entry.Exists)
            {
                entry.RefuseMisspeltRemoval();
            }
            else if (name.Length is 0 or > Limits.NameCharacters)
            {
                entry.AtKey.Fail(ProblemKind.BadValue, $"must be a name of 1 to {Limits.NameCharacters} letters and digits.");
            }
            else if (Spelling.IsBuiltInMember(name))
            {
                entry.AtKey.Fail(
                    ProblemKind.Duplicate, $"would be '{name}' in C#, which gives its types a member of that name. Rename it.");
            }
            else if (taken.TryGetValue(name, out Value? twin))
            {
                entry.AtKey.Fail(
                    ProblemKind.Duplicate, $"and '{twin.Key}' would both be '{name}' in C#. Rename one, or spell both alike.", twin);
            }
            else
            {
                taken.Add(name, entry);
                named.Add((name, entry));
            }
        }

        return named;
    }

    // A shared mixin may remove what only some parts have, so removing nothing is a fault only if it looks like a slip.
    private void RefuseMisspeltRemoval()
    {
        if (_node is Removal && Overridden is null
            && Spelling.Nearest(Key, _parent!.Entries.Select(other => other.Key), maxSlips: 1) is { } meant)
        {
            AtKey.Fail(ProblemKind.UnknownKey, $"removes nothing. Did you mean '{meant}'?");
        }
    }
}
