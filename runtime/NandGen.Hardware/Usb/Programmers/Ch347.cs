using System.Buffers.Binary;

namespace NandGen.Hardware;

/// <summary>The CH347. A packet is a command, a 16-bit length and a payload.</summary>
/// <remarks>
/// Nothing says that its firmware takes a command while it owes a reply, and no other program tries. So each reply is awaited.
/// </remarks>
internal sealed class Ch347(IUsbPort port, UsbOptions options) : UsbProtocol(Model.Name)
{
    private const int FastestClockHertz = 60_000_000;
    private const int DefaultClockHertz = 7_500_000;
    private const int MaxHalvings = 7;
    private const int HeaderBytes = 3;
    private const int PayloadBytes = 507;
    private const int ReplyBytes = 512;

    // Longer frames than this have not been seen to work in full duplex.
    private const int MaxDuplexBytes = 16;

    private const byte Configure = 0xC0;
    private const byte SetChipSelects = 0xC1;
    private const byte WriteAndRead = 0xC2;
    private const byte Read = 0xC3;
    private const byte Write = 0xC4;
    private const byte ReadInfo = 0xCA;
    private const byte SetBaseClock = 0xE1;
    private const byte SwitchPins = 0xE2;
    private const byte Select = 0x80;
    private const byte Deselect = 0xC0;

    private const ushort VariantF = 0x55DE;
    private const int FirstFirmwareWithBaseClocks = 0x0341;
    private const byte BaseClockOf60Megahertz = 4;
    private const byte AsSecondChipSelect = 0x81;

    private readonly int _halvings = Enumerable.Range(0, MaxHalvings + 1)
        .First(count => FastestClockHertz >> count <= (options.ClockHertz ?? DefaultClockHertz));

    private readonly byte[] _packet = new byte[HeaderBytes + PayloadBytes];

    public static UsbModel Model { get; } =
        new("CH347", [new(0x1A86, 0x55DB, Interface: 2), new(0x1A86, VariantF, Interface: 4)], 0x06, 0x86, ChipSelects: 2)
        {
            SlowestClockHertz = FastestClockHertz >> MaxHalvings,
            Advice = "A CH347T must be set to mode 1, which offers SPI without HID.",
            CreateProtocol = (port, options) => new Ch347(port, options),
        };

    // The two edges are two USB packets.
    public override int GapNanoseconds => 1000;

    public override int? ClockHertz => FastestClockHertz >> _halvings;

    public override void Start()
    {
        // A master in mode 0 with software chip select. The last word is the reset value of a CRC that is not used.
        ReadOnlySpan<ushort> words = [0, 0x0104, 0, 0, 0, 0x0200, (ushort)(_halvings << 3), 0, 7];
        Span<byte> configuration = stackalloc byte[26];
        for (int index = 0; index < words.Length; index++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(configuration[(2 * index)..], words[index]);
        }

        port.DiscardInput();
        bool isVariantF = port.ProductId == VariantF;
        if (isVariantF && options.ChipSelect == 1)
        {
            // The pin has another job until it is switched.
            Order(SwitchPins, [AsSecondChipSelect, 0, 0, 0, 0, 0, 0, 0]);
        }

        // The maker's driver, which may have had the programmer before us, chooses among four base clocks.
        if (isVariantF || ReadFirmwareVersion() >= FirstFirmwareWithBaseClocks)
        {
            Ask(SetBaseClock, [BaseClockOf60Megahertz]);
        }

        Order(Configure, configuration);
        Stop();
    }

    public override void Stop()
    {
        SetChipSelect(Deselect);
        port.Drain();
    }

    protected override void Run(FrameQueue frames, Span<byte> read)
    {
        for (int index = 0; index < frames.Count; index++)
        {
            SetChipSelect(Select);
            Transfer(frames[index], index == frames.Count - 1 ? read : default);
            SetChipSelect(Deselect);
        }

        // A frame that reads has done its work, so its last edge may still be on its way.
        if (read.IsEmpty)
        {
            port.Drain();
        }
    }

    private void Transfer(ReadOnlySpan<byte> sent, Span<byte> read)
    {
        if (!read.IsEmpty && sent.Length + read.Length <= MaxDuplexBytes)
        {
            Span<byte> frame = stackalloc byte[sent.Length + read.Length];
            sent.CopyTo(frame);
            Send(WriteAndRead, frame);
            TakeData(WriteAndRead, frame);
            frame[sent.Length..].CopyTo(read);
            return;
        }

        for (int start = 0; start < sent.Length; start += PayloadBytes)
        {
            Order(Write, sent.Slice(start, Math.Min(PayloadBytes, sent.Length - start)));
        }

        if (!read.IsEmpty)
        {
            Span<byte> count = stackalloc byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(count, read.Length);
            Send(Read, count);
            TakeData(Read, read);
        }
    }

    private void SetChipSelect(byte change)
    {
        Span<byte> changes = stackalloc byte[10];
        changes[5 * options.ChipSelect] = change;
        Send(SetChipSelects, changes);
    }

    private int ReadFirmwareVersion() => Ask(ReadInfo, [0]) is [var low, var high, ..] ? low | (high << 8) : throw OutOfStep();

    /// <summary>Sends a command whose reply is 00h if it was carried out.</summary>
    private void Order(byte command, ReadOnlySpan<byte> payload)
    {
        if (Ask(command, payload) is not [var status, ..])
        {
            throw OutOfStep();
        }

        if (status != 0)
        {
            throw new IOException($"The CH347 refused its command {command:X2}h ({status:X2}h). Unplug it and plug it in again.");
        }
    }

    private ReadOnlySpan<byte> Ask(byte command, scoped ReadOnlySpan<byte> payload)
    {
        Send(command, payload);
        port.Expect(ReplyBytes);
        return TakeReply(command);
    }

    private void TakeData(byte command, Span<byte> data)
    {
        while (!data.IsEmpty)
        {
            // The firmware chooses the replies' lengths, so only as many are awaited as must come.
            int replies = 1 + ((data.Length - 1) / (ReplyBytes - HeaderBytes));
            for (int index = 0; index < replies; index++)
            {
                port.Expect(ReplyBytes);
            }

            for (int index = 0; index < replies; index++)
            {
                ReadOnlySpan<byte> reply = TakeReply(command);
                data = !reply.IsEmpty && reply.TryCopyTo(data) ? data[reply.Length..] : throw OutOfStep();
            }
        }
    }

    private void Send(byte command, ReadOnlySpan<byte> payload)
    {
        _packet[0] = command;
        BinaryPrimitives.WriteUInt16LittleEndian(_packet.AsSpan(1), (ushort)payload.Length);
        payload.CopyTo(_packet.AsSpan(HeaderBytes));
        port.Send(_packet.AsSpan(0, HeaderBytes + payload.Length));
    }

    private ReadOnlySpan<byte> TakeReply(byte command) =>
        port.Receive() is [var echo, var low, var high, .. var rest] && echo == command && (low | (high << 8)) <= rest.Length
            ? rest[..(low | (high << 8))]
            : throw OutOfStep();
}
