using System.Buffers;
using System.Diagnostics;

namespace NandGen.Hardware;

/// <summary>The serial engine of FTDI's high-speed chips, which runs a stream of commands and returns a stream of bytes.</summary>
internal sealed class Mpsse(UsbModel model, IUsbPort port, UsbOptions options) : UsbProtocol(model.Name)
{
    private const int FastestClockHertz = 30_000_000;
    private const int DefaultClockHertz = 6_000_000;
    private const int StatusBytes = 2;

    private const byte ResetRequest = 0x00;
    private const byte LatencyRequest = 0x09;
    private const byte BitModeRequest = 0x0B;
    private const ushort MpsseMode = 0x0200;

    private const byte WriteBytes = 0x11;
    private const byte ReadBytes = 0x20;
    private const byte SetPins = 0x80;
    private const byte ReadPins = 0x81;
    private const byte NoLoopback = 0x85;
    private const byte SetDivisor = 0x86;
    private const byte SendNow = 0x87;
    private const byte FastBaseClock = 0x8A;
    private const byte TwoPhaseClock = 0x8D;
    private const byte NoAdaptiveClock = 0x97;
    private const byte NoSuchCommand = 0xAA;
    private const byte BadCommand = 0xFA;

    // AD0 is the clock, AD1 data out and AD2 data in. The chip selects begin at AD3.
    private const byte ClockAndDataOut = 0b011;

    // A pin command is three bytes, and so at least three cycles of the 60 MHz engine.
    private const int PinCommandNanoseconds = 50;
    private const int DeselectCommands = 4;

    private readonly byte _chipSelect = (byte)(0b1000 << options.ChipSelect);
    private readonly int _divisor = (FastestClockHertz - 1) / (options.ClockHertz ?? DefaultClockHertz);
    private readonly ArrayBufferWriter<byte> _commands = new();

    // Control requests count the channels from 1.
    private readonly ushort _channel = (ushort)(options.Channel + 1);

    public override int GapNanoseconds => DeselectCommands * PinCommandNanoseconds;

    public override int? ClockHertz => FastestClockHertz / (_divisor + 1);

    /// <summary>Describes one channel of a chip. Each has an interface and a pair of endpoints of its own.</summary>
    public static UsbModel ModelOf(string name, ushort product, int channels, int channel) =>
        new(name, [new(0x0403, product, Interface: channel)], (byte)(0x02 + (2 * channel)), (byte)(0x81 + (2 * channel)), ChipSelects: 5)
        {
            Channels = channels,
            SlowestClockHertz = 100_000,
            CreateProtocol = (port, options) => new Mpsse(ModelOf(name, product, channels, channel), port, options),
        };

    public override void Start()
    {
        port.Control(ResetRequest, 0, _channel);
        port.Control(LatencyRequest, 2, _channel);
        port.Control(BitModeRequest, 0, _channel);
        port.Control(BitModeRequest, MpsseMode, _channel);

        // These two empty the buffers of either direction.
        port.Control(ResetRequest, 1, _channel);
        port.Control(ResetRequest, 2, _channel);

        // The engine's complaint about a bad command proves that it runs, and that no stale byte is left.
        Add([FastBaseClock, NoAdaptiveClock, TwoPhaseClock, NoLoopback, SetDivisor, (byte)_divisor, (byte)(_divisor >> 8)]);
        Drive(_chipSelect);
        Add([NoSuchCommand]);
        Span<byte> echo = stackalloc byte[2];
        Send(echo);
        if (echo is not [BadCommand, NoSuchCommand])
        {
            throw OutOfStep();
        }
    }

    public override void Stop()
    {
        port.Send([SetPins, _chipSelect, (byte)(ClockAndDataOut | _chipSelect), SetPins, _chipSelect, 0]);
        port.Drain();
    }

    protected override void Run(FrameQueue frames, Span<byte> read)
    {
        for (int index = 0; index < frames.Count; index++)
        {
            Drive(0);
            AddTransfer(WriteBytes, frames[index].Length);
            Add(frames[index]);
            if (index == frames.Count - 1 && !read.IsEmpty)
            {
                AddTransfer(ReadBytes, read.Length);
            }

            // The clock's last edge gets a command's time before chip select rises.
            Drive(0);
            for (int count = 0; count < DeselectCommands; count++)
            {
                Drive(_chipSelect);
            }
        }

        if (read.IsEmpty)
        {
            // Only a reply shows that the commands have left the programmer's buffer.
            Add([ReadPins]);
            Send(stackalloc byte[1]);
        }
        else
        {
            Send(read);
        }
    }

    private void Add(ReadOnlySpan<byte> bytes) => _commands.Write(bytes);

    private void Drive(byte levels) => Add([SetPins, levels, (byte)(ClockAndDataOut | _chipSelect)]);

    private void AddTransfer(byte command, int length) => Add([command, (byte)(length - 1), (byte)((length - 1) >> 8)]);

    private void Send(Span<byte> reply)
    {
        Add([SendNow]);
        port.Send(_commands.WrittenSpan);
        _commands.ResetWrittenCount();

        // Every packet begins with two status bytes, and the chip sends those even when it has nothing to say.
        int packetBytes = port.PacketBytes;
        for (long heardAt = Stopwatch.GetTimestamp(); !reply.IsEmpty;)
        {
            if (Stopwatch.GetElapsedTime(heardAt) > options.Timeout)
            {
                throw UsbFailures.Silence(model, options.Timeout);
            }

            port.Expect(packetBytes * (1 + ((reply.Length - 1) / (packetBytes - StatusBytes))));
            ReadOnlySpan<byte> packets = port.Receive();
            for (int start = 0; start + StatusBytes < packets.Length; start += packetBytes)
            {
                ReadOnlySpan<byte> data = packets[(start + StatusBytes)..Math.Min(start + packetBytes, packets.Length)];
                reply = data.TryCopyTo(reply) ? reply[data.Length..] : throw OutOfStep();
                heardAt = Stopwatch.GetTimestamp();
            }
        }

        port.Drain();
    }
}
