namespace NandGen.Generator.Emit.Types;

/// <summary>Writes the entries of <c>Info.Commands</c>: one for each form of a command.</summary>
internal static class CommandInfoEmitter
{
    public static IEnumerable<string> Emit(Chip chip, Command command) =>
        command.Forms.Select(form => form.Phases).DefaultIfEmpty().Select(form => Form(chip, command, form));

    public static IEnumerable<string> EmitAccepted(Chip chip) =>
        chip.Commands.SelectMany(command => command.Accepts.Select(form => Form(chip, command, form.Phases)));

    private static string Form(Chip chip, Command command, EquatableArray<Phase> form)
    {
        IReadOnlyList<(Phase Phase, int DelayAfter)> phases = chip.Timed(form);
        string? reply = command.Read?.Reply;
        string operands = Commas(phases.SelectMany((timed, index) => timed.Phase.OperandsIn().Select(operand => Operand(index, operand))));
        string members = Commas(
            InfoEmitter.Optional("Writes", command.Writes),
            If(chip.LeadingDelay(form) > 0, $"DelayBefore = {chip.LeadingDelay(form)}"),
            If(operands.Length > 0, $"Operands = [{operands}]"),
            If(
                command.Arguments.Count > 0,
                $"Arguments = [{Commas(command.Arguments.Select(argument => Argument(chip, command, argument)))}]"),
            reply is null ? null : $"Reply = {Quote(reply)}",
            reply is null or "Status" ? null : $"ReplyFields = {InfoEmitter.Fields(chip.Replies.First(it => it.Name == reply).Fields)}",
            If(command.AllowsBusy(), "IsAllowedWhileBusy = true"),
            If(command.Resets, "Resets = true"),
            If(command.NextPage, "MovesToNextPage = true"));
        return Lines(
            $"new({Quote(command.Name)}, [{Commas(phases.Select(timed => Phase(timed.Phase, timed.DelayAfter)))}])",
            If(members.Length > 0, $"    {{ {members} }}"));
    }

    private static string Argument(Chip chip, Command command, Argument argument)
    {
        (int min, int max) = chip.RangeOf(command, argument);
        return Code($"new({Quote(argument.Name)}, {min}, {max})");
    }

    private static string Operand(int phase, Operand operand) => $"new({Commas(
        $"{phase}",
        $"{Description}OperandSource.{operand.Kind}",
        $"{operand.Bytes}",
        If(operand.Value != 0, Hex(operand.Value)),
        operand.Argument is null ? null : $"Argument: {Quote(operand.Argument)}")})";

    private static string Phase(Phase phase, int delayAfter)
    {
        int operandBytes = phase.OperandsIn().Sum(operand => operand.Bytes);
        (string kind, int length, int? value, int lanes) = phase switch
        {
            OpcodePhase opcode => ("Opcode", 1, opcode.Opcode, 1),
            AddressPhase address => ("Address", operandBytes, address.FixedValue(), address.Lanes),
            DummyPhase dummy => ("Dummy", dummy.Clocks, null, 1),
            WritePhase write => ("Write", operandBytes, null, write.Lanes),
            ReadPhase read => ("Read", read.Bytes, null, read.Lanes),
            _ => ("Busy", 0, (int?)null, 1),
        };
        string members = Commas(
            InfoEmitter.Optional(
                "BlockShift", phase.OperandsIn().FirstOrDefault(operand => operand.Kind == OperandKind.BlockNumber)?.Value),
            phase is BusyPhase busy ? Commas($"Timing = {Quote(busy.Timing)}", If(busy.Waits, "IsWaitedOut = true")) : null,
            If(delayAfter > 0, $"DelayAfter = {delayAfter}"));
        string arguments = Commas(
            $"{Description}PhaseKind.{kind}", $"{length}", value is int given ? Hex(given) : null, If(lanes > 1, $"Lanes: {lanes}"));
        return $"new({arguments}){If(members.Length > 0, $" {{ {members} }}")}";
    }
}
