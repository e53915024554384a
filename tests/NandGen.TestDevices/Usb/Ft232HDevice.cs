using NandGen.Simulation;

namespace NandGen.TestDevices;

/// <summary>An FT232H, or with another product number one channel of its larger kin.</summary>
public sealed class Ft232HDevice(SpiNandSimulator chip, int packetBytes = 512, int product = 0x6014, bool isChannelB = false)
    : UsbDevice(chip, isChannelB ? new(0x0403, product, 1, 0x04, 0x83, packetBytes) : new(0x0403, product, 0, 0x02, 0x81, packetBytes))
{
    private static readonly byte[] ModemStatus = [0x32, 0x60];

    private readonly List<byte> _commands = [];
    private readonly List<byte> _output = [];
    private bool _isMpsse;
    private int _baseHertz = 12_000_000;
    private int _levels;

    public override void Control(int request, int value, int index)
    {
        bool isOurs = index == (isChannelB ? 2 : 1);
        Require(isOurs && request is 0x00 or 0x09 or 0x0B || request == 0x03, $"There is no request {request:X2}h to {index}.");
        _isMpsse = request == 0x0B ? value >> 8 == 2 : _isMpsse;
        if (request == 0x00)
        {
            _commands.Clear();
            _output.Clear();
            Replies.Clear();
        }
    }

    public override void TakePacket(byte[] packet)
    {
        Require(_isMpsse, "The serial engine is not switched on.");
        _commands.AddRange(packet);
        while (_commands.Count > 0 && LengthOfNext() is int length && length <= _commands.Count)
        {
            Run([.. _commands[..length]]);
            _commands.RemoveRange(0, length);
        }
    }

    // With nothing to say it sends its status when the latency timer runs out, and with it what has gathered.
    public override byte[]? NextPacket()
    {
        if (Replies.Count == 0)
        {
            SendNow();
        }

        return base.NextPacket();
    }

    private int? LengthOfNext() => _commands[0] switch
    {
        0x11 => _commands.Count < 3 ? null : 4 + _commands[1] + (256 * _commands[2]),
        0x20 or 0x80 or 0x82 or 0x86 => 3,
        _ => 1,
    };

    private void Run(byte[] command)
    {
        Require(command[0] is not (0x11 or 0x20) || (ArePinsDriven && (_levels & 1) == 0), "The clock does not idle low.");
        switch (command)
        {
            case [0x11, _, _, .. var data]:
                Socket.Write(data);
                break;
            case [0x20, var low, var high]:
                _output.AddRange(Socket.Shift(new byte[1 + low + (256 * high)]));
                break;
            case [0x80, var levels, var outputs]:
                (_levels, ArePinsDriven) = (levels, (outputs & 0b0111) == 0b0011);
                Socket.Select((outputs & ~levels & 0b1000) != 0);
                break;
            case [0x81]:
                _output.Add((byte)_levels);
                break;
            case [0x86, var low, var high]:
                ClockHertz = _baseHertz / (2 * (1 + low + (256 * high)));
                break;
            case [0x87]:
                SendNow();
                break;
            case [0x8A]:
                _baseHertz = 60_000_000;
                break;
            case [0x82, _, _] or [0x85 or 0x8D or 0x97]:
                break;
            default:
                _output.AddRange([0xFA, command[0]]);
                break;
        }
    }

    private void SendNow()
    {
        foreach (byte[] piece in _output.Chunk(Identity.PacketBytes - ModemStatus.Length).DefaultIfEmpty([]))
        {
            Replies.Enqueue([.. ModemStatus, .. piece]);
        }

        _output.Clear();
    }
}
