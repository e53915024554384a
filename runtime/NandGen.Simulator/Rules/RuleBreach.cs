using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>One breach of a datasheet's rule.</summary>
/// <param name="Rule">The rule's name, such as <c>page-order</c>.</param>
/// <param name="Basis">How firmly it is laid down. It is assumed if the breach rests on a fact that is assumed or disputed.</param>
/// <param name="Source">The datasheet and its section, or empty.</param>
/// <param name="Message">What the host did.</param>
/// <param name="IsError">Whether it is an error, which throws unless errors are collected, rather than a warning.</param>
/// <param name="LastCycles">The cycles up to the breach, in a trace's notation, without delays and repeated polls.</param>
public sealed record RuleBreach(string Rule, RuleBasis Basis, string Source, string Message, bool IsError, string LastCycles)
{
    /// <summary>The message, the rule and its source.</summary>
    /// <returns>The text.</returns>
    public override string ToString() => Source.Length == 0 ? $"{Message} [{Rule}]" : $"{Message} [{Rule}; {Source}]";
}

/// <summary>The host broke a rule that the datasheet states or implies. A reset is still accepted afterwards.</summary>
/// <remarks>It is no <see cref="NandException"/>, so code that copes with a failing chip does not swallow it.</remarks>
public sealed class NandRuleViolationException : InvalidOperationException
{
    internal NandRuleViolationException(string part, RuleBreach breach)
        : base($"{part}: {breach}{Environment.NewLine}Last cycles: {breach.LastCycles}") => Breach = breach;

    /// <summary>The rule's name, such as <c>data-while-busy</c>.</summary>
    public string Rule => Breach.Rule;

    /// <summary>The breach, with the rule's source and the last cycles.</summary>
    public RuleBreach Breach { get; }
}
