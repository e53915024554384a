using NandGen.Analyzers.Knowledge;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Reporting;

/// <summary>How a call breaks a rule in one world.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Member">What was called.</param>
internal sealed record Breach(Rule Rule, Member Member)
{
    /// <summary>The offending value and what it should be, if the fault is in a value.</summary>
    public string? Detail { get; init; }

    /// <summary>The diagnostic, where the rule's kind does not choose it.</summary>
    public DiagnosticDescriptor? Descriptor { get; init; }

    /// <summary>The argument that is at fault, where the diagnostic is better shown there than on the whole call.</summary>
    public SyntaxNode? Argument { get; init; }

    /// <summary>The change of text that is its certain remedy.</summary>
    public SourceEdit? Edit { get; init; }

    /// <summary>The step that breaks the rule, where the call is an operation that runs it.</summary>
    public string? Step { get; init; }

    /// <summary>Whether it rests on something that is all but certain, and so is no error.</summary>
    public bool IsPresumed { get; init; }

    /// <summary>Whether the driver that refuses the call is behind an interface.</summary>
    public bool IsThroughInterface { get; init; }

    /// <summary>The chip, if the fault is a state that lasts until it is mended. Only the first call that meets it is reported.</summary>
    public Place? LastsIn { get; init; }

    /// <summary>The earlier call that led to it. Null if there is none, or it came before the running method.</summary>
    public IOperation? Cause { get; init; }

    /// <summary>The driver, and the index among its causes, by which a caller can find <see cref="Cause"/>.</summary>
    public (Place Chip, int Index)? Blame { get; init; }

    /// <summary>The wrong call itself, if it is inside the helper whose call is reported.</summary>
    public IOperation? Inner { get; init; }

    /// <summary>Whether that helper makes the wrong call on only some of its paths.</summary>
    public bool IsPartial { get; init; }

    /// <summary>The breach, blamed on the call that is one of a chip's causes.</summary>
    public Breach BlamedOn(Place place, Chip? chip, int cause) => this with { Cause = chip?.Causes?[cause], Blame = (place, cause) };
}

/// <summary>What one world made of one call.</summary>
/// <param name="Site">The call.</param>
/// <param name="Breach">What is wrong with it, if anything.</param>
/// <param name="State">The chip's state before it.</param>
/// <param name="IsDoubtful">Whether the world may be impossible.</param>
/// <param name="HasFailed">Whether the world had already failed.</param>
internal readonly record struct Observation(IOperation Site, Breach? Breach, ulong State, bool IsDoubtful, bool HasFailed)
{
    /// <summary>Whether the world had been round a loop.</summary>
    public bool HasGoneRound { get; init; }
}

/// <summary>A call that is wrong, all its worlds considered.</summary>
/// <param name="Site">The call.</param>
/// <param name="Breach">What is wrong with it.</param>
/// <param name="IsOnEveryPath">Whether no path reaches it in a state in which it may be right.</param>
/// <param name="Fix">The step that, called just before it, makes it right on every path.</param>
internal sealed record Finding(IOperation Site, Breach Breach, bool IsOnEveryPath, string? Fix)
{
    public DiagnosticSeverity Severity => Breach.Rule switch
    {
        { Basis: Basis.Advised } => DiagnosticSeverity.Info,
        { IsEnforced: true } when IsOnEveryPath && !Breach.IsPresumed => DiagnosticSeverity.Error,
        _ => DiagnosticSeverity.Warning,
    };
}
