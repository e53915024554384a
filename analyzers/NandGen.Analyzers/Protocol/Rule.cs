namespace NandGen.Analyzers.Protocol;

/// <summary>How firmly a rule is laid down. The values are those of the runtime's <c>RuleBasis</c>.</summary>
internal enum Basis
{
    Stated,
    Implied,
    Assumed,
    Advised,
}

/// <summary>A rule as the driver's attributes declare it.</summary>
internal sealed record Rule(string Name, string Kind, Basis Basis, string Fault, string Remedy, string Source, string? Fix)
{
    /// <summary>Whether the driver's guard knows the rule. One that only the analyzer checks never gives an error.</summary>
    public bool IsGuarded { get; init; } = true;

    /// <summary>Whether a rule that only the analyzer checks is reported although other paths to the call keep it.</summary>
    public bool NeedsOnlyOnePath { get; init; }

    /// <summary>Whether the driver's guard throws for a breach.</summary>
    public bool IsEnforced => IsGuarded && Basis <= Basis.Implied;

    /// <summary>Its rank among the rules that one call breaks. The lowest is reported.</summary>
    public int Firmness => IsEnforced ? 0 : Basis == Basis.Advised ? 2 : 1;
}

/// <summary>Forbids a call, or the use of a reply's property, in some states.</summary>
internal sealed record Prohibition(Rule Rule, StatePattern When)
{
    /// <summary>The step that it is laid on, where an operation has it by running that step.</summary>
    public string? Step { get; init; }
}

/// <summary>
/// Limits a number or, with <paramref name="IsLength"/>, a span's length, which may be counted <paramref name="From"/> an offset.
/// </summary>
internal sealed record Limit(Rule Rule, int Parameter, int Min, int Max, int MultipleOf, StatePattern When, bool IsLength, string? From)
{
    /// <summary>The <see cref="From"/> that stands for the chip's column.</summary>
    public const string ChipColumn = "@column";
}

/// <summary>
/// Relates an argument to the parameter <paramref name="To"/> or the previous address. Parameter -1 tests that address alone.
/// </summary>
internal sealed record Relation(Rule Rule, int Parameter, string Name, string? To, StatePattern When);
