using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Decides whether a breach throws, warns or passes. Callers carry on as a chip might when it does not throw.</summary>
internal sealed class RuleBook
{
    private const int MaxWarningsPerRule = 100;

    private static readonly string[] Names = [.. Enum.GetValues<Rule>().Select(NameOf)];

    private readonly ChipInfo _info;
    private readonly RecentSteps _recent;
    private readonly bool _collectsErrors;
    private readonly RuleInfo?[] _rules;
    private readonly HashSet<string> _relaxed = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Rule, bool IsError), int> _warningCounts = [];
    private readonly List<RuleBreach> _warnings = [];

    public RuleBook(ChipInfo info, RecentSteps recent, bool collectsErrors)
    {
        (_info, _recent, _collectsErrors) = (info, recent, collectsErrors);
        _rules = [.. Names.Select(name => info.Rules.FirstOrDefault(rule => rule.Name == name))];
    }

    public IReadOnlyList<RuleBreach> Warnings => _warnings;

    /// <summary>Takes every breach in place of the exception and the warnings, while a trace is replayed.</summary>
    public Action<RuleBreach>? Listener { get; set; }

    /// <summary>Whether a loss of contact has left the host with a wrong picture of the chip.</summary>
    public bool IsHostExcused { get; set; }

    /// <summary>Whether the simulator has code of its own for a rule.</summary>
    public static bool IsBuiltIn(string name) => Names.Contains(name);

    public bool Holds(Rule rule) => _rules[(int)rule] is not null;

    /// <summary>Reports a breach as firmly as the datasheet lays the rule down.</summary>
    public void Breach(Rule rule, string message) => Report(_rules[(int)rule], message, mayThrow: true);

    public void Breach(RuleInfo rule, string message) => Report(rule, message, mayThrow: true);

    /// <summary>Reports a breach that the chip answers in a defined way, or that the datasheet leaves in doubt.</summary>
    public void Warn(Rule rule, string message) => Report(_rules[(int)rule], message, mayThrow: false);

    public void ClearWarnings()
    {
        _warnings.Clear();
        _warningCounts.Clear();
    }

    public void Relax(Rule rule) => _relaxed.Add(Names[(int)rule]);

    public void Relax(string[] rules)
    {
        ArgumentNullException.ThrowIfNull(rules);
        string[] known = [.. Names.Union(_info.Rules.Select(rule => rule.Name))];
        foreach (string name in rules)
        {
            ArgumentNullException.ThrowIfNull(name, nameof(rules));
            if (!known.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                string nearest = string.Join(", ", known.OrderBy(candidate => EditDistance(name, candidate)).Take(3));
                throw new ArgumentException($"No rule is named '{name}'. The nearest names are {nearest}.", nameof(rules));
            }
        }

        _relaxed.UnionWith(rules);
    }

    /// <summary>Such as <c>page-order</c> for <c>PageOrder</c>.</summary>
    private static string NameOf(Rule rule) => string.Concat(
        rule.ToString().Select((letter, index) => (index > 0 && char.IsUpper(letter) ? "-" : "") + char.ToLowerInvariant(letter)));

    private static int EditDistance(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = costs[0]++;
            for (int index = 1; index <= to.Length; index++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == to[index - 1] ? 0 : 1);
                diagonal = costs[index];
                costs[index] = Math.Min(replaced, Math.Min(costs[index], costs[index - 1]) + 1);
            }
        }

        return costs[^1];
    }

    private void Report(RuleInfo? info, string message, bool mayThrow)
    {
        if (info is null || IsHostExcused || _relaxed.Contains(info.Name))
        {
            return;
        }

        bool isError = mayThrow && info.Basis is (RuleBasis.Stated or RuleBasis.Implied);
        bool isUnlimited = isError && !_collectsErrors;
        int earlier = _warningCounts.GetValueOrDefault((info.Name, isError));
        if (!isUnlimited && earlier == MaxWarningsPerRule)
        {
            return;
        }

        _warningCounts[(info.Name, isError)] = earlier + 1;
        string source = info.Source.Length == 0 ? _info.Source : $"{_info.Source} {info.Source}".TrimStart();
        var breach = new RuleBreach(info.Name, info.Basis, source, message, isError, _recent.ToString());
        if (Listener is not null)
        {
            Listener(breach);
        }
        else if (isError && !_collectsErrors)
        {
            throw new NandRuleViolationException(_info.Name, breach);
        }
        else
        {
            _warnings.Add(breach);
        }
    }
}
