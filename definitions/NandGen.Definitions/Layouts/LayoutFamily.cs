using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;
using NandGen.Definitions.Maps;
using NandGen.Definitions.Model;

namespace NandGen.Definitions.Layouts;

/// <summary>A controller's way of laying pages out, for any page size, spare size and choice of its parameters.</summary>
public sealed class LayoutFamily
{
    private readonly Value _root;
    private readonly FormulaScope _scope = new();
    private readonly FamilyRules _rules;
    private readonly MapTemplate _template;

    internal LayoutFamily(Value root, string name)
    {
        _root = root;
        Name = name;
        if (root["format"].Exists)
        {
            root["format"].Number(LayoutGrammar.Format, LayoutGrammar.Format);
        }

        Confirmation = root["confirmed"].Choice(LayoutGrammar.Confirmations) ?? 0;
        PageBytes = root["page"].Number(1, MapCheck.MaxAreaBytes);
        SpareBytes = root["spare"].Number(0, MapCheck.MaxAreaBytes);
        _rules = new FamilyRules(root, _scope);
        _template = new MapTemplate(root, _scope);
    }

    /// <summary>How well a choice of parameters serves as the default. Each flag outweighs all those below it.</summary>
    [Flags]
    private enum Merit
    {
        IsUsual = 1,
        HasTheChipsStep = 2,
        MeetsTheNeed = 4,
        All = IsUsual | HasTheChipsStep | MeetsTheNeed,
    }

    /// <summary>The name.</summary>
    public string Name { get; }

    /// <summary>Its keys as written, which a definition's <c>hostEcc</c> can hold as its layout.</summary>
    public Syntax.Node? Body { get; init; }

    /// <summary>The controllers that use it.</summary>
    public string Summary => _root["summary"].Text ?? "";

    /// <summary>What its bytes were compared with: 0 for nothing, 1 for an outside tool, 2 for hardware.</summary>
    public int Confirmation { get; }

    /// <summary>Where its facts come from, and which are not confirmed.</summary>
    public string Source => _root["source"].Text ?? "";

    /// <summary>The page size, if it is for one only.</summary>
    public int? PageBytes { get; }

    /// <summary>The spare size, if it is for one only.</summary>
    public int? SpareBytes { get; }

    /// <summary>What anyone who names it is warned of, if anything.</summary>
    public string? Caution => _root["caution"].Text;

    /// <summary>Whether it comes with NandGen.</summary>
    public bool IsBuiltIn => _root["code"].IsBuiltIn;

    /// <summary>The parameters' names.</summary>
    public IReadOnlyList<string> Parameters => [.. _rules.Parameters.Select(parameter => parameter.Name)];

    /// <summary>The names of the parameters that list no value, and so must be given.</summary>
    public IReadOnlyList<string> RequiredParameters =>
        [.. _rules.Parameters.Where(parameter => !parameter.HasDefault).Select(parameter => parameter.Name)];

    /// <summary>The default map for a chip among those that have the request's settings.</summary>
    public LayoutResult Choose(LayoutRequest request)
    {
        if (Refuse(request) is { } refusal)
        {
            return new LayoutResult(Map: null, refusal);
        }

        // A user's own file means the same on every chip.
        EccNeed? need = request.IsPreferred && IsBuiltIn ? request.Need : null;
        var walk = new ChoiceWalk(Name, _rules, request, _scope.Count);
        PageMap? best = null;
        Merit bestMerit = default;
        walk.Run(values =>
        {
            Merit merit = Weigh(values, need);
            if (best is not null && merit <= bestMerit)
            {
                return true;
            }

            LayoutResult result = _template.MakeChecked(Spell(values), values);
            if (result.Fault is { } fault)
            {
                walk.Reject(fault);
                return true;
            }

            best = result.Map;
            bestMerit = merit;
            return merit != Merit.All;
        });
        return new LayoutResult(best, best is null ? walk.Fault : null);
    }

    /// <summary>Every map that has the settings and meets the family's requirements, in their listed order. They are not checked.</summary>
    public IReadOnlyList<PageMap> Variants(int pageBytes, int spareBytes, IReadOnlyList<LayoutSetting> settings)
    {
        var request = new LayoutRequest(pageBytes, spareBytes, PagesPerBlock: 0, settings);
        List<PageMap> maps = [];
        if (Refuse(request) is null)
        {
            new ChoiceWalk(Name, _rules, request, _scope.Count).Run(values =>
            {
                maps.Add(_template.Make(Spell(values), values));
                return true;
            });
        }

        return maps;
    }

    /// <summary>Why the family takes no such settings, whatever the chip.</summary>
    public LayoutFault? Refuse(IReadOnlyList<LayoutSetting> settings)
    {
        HashSet<LayoutParameter> given = [];
        foreach (LayoutSetting setting in settings)
        {
            if (_rules.Find(setting.Name) is not { } parameter)
            {
                string others = Parameters.Count > 0 ? $", only {string.Join(", ", Parameters)}" : "";
                return new LayoutFault($"it has no parameter '{setting.Name}'{others}");
            }

            if (!given.Add(parameter))
            {
                return new LayoutFault($"'{setting.Name}' is given twice");
            }
        }

        return null;
    }

    private LayoutFault? Refuse(LayoutRequest request)
    {
        if (Refuse(request.Settings) is { } wrongSetting)
        {
            return wrongSetting;
        }

        if (PageBytes is not null && PageBytes != request.PageBytes)
        {
            return LayoutFault.At(_root["page"], $"it is for pages of {PageBytes} bytes");
        }

        bool isForOtherSpare = SpareBytes is not null && SpareBytes != request.SpareBytes;
        return isForOtherSpare ? LayoutFault.At(_root["spare"], $"it is for a spare of {SpareBytes} bytes") : null;
    }

    private Merit Weigh(int[] values, EccNeed? need)
    {
        Merit merit = _rules.Usual.Holds(values) ? Merit.IsUsual : default;
        if (need is null)
        {
            return merit | Merit.MeetsTheNeed | Merit.HasTheChipsStep;
        }

        PageMap map = _template.Make(Name, values);
        if (map.Code.Strength >= need.StrengthFor(map.StepBytes))
        {
            merit |= Merit.MeetsTheNeed;
            merit |= map.StepBytes >= need.DataBytes ? Merit.HasTheChipsStep : default;
        }

        return merit;
    }

    private string Spell(int[] values)
    {
        IEnumerable<LayoutParameter> named = _rules.Parameters.Where(parameter => parameter.IsWorthNaming(values));
        string settings = string.Join(",", named.Select(parameter => $"{parameter.Name}={parameter.Spell(values[parameter.Slot])}"));
        return settings.Length == 0 ? Name : $"{Name}:{settings}";
    }
}
