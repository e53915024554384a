using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Hardware.Tests;

/// <summary>The programmers' protocols, against stand-ins that see only USB packets.</summary>
public class UsbBusTests
{
    private readonly SpiNandSimulator _chip = new(SpiFlash.Info);

    public static TheoryData<UsbProgrammer> Programmers => [.. Enum.GetValues<UsbProgrammer>()];

    [Theory]
    [MemberData(nameof(Programmers))]
    public void Chip_IsIdentified_AndStoresAPage(UsbProgrammer programmer)
    {
        AssertStores(programmer, UsbDevice.Create(programmer, _chip), _chip, SpiFlash.Part);
        var large = new SpiNandSimulator(LargePageFlash.Info);
        AssertStores(programmer, UsbDevice.Create(programmer, large), large, LargePageFlash.Part);
    }

    [Fact]
    public void ShorterPacketsThanUsual_CarryTheSameBytes()
    {
        AssertStores(UsbProgrammer.Ch347, new Ch347Device(_chip) { ReplyBytes = 3 }, _chip, SpiFlash.Part);
        AssertStores(UsbProgrammer.Ft232H, new Ft232HDevice(_chip, packetBytes: 64), _chip, SpiFlash.Part);
    }

    [Theory]
    [MemberData(nameof(Programmers))]
    public void ReadsOfEveryLengthAroundAPacketsEnd_AreExact(UsbProgrammer programmer)
    {
        var device = UsbDevice.Create(programmer, _chip);
        using UsbBus bus = new UsbCable(device).Open(programmer);
        INandChip flash = NandProbe.Identify(bus, SpiFlash.Part);
        byte[] data = Chips.RandomBytes(2048);
        flash.UnlockAll();
        flash.ProgramPage(1, 0, data);
        flash.ReadPage(1, 0, new byte[2048]);

        foreach (int length in Enumerable.Range(1, 66).Concat(Enumerable.Range(500, 16)).Concat(Enumerable.Range(1012, 14)))
        {
            byte[] read = new byte[length];
            bus.Execute(new SpiOperation(0x03, Address: 5, AddressBytes: 2, DummyCycles: 8), default, read);
            Assert.Equal(data[5..(5 + length)], read);
        }

        Assert.Empty(device.Complaints);
    }

    [Theory]
    [InlineData(UsbProgrammer.Ch347, null, 7_500_000)]
    [InlineData(UsbProgrammer.Ch347, 29_999_999, 15_000_000)]
    [InlineData(UsbProgrammer.Ch347, 100_000_000, 60_000_000)]
    [InlineData(UsbProgrammer.Ft232H, null, 6_000_000)]
    [InlineData(UsbProgrammer.Ft232H, 14_000_000, 10_000_000)]
    [InlineData(UsbProgrammer.Ft232H, 100_000, 100_000)]
    [InlineData(UsbProgrammer.Ft232H, 100_000_000, 30_000_000)]
    public void Clock_IsTheFastestThatIsNotTooFast(UsbProgrammer programmer, int? asked, int expected)
    {
        var device = UsbDevice.Create(programmer, _chip);
        using UsbBus bus = new UsbCable(device).Open(programmer, new() { ClockHertz = asked });
        Assert.Equal((expected, expected), (bus.ClockHertz, device.ClockHertz));
    }

    [Theory]
    [InlineData(true, 0x0100)]
    [InlineData(false, 0x0341)]
    public void Ch347_KeepsToTheClock_WhateverBaseAnEarlierDriverChose(bool isVariantF, int firmware)
    {
        var device = new Ch347Device(_chip, isVariantF) { Firmware = firmware, BaseHertz = 72_000_000 };
        using UsbBus bus = new UsbCable(device).Open(UsbProgrammer.Ch347, new() { ClockHertz = 15_000_000 });

        Assert.Equal(15_000_000, device.ClockHertz);
        Assert.Empty(device.Complaints);
    }

    [Theory]
    [InlineData(true, 0, false)]
    [InlineData(true, 1, true)]
    [InlineData(false, 1, true)]
    public void Ch347_SwitchesThePinOfItsSecondChipSelect_OnlyIfItMust(bool isVariantF, int chipSelect, bool hasSecond)
    {
        var device = new Ch347Device(_chip, isVariantF);
        using UsbBus bus = new UsbCable(device).Open(UsbProgrammer.Ch347, new() { ChipSelect = chipSelect });

        Assert.Equal(hasSecond, device.HasSecondChipSelect);
        Assert.Empty(device.Complaints);
    }

