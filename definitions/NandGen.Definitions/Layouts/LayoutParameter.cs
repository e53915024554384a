using System.Globalization;
using System.Text.RegularExpressions;
using NandGen.Definitions.Binding;
using NandGen.Definitions.Language;

namespace NandGen.Definitions.Layouts;

/// <summary>Something that differs between the boards of one family, with the values that it takes, the default first.</summary>
internal sealed class LayoutParameter
{
    private const int MaxValues = 256;

    private static readonly Regex Steps = new(@"^(\w+)\s+to\s+(\w+)(?:\s+every\s+(\w+))?$", RegexOptions.IgnoreCase);

    private readonly List<Formula> _values = [];
    private readonly bool _isFlag;

    public LayoutParameter(Value entry, FormulaScope scope)
    {
        foreach (Value item in entry.Items)
        {
            string text = item.Text ?? "";
            _isFlag |= text.Is("true") || text.Is("false");
            if (text.Is("any"))
            {
                IsOpen = true;
            }
            else if (Steps.Match(text) is { Success: true } range)
            {
                _values.AddRange(Expand(item, range));
            }
            else
            {
                _values.Add(scope.Read(item));
            }
        }

        if (_values.Count > MaxValues || entry.Items.Count == 0)
        {
            entry.Fail(ProblemKind.Limit, $"must have 1 to {MaxValues} values.");
        }

        (Name, Slot) = (entry.Key, scope.Declare(entry));
    }

    public string Name { get; }

    public int Slot { get; }

    /// <summary>Whether a user may give a value that is not listed.</summary>
    public bool IsOpen { get; }

    public bool HasDefault => _values.Count > 0;

    /// <summary>Whether a layout's name leaves it out wherever it has only one value.</summary>
    public bool IsMinor { get; set; }

    /// <summary>What is true of the value that the controller's driver would choose, if that need not be the first.</summary>
    public Formula? Preference { get; set; }

    public int[] Choices(int[] values) => [.. _values.Select(formula => formula.Of(values)).Distinct()];

    public bool IsWorthNaming(int[] values) => !IsMinor || Choices(values).Any(choice => choice != values[Slot]);

    public string Spell(int value)
    {
        if (_isFlag)
        {
            return value == 0 ? "false" : "true";
        }

        return Name.Is("polynomial") ? $"0x{value:X}" : value.ToString(CultureInfo.InvariantCulture);
    }

    public string SpellAll(int[] choices) => string.Join(", ", choices.OrderBy(value => value).Select(Spell));

    private static IEnumerable<Formula> Expand(Value item, Match range)
    {
        int?[] numbers =
            [.. Enumerable.Range(1, 3).Select(group => range.Groups[group].Success ? Literals.Number(range.Groups[group].Value) : 1)];
        if (numbers is not [int first and >= 0, int last and >= 0, int step and > 0] || Math.Abs(last - first) / step >= MaxValues)
        {
            item.Fail(ProblemKind.BadValue, $"must be a range such as '2 to 16 every 2', of at most {MaxValues} values.");
            return [];
        }

        return Enumerable.Range(0, (Math.Abs(last - first) / step) + 1)
            .Select(index => new Formula(item, _ => first + (index * step * Math.Sign(last - first))));
    }
}
