using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Decides whether a breach throws, warns or passes. Callers carry on as a chip might when it does not throw.</summary>
internal sealed class RuleBook
{
    private const int MaxWarningsPerRule = 100;

    private static readonly string[] Names = [.. Enum.GetValues<Rule>().Select(NameOf)];

    private readonly ChipInfo _info;
    private readonly Doubts _doubts;
    private readonly RecentSteps _recent;
    private readonly SimulatorOptions _options;
    private readonly RuleInfo?[] _rules;
    private readonly HashSet<string> _relaxed = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Rule, bool IsError), int> _warningCounts = [];
    private readonly List<RuleBreach> _warnings = [];

    /// <summary>The guess on which the chip has ignored a command, if it has begun nothing anew since.</summary>
    private FactInfo? _ignoredOn;

    public RuleBook(ChipInfo info, Doubts doubts, RecentSteps recent, SimulatorOptions options)
    {
        (_info, _doubts, _recent, _options) = (info, doubts, recent, options);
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

    /// <summary>Whether a rule is only assumed, and the chip may act as if it did not hold.</summary>
    public bool IsGuess(Rule rule) => !_options.IsStrict && _rules[(int)rule]?.Basis == RuleBasis.Assumed;

    /// <summary>Reports a breach as firmly as the datasheet lays the rule down.</summary>
    public void Breach(Rule rule, string message) => Breach(rule, message, doubt: null);

    /// <summary>Reports a breach that is only a warning if it rests on a fact in doubt.</summary>
    public void Breach(Rule rule, string message, FactInfo? doubt) =>
        Report(_rules[(int)rule], message, doubt ?? DoubtOf(rule), mayThrow: true);

    public void Breach(RuleInfo rule, string message) => Report(rule, message, doubt: null, mayThrow: true);

    /// <summary>Reports an opcode that the chip ignores.</summary>
    public void BreachUnknownCommand(byte opcode)
    {
        FactInfo? doubt = _doubts.AboutOpcode(opcode) ?? _doubts.Commands;
        string message = doubt is null
            ? $"The part has no command {opcode:X2}h."
            : $"The definition does not say that the part takes {opcode:X2}h, so the simulator ignores it.";
        BreachAndIgnore(Rule.UndefinedCommand, message, doubt);
    }

    /// <summary>Reports a command that the chip ignores. If it does so on a guess, what follows from that cannot convict either.</summary>
    public void BreachAndIgnore(Rule rule, string message, FactInfo? doubt = null)
    {
        Breach(rule, message, doubt);
        if (_rules[(int)rule] is { } info)
        {
            FactInfo? ofRule = IsGuess(rule) ? new FactInfo(info.Name, FactCertainty.Assumed) : null;
            _ignoredOn = _doubts.Deciding(info, doubt ?? _doubts.Behind(rule)) ?? ofRule ?? _ignoredOn;
        }
    }

    /// <summary>From here on, what the chip does no longer depends on a command that it has ignored.</summary>
    public void ForgetIgnoredCommand() => _ignoredOn = null;

    /// <summary>Reports a breach that the chip answers in a defined way, or that the datasheet leaves in doubt.</summary>
    public void Warn(Rule rule, string message) => Warn(rule, message, doubt: null);

    public void Warn(Rule rule, string message, FactInfo? doubt) => Report(_rules[(int)rule], message, doubt, mayThrow: false);

    /// <summary>Reports something that chips ignore. It is an error only where the options or the user's own rule ask for that.</summary>
    public void Tolerate(Rule rule, string message, FactInfo? doubt = null) =>
        Report(_rules[(int)rule], message, doubt, mayThrow: _options.IsStrict || _doubts.IsStated(Names[(int)rule]));

    public bool OnlyWarns(Rule rule, FactInfo? doubt) => doubt is not null && !_doubts.IsStated(Names[(int)rule]);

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

    /// <summary>Whether the rest of a sequence would break a rule once the chip has ignored a command of it.</summary>
    private static bool MayFollowFromIgnoredCommand(Rule rule) => rule
        is Rule.ReadSetupRequired or Rule.AddressCycleCount or Rule.DataInWithoutProgram or Rule.DataOutWithoutRead or Rule.DataAfterStatus
        or Rule.ConfirmWithoutSetup or Rule.ConfirmMismatch or Rule.SetupNotConfirmed or Rule.ColumnOutNeedsPage
        or Rule.ColumnInNeedsProgram or Rule.CopybackNeedsRead or Rule.TransferPastPageEnd or Rule.ExecuteWithoutLoad
        or Rule.CacheReadNeedsPageRead or Rule.DataWhileBusy;

    /// <summary>Adds to a message the guess that it rests on, if there is one.</summary>
    private static string Explain(string message, RuleInfo rule, FactInfo? doubt)
    {
        if (doubt is null)
        {
            return rule.Basis == RuleBasis.Assumed ? $"{message} The rule is only assumed." : message;
        }

        string certainty = doubt.Certainty == FactCertainty.Disputed ? "disputed" : "only assumed";
        string note = doubt.Note.Length == 0 ? "" : $": {doubt.Note.TrimEnd('.')}";
        return $"{message} The fact '{doubt.Name}' is {certainty}{note}.";
    }

    private FactInfo? DoubtOf(Rule rule)
    {
        // Every chip knows write enable, so only a guessed busy time can have made the chip miss it.
        bool mayHaveMissedLatch = rule is Rule.WriteEnableMissing or Rule.WriteEnableConsumed
            && _ignoredOn is not null && _info.FindTiming(_ignoredOn.Name) is not null;
        return _doubts.Behind(rule) ?? (mayHaveMissedLatch || MayFollowFromIgnoredCommand(rule) ? _ignoredOn : null);
    }

    private void Report(RuleInfo? info, string message, FactInfo? doubt, bool mayThrow)
    {
        if (info is null || IsHostExcused || _relaxed.Contains(info.Name))
        {
            return;
        }

        doubt = _doubts.Deciding(info, doubt);
        RuleBasis basis = doubt is null || info.Basis == RuleBasis.Advised ? info.Basis : RuleBasis.Assumed;
        bool isError = mayThrow && basis is (RuleBasis.Stated or RuleBasis.Implied);
        bool isUnlimited = isError && !_options.CollectsErrors;
        int earlier = _warningCounts.GetValueOrDefault((info.Name, isError));
        if (!isUnlimited && earlier == MaxWarningsPerRule)
        {
            return;
        }

        _warningCounts[(info.Name, isError)] = earlier + 1;
        string source = info.Source.Length == 0 ? _info.Source : $"{_info.Source} {info.Source}".TrimStart();
        var breach = new RuleBreach(info.Name, basis, source, Explain(message, info, doubt), isError, _recent.ToString());
        if (Listener is not null)
        {
            Listener(breach);
        }
        else if (isError && !_options.CollectsErrors)
        {
            throw new NandRuleViolationException(_info.Name, breach);
        }
        else
        {
            _warnings.Add(breach);
        }
    }
}
