namespace NandGen.Generator.Emit.Protocol;

/// <summary>Writes the run-time guard: the protocol state as one flag for each value, and the tests and changes of it.</summary>
internal sealed class GuardEmitter(Chip chip)
{
    private static readonly Rule Interrupted = new(
        "interrupted", "order", Basis.Stated, "an earlier failure left the chip's state unknown", "call Initialize", null, "");

    private static readonly Rule ModeInDoubt =
        Interrupted with { Name = "mode-in-doubt", Fault = "an earlier failure may have left a mode on" };

    private readonly GuardTable _table = new(chip);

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

    /// <summary>The expression that is true where a relation between a page and an earlier one holds.</summary>
    public static string Holds(string relation, string page, string earlier) => Compare(relation, page, earlier, holds: true);

    public static string Breaks(string relation, string page, string earlier) => Compare(relation, page, earlier, holds: false);

    /// <summary>The statements that refuse a call in each state that its contract forbids.</summary>
    /// <param name="call">What is called, which names its entry in the table.</param>
    /// <param name="contract">Its contract.</param>
    /// <param name="needsKnownModes">Whether the call is also refused while a failure may have left a mode on.</param>
    /// <param name="operation">The expression for the caller's name, where the compiler cannot supply it.</param>
    public string Checks(string call, Contract contract, bool needsKnownModes, string? operation = null)
    {
        // Rules on one variable each come to a single test of the state; the few on several are tested one by one.
        ILookup<bool, Prohibition> isSimple = Enforced(contract).ToLookup(forbidden => forbidden.When.Count == 1);
        string rules = _table.Before(
            call,
            [
                (Interrupted, "GuardState.Interrupted"),
                .. needsKnownModes ? new[] { (ModeInDoubt, "GuardState.ModeInDoubt") } : [],
                .. isSimple[true].Select(forbidden => (chip.FindRule(forbidden.Rule)!, Flags(forbidden.When[0]))),
            ]);
        return Lines(
            $"Guard({Commas(rules, operation)});",
            Lines(isSimple[false].Select(forbidden => Forbid(Test(forbidden.When), chip.FindRule(forbidden.Rule)!, operation))));
    }

    /// <summary>The expression that is true where <see cref="Checks"/> would refuse the contract; empty if it never would.</summary>
    public string IsForbidden(Contract contract) => Join(" || ", Enforced(contract).Select(forbidden => Test(forbidden.When)));

    public string RelationChecks(Contract contract, string page) => Lines(contract.Relations
        .Where(relation => IsTracked(relation.When))
        .Select(relation => Forbid(
            Join(" && ", [If(relation.When.Count > 0, Test(relation.When)), Breaks(relation.Name, page, "_previous")]), relation.Rule)));

    /// <summary>The statement that refuses a breach of one of the part's rules; null unless the rule binds this part.</summary>
    public string? Forbid(string broken, string rule) => chip.FindRule(rule) is { IsBinding: true } found ? Forbid(broken, found) : null;

    /// <summary>The same for a rule whose test is the generator's own, with the part's source for it if it gives one.</summary>
    public string Forbid(string broken, string rule, string fault, string remedy) =>
        Forbid(broken, new Rule(rule, "order", Basis.Stated, fault, remedy, null, chip.FindRule(rule)?.Source ?? ""));

    /// <summary>
    /// The statements that make the changes. With <paramref name="endsCycles"/> they also record that the bus did not fail.
    /// </summary>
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

            {{_table.Emit()}}
            """);

        static string Member(string flag) => flag.Substring("GuardState.".Length);
    }

    public static string Variables(Transition transition) =>
        Join(" | ", transition.Then.Select(assignment => $"GuardState.Any{Pascal(assignment.Variable)}"));

    public static string Values(Transition transition) =>
        Join(" | ", transition.Then.Select(assignment => Flag(assignment.Variable, assignment.Value)));

    public static string Test(EquatableArray<Term> terms, string? state = null) => terms.Count == 0
        ? "true"
        : Join(" && ", terms.Select(term => state is null ? $"Is({Flags(term)})" : $"({state} & ({Flags(term)})) != 0"));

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

    private static string Compare(string relation, string page, string earlier, bool holds)
    {
        string Same(string part, bool isSame = true) => $"{page}.{part} {(holds == isSame ? "==" : "!=")} {earlier}.{part}";
        string comparison = relation switch
        {
            "sameBlock" => Same("Block"),
            "samePage" => Same("Page"),
            "samePageParity" => Same("Page % 2"),
            "sameBlockParity" => Same("Block.Index % 2"),
            "samePlane" => Same("Block.Plane"),
            "otherPlane" => Same("Block.Plane", isSame: false),
            "sameDie" => Same("Block.Die"),
            "notBefore" => $"{page}.Index {(holds ? ">=" : "<")} {earlier}.Index",
            "notLastPage" => $"{earlier}.Index {(holds ? "<" : ">=")} (Blocks * PagesPerBlock) - 1",
            _ => throw new ArgumentOutOfRangeException(nameof(relation), relation, "The definition reader lets no other relation through."),
        };
        return comparison.Replace(".FirstPage.Block", "");
    }

    private static string Flags(Term term) => Join(" | ", term.Values.Select(value => Flag(term.Variable, value)));

    private string Forbid(string broken, Rule rule, string? operation = null) =>
        $"Forbid({Wrapped(new[] { broken, _table.Refer(rule), operation }.OfType<string>(), 16)});";
}
