using System.Numerics;
using NandGen.CompilerServices;

namespace NandGen.Simulation;

/// <summary>An SPI NAND chip and its bus. It throws <see cref="NandRuleViolationException"/> when the host breaks a rule.</summary>
public sealed class SpiNandSimulator : NandSimulator, ISpiNandBus
{
    // This class turns the host's calls into frames. The package carries them out.
    private readonly SpiForm[][] _forms;
    private readonly SpiPackage _package;
    private readonly SpiClock _clock;
    private readonly SpiPins _pins;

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
        if (!IsLaneCount(MaxLanes) || MaxDataBytes < 1 || options?.ClockHertz < 1)
        {
            throw new ArgumentException("MaxLanes must be 1, 2 or 4, and MaxDataBytes and ClockHertz above zero.", nameof(options));
        }

        _forms = SpiForm.TableFor(Info);
        _package = new SpiPackage(Chip);
        _clock = new SpiClock(Chip);
        _pins = new SpiPins(Chip, _forms, _package, _clock);
        PowerUp();
    }

    /// <inheritdoc/>
    public int MaxLanes => Chip.Options.MaxLanes;

    /// <inheritdoc/>
    public int MaxDataBytes => Chip.Options.MaxDataBytes;

    private protected override FeatureRegisters Features => _package.Features;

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

        _pins.RequireDeselected();
        Chip.PassHostsGap();
        Chip.CountCycles(1 + operation.AddressBytes + length);
        uint address = (uint)(operation.Address & ((1UL << (8 * operation.AddressBytes)) - 1));
        SpiForm? form = FindForm(operation with { Address = address }, !write.IsEmpty, !read.IsEmpty);
        Chip.Recent.Add(BusStep.ForFrame(operation, write.Length, read.Length), write, isPoll: form?.Role == SpiRole.ReadStatus);
        Chip.CheckPowerUp();
        _clock.BeginFrame();
        _clock.Run(8);
        _package.NoteOpcode();
        _clock.Run((8 * operation.AddressBytes / addressLanes) + operation.DummyCycles + (8L * length / dataLanes));
        _clock.EndFrame();
        read.Fill(Bytes.Erased);
        if (form is not null)
        {
            Run(form, address, write, read);
        }
        else if (_forms[operation.Opcode] is not [var expected, ..])
        {
            Chip.Rules.BreachUnknownCommand(operation.Opcode);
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

        _pins.RequireDeselected();
        _pins.Select();
        _pins.Exchange(send, receive, lanes: 1);
        _pins.Deselect();
    }

    /// <summary>Pulls CS# low, for a host that sends a frame in pieces. It does nothing if the chip is selected.</summary>
    public void Select() => _pins.Select();

    /// <summary>Clocks bytes of the open frame. The chip takes them for opcode, address, dummy or data by their place in it.</summary>
    /// <remarks>If this throws for a breach or a power cut, the frame is over and the chip is no longer selected.</remarks>
    /// <param name="send">What the host drives; or empty, if it only listens.</param>
    /// <param name="receive">Filled with what the chip drives meanwhile, or FFh; or empty. It may be the same memory.</param>
    /// <param name="lanes">The lanes that these bytes use: 1, 2 or 4.</param>
    /// <exception cref="InvalidOperationException">The chip is not selected.</exception>
    public void Exchange(ReadOnlySpan<byte> send, Span<byte> receive, [Usage("one-of=1,2,4")] int lanes = 1)
    {
        if (!send.IsEmpty && !receive.IsEmpty && send.Length != receive.Length)
        {
            throw new ArgumentException($"It must be empty or {send.Length} bytes long, like what is sent.", nameof(receive));
        }

        if (!IsLaneCount(lanes) || lanes > MaxLanes)
        {
            throw new ArgumentOutOfRangeException(nameof(lanes), lanes, $"The lanes are 1, 2 or 4, and this bus has {MaxLanes}.");
        }

        _pins.Exchange(send, receive, lanes);
    }

    /// <summary>Runs dummy clocks in the open frame. A host may also send its dummy clocks as bytes.</summary>
    /// <param name="clocks">Their number, up to 255.</param>
    /// <exception cref="InvalidOperationException">The chip is not selected.</exception>
    public void Dummy([Usage("min=0 max=255")] int clocks)
    {
        Require.Below(clocks, byte.MaxValue + 1);
        _pins.Dummy(clocks);
    }

    /// <summary>
    /// Lets CS# rise, which carries out a command that only writes, and keeps it high for the least time that the part needs. It does
    /// nothing if the chip is not selected.
    /// </summary>
    public void Deselect() => _pins.Deselect();

    private protected override void PowerUp()
    {
        _pins.Abandon();
        _package.PowerUp();
    }

    private protected override void OnWriteProtectMoved()
    {
        if (Chip.IsWriteProtected && Features.Holds(Info.Spi?.QuadEnable))
        {
            Chip.Rules.Warn(Rule.QuadTakesPins, "WP# is pulled low, but quad mode has made it a data lane.");
        }
    }

    private static bool IsLaneCount(int lanes) => lanes <= 4 && BitOperations.IsPow2(lanes);

    private SpiForm? FindForm(in SpiOperation operation, bool writes, bool reads) =>
        SpiForm.Find(_forms[operation.Opcode], operation, writes, reads);

    private void Run(SpiForm form, uint address, ReadOnlySpan<byte> write, Span<byte> read)
    {
        // A frame ends where contact does, so a chip that misses its start or its data does nothing, and one that is answering stops.
        bool isMissed = Chip.Gap.IsDeaf && (read.IsEmpty || Chip.Gap.Start <= form.Shape.AddressBytes);
        if (!isMissed)
        {
            _package.Run(form, address, write, read);
        }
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

        byte[] sent = [.. BigEndian.ToBytes(operation.Address, operation.AddressBytes), .. new byte[operation.DummyCycles / 8], .. write];
        if (sent.Length < expected.HeaderBytes || operation.AddressBytes + write.Length < expected.Shape.AddressBytes
            || (operation.DummyCycles > 0 && header != expected.HeaderBytes))
        {
            return false;
        }

        uint address = BigEndian.ToNumber(sent.AsSpan(0, expected.Shape.AddressBytes));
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
        Chip.Rules.BreachAndIgnore(
            Rule.SpiFrameShape, $"Command {operation.Opcode:X2}h takes {expected}.", Chip.Doubts.AboutOpcode(operation.Opcode));
        if (expected.Fits(operation with { DummyCycles = expected.Shape.DummyCycles }, writes: false, reads: true))
        {
            RunShifted(expected, operation.Address, (operation.DummyCycles - expected.Shape.DummyCycles) * operation.DataLanes / 8, read);
        }
    }

    /// <summary>Runs a read whose host begins to listen so many bytes after the chip begins to answer.</summary>
    private void RunShifted(SpiForm form, uint address, int lateBytes, Span<byte> read)
    {
        byte[] answer = ErasedBytes.New(Math.Max(0, read.Length + lateBytes));
        Run(form, address, default, answer);
        Bytes.CopyPadded(answer, Math.Max(0, lateBytes), read[Math.Clamp(-lateBytes, 0, read.Length)..]);
    }
}
