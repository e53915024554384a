using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>
/// Gathers the lanes' levels at each rising clock edge, which serves modes 0 and 3, and cuts them up by the opcode's form.
/// </summary>
internal sealed class SpiDecoder : BusDecoder
{
    private const int MaxClocks = 8 << 19;
    private const int AveragedClocks = 8;

    private readonly SignalMap _signals;
    private readonly CaptureLines _lines;
    private readonly SpiForm[][] _forms;
    private readonly Gauge _high, _low, _period, _meanPeriod, _selectSetup, _selectHold, _deselected, _dataSetup, _dataHold;
    private readonly Gauge _deselectSetup, _deselectHold, _protectSetup, _protectHold;

    // Four lanes for each clock of the frame, and the times of the latest rising edges.
    private readonly List<byte> _clocks = [];
    private readonly long[] _rises = new long[AveragedClocks];

    // Beside IO3 or HOLD#, a signal called WP is the third lane.
    private readonly bool _isWpALane;
    private Moment? _selectedAt;
    private long? _deselectedAt, _roseAt, _fellAt, _dataMovedAt;
    private int _hostClocks;

    // The latest rise of the clock between frames, as for another chip on the bus.
    private long? _idleRoseAt;

    // WP# guards only the registers, so its times count around a Set Feature alone.
    private long? _protectMovedAt, _featureSetAt;

    // The first move of WP# within a frame. Only the opcode tells whether the pin is then the third lane.
    private Moment? _protectMovedInFrame;

    public SpiDecoder(CaptureReplay replay, SignalMap signals, CaptureLines lines)
        : base(replay)
    {
        (_signals, _lines, _forms) = (signals, lines, SpiForm.TableFor(replay.Part));
        _isWpALane = (signals.Captured & (Pins.Io2 | Pins.Io3 | Pins.Wp)) == (Pins.Io3 | Pins.Wp);
        (_high, _low) = (Watch("The clock is high for", "tCH1", "tCH"), Watch("The clock is low for", "tCL1", "tCL"));
        (_meanPeriod, _period) = (WatchClock(AveragedClocks), WatchClock(1));
        _selectSetup = Watch("From the fall of CS# to the first clock is", "tSLCH");
        _selectHold = Watch("From the last clock to the rise of CS# is", "tCHSH");
        _deselected = Watch("CS# is high for", "tSHSL");
        _dataSetup = Watch("Before the clock rises, MOSI is steady for", "tDVCH");
        _dataHold = Watch("After the clock rises, MOSI is steady for", "tCHDX");
        _deselectSetup = Watch("From the rise of CS# to the next clock is", "tSHCH");
        _deselectHold = Watch("From the clock before a frame to the fall of CS# is", "tCHSL");
        _protectSetup = Watch("Before CS# falls for a Set Feature, WP# is steady for", "tWHSL");
        _protectHold = Watch("After CS# rises from a Set Feature, WP# is steady for", "tSHWL");
    }

    public override void Finish()
    {
        Replay.CheckPulses("the clock", _high, _low);
        if (_selectedAt is not null && _clocks.Count > 0)
        {
            Replay.Note("The capture ends inside a frame, which is left out.");
        }
    }

    protected override void OnFirstLevels()
    {
        if ((After & Pins.Select) == 0)
        {
            Replay.Note("The capture begins with CS# low, so what comes before CS# rises is left out.");
        }
    }

    protected override void OnEdges()
    {
        if (!_isWpALane && Moves(Pins.Wp))
        {
            NoteProtectMove();
        }

        if (Falls(Pins.Select))
        {
            _deselected.Measure(_deselectedAt, Now);
            _deselectHold.Measure(_idleRoseAt, Now);
            (_selectedAt, _roseAt, _fellAt, _hostClocks) = (Now, null, null, 8);
            _clocks.Clear();
        }

        if (_selectedAt is not null)
        {
            WithinFrame();
        }
        else if (Rises(Pins.Clock))
        {
            _deselectSetup.Measure(_deselectedAt, Now);
            _idleRoseAt = Now.Time;
        }

        _dataMovedAt = Moves(Pins.Io0) ? Now.Time : _dataMovedAt;
        if (Rises(Pins.Select))
        {
            MeasureProtectHoldInFrame();
            EndFrame();
            (_selectedAt, _deselectedAt) = (null, Now.Time);
        }

        if (!_isWpALane && _selectedAt is null && (After & Pins.Wp) == 0 != Replay.Chip.IsWriteProtected)
        {
            Replay.Send(new(BusStep.ForWriteProtect((After & Pins.Wp) == 0), null), Now, Now.Time);
        }
    }

