using NandGen.Hardware;
using NandGen.Simulation;

namespace NandGen.TestDevices;

public sealed record UsbIdentity(int Vendor, int Product, int Interface, int OutEndpoint, int InEndpoint, int PacketBytes);

/// <summary>
/// A USB programmer that sees only packets, with a simulated chip on its first chip select. It shares no code with a host.
/// </summary>
public abstract class UsbDevice
{
    protected UsbDevice(SpiNandSimulator chip, UsbIdentity identity) => (Socket, Identity) = (new(chip, Complaints), identity);

    public UsbIdentity Identity { get; }

    public SpiSocket Socket { get; }

    /// <summary>The rules of the protocol or of the chip that a host has broken.</summary>
    public List<string> Complaints { get; } = [];

    public Queue<byte[]> Replies { get; } = [];

    public bool ArePinsDriven { get; protected set; }

    public int? ClockHertz { get; protected set; }

    public bool IsUnplugged { get; set; }

    /// <summary>Whether it stays plugged in, but neither takes nor sends a packet.</summary>
    public bool IsFrozen { get; set; }

    /// <summary>Its buffers are small, so it takes nothing more until the host has read what it owes.</summary>
    public virtual bool CanTakePacket => Replies.Count == 0;

    public static UsbDevice Create(UsbProgrammer programmer, SpiNandSimulator chip) => programmer switch
    {
        UsbProgrammer.Ch341A => new Ch341ADevice(chip),
        UsbProgrammer.Ch347 => new Ch347Device(chip),
        UsbProgrammer.Ft2232H => new Ft232HDevice(chip, product: 0x6010),
        UsbProgrammer.Ft4232H => new Ft232HDevice(chip, product: 0x6011),
        _ => new Ft232HDevice(chip),
    };

    public abstract void TakePacket(byte[] packet);

    public virtual byte[]? NextPacket() => Replies.TryDequeue(out byte[]? packet) ? packet : null;

    public virtual void Control(int request, int value, int index) => Complaints.Add($"There is no control request {request:X2}h.");

    protected void Require(bool condition, string complaint)
    {
        if (!condition)
        {
            Complaints.Add(complaint);
        }
    }
}
