using System.ComponentModel;
using NandGen.Description;

namespace NandGen.CompilerServices;

/// <summary>Completes a generated driver's description from the text of its protocol.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ProtocolReader
{
    /// <summary>Adds the rules, states and contracts to a description.</summary>
    /// <param name="text">The text, as in <see cref="DriverAttribute.Protocol"/>.</param>
    /// <param name="part">The rest of the description.</param>
    /// <returns>The whole description.</returns>
    public static ChipInfo Complete(string text, ChipInfo part)
    {
        List<StateInfo> states = [];
        List<RuleInfo> rules = [];
        SortedDictionary<string, ContractInfo> contracts = new(StringComparer.Ordinal);
        foreach (ProtocolLine line in ProtocolLine.Read(text))
        {
            if (line.Keyword == "state")
            {
                states.Add(new StateInfo(line[1], line.Words(2)));
            }
            else if (line.Keyword == "rule")
            {
                rules.Add(new RuleInfo(line[1], Enum.Parse<RuleBasis>(line[2]), line[3]) { Fault = line[5], Remedy = line[6] });
            }
            else if (line.Keyword is not ("source" or "marker" or "startsLocked" or "trait"))
            {
                foreach (string call in line.Words(1))
                {
                    contracts[call] = Add(contracts.GetValueOrDefault(call) ?? new ContractInfo(call), line, rules);
                }
            }
        }

        return part with { Rules = rules, Protocol = new ProtocolInfo(states, [.. contracts.Values]) };
    }

    private static ContractInfo Add(ContractInfo contract, ProtocolLine line, List<RuleInfo> rules) => line.Keyword switch
    {
        "forbids" => contract with { Forbids = [.. contract.Forbids, new(rules[^1].Name, line[2])] },
        "relates" => contract with { Relations = [.. contract.Relations, new(rules[^1].Name, line[3], line[2])] },
        "leadsTo" => contract with { LeadsTo = Changes(line) },
        "proves" => contract with { Proves = Changes(line) },
        _ => throw new FormatException($"The driver needs a later release of NandGen: its protocol has a line '{line.Keyword}'."),
    };

    private static ChangeInfo[] Changes(ProtocolLine line) =>
        [.. line.Changes.Select(change => new ChangeInfo(change.Change, change.When))];
}
