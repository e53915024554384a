using NandGen.Simulation;

namespace NandGen.TestDevices;

public sealed class Ch347Device(SpiNandSimulator chip, bool isVariantF = false)
    : UsbDevice(chip, new(0x1A86, isVariantF ? 0x55DE : 0x55DB, isVariantF ? 4 : 2, 0x06, 0x86, PacketBytes: 512))
{
    /// <summary>The most data bytes in a reply.</summary>
    public int ReplyBytes { get; init; } = 507;

    public int Firmware { get; init; } = 0x0241;

    /// <summary>What the prescaler divides, as an earlier program may have left it.</summary>
    public int BaseHertz { get; set; } = 60_000_000;

    /// <summary>The reply to each write.</summary>
    public byte WriteStatus { get; set; }

    /// <summary>Whether the pin of the second chip select has that job. On a CH347F it must be switched to it.</summary>
    public bool HasSecondChipSelect { get; private set; } = !isVariantF;

    public override bool CanTakePacket => true;

    public override void TakePacket(byte[] packet)
    {
        Require(Replies.Count == 0, "A command came before the last reply was read.");
        Require(packet.Length is >= 3 and <= 510 && BitConverter.ToUInt16(packet, 1) == packet.Length - 3, "A packet's length is wrong.");
        Require(ArePinsDriven || packet[0] is 0xC0 or 0xCA or 0xE1 or 0xE2, "SPI is not configured.");
        byte[] payload = packet[3..];
        switch (packet[0], payload)
        {
            case (0xC0, [0, 0, 4, 1, 0, 0, 0, 0, 0, 0, 0, 2, var prescaler, 0, 0, 0, _, _, _, _, _, 0, _, _, _, _]):
                (ArePinsDriven, ClockHertz) = (true, BaseHertz >> (prescaler / 8));
                Reply(0xC0, [0]);
                break;
            case (0xC1, [var first and (0x00 or 0x80 or 0xC0), 0, 0, 0, 0, 0x00 or 0x80 or 0xC0, 0, 0, 0, 0]):
                Socket.Select(first == 0 ? Socket.IsSelected : first == 0x80);
                break;
            case (0xC2, [_, ..]):
                Reply(0xC2, Socket.Shift(payload));
                break;
            case (0xC3, { Length: 4 }):
                Reply(0xC3, Socket.Shift(new byte[BitConverter.ToInt32(payload)]));
                break;
            case (0xC4, [_, ..]):
                Socket.Write(payload);
                Reply(0xC4, [WriteStatus]);
                break;
            case (0xCA, [0]):
                Replies.Enqueue([0xCA, 4, 0, .. BitConverter.GetBytes(Firmware)]);
                break;
            case (0xE1, [var index and (1 or 3 or 4 or 5)]) when isVariantF || Firmware >= 0x0341:
                BaseHertz = 1_000_000 * index switch { 1 => 28, 3 => 48, 4 => 60, _ => 72 };
                Reply(0xE1, [0]);
                break;
            case (0xE2, [0x81, 0, 0, 0, 0, 0, 0, 0]) when isVariantF:
                HasSecondChipSelect = true;
                Reply(0xE2, [0]);
                break;
            default:
                Complaints.Add($"The packet {Convert.ToHexString(packet)} means nothing.");
                break;
        }
    }

    private void Reply(byte command, byte[] data)
    {
        foreach (byte[] piece in data.Chunk(ReplyBytes))
        {
            Replies.Enqueue([command, .. BitConverter.GetBytes((ushort)piece.Length), .. piece]);
        }
    }
}
