using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>Joins cycles of one kind into the bursts that a host sends, and measures the times that depend on what they mean.</summary>
internal sealed class ParallelBursts(CaptureReplay replay, Func<string, string, Gauge> watch)
{
    private const int MaxBurstBytes = 1 << 19;

    // A host that goes on reading for longer than this after the status has shown ready takes the status for data.
    private const int MaxLateStatusReads = 8;

    private readonly Gauge _tADL = watch("From the last address cycle to the first data is", "tADL");
    private readonly Gauge _tWB = watch("From a command that makes the chip busy to the next cycle is", "tWB");
    private readonly Gauge _tCCS = watch("From a change of column to its data is", "tCCS");
    private readonly Gauge _tRR = watch("From the rise of R/B# to the first data is", "tRR");
    private readonly Gauge _tWW = watch("From a move of WP# to a program or erase is", "tWW");

    private readonly CommandMatcher _commands = new(replay);
    private readonly bool _isWide = replay.Part.BusWidth == 16;
    private readonly uint?[] _writeOpcodes =
    [
        .. replay.Part.Commands.Where(it => it.Name is CommandNames.BeginProgram or CommandNames.BeginErase)
            .Select(it => it.Phases[0].Value),
    ];
    private readonly BitField? _ready = replay.Part.StatusFields.FirstOrDefault(field => field.Name == "IsReady");
    private readonly BitField? _arrayReady = replay.Part.StatusFields.FirstOrDefault(field => field.Name == "IsArrayReady");
    private readonly List<byte> _bytes = [];
    private StepKind? _kind;
    private Moment _start;
    private long _end;
    private long? _readyAt, _busyAt, _writeProtectMovedAt;
    private bool _hasSeenCommand, _hasShownReady;

    /// <summary>Whether the host has ever gone on after a busy period without asking for the status.</summary>
    public bool ReliesOnReadyPin { get; private set; }

    /// <param name="kind">The cycle's kind, or nothing if CLE and ALE are both high.</param>
    /// <param name="value">The levels of the data lines.</param>
    /// <param name="fell">When its strobe fell.</param>
    /// <param name="rose">When its strobe rose.</param>
    public void Add(StepKind? kind, ushort value, Moment fell, long rose)
    {
        _hasSeenCommand |= kind == StepKind.Command;
        if (!_hasSeenCommand || kind is null)
        {
            replay.Note(kind is null
                ? "Cycles with both CLE and ALE high mean nothing to the chip, and are left out."
                : "The capture begins inside a command, which is left out.");
            return;
        }

        if (kind != _kind || _bytes.Count >= MaxBurstBytes)
        {
            StepKind? previous = _kind;
            Flush();
            Measure(kind.Value, previous, (byte)value, fell, rose);
            (_kind, _start) = (kind, fell);
        }

        _end = rose;
        _bytes.Add((byte)value);
        if (_isWide && kind is StepKind.Read or StepKind.Write && !_commands.ShowsStatus)
        {
            _bytes.Add((byte)(value >> 8));
        }

        // Each look at a busy chip's status is a read of its own.
        if (kind == StepKind.Command || (kind == StepKind.Read && _commands.ShowsStatus && !_hasShownReady))
        {
            _hasShownReady = kind == StepKind.Read && _ready.HoldsIn((byte)value) && (_arrayReady ?? _ready).HoldsIn((byte)value);
            Flush();
        }
    }

    public void MoveReady(Moment now, bool isReady)
    {
        if (isReady)
        {
            Flush();
            replay.Send(new(new BusStep(StepKind.Wait), null), now, now.Time);
            _commands.Interrupt();
            replay.List("R/B# low", "", _busyAt ?? now.Time, now.Time, isCommand: false);
        }

        (_readyAt, _busyAt) = (isReady ? now.Time : null, isReady ? null : now.Time);
    }

    public void MoveWriteProtect(Moment now, bool protect, bool isEdge)
    {
        Flush();
        replay.Send(new(BusStep.ForWriteProtect(protect), null), now, now.Time);
        _writeProtectMovedAt = isEdge ? now.Time : null;
    }

    public void Finish()
    {
        Flush();
        _commands.Interrupt();
    }

    private void Measure(StepKind kind, StepKind? previous, byte value, Moment fell, long rose)
    {
        CommandInfo? last = _commands.Completed;
        bool isBusy = last is { Phases: [.., { Kind: PhaseKind.Busy }] };
        bool isReset = kind == StepKind.Command
            && replay.Part.Commands.Any(it => it.Resets && it.Phases is [var first, ..] && first.Value == value);
        _tWB.Measure(isBusy && !isReset ? _end : null, fell);
        _tADL.Measure(kind == StepKind.Write && previous == StepKind.Address ? _end : null, fell with { Time = rose });
        _tCCS.Measure(kind == StepKind.Read && last?.Name == CommandNames.ChangeReadColumn ? _end : null, fell);
        _tCCS.Measure(kind == StepKind.Write && last?.Name == CommandNames.ChangeWriteColumn ? _end : null, fell with { Time = rose });
        _tRR.Measure(kind == StepKind.Read && !_commands.ShowsStatus && _readyAt <= fell.Time ? _readyAt : null, fell);
        _tWW.Measure(kind == StepKind.Command && _writeOpcodes.Contains(value) ? _writeProtectMovedAt : null, fell with { Time = rose });
        ReliesOnReadyPin |= isBusy && !(kind == StepKind.Command && _commands.IsStatusOpcode(value));

        // A chip need not pull R/B# low for a write that it refuses.
        if (isBusy && replay.Chip.IsWriteProtected && _busyAt is null && last!.Name.StartsWith("Confirm", StringComparison.Ordinal))
        {
            replay.Send(new(new BusStep(StepKind.Wait), null), fell, fell.Time);
        }
    }

    private void Flush()
    {
        if (_kind is not StepKind kind)
        {
            return;
        }

        byte[] bytes = [.. _bytes];
        bool isStatus = kind == StepKind.Read && _commands.ShowsStatus;
        DataWidth width = _isWide && kind is StepKind.Read or StepKind.Write && !isStatus ? DataWidth.Word : DataWidth.Byte;
        foreach (byte[] burst in bytes.Chunk(isStatus && bytes.Length <= MaxLateStatusReads ? 1 : bytes.Length))
        {
            var step = new TraceStep(new BusStep(kind, burst.Length, width), burst);
            replay.Send(step, _start, _end);
            _commands.Take(step, _start.Time, _end);
        }

        _kind = null;
        _bytes.Clear();
    }
}
