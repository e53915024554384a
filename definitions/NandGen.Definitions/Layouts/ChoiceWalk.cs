namespace NandGen.Definitions.Layouts;

/// <summary>Goes through the choices of a family's parameters that suit a request, in their listed order.</summary>
internal sealed class ChoiceWalk
{
    private const int MaxChoices = 50_000;

    private readonly string _family;
    private readonly FamilyRules _rules;
    private readonly bool _isPreferred;
    private readonly int?[] _given;
    private readonly int[] _values;
    private int _tried;
    private int _furthestStage = -1;

    public ChoiceWalk(string family, FamilyRules rules, LayoutRequest request, int slots)
    {
        _family = family;
        _rules = rules;
        _isPreferred = request.IsPreferred;
        _given = [.. rules.Parameters.Select(parameter => request.Settings.FirstOrDefault(it => rules.Find(it.Name) == parameter)?.Value)];
        _values = new int[slots];
        _values[0] = request.PageBytes;
        _values[1] = request.SpareBytes;
        _values[2] = request.PagesPerBlock;
    }

    /// <summary>Why a choice failed. Of all that did, the one that got furthest says most.</summary>
    public LayoutFault? Fault { get; private set; }

    /// <summary>Visits each choice that meets the requirements, for as long as the visitor returns true.</summary>
    public void Run(Func<int[], bool> visit) => From(depth: 0, visit);

    /// <summary>Notes why a choice that was visited is of no use.</summary>
    public void Reject(LayoutFault fault) => Fail(int.MaxValue, () => fault);

    private bool From(int depth, Func<int[], bool> visit)
    {
        if (++_tried > MaxChoices)
        {
            Reject(LayoutFault.At(_rules.Source, $"its parameters make more than {MaxChoices} choices"));
            return false;
        }

        try
        {
            if (depth == _rules.Parameters.Length)
            {
                _rules.FillInNames(_values);
                return !MeetsPreferences() || !MeetsRequirements() || visit(_values);
            }

            foreach (int choice in ChoicesAt(depth))
            {
                _values[_rules.Parameters[depth].Slot] = choice;
                if (!From(depth + 1, visit))
                {
                    return false;
                }
            }
        }
        catch (FormulaException failure)
        {
            Fail(depth, () => failure.Fault);
        }

        return true;
    }

    private int[] ChoicesAt(int depth)
    {
        LayoutParameter parameter = _rules.Parameters[depth];
        int[] listed = parameter.Choices(_values);
        if (_given[depth] is not int given)
        {
            if (listed.Length == 0)
            {
                Fail(depth, () => new LayoutFault($"'{parameter.Name}' has no default, so give it as in '{_family}:{parameter.Name}=N'"));
            }

            return listed;
        }

        if (parameter.IsOpen || listed.Contains(given))
        {
            return [given];
        }

        Fail(depth, () => new LayoutFault($"'{parameter.Name}' must be one of {parameter.SpellAll(listed)}, not {given}"));
        return [];
    }

    private bool MeetsPreferences()
    {
        for (int index = 0; _isPreferred && index < _given.Length; index++)
        {
            LayoutParameter parameter = _rules.Parameters[index];
            if (_given[index] is null && parameter.Preference is { } preference && !preference.Holds(_values))
            {
                Fail(_given.Length, () => LayoutFault.At(preference.Source, $"no value of '{parameter.Name}' is preferred, so give one"));
                return false;
            }
        }

        return true;
    }

    private bool MeetsRequirements()
    {
        for (int index = 0; index < _rules.Requirements.Length; index++)
        {
            Formula requirement = _rules.Requirements[index];
            if (!requirement.Holds(_values))
            {
                Fail(_given.Length + 1 + index, () => LayoutFault.At(requirement.Source, $"it requires that {requirement.Source.Key}"));
                return false;
            }
        }

        return true;
    }

    // Most choices fail, so a fault is put into words only if it is kept.
    private void Fail(int stage, Func<LayoutFault> fault)
    {
        if (stage > _furthestStage)
        {
            _furthestStage = stage;
            Fault = fault();
        }
    }
}
