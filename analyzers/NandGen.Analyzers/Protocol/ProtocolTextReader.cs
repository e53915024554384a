using NandGen.CompilerServices;

namespace NandGen.Analyzers.Protocol;

/// <summary>Reads the text that holds the protocol of a driver of format 2.</summary>
internal static class ProtocolTextReader
{
    /// <summary>Adds what the text says to a driver.</summary>
    public static void Read(string text, Driver driver)
    {
        StateSpace states = driver.States;
        string title = "";
        Rule? rule = null;
        foreach (ProtocolLine line in ProtocolLine.Read(text))
        {
            switch (line.Keyword)
            {
                case "source":
                    title = line[1];
                    break;
                case "marker" when Numbers(line, 1) is [var column]:
                    driver.Marker = (column, Numbers(line, 2));
                    break;
                case "startsLocked":
                    driver.StartsLocked = true;
                    break;
                case "trait":
                    driver.Traits.Add(line[1], Numbers(line, 2));
                    break;
                case "state":
                    states.Declare(line[1], line.Words(2));
                    break;
                case "rule":
                    driver.Rules[line[1]] = rule = ReadRule(line, title);
                    break;
                case "forbids" when rule is not null:
                    var prohibition = new Prohibition(rule, states.Parse(line[2]));
                    ForEachCall(line, contract => contract.Prohibitions.Add(prohibition));
                    break;
                case "relates" when rule is not null:
                    var relation = new Relation(rule, -1, line[3], null, states.Parse(line[2]));
                    ForEachCall(line, contract => contract.Relations.Add(relation));
                    break;
                case "leadsTo" or "proves":
                    Transition[] changes = [.. line.Changes.Select(it => new Transition(states.Parse(it.When), states.Parse(it.Change)))];
                    ForEachCall(line, contract => (line.Keyword == "proves" ? contract.Proofs : contract.Transitions).AddRange(changes));
                    break;
            }
        }

        void ForEachCall(ProtocolLine line, Action<Contract> add)
        {
            foreach (string call in line.Words(1))
            {
                add(driver.Contracts.TryGetValue(call, out Contract? known) ? known : driver.Contracts[call] = new Contract());
            }
        }
    }

    private static int[] Numbers(ProtocolLine line, int field) =>
        [.. line.Words(field).Select(word => int.TryParse(word, out int number) ? number : -1).Where(number => number >= 0)];

    private static Rule ReadRule(ProtocolLine line, string title)
    {
        // A title with no place in it is only where the part's figures come from. The two named rules are limits of our own methods.
        string source = line[3].Length == 0 || line[1] is "argument-range" or "buffer-length" ? ""
            : title.Length == 0 ? line[3]
            : $"{title}, {line[3]}";
        Basis basis = Enum.TryParse(line[2], out Basis known) ? known : Basis.Advised;
        return new Rule(line[1], line[4], basis, line[5], line[6], source, line[7].Length > 0 ? line[7] : null);
    }
}
