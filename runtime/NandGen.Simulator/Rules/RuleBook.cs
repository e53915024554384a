using System.Text.Json;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Decides whether a breach throws, warns or passes. Callers carry on as a chip might when it does not throw.</summary>
internal sealed class RuleBook
{
    private const int MaxWarningsPerRule = 100;

    private static readonly string[] Names = [.. Enum.GetNames<Rule>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName)];

    private readonly ChipInfo _info;
    private readonly RecentSteps _recent;
    private readonly RuleInfo?[] _rules;
    private readonly bool[] _relaxed = new bool[Names.Length];
    private readonly int[] _warningCounts = new int[Names.Length];
    private readonly List<RuleBreach> _warnings = [];

    public RuleBook(ChipInfo info, RecentSteps recent)
    {
        (_info, _recent) = (info, recent);
        _rules = [.. Names.Select(name => info.Rules.FirstOrDefault(rule => rule.Name == name))];
    }

    public IReadOnlyList<RuleBreach> Warnings => _warnings;

    /// <summary>Takes every breach in place of the exception and the warnings, while a trace is replayed.</summary>
    public Action<RuleBreach>? Listener { get; set; }

    public bool Holds(Rule rule) => _rules[(int)rule] is not null;

    /// <summary>Reports a breach as firmly as the datasheet lays the rule down.</summary>
    public void Breach(Rule rule, string message) => Report(rule, message, mayThrow: true);

    /// <summary>Reports a breach that the chip answers in a defined way, or that the datasheet leaves in doubt.</summary>
    public void Warn(Rule rule, string message) => Report(rule, message, mayThrow: false);

    public void ClearWarnings()
    {
        _warnings.Clear();
        Array.Clear(_warningCounts);
    }

    public void Relax(Rule rule) => _relaxed[(int)rule] = true;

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

        for (int index = 0; index < Names.Length; index++)
        {
            _relaxed[index] |= rules.Contains(Names[index], StringComparer.OrdinalIgnoreCase);
        }
    }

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

    private void Report(Rule rule, string message, bool mayThrow)
    {
        if (_rules[(int)rule] is not { } info || _relaxed[(int)rule])
        {
            return;
        }

        bool isError = mayThrow && info.Basis is (RuleBasis.Stated or RuleBasis.Implied);
        if (!isError && _warningCounts[(int)rule] == MaxWarningsPerRule)
        {
            return;
        }

        _warningCounts[(int)rule] += isError ? 0 : 1;
        string source = info.Source.Length == 0 ? _info.Source : $"{_info.Source} {info.Source}".TrimStart();
        var breach = new RuleBreach(info.Name, info.Basis, source, message, isError, _recent.ToString());
        if (Listener is not null)
        {
            Listener(breach);
        }
        else if (isError)
        {
            throw new NandRuleViolationException(_info.Name, breach);
        }
        else
        {
            _warnings.Add(breach);
        }
    }
}
