namespace NandGen.Analyzers.Values;

/// <summary>A way to name a value that is not known: a variable, or a member of something that has a name.</summary>
/// <param name="Key">The variable or member; or the place of the object whose members follow.</param>
/// <param name="Owner">What it is a member of.</param>
internal sealed record Name(object Key, Name? Owner = null)
{
    /// <summary>Whether code outside the running method can assign a part of it.</summary>
    public bool IsShared { get; init; }

    public bool Mentions(Func<ISymbol, bool> isMeant) => Mentions(isMeant, static (symbol, test) => test(symbol));

    public bool Mentions<T>(T argument, Func<ISymbol, T, bool> isMeant) =>
        (Key is ISymbol symbol && isMeant(symbol, argument)) || Owner?.Mentions(argument, isMeant) == true;

    /// <summary>This name, as something that is counted from another.</summary>
    public Name Within(Name outer) => new(Key, Owner?.Within(outer) ?? outer) { IsShared = IsShared || outer.IsShared };

    public bool Equals(Name? other) => other is not null && Key.Equals(other.Key) && Owner == other.Owner;

    public override int GetHashCode() => Key.GetHashCode();
}
