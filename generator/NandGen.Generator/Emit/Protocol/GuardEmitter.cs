namespace NandGen.Generator.Emit.Protocol;

/// <summary>Writes the run-time guard: the protocol state as one flag for each value, and the tests and changes of it.</summary>
internal sealed class GuardEmitter(Chip chip)
{
    private static readonly Rule Interrupted = new(
        "interrupted", "order", Basis.Stated, "an earlier failure left the chip's state unknown", "call Initialize", null, "");

    private readonly List<Rule> _usedRules = [];

    // The guard cannot see which status bits a caller looks at, so it leaves out the variables that those change.
    private readonly StateVariable[] _variables =
    [
        .. chip.Protocol.States.Where(state => !chip.Replies
            .SelectMany(reply => reply.Fields.Select(field => field.Contract).Append(reply.EccContract))
            .SelectMany(contract => contract.LeadsTo).SelectMany(transition => transition.Then)
            .Any(assignment => assignment.Variable == state.Name)),
    ];

    public static string Flag(string variable, string value) => $"GuardState.{Pascal(variable)}_{Pascal(value)}";

    public static string Is(string variable, string value) => $"Is({Flag(variable, value)})";

    /// <summary>The expression for a relation between a page and an earlier one.</summary>
    public static string Holds(string relation, string page, string earlier) => relation switch
    {
        "sameBlock" => $"{page}.Block == {earlier}.Block",
        "samePage" => $"{page}.Page == {earlier}.Page",
        "samePageParity" => $"{page}.Page % 2 == {earlier}.Page % 2",
        "sameBlockParity" => $"{page}.Block.Index % 2 == {earlier}.Block.Index % 2",
        "samePlane" => $"{page}.Block.Plane == {earlier}.Block.Plane",
        "otherPlane" => $"{page}.Block.Plane != {earlier}.Block.Plane",
        "sameDie" => $"{page}.Block.Die == {earlier}.Block.Die",
        "notBefore" => $"{page}.Index >= {earlier}.Index",
        "notLastPage" => $"{earlier}.Index < Blocks * PagesPerBlock - 1",
        _ => throw new ArgumentOutOfRangeException(nameof(relation), relation, "The definition reader lets no other relation through."),
    };

    /// <summary>The statements that refuse a call in each state that its contract forbids.</summary>
    /// <param name="contract">The contract.</param>
    /// <param name="needsKnownModes">Whether the call is also refused while a failure may have left a mode on.</param>
    /// <param name="operation">The expression for the caller's name, where the compiler cannot supply it.</param>
    public string Checks(Contract contract, bool needsKnownModes, string? operation = null) => Lines(
        Forbid($"Is(GuardState.Interrupted{If(needsKnownModes, " | GuardState.ModeInDoubt")})", Interrupted, operation),
        Lines(Enforced(contract).Select(forbidden => Forbid(Test(forbidden.When), chip.FindRule(forbidden.Rule)!, operation))));

    /// <summary>The expression that is true where <see cref="Checks"/> would refuse the contract; empty if it never would.</summary>
    public string IsForbidden(Contract contract) => Join(" || ", Enforced(contract).Select(forbidden => Test(forbidden.When)));

    public string RelationChecks(Contract contract, string page) => Lines(contract.Relations
        .Where(relation => IsTracked(relation.When))
        .Select(relation => Forbid(
            Join(" && ", [If(relation.When.Count > 0, Test(relation.When)), $"!({Holds(relation.Name, page, "_previous")})"]), relation.Rule)));

    /// <summary>The statement that refuses a breach of one of the part's rules; null unless the rule binds this part.</summary>
    public string? Forbid(string broken, string rule) => chip.FindRule(rule) is { IsBinding: true } found ? Forbid(broken, found) : null;

    /// <summary>The same for a rule whose test is the generator's own, with the part's source for it if it gives one.</summary>
    public string Forbid(string broken, string rule, string fault, string remedy) =>
        Forbid(broken, new Rule(rule, "order", Basis.Stated, fault, remedy, null, chip.FindRule(rule)?.Source ?? ""));

    /// <summary>The statements that make the changes. With <paramref name="endsCycles"/> they also record that the bus did not fail.</summary>
    public string Changes(IEnumerable<Transition> transitions, bool endsCycles = false)
    {
        List<Transition> merged = Merge(transitions);
        bool looksBack = merged.Skip(1).Any(transition => transition.When.Count > 0);
        bool endsInFirst = endsCycles && merged is [{ When.Count: 0 }, ..];
        return Lines(
            If(endsCycles && !endsInFirst, "_state &= ~GuardState.Interrupted;"),
            If(looksBack, "GuardState before = _state;"),
            Lines(merged.Select((transition, index) =>
            {
                string variables = Join(" | ", [If(endsInFirst && index == 0, "GuardState.Interrupted"), Variables(transition)]);
                string change = $"Become({Wrapped([variables, Values(transition)], 16)});";
                return transition.When.Count == 0 ? change : Braces($"if ({Test(transition.When, If(looksBack, "before"))})", change);
            })));
    }

    public string Become(string variable, string value) => Changes([new Transition([], [new Assignment(variable, value)])]);

