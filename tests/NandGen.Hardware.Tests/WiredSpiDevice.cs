using System.Device.Spi;
using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Hardware.Tests;

/// <summary>Like spidev: it sees only bytes, makes each call one chip-select frame, and refuses one that is too long.</summary>
internal sealed class WiredSpiDevice(SpiNandSimulator chip, int maxBytes = 4096) : SpiDevice
{
    private readonly RealTime _time = new(chip.Delay);

    public List<byte[]> Frames { get; } = [];

    public bool IsDisposed { get; private set; }

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    public override void Read(Span<byte> buffer) => TransferFullDuplex(new byte[buffer.Length], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        Assert.Equal(writeBuffer.Length, readBuffer.Length);
        if (writeBuffer.Length > maxBytes)
        {
            throw new IOException("Error 90 performing SPI data transfer.");
        }

        Frames.Add(writeBuffer.ToArray());
        _time.CatchUp();
        chip.Transfer(writeBuffer, readBuffer);
    }

    protected override void Dispose(bool disposing)
    {
        IsDisposed = true;
        base.Dispose(disposing);
    }
}
