namespace NandGen.Generator.Emit.Protocol;

/// <summary>Collects the rules that the guard enforces, and writes them as a table with an entry for each call.</summary>
internal sealed class GuardTable(Chip chip)
{
    private readonly List<(Rule Rule, string? States, string Name)> _rules = [];
    private readonly List<(string Name, string Rules)> _calls = [];

    /// <summary>The expression for a rule whose test the caller writes.</summary>
    public string Refer(Rule rule) => $"GuardRules.{NameOf(rule, null)}";

    /// <summary>The expression for the rules that hold before a call, each with the states that break it.</summary>
    public string Before(string call, IEnumerable<(Rule Rule, string States)> rules)
    {
        string name = "Before" + call;
        if (_calls.All(known => known.Name != name))
        {
            _calls.Add((name, Commas(rules.Select(rule => NameOf(rule.Rule, rule.States)))));
        }

        return $"GuardRules.{name}";
    }

    public string Emit() => Code($$"""
        {{Inlined}}
        private void Guard(in GuardRuleSet rules, {{CallerName}} string step = "")
        {
            if ((_state & rules.States) != 0)
            {
                throw Refusal(rules, step);
            }
        }

        {{Inlined}}
        private void Forbid(bool isBroken, GuardRule rule, {{CallerName}} string step = "")
        {
            if (isBroken)
            {
                throw Refusal(rule, step);
            }
        }

        private {{Nand}}.NandSequenceException Refusal(GuardRule rule, string step) =>
            new(new(Info.Name, _operation ?? step), rule.Name, rule.Cause);

        private {{Nand}}.NandSequenceException Refusal(in GuardRuleSet rules, string step) => Refusal(rules.FirstBrokenIn(_state), step);

        private sealed class GuardRule(string name, string cause, GuardState states = 0)
        {
            public readonly string Name = name;
            public readonly string Cause = cause;
            public readonly GuardState States = states;
        }

        private readonly struct GuardRuleSet
        {
            public readonly GuardState States;
            private readonly GuardRule[] _rules;

            public GuardRuleSet(params GuardRule[] rules)
            {
                _rules = rules;
                foreach (GuardRule rule in rules)
                {
                    States |= rule.States;
                }
            }

            public GuardRule FirstBrokenIn(GuardState state) => {{Sys}}.Array.Find(_rules, rule => (rule.States & state) != 0)!;
        }

        private static class GuardRules
        {
            {{Lines(_rules.Select(rule => $"public static readonly GuardRule {rule.Name} = new({Arguments(rule.Rule, rule.States)});"))}}

            {{Lines(_calls.Select(call => $"public static readonly GuardRuleSet {call.Name} = {Creation(call)};"))}}
        }
        """);

    private string Creation((string Name, string Rules) call) =>
        _calls.First(other => other.Rules == call.Rules).Name is var first && first != call.Name
            ? first
            : $"new({Wrapped([call.Rules], 60)})";

    private string Arguments(Rule rule, string? states)
    {
        string source = rule.Source.Length > 0 ? $" ({chip.Cite(rule.Source)})" : "";
        return Wrapped(new[] { $"{Quote(rule.Name)}, {Quote($"{rule.Fault}{source}; {rule.Remedy}.")}", states }.OfType<string>(), 60);
    }

    // One rule may forbid different states before different calls, and users name rules freely, so names are made unique.
    private string NameOf(Rule rule, string? states)
    {
        if (_rules.Find(known => known.Rule == rule && known.States == states).Name is { } existing)
        {
            return existing;
        }

        string plain = Pascal(rule.Name) is [var first, ..] word && char.IsLetter(first)
            && !word.StartsWith("Before", StringComparison.Ordinal)
            ? word
            : "Rule" + Pascal(rule.Name);
        string name = plain;
        for (int count = 2; _rules.Any(known => known.Name == name); count++)
        {
            name = plain + count;
        }

        _rules.Add((rule, states, name));
        return name;
    }
}
