using System.Device.Spi;
using System.Diagnostics;
using NandGen.Simulation;

namespace NandGen.Hardware.Tests;

public class SpiDeviceBusTests
{
    private readonly SpiNandSimulator _chip = new(SpiFlash.Info);

    [Fact]
    public void Chip_IsIdentified_AndStoresAPage()
    {
        using var bus = new SpiDeviceBus(new WiredSpiDevice(_chip));
        Chips.AssertRoundTrip(NandProbe.Identify(bus, LargePageFlash.Part, SpiFlash.Part), _chip);
    }

    [Fact]
    public void Operation_IsOneFrame_WithItsAddressHighByteFirst()
    {
        var device = new WiredSpiDevice(_chip);
        using var bus = new SpiDeviceBus(device);
        new SpiFlash(bus).Initialize();
        device.Frames.Clear();

        bus.Execute(new SpiOperation(0x13, Address: 0x01_0203, AddressBytes: 3), [], []);
        bus.Delay(1_000_000);
        bus.Execute(new SpiOperation(0x0B, Address: 0x0405, AddressBytes: 2, DummyCycles: 8), [], new byte[2]);

        Assert.Equal(["13010203", "0B0405000000"], device.Frames.Select(Convert.ToHexString));
    }

    // https://github.com/dotnet/iot/issues/1483
    [Theory]
    [InlineData(4096)]
    [InlineData(25)]
    public void PageLargerThanATransfer_GoesByOneLoadThenRandomLoads_AndComesBackByColumns(int limit)
    {
        var device = new WiredSpiDevice(new SpiNandSimulator(LargePageFlash.Info), limit);
        using var bus = new SpiDeviceBus(device, limit);
        INandChip flash = NandProbe.Identify(bus, LargePageFlash.Part);
        flash.UnlockAll();
        (byte[] page, byte[] read) = (Chips.RandomBytes(4096 + 256), new byte[4096 + 256]);
        device.Frames.Clear();

        flash.ProgramPageRaw(2, 5, page);
        flash.ReadPageRaw(2, 5, read);

        Assert.Equal(page, read);
        byte[][] loads = [.. device.Frames.Where(frame => frame[0] is 0x02 or 0x84)];
        Assert.Equal([0x02, .. Enumerable.Repeat(0x84, loads.Length - 1)], loads.Select(frame => (int)frame[0]));
        AssertColumnsTileThePage(loads, headerBytes: 3);
        AssertColumnsTileThePage([.. device.Frames.Where(frame => frame[0] is 0x03 or 0x0B)], headerBytes: 4);

        void AssertColumnsTileThePage(byte[][] frames, int headerBytes)
        {
            int column = 0;
            foreach (byte[] frame in frames)
            {
                Assert.Equal(column, (frame[1] << 8) | frame[2]);
                column += frame.Length - headerBytes;
            }

            Assert.Equal(page.Length, column);
        }
    }

    [Fact]
    public void WhatOneLaneOfWholeBytesCannotCarry_IsRefusedUnsent()
    {
        var device = new WiredSpiDevice(_chip);
        using var bus = new SpiDeviceBus(device);

        Assert.Throws<NotSupportedException>(
            () => bus.Execute(new SpiOperation(0x6B, 0, 2, DummyCycles: 8, DataLanes: 4), [], new byte[1]));
        Assert.Throws<NotSupportedException>(() => bus.Execute(new SpiOperation(0x0B, 0, 2, DummyCycles: 4), [], new byte[1]));
        Assert.Throws<ArgumentException>(() => bus.Execute(new SpiOperation(0x02, 0, 2), new byte[bus.MaxDataBytes + 1], []));
        Assert.Empty(device.Frames);
    }

    [Fact]
    public void DeviceInAModeThatNandLacks_IsRefused()
    {
        using var device = new WiredSpiDevice(_chip) { ConnectionSettings = { Mode = SpiMode.Mode1 } };
        Assert.Contains("mode 0 or 3", Assert.Throws<ArgumentException>(() => new SpiDeviceBus(device)).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Dispose_ClosesTheDevice_UnlessItIsToBeLeftOpen(bool leaveOpen)
    {
        var device = new WiredSpiDevice(_chip);
        new SpiDeviceBus(device, leaveOpen: leaveOpen).Dispose();
        Assert.Equal(!leaveOpen, device.IsDisposed);
    }

    [Fact]
    public void SpidevThatIsNotThere_IsNamed()
    {
        Assert.Contains("/dev/spidev0.0", Assert.Throws<ArgumentException>(() => SpiDeviceBus.OpenSpidev("spi0")).Message);
        Assert.Contains(
            "/dev/spidev999.9", Assert.Throws<FileNotFoundException>(() => SpiDeviceBus.OpenSpidev("/dev/spidev999.9")).Message);
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(1_999_999)]
    [InlineData(12_000_000)]
    public void Delay_IsNeverShort(int nanoseconds)
    {
        using var bus = new SpiDeviceBus(new WiredSpiDevice(_chip));
        bus.Delay(1);
        long start = Stopwatch.GetTimestamp();
        bus.Delay(nanoseconds);
        Assert.True((Stopwatch.GetTimestamp() - start) * 1e9 / Stopwatch.Frequency >= nanoseconds);
    }
}