    /// <summary>The guard's own members. Call it last: it declares the rules that the other calls referred to.</summary>
    public string Emit()
    {
        (string Variable, string Value)[] flags = [.. _variables.SelectMany(state => state.Values.Select(value => (state.Name, value)))];
        string[] initial = [.. _variables.Select(state => Flag(state.Name, state.Values[0]))];
        return Code($$"""
            /// <summary>The protocol state. Each variable has a flag for each of its values, of which exactly one is set.</summary>
            [{{Sys}}.Flags]
            private enum GuardState : ulong
            {
                {{Lines(flags.Select((flag, bit) => $"{Member(Flag(flag.Variable, flag.Value))} = 1UL << {bit},"))}}

                {{Lines(_variables.Select(state =>
                    $"Any{Pascal(state.Name)} = {Join(" | ", state.Values.Select(value => Member(Flag(state.Name, value))))},"))}}

                // Set while a step's cycles are on the bus, so it stays set if the bus throws. A reset clears it.
                Interrupted = 1UL << 62,

                // A failure may have left a mode on that survives a reset. Only Initialize clears it.
                ModeInDoubt = 1UL << 63,
            }

            private GuardState _state =
                {{Join("\n| ", initial)}};

            private bool Is(GuardState values) => (_state & values) != 0;

            private void Become(GuardState variables, GuardState values) => _state = (_state & ~variables) | values;

            {{Inlined}}
            private void Forbid(bool isBroken, GuardRule rule, {{CallerName}} string step = "")
            {
                if (isBroken)
                {
                    throw Refusal(rule, step);
                }
            }

            private enum GuardRule
            {
                {{Lines(_usedRules.Select(rule => RuleMember(rule) + ","))}}
            }

            private {{Nand}}.NandSequenceException Refusal(GuardRule rule, string step)
            {
                (string name, string cause) = rule switch
                {
                    {{Lines(_usedRules.Skip(1).Select(rule => $"GuardRule.{RuleMember(rule)} => {Explanation(rule)},"))}}
                    _ => {{Explanation(_usedRules[0])}},
                };
                return new(new(Info.Name, _operation ?? step), name, cause);
            }
            """);

        static string Member(string flag) => flag.Substring("GuardState.".Length);
    }

    public static string Variables(Transition transition) =>
        Join(" | ", transition.Then.Select(assignment => $"GuardState.Any{Pascal(assignment.Variable)}"));

    public static string Values(Transition transition) =>
        Join(" | ", transition.Then.Select(assignment => Flag(assignment.Variable, assignment.Value)));

    public static string Test(EquatableArray<Term> terms, string? state = null) => terms.Count == 0 ? "true" : Join(" && ", terms.Select(term =>
    {
        string flags = Join(" | ", term.Values.Select(value => Flag(term.Variable, value)));
        return state is null ? $"Is({flags})" : $"({state} & ({flags})) != 0";
    }));

    /// <summary>The changes that the guard can follow, with neighbours that always happen made one.</summary>
    public List<Transition> Merge(IEnumerable<Transition> transitions)
    {
        var merged = new List<Transition>();
        foreach (Transition transition in transitions.Where(transition => IsTracked(transition.When)))
        {
            Assignment[] then = [.. transition.Then.Where(assignment => IsTracked(assignment.Variable))];
            if (transition.When.Count == 0 && merged is [.., { When.Count: 0 } last])
            {
                then = [.. last.Then.Where(earlier => then.All(later => later.Variable != earlier.Variable)), .. then];
                merged.RemoveAt(merged.Count - 1);
            }

            if (then.Length > 0)
            {
                merged.Add(transition with { Then = [.. then] });
            }
        }

        return merged;
    }

    private IEnumerable<Prohibition> Enforced(Contract contract) =>
        contract.Forbids.Where(forbidden => chip.FindRule(forbidden.Rule)!.IsBinding && IsTracked(forbidden.When));

    private bool IsTracked(string variable) => _variables.Any(state => state.Name == variable);

    private bool IsTracked(EquatableArray<Term> terms) => terms.All(term => IsTracked(term.Variable));

    private string Forbid(string broken, Rule rule, string? operation = null)
    {
        if (!_usedRules.Contains(rule))
        {
            _usedRules.Add(rule);
        }

        return $"Forbid({Wrapped(new[] { broken, $"GuardRule.{RuleMember(rule)}", operation }.OfType<string>(), 16)});";
    }

    // Users name rules freely, so two names may come to the same identifier, or to none.
    private string RuleMember(Rule rule)
    {
        string name = Pascal(rule.Name);
        bool isPlain = name.Length > 0 && char.IsLetter(name[0]) && _usedRules.First(other => Pascal(other.Name) == name) == rule;
        return isPlain ? name : $"Rule{_usedRules.IndexOf(rule)}_{name}";
    }

    private string Explanation(Rule rule)
    {
        string source = rule.Source.Length > 0 ? $" ({chip.Cite(rule.Source)})" : "";
        return $"({Quote(rule.Name)}, {Quote($"{rule.Fault}{source}; {rule.Remedy}.")})";
    }
}
