namespace NandGen.Definitions.Model;

/// <summary>Something that a program does with a driver, and what the protocol says of it.</summary>
/// <param name="Name">A command's name, a reply's field such as <c>Status.Failed</c>, or one of the names in <see cref="Calls"/>.</param>
/// <param name="Contract">What it may follow and what it leads to.</param>
/// <param name="Proves">What a field shows of the state when it is true.</param>
public sealed record CallContract(string Name, Contract Contract, EquatableArray<Transition> Proves = default);

/// <summary>
/// Lists every contract of a part under a name. The generated attributes and the run-time description both hold this list.
/// </summary>
public static class Calls
{
    /// <summary>The operation that brings the chip to a known state.</summary>
    public const string Initialize = "initialize";

    /// <summary>Operations that leave the array alone.</summary>
    public const string Control = "control";

    /// <summary>Operations that read one page and leave it loaded.</summary>
    public const string PageRead = "pageRead";

    /// <summary>Other operations that read the array or the OTP area.</summary>
    public const string Read = "read";

    /// <summary>Operations that program or erase.</summary>
    public const string Write = "write";

    /// <summary>The step that moves WP#.</summary>
    public const string SetWriteProtect = "setWriteProtect";

    /// <summary>The steps after which the chip is ready.</summary>
    public const string Wait = "wait";

    /// <summary>The step that chooses a target by a register write or a chip enable.</summary>
    public const string SelectTarget = "selectTarget";

    /// <summary>The step that decodes the on-die ECC status.</summary>
    public const string ReadEccResult = "readEccResult";

    /// <summary>The calls of which the protocol says anything, in ordinal order of their names.</summary>
    public static IReadOnlyList<CallContract> Of(Chip chip) =>
    [
        .. All(chip).Where(call => call.Contract != Contract.Empty || call.Proves.Count > 0)
            .Select(call => call with { Contract = InRuleOrder(chip, call.Contract) })
            .OrderBy(call => call.Name, StringComparer.Ordinal),
    ];

    /// <summary>A condition as text, such as <c>chip=busy|resetting mode=otp</c>.</summary>
    public static string Text(EquatableArray<Term> terms) =>
        string.Join(" ", terms.Select(term => $"{term.Variable}={string.Join("|", term.Values)}"));

    /// <summary>Transitions as text, such as <c>chip=ready output=none</c>, with neighbours that always happen made one.</summary>
    public static IReadOnlyList<(string Change, string When)> Text(EquatableArray<Transition> transitions)
    {
        List<Transition> merged = [];
        foreach (Transition next in transitions.Where(transition => transition.Then.Count > 0))
        {
            if (next.When.Count == 0 && merged is [.., { When.Count: 0 } last])
            {
                IEnumerable<Assignment> kept = last.Then.Where(earlier => next.Then.All(later => later.Variable != earlier.Variable));
                merged[merged.Count - 1] = next with { Then = [.. kept, .. next.Then] };
            }
            else
            {
                merged.Add(next);
            }
        }

        return [.. merged.Select(it => (string.Join(" ", it.Then.Select(change => $"{change.Variable}={change.Value}")), Text(it.When)))];
    }

    private static IEnumerable<CallContract> All(Chip chip)
    {
        Protocol protocol = chip.Protocol;
        yield return new(Initialize, protocol.Initialize);
        yield return new(Control, protocol.Control);
        yield return new(PageRead, protocol.PageRead);
        yield return new(Read, protocol.Read);
        yield return new(Write, protocol.Write);
        yield return new(SetWriteProtect, protocol.SetWriteProtect);
        yield return new(Wait, Contract.Empty with { LeadsTo = [new([], [new("chip", "ready")])] });
        if (chip is { Bus: BusKind.Parallel, Geometry.Targets: > 1 })
        {
            yield return new(SelectTarget, protocol.Control);
        }

        foreach (CallContract named in protocol.Named)
        {
            yield return named;
        }

        foreach (Command command in chip.Commands)
        {
            bool selectsTarget = command.Name == CommandNames.SelectTarget;
            yield return new(command.Name, selectsTarget ? ChangingTarget(chip, command.Contract) : command.Contract);
            if (command.Name == CommandNames.SetFeature && chip.Spi?.TargetSelect is not null)
            {
                yield return new(SelectTarget, ChangingTarget(chip, command.Contract));
            }
        }

        foreach (Reply reply in chip.Replies)
        {
            foreach (Field field in reply.Fields)
            {
                yield return new($"{reply.Name}.{field.Name}", field.Contract, field.Proves);
            }

            if (reply.Name == "Status" && reply.Fields.All(field => field.Name != "Ecc"))
            {
                yield return new("Status.Ecc", reply.EccContract);
                yield return new(ReadEccResult, Contract.Empty with { LeadsTo = reply.EccContract.LeadsTo });
            }
        }
    }

    private static Contract InRuleOrder(Chip chip, Contract contract)
    {
        int Rank(string rule) => chip.Protocol.Rules.TakeWhile(known => known.Name != rule).Count();
        return contract with
        {
            Forbids = [.. contract.Forbids.OrderBy(it => Rank(it.Rule)).ThenBy(it => Text(it.When), StringComparer.Ordinal)],
            Relations = [.. contract.Relations.OrderBy(it => Rank(it.Rule)).ThenBy(it => Text(it.When) + it.Name, StringComparer.Ordinal)],
        };
    }

    // Each target of an SPI part has its own latch and cache.
    private static Contract ChangingTarget(Chip chip, Contract contract) => chip.Spi is null || chip.Geometry.Targets == 1
        ? contract
        : contract with { LeadsTo = [.. contract.LeadsTo, new([], [new("latch", "clear"), new("cache", "empty")])] };
}