    [Fact]
    public void Ch347_ThatRefusesAWrite_FailsIt()
    {
        var device = new Ch347Device(_chip);
        using UsbBus bus = new UsbCable(device).Open(UsbProgrammer.Ch347);
        INandChip flash = NandProbe.Identify(bus, SpiFlash.Part);
        flash.UnlockAll();
        device.WriteStatus = 1;

        Assert.Contains("refused its command C4h", Assert.Throws<IOException>(() => flash.ProgramPage(1, 0, new byte[2048])).Message);
        Assert.Equal(0, _chip.ProgramCount);
    }

    [Theory]
    [InlineData(UsbProgrammer.Ft232H, 1, "one channel")]
    [InlineData(UsbProgrammer.Ft4232H, 2, "A and B only")]
    public void AChannelWithoutSpi_IsRefused(UsbProgrammer programmer, int channel, string cause)
    {
        var options = new UsbOptions { Channel = channel, LibraryPath = "no-such-library" };
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => UsbBus.Open(programmer, options)).Message);
    }

    [Theory]
    [MemberData(nameof(Programmers))]
    public void AnotherChipSelect_LeavesTheFirstChipAlone(UsbProgrammer programmer)
    {
        using UsbBus bus = new UsbCable(UsbDevice.Create(programmer, _chip)).Open(programmer, new() { ChipSelect = 1 });
        bus.Execute(new SpiOperation(0xFF), default, default);
        Assert.Equal(0, _chip.BusCycles);
    }

    [Theory]
    [MemberData(nameof(Programmers))]
    public void ReplyThatDoesNotFit_Throws_AndTheLinkIsNotTrustedAgain(UsbProgrammer programmer)
    {
        var device = UsbDevice.Create(programmer, _chip);
        using UsbBus bus = new UsbCable(device).Open(programmer);
        device.Replies.Enqueue([1, 2, 3, 4, 5, 6, 7]);

        Assert.Contains("does not fit", Assert.Throws<IOException>(() => bus.Execute(new(0x9F), default, new byte[2])).Message);
        Assert.Contains("Open it again", Assert.Throws<IOException>(() => NandProbe.ReadId(bus)).Message);
    }

    [Theory]
    [InlineData(UsbProgrammer.Ch341A, 1_000_000, 0, "fixed clock")]
    [InlineData(UsbProgrammer.Ch347, 400_000, 0, "468750 Hz")]
    [InlineData(UsbProgrammer.Ch347, null, 2, "0 to 1")]
    public void OptionsThatAProgrammerLacks_AreRefusedBeforeItIsLookedFor(UsbProgrammer programmer, int? clock, int select, string cause)
    {
        var options = new UsbOptions { ClockHertz = clock, ChipSelect = select, LibraryPath = "no-such-library" };
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => UsbBus.Open(programmer, options)).Message);
    }

    [Theory]
    [MemberData(nameof(Programmers))]
    public void PageOperations_AllocateNothing(UsbProgrammer programmer)
    {
        var cable = new UsbCable(UsbDevice.Create(programmer, _chip));
        using UsbBus bus = cable.Open(programmer);
        INandChip flash = NandProbe.Identify(bus, SpiFlash.Part);
        byte[] data = Chips.RandomBytes(2048);
        flash.UnlockAll();

        // The first pages fill buffers and tables, and the least of the rest is free of the runtime's own doings.
        Assert.Equal(0, Enumerable.Range(0, 6).Min(page =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread() - cable.AllocatedBytes;
            flash.ProgramPage(1, page, data);
            flash.ReadPage(1, page, data);
            return GC.GetAllocatedBytesForCurrentThread() - cable.AllocatedBytes - before;
        }));
    }

    private static void AssertStores(UsbProgrammer programmer, UsbDevice device, SpiNandSimulator chip, NandPart<ISpiNandBus> part)
    {
        using (UsbBus bus = new UsbCable(device).Open(programmer))
        {
            Chips.AssertRoundTrip(NandProbe.Identify(bus, part), chip);
        }

        Assert.Empty(device.Complaints);
        Assert.Equal((false, programmer == UsbProgrammer.Ch347), (device.Socket.IsSelected, device.ArePinsDriven));
    }
}
