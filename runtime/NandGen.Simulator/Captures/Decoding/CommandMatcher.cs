using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Names the bursts of a parallel bus by the longest of the part's commands that they spell, and lists them.</summary>
internal sealed class CommandMatcher(CaptureReplay replay)
{
    // Commands that differ only by the chip's mode go by the plain one's name, and one that fixes an address goes before one that does not.
    private readonly Pattern[] _patterns =
    [
        .. replay.Part.Commands.Concat(replay.Part.Spi?.AcceptedForms ?? [])
            .Where(command => command.Phases.Count > 0).Select(command => new Pattern(command))
            .OrderBy(pattern => pattern.Command.Name.Contains("Otp", StringComparison.Ordinal))
            .ThenBy(pattern => !pattern.Phases.Any(phase => phase is { Kind: PhaseKind.Address, Value: not null })),
    ];

    private readonly List<TraceStep> _bursts = [];
    private long _start;
    private long _end;
    private CommandInfo? _statusCommand;

    /// <summary>Whether a read now returns the status.</summary>
    public bool ShowsStatus => _statusCommand is not null;

    /// <summary>The command that the latest bursts spell in full, if they do.</summary>
    public CommandInfo? Completed { get; private set; }

    public bool IsStatusOpcode(byte opcode) => StatusCommand(opcode) is not null;

    public void Take(TraceStep burst, long start, long end)
    {
        _bursts.Add(burst);
        if (_bursts.Count > 1 && !_patterns.Any(pattern => pattern.BeginsWith(_bursts)))
        {
            _bursts.RemoveAt(_bursts.Count - 1);
            Interrupt();
            _bursts.Add(burst);
        }

        (_start, _end) = (_bursts.Count == 1 ? start : _start, end);
        _statusCommand = burst.Step.Kind == StepKind.Command ? StatusCommand(burst.Bytes![0]) : _statusCommand;
        Completed = _bursts is [{ Step.Kind: StepKind.Read }] && ShowsStatus
            ? _statusCommand
            : Array.Find(_patterns, pattern => pattern.Phases.Length == _bursts.Count && pattern.BeginsWith(_bursts))?.Command;
    }

    /// <summary>Lists the bursts so far, since something else comes between them and the next.</summary>
    public void Interrupt()
    {
        if (_bursts.Count == 0)
        {
            return;
        }

        byte[] address = BytesOf(kind => kind == StepKind.Address);
        byte[] data = BytesOf(kind => kind is StepKind.Read or StepKind.Write);
        replay.Watch(Completed, data);
        replay.List(
            Completed?.Name ?? string.Join(" | ", _bursts.Select(burst => CommandText.Notation(burst.Step, burst.Bytes))),
            Completed is null ? "" : CommandText.Details(replay.Chip, Completed, address, data, data.Length),
            _start,
            _end);
        _bursts.Clear();
    }

    private byte[] BytesOf(Func<StepKind, bool> isWanted) =>
        [.. _bursts.Where(burst => isWanted(burst.Step.Kind)).SelectMany(burst => burst.Bytes!)];

    private CommandInfo? StatusCommand(byte opcode) =>
        Array.Find(_patterns, pattern => pattern.Command.Reply == "Status" && pattern.Phases[0].Value == opcode)?.Command;

    private sealed class Pattern(CommandInfo command)
    {
        public CommandInfo Command => command;

        public CommandPhase[] Phases { get; } = [.. command.Phases.Where(phase => phase.Kind != PhaseKind.Busy)];

        public bool BeginsWith(List<TraceStep> bursts) => bursts.Count <= Phases.Length && bursts.Zip(Phases, Fits).All(fits => fits);

        private static bool Fits(TraceStep burst, CommandPhase phase) => (burst.Step.Kind, phase.Kind) switch
        {
            (StepKind.Command, PhaseKind.Opcode) => burst.Bytes![0] == phase.Value,
            (StepKind.Address, PhaseKind.Address) =>
                burst.Step.Length == phase.Length && (phase.Value ?? burst.Bytes![0]) % 256 == burst.Bytes![0],
            (StepKind.Write, PhaseKind.Write) or (StepKind.Read, PhaseKind.Read) => true,
            _ => false,
        };
    }
}
