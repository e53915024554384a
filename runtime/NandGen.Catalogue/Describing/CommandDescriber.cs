using NandGen.Definitions.Model;
using NandGen.Description;

namespace NandGen.Describing;

/// <summary>Describes a part's commands, and the rules and states that order them.</summary>
internal static class CommandDescriber
{
    public static IReadOnlyList<CommandInfo> Commands(Chip chip) =>
    [
        .. chip.Commands.SelectMany(command =>
            command.Forms.Select(form => form.Phases).DefaultIfEmpty().Select(phases => Command(chip, command, phases))),
    ];

    public static IReadOnlyList<CommandInfo> AcceptedForms(Chip chip) =>
        [.. chip.Commands.SelectMany(command => command.Accepts.Select(form => Command(chip, command, form.Phases)))];

    public static IReadOnlyList<RuleInfo> Rules(Chip chip) =>
    [
        .. chip.Protocol.Rules.Select(rule =>
            new RuleInfo(
                rule.Name, Enum.Parse<RuleBasis>(rule.Basis.ToString()), rule.Source) { Fault = rule.Fault, Remedy = rule.Remedy }),
    ];

    public static ProtocolInfo Protocol(Chip chip) =>
        new([.. chip.Protocol.States.Select(state => new StateInfo(state.Name, [.. state.Values]))], [.. Calls.Of(chip).Select(Contract)]);

    private static ContractInfo Contract(CallContract call) => new(call.Name)
    {
        Forbids = [.. call.Contract.Forbids.Select(forbidden => new ProhibitionInfo(forbidden.Rule, Calls.Text(forbidden.When)))],
        Relations = [.. call.Contract.Relations.Select(it => new RelationInfo(it.Rule, it.Name, Calls.Text(it.When)))],
        LeadsTo = Changes(call.Contract.LeadsTo),
        Proves = Changes(call.Proves),
    };

    private static ChangeInfo[] Changes(EquatableArray<Transition> transitions) =>
        [.. Calls.Text(transitions).Select(text => new ChangeInfo(text.Change, text.When))];

    private static CommandInfo Command(Chip chip, Command command, EquatableArray<Phase> form)
    {
        IReadOnlyList<(Phase Phase, int DelayAfter)> phases = chip.Timed(form);
        string? reply = phases.Select(timed => timed.Phase).OfType<ReadPhase>().FirstOrDefault()?.Reply;
        return new(command.Name, [.. phases.Select(timed => Phase(timed.Phase) with { DelayAfter = timed.DelayAfter })])
        {
            Writes = RegisterDescriber.Setting(command.Writes),
            DelayBefore = chip.LeadingDelay(form),
            Reply = reply,
            ReplyFields = reply is null or "Status" ? [] : RegisterDescriber.Fields(chip.Replies.First(it => it.Name == reply).Fields),
            IsAllowedWhileBusy = command.AllowsBusy(),
            Resets = command.Resets,
            MovesToNextPage = command.NextPage,
            Operands = [.. phases.SelectMany((timed, index) => timed.Phase.OperandsIn().Select(operand => Operand(index, operand)))],
            Arguments = [.. command.Arguments.Select(argument => Argument(argument.Name, chip.RangeOf(command, argument)))],
        };
    }

    private static ArgumentInfo Argument(string name, (int Min, int Max) range) => new(name, range.Min, range.Max);

    private static OperandInfo Operand(int phase, Operand operand) =>
        new(phase, Enum.Parse<OperandSource>(operand.Kind.ToString()), operand.Bytes, operand.Value, operand.Argument);

    private static CommandPhase Phase(Phase phase) => phase switch
    {
        OpcodePhase opcode => new(PhaseKind.Opcode, 1, opcode.Opcode),
        AddressPhase address => new(PhaseKind.Address, address.Operands.Sum(it => it.Bytes), (uint?)address.FixedValue(), address.Lanes)
        {
            BlockShift = address.Operands.FirstOrDefault(operand => operand.Kind == OperandKind.BlockNumber)?.Value,
        },
        DummyPhase dummy => new(PhaseKind.Dummy, dummy.Clocks),
        WritePhase write => new(PhaseKind.Write, write.Operands.Sum(operand => operand.Bytes), Lanes: write.Lanes),
        ReadPhase read => new(PhaseKind.Read, read.Bytes, Lanes: read.Lanes),
        BusyPhase busy => new(PhaseKind.Busy, 0) { Timing = busy.Timing, IsWaitedOut = busy.Waits },
        _ => throw new ArgumentOutOfRangeException(nameof(phase), phase, "The phase has no description."),
    };
}
