using System.Numerics;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>An SPI NAND chip and its bus. It throws <see cref="NandRuleViolationException"/> when the host breaks a rule.</summary>
public sealed partial class SpiNandSimulator : NandSimulator, ISpiNandBus
{
    // This file turns what crosses the wires into frames. The other carries them out.
    private const int DefaultClockHertz = 50_000_000;

    private readonly SpiForm[][] _forms;
    private readonly int _clockHertz;
    private readonly BusDelay _tSHSL;
    private readonly BusGate _afterFrame;

    /// <summary>Powers up a chip whose blocks are all erased, on a four-lane bus with no transfer limit.</summary>
    /// <param name="info">The part.</param>
    public SpiNandSimulator(ChipInfo info)
        : this(info, null)
    {
    }

    /// <summary>Powers up a chip.</summary>
    /// <param name="info">The part.</param>
    /// <param name="options">The wiring and storage.</param>
    /// <exception cref="InvalidDataException">The image file does not suit the part.</exception>
    public SpiNandSimulator(ChipInfo info, SimulatorOptions? options)
        : base(info, options, NandBusKind.Spi)
    {
        _clockHertz = options?.ClockHertz ?? info.Spi?.MaxClockHertz ?? DefaultClockHertz;
        if (!IsLaneCount(MaxLanes) || MaxDataBytes < 1 || _clockHertz < 1)
        {
            throw new ArgumentException("MaxLanes must be 1, 2 or 4, and MaxDataBytes and ClockHertz above zero.", nameof(options));
        }

        (_forms, _tSHSL, _afterFrame) = (SpiForm.TableFor(info), Chip.Times.Delay("tSHSL"), new BusGate(Chip));
        _statusAddress = info.FindCommand(CommandNames.ReadStatus)?.Phases.FindPhase(PhaseKind.Address)?.Value;
        _targets = [.. Enumerable.Range(0, info.Targets).Select(index => new SpiTarget(Chip, index))];
        _target = _targets[0];
        PowerUp();
    }

    /// <inheritdoc/>
    public int MaxLanes => Chip.Options.MaxLanes;

    /// <inheritdoc/>
    public int MaxDataBytes => Chip.Options.MaxDataBytes;

    /// <inheritdoc/>
    /// <exception cref="ArgumentException">The operation is more than the bus can do.</exception>
    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        int length = write.Length + read.Length;
        int addressLanes = operation.AddressBytes == 0 ? 1 : operation.AddressLanes;
        int dataLanes = length == 0 ? 1 : operation.DataLanes;
        if (!IsLaneCount(addressLanes) || !IsLaneCount(dataLanes) || Math.Max(addressLanes, dataLanes) > MaxLanes || length > MaxDataBytes
            || operation.AddressBytes is < 0 or > sizeof(uint) || operation.DummyCycles < 0 || !(write.IsEmpty || read.IsEmpty))
        {
            throw new ArgumentException(
                $"A bus of {MaxLanes} lanes and {MaxDataBytes} bytes, in one direction, cannot run {operation} with {length} bytes.",
                nameof(operation));
        }

        Chip.CountCycles(1 + operation.AddressBytes + length);
        uint address = (uint)(operation.Address & ((1UL << (8 * operation.AddressBytes)) - 1));
        SpiForm? form = FindForm(operation with { Address = address }, !write.IsEmpty, !read.IsEmpty);
        Chip.Recent.Add(BusStep.ForFrame(operation, write.Length, read.Length), write, isPoll: form?.Role == SpiRole.ReadStatus);
        Chip.CheckPowerUp();
        _afterFrame.Pass("A frame");
        Clock(8 + (8 * operation.AddressBytes / addressLanes) + operation.DummyCycles + (8L * length / dataLanes));
        read.Fill(Bytes.Erased);
        if (form is not null)
        {
            Run(form, address, write, read);
        }
        else if (_forms[operation.Opcode] is not [var expected, ..])
        {
            Chip.Rules.Breach(Rule.UndefinedCommand, $"The part has no command {operation.Opcode:X2}h.");
        }
        else if (addressLanes > 1 || dataLanes > 1 || operation.DummyCycles % 8 != 0 || !TryRunAsBytes(expected, operation, write, read))
        {
            RunMisshapen(expected, operation with { Address = address }, read);
        }

