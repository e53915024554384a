using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>Something whose contract is being gathered: a command, an operation, a reply's field or the write-protect step.</summary>
internal sealed class Actor(string name)
{
    /// <summary>What rules call it.</summary>
    public string Name => name;

    public Command? Command { get; init; }

    public IReadOnlyList<string> Groups { get; init; } = [];

    public EquatableArray<Term> Follows { get; init; }

    public IReadOnlyList<Transition> LeadsTo { get; init; } = [];

    public IReadOnlyList<Transition> Proves { get; init; } = [];

    public List<Prohibition> Forbids { get; } = [];

    public List<Relation> Relations { get; } = [];

    /// <summary>The variables that rules test under its own name, not a group's.</summary>
    public HashSet<string> TestedVariables { get; } = [];

    public Contract ToContract(Reachable reachable) => new([.. Forbids.Distinct()], [.. Relations.Distinct()], reachable.Prune(LeadsTo));
}
