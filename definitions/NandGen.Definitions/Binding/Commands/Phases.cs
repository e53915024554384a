using NandGen.Definitions.Model;

namespace NandGen.Definitions.Binding;

/// <summary>What a command's phases add up to.</summary>
internal static class Phases
{
    private const int MaxParallelCycles = 16;
    private const int MaxSpiAddressBytes = 4;
    private const int MaxSpiWriteBytes = 16;

    public static IEnumerable<Phase> PlainPhases(this Command command) => command.Forms.Count > 0 ? command.Forms[0].Phases : [];

    public static IEnumerable<Operand> Operands(this IEnumerable<Phase> phases) =>
        phases.SelectMany(phase => (phase as AddressPhase)?.Operands ?? (phase as WritePhase)?.Operands ?? []);

    /// <summary>What a caller sees of the phases, such as <c>column page busy</c>: all but opcodes, literals, lanes and waiting.</summary>
    public static string Signature(this IEnumerable<Phase> phases) => string.Join(" ", phases.SelectMany(phase => phase switch
    {
        WritePhase { Operands.Count: 0 } => ["w:data"],
        ReadPhase { Kind: ReadKind.Data } => ["r:data"],
        ReadPhase { Kind: ReadKind.Id } => ["r:id"],
        ReadPhase read => [$"r:{read.Reply ?? $"{read.Bytes}"}"],
        BusyPhase { Waits: false } => ["busy"],
        _ => new[] { phase }.Operands().Where(operand => operand.Kind != OperandKind.Literal).Select(Word),
    }));

    /// <summary>Why the phases cannot be sent as one step, or null.</summary>
    public static string? FindFault(IReadOnlyList<Phase> phases, BusKind bus)
    {
        Operand[] operands = [.. phases.Operands()];
        return operands.Count(IsRow) > 1 || operands.Count(operand => operand.Kind == OperandKind.Column) > 1
                ? "may hold one page, block or OTP page, and one column."
            : phases.Count(phase => phase is ReadPhase or WritePhase { Operands.Count: 0 }) > 1 ? "may either read once or write data once."
            : phases.Take(phases.Count - 1).Any(phase => phase is BusyPhase { Waits: false })
                ? "must end at 'busy'. To go on afterwards, use 'wait'."
            : phases.SkipWhile(phase => phase is not ReadPhase).Skip(1).Any(phase => phase is not DelayPhase)
                ? "may have only a delay after its read."
            : phases.All(phase => phase is BusyPhase or DelayPhase) ? "must send or read something."
            : bus == BusKind.Spi ? FindSpiFault(phases) : FindParallelFault(phases);
    }

    private static bool IsRow(Operand operand) =>
        operand.Kind is OperandKind.Page or OperandKind.Block or OperandKind.BlockNumber or OperandKind.OtpPage;

    private static string? FindSpiFault(IReadOnlyList<Phase> phases) =>
        Bytes(phases.OfType<AddressPhase>()) > MaxSpiAddressBytes ? $"may have at most {MaxSpiAddressBytes} address bytes."
        : Bytes(phases.OfType<WritePhase>()) > MaxSpiWriteBytes ? $"may write at most {MaxSpiWriteBytes} bytes of its own."
        : phases.Count(phase => phase is BusyPhase or DelayPhase) > 1 ? "may have one busy, wait or delay after its frame."
        : null;

    private static string? FindParallelFault(IReadOnlyList<Phase> phases)
    {
        // Every chip takes one address cycle after these, whatever its geometry; more of them make some return rubbish.
        for (int index = 0; index < phases.Count; index++)
        {
            if (phases[index] is OpcodePhase { Opcode: 0x90 or 0xEC } opcode
                && Bytes(phases.Skip(index + 1).TakeWhile(phase => phase is AddressPhase)) != 1)
            {
                return $"must follow {opcode.Opcode:X2}h with exactly one address cycle.";
            }
        }

        return phases.Count(phase => phase is OpcodePhase) + Bytes(phases) > MaxParallelCycles
            ? $"may have at most {MaxParallelCycles} write cycles."
            : null;
    }

    private static int Bytes(IEnumerable<Phase> phases) => phases.Operands().Sum(operand => operand.Bytes);

    private static string Word(Operand operand) => operand.Kind switch
    {
        OperandKind.Column => "column",
        OperandKind.Page => "page",
        OperandKind.OtpPage => "otpPage",
        OperandKind.Argument => operand.Argument!,
        _ => operand.Argument is null ? "block" : $"block+{operand.Argument}",
    };
}