        Chip.Gap.Cover(read, firstCycle: 1 + operation.AddressBytes);
    }

    /// <summary>Runs one chip select of single-lane bytes, as a device that knows nothing of NAND sees them.</summary>
    /// <remarks>The time for which chip select is then high is charged too. <see cref="MaxDataBytes"/> does not apply.</remarks>
    /// <param name="send">Every byte that the host clocks out, the opcode first, with any value while it reads.</param>
    /// <param name="receive">Filled with the byte that the chip returns during each of them; or empty.</param>
    public void Transfer(ReadOnlySpan<byte> send, Span<byte> receive)
    {
        if (!receive.IsEmpty && receive.Length != send.Length)
        {
            throw new ArgumentException($"It must be empty or {send.Length} bytes long, like what is sent.", nameof(receive));
        }

        if (send.IsEmpty)
        {
            return;
        }

        Chip.CountCycles(send.Length);
        byte opcode = send[0];
        SpiForm? expected = _forms[opcode].FirstOrDefault(form => form.IsSingleLane) ?? _forms[opcode].FirstOrDefault();
        byte[] sent = send[1..].ToArray();
        int header = Math.Min(expected?.HeaderBytes ?? 0, sent.Length);
        int addressBytes = Math.Min(expected?.Shape.AddressBytes ?? 0, header);
        uint address = FromBigEndian(sent.AsSpan(0, addressBytes));
        var operation = new SpiOperation(opcode, address, addressBytes, DummyCycles: 8 * (header - addressBytes));
        bool reads = expected?.Data == PhaseKind.Read;
        Span<byte> data = sent.AsSpan(header);
        SpiForm? form = FindForm(operation, !reads && !data.IsEmpty, reads);
        BusStep step = BusStep.ForFrame(operation, data.Length, reads ? data.Length : 0);
        Chip.Recent.Add(step, reads ? default : data, form?.Role == SpiRole.ReadStatus);
        Chip.CheckPowerUp();
        Clock(8L * send.Length);
        receive.Fill(Bytes.Erased);
        if (form is not null)
        {
            Run(form, address, reads ? default : data, !reads ? default : receive.IsEmpty ? data : receive[(1 + header)..]);
        }
        else if (expected is null)
        {
            Chip.Rules.Breach(Rule.UndefinedCommand, $"The part has no command {opcode:X2}h.");
        }
        else if (expected.Role != SpiRole.ReadId)
        {
            RunMisshapen(expected, operation, default);
        }

        Chip.Gap.Cover(receive);
        Chip.Pass(_tSHSL.Length);
    }

    private protected override void OnWriteProtectMoved()
    {
        if (Chip.IsWriteProtected && _target.Features.Holds(Info.Spi?.QuadEnable))
        {
            Chip.Rules.Warn(Rule.QuadTakesPins, "WP# is pulled low, but quad mode has made it a data lane.");
        }
    }

    private static bool IsLaneCount(int lanes) => lanes <= 4 && BitOperations.IsPow2(lanes);

    private static uint FromBigEndian(ReadOnlySpan<byte> bytes)
    {
        uint value = 0;
        foreach (byte next in bytes)
        {
            value = (value << 8) | next;
        }

        return value;
    }

    private static byte[] ToBigEndian(uint value, int bytes) =>
        [.. Enumerable.Range(1, bytes).Select(position => (byte)(value >> (8 * (bytes - position))))];

    private void Clock(long clocks)
    {
        if (_clockHertz > Info.Spi?.MaxClockHertz)
        {
            Chip.Rules.Breach(Rule.SpiClock, $"The clock runs at {_clockHertz} Hz, but the part allows {Info.Spi.MaxClockHertz}.");
        }

        Chip.Pass((long)(clocks * ((double)Picoseconds.PerSecond / _clockHertz)));
        _afterFrame.Shut(_tSHSL);
    }

    /// <summary>The form that a frame fits. One that fixes this very address goes before one that takes any.</summary>
    private SpiForm? FindForm(in SpiOperation operation, bool writes, bool reads)
    {
        SpiForm? found = null;
        foreach (SpiForm form in _forms[operation.Opcode])
        {
            if (form.Fits(operation, writes, reads))
            {
                if (form.FixedAddress == operation.Address && form.Role is not (SpiRole.StartProgram or SpiRole.StartRead))
                {
                    return form;
                }

                found ??= form.FixedAddress is null || form.Role == SpiRole.ReadId ? form : null;
            }
        }

        return found;
    }

    /// <summary>On one lane the chip cannot tell address, dummy and data bytes apart, so any split of them is right.</summary>
    private bool TryRunAsBytes(SpiForm expected, in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        int header = operation.AddressBytes + (operation.DummyCycles / 8);
        if (expected.Role == SpiRole.ReadId)
        {
            // A probe tries each framing in turn, and gets shifted bytes for the wrong ones.
            RunShifted(expected, 0, header - expected.HeaderBytes, read);
            return true;
        }

        if (!expected.IsSingleLane || header > expected.HeaderBytes + sizeof(uint))
        {
            return false;
        }

        byte[] sent = [.. ToBigEndian(operation.Address, operation.AddressBytes), .. new byte[operation.DummyCycles / 8], .. write];
        if (sent.Length < expected.HeaderBytes || operation.AddressBytes + write.Length < expected.Shape.AddressBytes
            || (operation.DummyCycles > 0 && header != expected.HeaderBytes))
        {
            return false;
        }

        uint address = FromBigEndian(sent.AsSpan(0, expected.Shape.AddressBytes));
        ReadOnlySpan<byte> data = sent.AsSpan(expected.HeaderBytes);
        if ((!data.IsEmpty && !read.IsEmpty)
            || FindForm(expected.Shape with { Address = address }, !data.IsEmpty, !read.IsEmpty) is not { } form)
        {
            return false;
        }

        Run(form, address, data, read);
        return true;
    }

    private void RunMisshapen(SpiForm expected, in SpiOperation operation, Span<byte> read)
    {
        Chip.Rules.Breach(Rule.SpiFrameShape, $"Command {operation.Opcode:X2}h takes {expected}.");
        if (expected.Fits(operation with { DummyCycles = expected.Shape.DummyCycles }, writes: false, reads: true))
        {
            RunShifted(expected, operation.Address, (operation.DummyCycles - expected.Shape.DummyCycles) * operation.DataLanes / 8, read);
        }
    }

    /// <summary>Runs a read whose host begins to listen so many bytes after the chip begins to answer.</summary>
    private void RunShifted(SpiForm form, uint address, int lateBytes, Span<byte> read)
    {
        byte[] answer = Bytes.NewErased(Math.Max(0, read.Length + lateBytes));
        Run(form, address, default, answer);
        Bytes.CopyPadded(answer, Math.Max(0, lateBytes), read[Math.Clamp(-lateBytes, 0, read.Length)..]);
    }
}
