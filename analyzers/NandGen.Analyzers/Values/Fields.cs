using System.Collections.Immutable;

namespace NandGen.Analyzers.Values;

/// <summary>The properties that a record, or a library's options, was made with and that cannot change.</summary>
/// <param name="Given">Their values, by name. One that was given a value which is not known has null.</param>
internal sealed record Fields(ImmutableDictionary<string, Value?> Given) : Value
{
    public static readonly Fields None = new(ImmutableDictionary<string, Value?>.Empty);

    public Value? this[string name] => Given.TryGetValue(name, out Value? value) ? value : null;

    /// <summary>The same with one more property, unless that can be set again.</summary>
    public Fields With(ISymbol? member, Value? value)
    {
        if (member is not IPropertySymbol { SetMethod.IsInitOnly: true })
        {
            return this;
        }

        bool isConstant = value is Number { Exact: not null, Witness: null } or Address or Fields;
        return new(Given.SetItem(member.Name, isConstant ? value : null));
    }

    public bool Equals(Fields? other) => other is not null && Given.Count == other.Given.Count
        && Given.All(each => other.Given.TryGetValue(each.Key, out Value? theirs) && Equals(each.Value, theirs));

    public override int GetHashCode() => Given.Count;
}
