namespace NandGen.Generator.Emit.Protocol;

/// <summary>Writes the protocol as the attributes that the analyzers read.</summary>
internal sealed class ProtocolAttributes(Chip chip)
{
    private const int Format = 1;

    private readonly HashSet<string> _usedRules = [];

    /// <summary>The class's attributes. Call it last: it declares the rules that the other calls referred to.</summary>
    public string ForClass()
    {
        Geometry size = chip.Geometry;
        return Lines(
            $"[{Services}Driver({Format}, {Quote(chip.Name)}, blocks: {size.Blocks}, pagesPerBlock: {size.PagesPerBlock}, "
                + $"planes: {size.Planes}, blocksPerDie: {size.BlocksPerDie})]",
            Lines(chip.Protocol.States.Select(state => $"[{Services}State({Quote(state.Name)}, {Quote(Join("|", state.Values))})]")),
            Lines(chip.Protocol.Rules.Where(rule => _usedRules.Contains(rule.Name)).Select(Declare)));
    }

    public string ForStep(Contract contract, params IEnumerable<string?> options)
    {
        string arguments = Commas(options);
        return Lines(
            $"[{Services}Step{If(arguments.Length > 0, $"({arguments})")}]",
            ForUse(contract),
            Lines(contract.Relations.Where(IsOnPreviousAlone).Select(relation => $"[{Relates(relation)}]")));
    }

    public string ForUse(Contract contract) => Lines(
        Lines(contract.Forbids.Select(forbidden => $"[{Services}Forbids({Use(forbidden.Rule)}, {Condition(forbidden.When)})]")),
        Transitions("LeadsTo", contract.LeadsTo));

    public string ForField(Field field) => Lines(ForUse(field.Contract), Transitions("Proves", field.Proves));

    public IEnumerable<string> ForAddress(Contract contract) =>
        contract.Relations.Where(relation => !IsOnPreviousAlone(relation)).Select(relation => Relates(relation));

    public string Relates(Relation relation, string? to = null) =>
        $"{Services}Relates({Commas(Use(relation.Rule), Quote(relation.Name), to is null ? When(relation.When) : $"To = {Quote(to)}")})";

    public string? Limits(string rule, int min, int max, string? when = null, int multipleOf = 1) =>
        Bounds("Limits", rule, min, max, multipleOf, null, when);

    public string? Length(string rule, int min, int max, string? from = null, string? when = null, int multipleOf = 1) =>
        Bounds("Length", rule, min, max, multipleOf, from, when);

    public string? EvenValue(string? when = null) => Limits("x16-alignment", int.MinValue, int.MaxValue, when, multipleOf: 2);

    public string? EvenLength(string? when = null) => Length("x16-alignment", 0, int.MaxValue, when: when, multipleOf: 2);

    private static bool IsOnPreviousAlone(Relation relation) => relation.Name == "notLastPage";

    private static string Transitions(string attribute, EquatableArray<Transition> transitions) => Lines(transitions.Select(transition =>
    {
        string change = Join(" ", transition.Then.Select(assignment => $"{assignment.Variable}={assignment.Value}"));
        return If(change.Length > 0, $"[{Services}{attribute}({Commas(Quote(change), When(transition.When))})]");
    }));

    private static string Condition(EquatableArray<Term> terms) =>
        Quote(Join(" ", terms.Select(term => $"{term.Variable}={Join("|", term.Values)}")));

    private static string? When(EquatableArray<Term> terms) => If(terms.Count > 0, $"When = {Condition(terms)}");

    private static string Bound(int value) => value switch
    {
        int.MinValue => "int.MinValue",
        int.MaxValue => "int.MaxValue",
        _ => Code($"{value}"),
    };

    private string? Bounds(string attribute, string rule, int min, int max, int multipleOf, string? from, string? when)
    {
        string options = Commas(
            If(multipleOf > 1, $"MultipleOf = {multipleOf}"),
            from is null ? null : $"From = {Quote(from)}",
            when is null ? null : $"When = {Quote(when)}");
        return chip.FindRule(rule) is null ? null : $"{Services}{attribute}({Commas(Use(rule), Bound(min), Bound(max), options)})";
    }

    private string Use(string rule)
    {
        _usedRules.Add(rule);
        return Quote(rule);
    }

    // These two are limits of the driver's own methods, which no datasheet gives.
    private string SourceOf(Rule rule) => rule.Name is "argument-range" or "buffer-length" ? "" : chip.Cite(rule.Source);

    private string Declare(Rule rule) => Code($"""
        [{Services}Rule({Quote(rule.Name)}, {Quote(rule.Kind)}, {Nand}.Description.RuleBasis.{rule.Basis.ToString()},
            {Quote(rule.Fault)}, {Quote(rule.Remedy)},
            {Commas(Quote(SourceOf(rule)), rule.Fix is null ? null : $"Fix = {Quote(rule.Fix)}")})]
        """);
}
