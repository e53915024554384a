using NandGen.Analyzers.Flow;
using NandGen.Analyzers.Protocol;
using NandGen.Analyzers.Reporting;
using NandGen.Analyzers.Values;
using static System.FormattableString;

namespace NandGen.Analyzers.Evaluation;

/// <summary>Holds a call's arguments to its limits and relations.</summary>
internal static class ValueRules
{
    /// <summary>The first enforced rule that the arguments are certain to break, or else the first other one.</summary>
    public static Breach? Check(Member member, Value?[] arguments, Chip? chip)
    {
        ulong state = chip?.State ?? member.Driver.States.Unknown;
        Breach? found = null;
        foreach (Limit limit in member.Limits)
        {
            found = Firmer(found, limit.When.Holds(state) ? Check(limit, member, arguments, chip) : null);
        }

        foreach (Relation relation in member.Relations)
        {
            found = Firmer(found, relation.When.Holds(state) ? Check(relation, member, arguments, chip) : null);
        }

        return found;
    }

    private static Breach? Firmer(Breach? first, Breach? second) =>
        first is null || (!first.Rule.IsEnforced && second is { Rule.IsEnforced: true }) ? second : first;

    private static Breach? Check(Limit limit, Member member, Value?[] arguments, Chip? chip)
    {
        Value? argument = arguments.Length == 0 ? null : arguments[Math.Max(limit.Parameter, 0)];
        if ((limit.IsLength ? (argument as Sized)?.Length : (argument as Number)?.Exact) is not { } value)
        {
            return null;
        }

        // An offset that is not known is at least zero.
        long offset = limit.From switch
        {
            null => 0,
            Limit.ChipColumn => chip?.Column ?? 0,
            var parameter => (Addresses.Argument(member, parameter, arguments) as Number)?.Exact ?? 0,
        };
        bool isInRange = value >= limit.Min && offset + value <= limit.Max;
        if (isInRange && value % limit.MultipleOf == 0)
        {
            return null;
        }

        string name = limit.Parameter < 0 ? member.Symbol.Name : ((IMethodSymbol)member.Symbol).Parameters[limit.Parameter].Name;
        string found = limit.IsLength ? Invariant($"the length of {name} is {value}") : Invariant($"{name} is {value}");
        string detail = isInRange ? Invariant($"{found}, not a multiple of {limit.MultipleOf}")
            : offset > 0 && value >= limit.Min ? Invariant($"{found} from column {offset}, which ends past {limit.Max}")
            : limit.Min == limit.Max ? Invariant($"{found}, not {limit.Min}")
            : Invariant($"{found}, not {limit.Min} to {limit.Max}");
        bool blamesColumn = !isInRange && offset > 0 && limit.From == Limit.ChipColumn;
        return new Breach(limit.Rule, member) { Detail = detail, Blame = blamesColumn ? (Place.Nameless, Chip.ColumnCause) : null };
    }

    private static Breach? Check(Relation relation, Member member, Value?[] arguments, Chip? chip)
    {
        Address? other = relation.To is null ? chip?.Previous : Addresses.From(Addresses.Argument(member, relation.To, arguments));
        Address? address = relation.Parameter < 0 ? other : Addresses.From(arguments[relation.Parameter]);
        if (address is null || other is null || Addresses.Relate(relation.Name, address, other, member.Driver) != false)
        {
            return null;
        }

        return new Breach(relation.Rule, member)
        {
            Detail = relation.Parameter < 0 ? Describe(other) : $"{Describe(other)}, then {Describe(address)}",
            Blame = relation.To is null ? (Place.Nameless, Chip.AddressCause) : null,
        };
    }

    private static string Describe(Address address) => address switch
    {
        { Block: null } => Invariant($"page {address.Page}"),
        { Page: null } => Invariant($"block {address.Block}"),
        _ => Invariant($"block {address.Block} page {address.Page}"),
    };
}
