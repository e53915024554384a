namespace NandGen.Simulation;

/// <summary>A parallel NAND chip and its bus. It throws <see cref="NandRuleViolationException"/> when the host breaks a rule.</summary>
public sealed class ParallelNandSimulator : NandSimulator, IParallelNandBus
{
    // This class counts and times the cycles. What they mean is the target's business.
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly Opcode[] _opcodes;
    private readonly PinTiming _pins;
    private readonly ParallelTarget[] _targets;
    private ParallelTarget _target;

    /// <summary>Powers up a chip whose blocks are all erased, with R/B# and WP# wired.</summary>
    /// <param name="info">The part.</param>
    public ParallelNandSimulator(ChipInfo info)
        : this(info, null)
    {
    }

    /// <summary>Powers up a chip.</summary>
    /// <param name="info">The part.</param>
    /// <param name="options">The wiring and storage.</param>
    /// <exception cref="InvalidDataException">The image file does not suit the part.</exception>
    public ParallelNandSimulator(ChipInfo info, SimulatorOptions? options)
        : base(info, options, NandBusKind.Parallel)
    {
        (_opcodes, _pins) = (OpcodeTable.For(info), new PinTiming(Chip));
        _targets = [.. Enumerable.Range(0, info.Targets).Select(index => new ParallelTarget(Chip, _pins, index))];
        _target = _targets[0];
        PowerUp();
    }

    /// <inheritdoc/>
    public bool HasReadyPin => Chip.Options.HasReadyPin;

    private protected override FeatureRegisters Features => _target.Features;

    /// <inheritdoc/>
    public void Command(byte opcode)
    {
        Opcode meaning = _opcodes[opcode];
        Arrive(new BusStep(StepKind.Command, 1), [opcode], 1, isPoll: meaning == Opcode.Status);
        bool isTaken = !Chip.Gap.IsDeaf && _target.ListensTo(opcode, meaning);
        _pins.Command(meaning);
        if (isTaken)
        {
            _target.Command(opcode, meaning);
        }
    }

    /// <inheritdoc/>
    public void Address(ReadOnlySpan<byte> cycles)
    {
        if (cycles.IsEmpty)
        {
            return;
        }

        Arrive(new BusStep(StepKind.Address, cycles.Length), cycles, cycles.Length, isPoll: false);
        _pins.Address(cycles.Length);
        if (Chip.Gap.Heard(cycles) is { IsEmpty: false } heard)
        {
            _target.Address(heard);
        }
    }

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        int cycles = CyclesOf(data.Length, width);
        if (cycles == 0)
        {
            return;
        }

        Arrive(new BusStep(StepKind.Write, data.Length, width), data, cycles, isPoll: false);
        _pins.Write(cycles);
        if (Chip.Gap.Heard(data, BytesPerCycle(width)) is { IsEmpty: false } heard)
        {
            _target.Write(heard, width);
        }
    }

    /// <inheritdoc/>
    public void Read(Span<byte> data, DataWidth width)
    {
        int cycles = CyclesOf(data.Length, width);
        if (cycles == 0)
        {
            return;
        }

        Arrive(new BusStep(StepKind.Read, data.Length, width), default, cycles, isPoll: _target.ShowsStatus && cycles == 1);
        bool isDriven = _target.DrivesRead(cycles);
        _pins.Read(cycles, dataReadyAt: !_target.ShowsStatus && _target.Busy.IsReady ? _target.Busy.ReadyAt : null);
        if (isDriven)
        {
            _target.Read(data, width);
        }
        else
        {
            data.Fill(Bytes.Erased);
        }

        Chip.Gap.Cover(data, bytesPerCycle: BytesPerCycle(width));
    }

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">The options leave R/B# unwired.</exception>
    public bool WaitReady(TimeSpan timeout)
    {
        if (!HasReadyPin)
        {
            throw new NotSupportedException("This simulator's options leave R/B# unwired. Poll the status instead.");
        }

        Chip.PassHostsGap();
        Chip.CountCycles(1);
        Chip.Recent.Add(new BusStep(StepKind.Wait));
        if (Chip.Gap.IsDeaf)
        {
            return true;
        }

        BusyPeriod busy = _target.Busy;
        if (busy.Activity != Activity.None)
        {
            _pins.LookAtReadyPin();
        }

        long wait = Math.Max(0, Math.Max(busy.ReadyAt, Chip.PowerUpEndsAt) - Chip.Now);
        long limit = Math.Clamp(timeout.Ticks, 0, LongestWait.Ticks) * Picoseconds.PerTick;
        Chip.Pass(Math.Min(wait, limit));
        if (wait <= limit)
        {
            busy.SeeReady();
        }

        return wait <= limit;
    }

    /// <inheritdoc/>
    public void SelectChipEnable(int target)
    {
        _target = (uint)target < (uint)_targets.Length
            ? _targets[target]
            : throw new NotSupportedException($"{Info.Name} has chip enables 0 to {_targets.Length - 1}, and no {target}.");
        Chip.Recent.Add(new BusStep(StepKind.ChipEnable, target));
    }

    private protected override void PowerUp() => Array.ForEach(_targets, target => target.PowerUp());

    private protected override void OnWriteProtectMoved()
    {
        _pins.AfterWriteProtectMoved();
        Array.ForEach(_targets, target => target.OnWriteProtectMoved());
    }

    private static int BytesPerCycle(DataWidth width) => width == DataWidth.Word ? 2 : 1;

    private void Arrive(in BusStep step, ReadOnlySpan<byte> bytes, int cycles, bool isPoll)
    {
        Chip.PassHostsGap();
        Chip.CountCycles(cycles);
        Chip.Recent.Add(step, bytes, isPoll);
        Chip.CheckPowerUp();
    }

    private int CyclesOf(int bytes, DataWidth width)
    {
        if (width == DataWidth.Byte)
        {
            return bytes;
        }

        if (Info.BusWidth != 16)
        {
            throw new ArgumentException($"{Info.Name} has eight data lines, so a cycle cannot carry a word.", nameof(width));
        }

        if (bytes % 2 != 0)
        {
            Chip.Rules.Breach(Rule.X16Alignment, $"{bytes} bytes are no whole number of words.");
        }

        return (bytes + 1) / 2;
    }
}