    private static int HeaderClocks(SpiForm form) => 8 + (8 * form.Shape.AddressBytes / form.Shape.AddressLanes);

    private Gauge WatchClock(int clocks)
    {
        int? fastest = Replay.Part.Spi?.MaxClockHertz;
        return Watch(new Gauge("the fastest clock", clocks * Picoseconds.PerSecond / fastest ?? 0, Describe)
        {
            Rule = Replay.Chip.Rules.Holds(Rule.SpiClock) ? Rule.SpiClock : Rule.BusDelays,
        });

        string Describe(long time) =>
            FormattableString.Invariant($"The clock runs at {clocks * 1e6 / time:0.#} MHz, but the part allows {fastest / 1e6:0.#}.");
    }

    private void WithinFrame()
    {
        if (Moves(Pins.Io0) && _clocks.Count <= _hostClocks && !Rises(Pins.Clock))
        {
            _dataHold.Measure(_roseAt, Now);
        }

        if (Falls(Pins.Clock))
        {
            _high.Measure(_roseAt, Now);
            _fellAt = Now.Time;
        }

        // In mode 3 the clock may go back to its idle level just as CS# rises.
        if (Rises(Pins.Clock) && !(Rises(Pins.Select) && _clocks.Count % 2 == 0))
        {
            TakeClock();
        }
    }

    private void TakeClock()
    {
        int count = _clocks.Count < MaxClocks ? _clocks.Count : throw _lines.Fault($"CS# stays low for more than {MaxClocks} clocks.");
        _selectSetup.Measure(count == 0 ? _selectedAt!.Value.Time : null, Now);
        _low.Measure(_fellAt, Now);
        _period.Measure(_roseAt, Now);
        _meanPeriod.Measure(count >= AveragedClocks ? _rises[count % AveragedClocks] : null, Now);
        long? dataMovedAt = Moves(Pins.Io0) ? Now.Time : _dataMovedAt;
        _dataSetup.Measure(count < _hostClocks ? dataMovedAt : null, Now);
        _roseAt = _rises[count % AveragedClocks] = Now.Time;

        Pins lanes = _isWpALane && (After & Pins.Wp) == 0 ? After & ~Pins.Io2 : After;
        _clocks.Add((byte)((int)lanes & 0xF));
        if (_clocks.Count == 8 && _forms[Bytes(0, 1, lanes: 1)[0]] is [var form, ..])
        {
            _hostClocks = form.Data == PhaseKind.Read ? HeaderClocks(form) : MaxClocks;
        }
    }

    private void EndFrame()
    {
        if (_selectedAt is not Moment start || _clocks.Count == 0)
        {
            return;
        }

        _selectHold.Measure(_roseAt, Now);
        if (_clocks.Count < 8)
        {
            Replay.Send(new(new BusStep(StepKind.Delay), null), start, Now.Time);
            Replay.Chip.Rules.Breach(Rule.SpiFrameShape, $"CS# rises after {_clocks.Count} clocks, which is less than an opcode.");
            return;
        }

        byte opcode = Bytes(0, 1, lanes: 1)[0];

        // A form that fixes this very address goes first, unless only the chip's mode can tell it from a plain read or program.
        SpiForm? form = _forms[opcode]
            .Where(form => _clocks.Count >= HeaderClocks(form) && (form.FixedAddress is null || form.FixedAddress == AddressOf(form.Shape)))
            .MinBy(form => form.Command.Name.Contains("Otp", StringComparison.Ordinal) ? 2 : form.FixedAddress is null ? 1 : 0)
            ?? _forms[opcode].FirstOrDefault();
        if (form?.Role == SpiRole.SetFeature)
        {
            MeasureProtectSetup(start);
            _featureSetAt = Now.Time;
        }

        Send(start, form, form?.Shape ?? new SpiOperation(opcode));
    }

