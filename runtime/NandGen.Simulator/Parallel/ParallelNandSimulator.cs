using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>A parallel NAND chip and its bus. It throws <see cref="NandRuleViolationException"/> when the host breaks a rule.</summary>
public sealed partial class ParallelNandSimulator : NandSimulator, IParallelNandBus
{
    // This file holds the pins and their timing. The others decode commands, reads, writes and vendor commands.
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private readonly Opcode[] _opcodes;
    private readonly BusyPeriod _busy;
    private readonly FeatureRegisters _features;
    private readonly RangeLocks _locks;
    private readonly BusDelay _tWB, _tWHR, _tADL, _tRR, _tCCS, _tRHW, _tWW, _tRC, _tWC, _tFEAT;
    private readonly BusGate _afterBusyStart, _afterRead, _afterWriteProtect, _beforeRead, _beforeWrite;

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
        (_opcodes, _busy, _features, _locks) = (OpcodeTable.For(info), new(Chip), new(Chip), new(Chip));
        Func<string, BusDelay> delay = Chip.Times.Delay;
        (_tWB, _tWHR, _tADL, _tRR, _tCCS) = (delay("tWB"), delay("tWHR"), delay("tADL"), delay("tRR"), delay("tCCS"));
        (_tRHW, _tWW, _tRC, _tWC, _tFEAT) = (delay("tRHW"), delay("tWW"), delay("tRC"), delay("tWC"), delay("tFEAT"));
        (_afterBusyStart, _afterRead, _afterWriteProtect) = (new(Chip), new(Chip), new(Chip));
        (_beforeRead, _beforeWrite) = (new(Chip), new(Chip));
        (_cache, _otherPlaneCache) = (Bytes.NewErased(info.RawPageBytes), Bytes.NewErased(info.RawPageBytes));
        _status = new ParallelStatus(Chip, _busy);
        PowerUp();
    }

    /// <inheritdoc/>
    public bool HasReadyPin => Chip.Options.HasReadyPin;

    private RuleBook Rules => Chip.Rules;

    /// <inheritdoc/>
    public void Command(byte opcode)
    {
        Opcode meaning = _opcodes[opcode];
        Arrive(new BusStep(StepKind.Command, 1), [opcode], 1, isPoll: meaning == Opcode.Status);
        bool isTaken = meaning == Opcode.Reset || IsTakenNow(opcode, meaning);
        _afterRead.Pass("A command");
        if (meaning != Opcode.Reset)
        {
            _afterBusyStart.Pass("A command");
        }

        if (meaning is Opcode.Program or Opcode.ColumnIn or Opcode.Erase or Opcode.SolidLock)
        {
            _afterWriteProtect.Pass("A write command");
        }

        Chip.Pass(_tWC.Length);
        _beforeRead.Shut(_tWHR);
        if (isTaken && !TryVendorCommand(opcode, meaning))
        {
            Decode(opcode, meaning);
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
        _afterRead.Pass("An address");
        Chip.Pass(cycles.Length * _tWC.Length);
        _beforeRead.Shut(_tWHR);
        _beforeWrite.Shut(_tADL);
        if (!TryVendorCycles(PhaseKind.Address, cycles))
        {
            TakeAddress(cycles);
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
        _afterRead.Pass("Data");
        _beforeWrite.Pass("Data");
        Chip.Pass(cycles * _tWC.Length);
        if (!TryVendorCycles(PhaseKind.Write, data))
        {
            TakeData(data, width);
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

        Arrive(new BusStep(StepKind.Read, data.Length, width), default, cycles, isPoll: _showsStatus && cycles == 1);
        bool hasOutput = HasOutput(cycles);
        if (!_showsStatus && _busy.IsReady)
        {
            _beforeRead.Shut(_tRR, since: _busy.ReadyAt);
        }

        _afterBusyStart.Pass("A read");
        _beforeRead.Pass("A read");
        Chip.Pass(cycles * _tRC.Length);
        _afterRead.Shut(_tRHW);
        if (hasOutput)
        {
            GiveData(data, width);
        }
        else
        {
            data.Fill(Bytes.Erased);
        }
    }

    /// <inheritdoc/>
    /// <exception cref="NotSupportedException">The options leave R/B# unwired.</exception>
    public bool WaitReady(TimeSpan timeout)
    {
        if (!HasReadyPin)
        {
            throw new NotSupportedException("This simulator's options leave R/B# unwired. Poll the status instead.");
        }

        Chip.CountCycles(1);
        Chip.Recent.Add(new BusStep(StepKind.Wait));
        if (_busy.Activity != Activity.None)
        {
            _afterBusyStart.Pass("A look at R/B#");
        }

        long wait = Math.Max(0, Math.Max(_busy.ReadyAt, Chip.PowerUpEndsAt) - Chip.Now);
        long limit = Math.Clamp(timeout.Ticks, 0, LongestWait.Ticks) * Picoseconds.PerTick;
        Chip.Pass(Math.Min(wait, limit));
        if (wait <= limit)
        {
            _busy.SeeReady();
        }

        return wait <= limit;
    }

    private protected override void PowerUp()
    {
        ForgetSequences();
        _busy.Clear();
        _features.PowerUp();
        _locks.PowerUp();

        // Some parts wake up as if they had been sent the read command.
        _awaiting = Rules.Holds(Rule.ReadSetupAtPowerUp) ? Opcode.Read : Opcode.Unknown;
    }

    private protected override void OnWriteProtectMoved()
    {
        _afterWriteProtect.Shut(_tWW);
        bool isWriting = _busy.Activity is Activity.Program or Activity.Erase && !_busy.IsArraySurelyReady;
        if (isWriting && Chip.IsWriteProtected)
        {
            Chip.Cells.TearWrites();
        }

        if (isWriting || _firstHalf is not null || _open is Sequence.Program or Sequence.CopyBack or Sequence.Erase)
        {
            Rules.Breach(Rule.WriteProtectStable, "WP# moves before the program or erase is over.");
        }
    }

    private void Arrive(in BusStep step, ReadOnlySpan<byte> bytes, int cycles, bool isPoll)
    {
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
            Rules.Breach(Rule.X16Alignment, $"{bytes} bytes are no whole number of words.");
        }

        return (bytes + 1) / 2;
    }

    private void GoBusy(Activity activity, BusyTime time, Row? row = null)
    {
        _busy.Start(activity, time);
        OnBusy(row);
    }

    private void OnBusy(Row? row)
    {
        _status.BusyDie = row is { } busyRow ? Chip.Rows.DieOf(busyRow) : null;
        _afterBusyStart.Shut(_tWB);
    }
}
