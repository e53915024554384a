using System.Collections.Concurrent;

namespace NandGen.Analyzers.Protocol;

/// <summary>A generated driver's protocol, read from its attributes alone. A device has one with no states or rules.</summary>
internal sealed class Driver
{
    private readonly ConcurrentDictionary<ISymbol, Member?> _members = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ISymbol, Member[]> _replies = new(SymbolEqualityComparer.Default);

    public required INamedTypeSymbol Type { get; init; }

    /// <summary>Whether its type can stand for any part, as an interface does. Its sizes are then unknown.</summary>
    public bool IsAnyPart { get; init; }

    /// <summary>The property that gives its sizes at run time.</summary>
    public string? SizesProperty { get; init; }

    public int Blocks { get; init; }

    public int PagesPerBlock { get; init; }

    public int Planes { get; init; }

    public int BlocksPerDie { get; init; }

    public StateSpace States { get; } = new();

    public Dictionary<string, Rule> Rules { get; } = [];

    /// <summary>The contracts that members name. A driver of format 1 has none: each of its members states its own.</summary>
    public Dictionary<string, Contract> Contracts { get; } = [];

    /// <summary>Whether every block is locked after power-up, however the board is wired.</summary>
    public bool StartsLocked { get; set; }

    public Traits Traits { get; } = new();

    /// <summary>The column and the pages of a block's bad-block mark; null if the driver does not say.</summary>
    public (int Column, int[] Pages)? Marker { get; set; }

    public ContainedSteps ContainedSteps => field ??= new ContainedSteps(ContractOf);

    /// <summary>What the attributes say of a member, or null if it has none of ours.</summary>
    public Member? MemberOf(ISymbol symbol) =>
        _members.TryGetValue(symbol, out Member? member) ? member : _members.GetOrAdd(symbol, AttributeReader.ReadMember(this, symbol));

    /// <summary>One of a generated driver's constants, such as <c>PageBytes</c>.</summary>
    public int? Constant(string name) => (Type.GetMembers(name).FirstOrDefault() as IFieldSymbol)?.ConstantValue as int?;

    /// <summary>The generated method that runs an operation; null if the part lacks it, or the user has replaced it.</summary>
    public Member? MemberFor(Operation operation) => Type.GetMembers(operation.Name) is [var first, ..] ? MemberOf(first) : null;

    /// <summary>Whether the user's half of the class has replaced a generated method.</summary>
    public bool IsReplaced(string method) => !Type.GetMembers(method + Operation.ReplacedSuffix).IsEmpty;

    /// <summary>A rule of all NAND, with the standing and source that this part gives it; null if it does not hold for the part.</summary>
    public Rule? Standing(Rule rule)
    {
        if (IsAnyPart)
        {
            return rule;
        }

        return Rules.TryGetValue(rule.Name, out Rule? declared) ? rule with { Basis = declared.Basis, Source = declared.Source } : null;
    }

    /// <summary>The step that is a certain remedy for a rule, if it has one.</summary>
    public Member? FixOf(Rule rule) =>
        rule.Fix is null
            ? null
            : Type.GetMembers(rule.Fix).Where(member => member is IMethodSymbol { Parameters.Length: 0 }).Select(MemberOf).FirstOrDefault();

    /// <summary>The contract of a step, or of a kind of operation.</summary>
    public Contract? ContractOf(string call)
    {
        if (Contracts.Count > 0)
        {
            return Contracts.TryGetValue(call, out Contract? contract) ? contract : null;
        }

        return Type.GetMembers(call).FirstOrDefault() is { } member ? AttributeReader.ReadContract(this, member) : null;
    }

    /// <summary>The properties of a type that bear on the state, those that prove most first. A type that has any is a reply.</summary>
    public Member[] ReplyProperties(ITypeSymbol type) =>
        _replies.TryGetValue(type, out Member[]? properties) ? properties : _replies.GetOrAdd(type, FindReplyProperties(type));

    /// <summary>The state, widened by whatever a test of a reply of this type could have shown or changed.</summary>
    public ulong AfterUnseenTests(ITypeSymbol reply, ulong state)
    {
        foreach (Member property in ReplyProperties(reply))
        {
            state |= Transition.Apply(property.Proofs, state) | Transition.Apply(property.Transitions, state);
        }

        return state;
    }

    private Member[] FindReplyProperties(ITypeSymbol type) =>
        SymbolEqualityComparer.Default.Equals(type.ContainingType?.OriginalDefinition, Type)
            ? [.. type.GetMembers().OfType<IPropertySymbol>().Select(MemberOf).OfType<Member>()
                .Where(member => member.Proofs.Length + member.Transitions.Length + member.Prohibitions.Length > 0)
                .OrderByDescending(member => member.Proofs.Length)]
            : [];
}