    private void NoteProtectMove()
    {
        _protectMovedAt = Now.Time;
        if (_selectedAt is null)
        {
            _protectHold.Measure(_featureSetAt, Now);
        }
        else
        {
            _protectMovedInFrame ??= Now;
        }
    }

    private void MeasureProtectHoldInFrame()
    {
        if (_protectMovedInFrame is not Moment moved)
        {
            return;
        }

        _protectMovedInFrame = null;
        if (_clocks.Count < 8 || !_forms[Bytes(0, 1, lanes: 1)[0]].Any(form => form.Shape is { AddressLanes: 4 } or { DataLanes: 4 }))
        {
            _protectHold.Measure(_featureSetAt, moved);
        }
    }

    // A move within the frame leaves no setup time at all.
    private void MeasureProtectSetup(Moment start)
    {
        if (_protectMovedAt is long movedAt)
        {
            _protectSetup.Measure(Math.Min(movedAt, start.Time), start);
        }
    }

    private void Send(Moment start, SpiForm? form, SpiOperation shape)
    {
        // A frame that is too short is sent as it is, for the chip to refuse.
        shape = shape with { AddressBytes = Math.Min(shape.AddressBytes, (_clocks.Count - 8) * shape.AddressLanes / 8) };
        int header = 8 + (8 * shape.AddressBytes / shape.AddressLanes);
        shape = shape with { Address = AddressOf(shape), DummyCycles = Math.Min(shape.DummyCycles, _clocks.Count - header) };
        bool reads = form?.Data == PhaseKind.Read;
        (int length, int oddBits) = Math.DivRem((_clocks.Count - header - shape.DummyCycles) * shape.DataLanes, 8);
        byte[] data = Bytes(header + shape.DummyCycles, length, shape.DataLanes, reads);
        CheckLanes(shape);

        // A host may keep CS# low while it polls, and then the last byte is what it saw.
        bool isPoll = form?.Role == SpiRole.ReadStatus && length > 0;
        BusStep step = BusStep.ForFrame(shape, length, reads ? length : 0);
        byte[] seen = isPoll ? data[^1..] : data;
        Replay.Send(new(step, length > 0 ? seen : null), start, Now.Time, actsAtEnd: true);
        if (oddBits > 0)
        {
            string message = $"Command {shape.Opcode:X2}h ends {oddBits} bits into a byte.{(reads ? " Are its dummy clocks right?" : "")}";
            (reads ? Replay.Chip.Rules.Warn : (Action<Rule, string>)Replay.Chip.Rules.Breach)(Rule.SpiFrameShape, message);
        }

        byte[] address = Bytes(8, shape.AddressBytes, shape.AddressLanes);
        Replay.Watch(form?.Command, data);
        Replay.List(
            form?.Command.Name ?? CommandText.Notation(step, data),
            form is null ? "" : CommandText.Details(Replay.Chip, form.Command, address, data, length),
            start.Time,
            Now.Time);
    }

    private void CheckLanes(in SpiOperation shape)
    {
        if (!_isWpALane && !_signals.Captured.HasFlag(Pins.Io2 | Pins.Io3) && Math.Max(shape.AddressLanes, shape.DataLanes) == 4)
        {
            Replay.Note(shape.AddressLanes == 4
                ? throw _lines.Fault($"command {shape.Opcode:X2}h sends its address on four lanes, but IO2 or IO3 was not captured.")
                : "IO2 or IO3 was not captured, so the data of four-lane commands is not listed right.");
        }
    }

    private uint AddressOf(in SpiOperation shape) =>
        Bytes(8, shape.AddressBytes, shape.AddressLanes).Aggregate(0u, (value, next) => (value << 8) | next);

    // On one lane the host sends on IO0 and the chip on IO1.
    private byte[] Bytes(int clock, int count, int lanes, bool isFromChip = false)
    {
        byte[] bytes = new byte[count];
        int shift = lanes == 1 && isFromChip ? 1 : 0;
        for (int bit = 0; bit < 8 * count; bit += lanes)
        {
            bytes[bit / 8] = (byte)((bytes[bit / 8] << lanes) | ((_clocks[clock++] >> shift) & ((1 << lanes) - 1)));
        }

        return bytes;
    }
}
