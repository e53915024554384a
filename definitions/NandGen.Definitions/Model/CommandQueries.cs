namespace NandGen.Definitions.Model;

/// <summary>Facts of a command that follow from the model, which the generated and the run-time description must agree on.</summary>
public static class CommandQueries
{
    /// <summary>Whether no rule forbids the command on a busy chip.</summary>
    public static bool AllowsBusy(this Command command) =>
        !command.Contract.Forbids.Any(prohibition => prohibition.When is [{ Variable: "chip" } term] && term.Values.Contains("busy"));

    /// <summary>The longest of these delays, each at its least time or else its greatest; 0 for those that the part lacks.</summary>
    public static long DelayNanoseconds(this Chip chip, params IEnumerable<string> timings) => (long)Math.Ceiling(
        timings.Max(name => chip.Timings.FirstOrDefault(row => row.Name == name) is { } row ? row.Min ?? row.Max ?? 0 : 0));

    /// <summary>The phases that are not delays, each with the nanoseconds of the delays that follow it.</summary>
    public static IReadOnlyList<(Phase Phase, int DelayAfter)> Timed(this Chip chip, EquatableArray<Phase> phases) =>
    [
        .. phases.Select((phase, index) => (Phase: phase, DelayAfter: chip.LeadingDelay(phases.Skip(index + 1))))
            .Where(timed => timed.Phase is not DelayPhase),
    ];

    /// <summary>The nanoseconds of the delays that these phases begin with.</summary>
    public static int LeadingDelay(this Chip chip, IEnumerable<Phase> phases) =>
        (int)phases.TakeWhile(phase => phase is DelayPhase).Sum(delay => chip.DelayNanoseconds(((DelayPhase)delay).Timings));

    /// <summary>What fills an address or write phase; nothing for any other.</summary>
    public static EquatableArray<Operand> OperandsIn(this Phase phase) =>
        (phase as AddressPhase)?.Operands ?? (phase as WritePhase)?.Operands ?? [];

    /// <summary>The value of an address that never varies.</summary>
    /// <remarks>Bytes of a longer address would depend on the bus's byte order, so only a single byte or all zeros counts.</remarks>
    public static int? FixedValue(this AddressPhase address) =>
        address.Operands.All(operand => operand.Kind == OperandKind.Literal && (operand.Value == 0 || address.Operands.Count == 1))
            ? address.Operands[0].Value
            : null;

    /// <summary>The least and greatest values that a command takes for one of its arguments.</summary>
    public static (int Min, int Max) RangeOf(this Chip chip, Command command, Argument argument)
    {
        if (argument.IsFlag)
        {
            return (0, 1);
        }

        int max = command.Name == CommandNames.SelectTarget ? chip.Geometry.Targets - 1 : argument.Max;
        return (argument.Min, max);
    }

    /// <summary>Whether a command begins with the pointer of a small page, whose opcode follows from the column.</summary>
    public static bool BeginsWithPointer(this Chip chip, Command command) => chip.Address.Pointers.Count > 0 && command.Forms.Count > 0
        && command.Forms[0].Phases[0] is OpcodePhase first && first.Opcode == chip.Address.Pointers[0]
        && command.Forms[0].Phases.SelectMany(phase => phase.OperandsIn()).Any(operand => operand.Kind == OperandKind.Column);
}
