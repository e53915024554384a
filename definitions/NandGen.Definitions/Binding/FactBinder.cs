using NandGen.Definitions.Inheritance;
using NandGen.Definitions.Language;
using NandGen.Definitions.Model;
using NandGen.Definitions.Syntax;

namespace NandGen.Definitions.Binding;

/// <summary>Binds how well a part's facts are known, and how its order codes differ.</summary>
internal sealed class FactBinder(Value root, Chip chip, RegisterFile registers)
{
    private readonly FactSubjects _subjects = new(root, chip);

    public Chip Bind(IReadOnlyList<Declaration> layers)
    {
        EquatableArray<OrderCode> orderCodes = BindOrderCodes();
        List<Fact> forDrivers = BindMarks(root["driverFacts"], IsLeftAsMarked);
        List<Fact> marked = BindMarks(root["facts"], StillHolds);

        // Of two facts with one name, the later counts.
        Fact[] all = [.. IsFromDriver(layers) ? forDrivers : [], .. DisputedBy(orderCodes), .. RestatedRules(), .. marked];
        SortedDictionary<string, Fact> facts = new(StringComparer.Ordinal);
        foreach (Fact fact in all)
        {
            facts[fact.Name] = fact;
        }

        return chip with { Facts = [.. facts.Values], OrderCodes = orderCodes };
    }

    // A user's part does not inherit `origin`, but what it takes from a driver's tables is no better known for that.
    private static bool IsFromDriver(IReadOnlyList<Declaration> layers) =>
        layers.Select(layer => layer.Body.Find("origin")).LastOrDefault(origin => origin is not null)?.Value is Scalar last
            && last.Text.Is("driver");

    private static Fact? BindMark(Value mark, FactSubject subject)
    {
        Value known = mark.IsMap ? mark["known"].Required("Say how well the fact is known.") : mark;
        if (known.Choice(Grammar.Certainties) is not int index)
        {
            return null;
        }

        var certainty = (Certainty)index;
        Value majority = mark["majority"];
        if (majority.Exists && subject.ReadMajority is null)
        {
            majority.Conflict("is only for lockBits, quadEnable, an SPI part's planes, a timing, or a register's powerUp.");
        }
        else if (majority.Exists && certainty is Certainty.Stated or Certainty.Agreed)
        {
            majority.Conflict("is only for a fact that is assumed or disputed.");
        }

        return new Fact(subject.Name, certainty, subject.ReadMajority?.Invoke(majority), mark["note"].Text ?? "");
    }

    private List<Fact> BindMarks(Value section, Func<Value, FactSubject, bool> holds)
    {
        List<Fact> facts = [];
        foreach (Value mark in section.Entries)
        {
            FactSubject? subject = _subjects.Find(mark.Key);
            if (subject is null && !mark.IsInheritedByUser)
            {
                mark.AtKey.Unknown("fact, rule, timing, register, field or opcode", mark.Key, _subjects.Names);
            }
            else if (subject is not null && BindMark(mark, subject) is { } fact && subject.Exists && holds(mark, subject))
            {
                facts.Add(fact);
            }
        }

        return facts;
    }

    /// <summary>A built-in doubt is about the built-in value. It says nothing of a value or a rule that the user has stated.</summary>
    private static bool IsRestatedByUser(Value mark, FactSubject subject) =>
        mark.IsBuiltIn && subject.Places.Append(subject.Demand).Any(place => place is { Exists: true, IsBuiltIn: false });

    /// <summary>The built-in rules that the user has laid down anew. No doubt softens them.</summary>
    private IEnumerable<Fact> RestatedRules() => chip.Protocol.Rules
        .Where(rule => rule.Basis is Basis.Stated or Basis.Implied)
        .Where(rule => root["rules"][rule.Name]["basis"] is { IsBuiltIn: false, Overridden.IsBuiltIn: true })
        .Select(rule => new Fact(rule.Name, Certainty.Stated, Majority: null, ""));

    /// <summary>A doubt about a stand-in time says nothing of the figure that a part gives in its place.</summary>
    private static bool StillHolds(Value mark, FactSubject subject) =>
        !IsRestatedByUser(mark, subject) && (!mark.IsBuiltIn || !subject.IsTiming || IsLeftAsMarked(mark, subject));

    private static bool IsLeftAsMarked(Value mark, FactSubject subject)
    {
        bool isStatedElsewhere = subject.Places.Any(place => place.Exists && place.Place.File != mark.Place.File);
        return subject.IsStandIn || !(isStatedElsewhere || IsRestatedByUser(mark, subject));
    }

    private IEnumerable<Fact> DisputedBy(EquatableArray<OrderCode> orderCodes) => chip.Registers
        .Where(register => orderCodes.Any(code => code.PowerUp.Address == register.Address))
        .Select(register => new Fact($"{register.Name}.{FactSubjects.PowerUp}", Certainty.Disputed, null, "it depends on the order code"));

    private EquatableArray<OrderCode> BindOrderCodes()
    {
        List<OrderCode> codes = [];
        foreach (Value entry in root["orderCodes"].Entries)
        {
            string ending = entry.Key.Trim().ToUpperInvariant();
            if (ending.Length == 0 || codes.Exists(code => code.Ending == ending))
            {
                entry.AtKey.Fail(ProblemKind.Duplicate, "must be the end of an order code, and differ from the others.");
            }
            else if (registers.BindOptionalSetting(entry) is { } setting)
            {
                codes.Add(new OrderCode(ending, setting));
            }
        }

        return [.. codes];
    }
}
