using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Hardware.Tests;

/// <summary>Our calls into libusb, against a stand-in for that library. No test opens a real device.</summary>
public class LibUsbTests
{
    private readonly SpiNandSimulator _chip = new(SpiFlash.Info);

    [SkippableTheory]
    [MemberData(nameof(UsbBusTests.Programmers), MemberType = typeof(UsbBusTests))]
    public void Chip_StoresAPage_ThoughAnEarlierProgramLeftRepliesUnread(UsbProgrammer programmer)
    {
        var device = UsbDevice.Create(programmer, _chip);
        device.Replies.Enqueue([1, 2, 3]);
        device.Replies.Enqueue([4, 5, 6]);
        using var usb = new StandInLibUsb(device);
        using (UsbBus bus = Open(programmer, usb))
        {
            Chips.AssertRoundTrip(NandProbe.Identify(bus, SpiFlash.Part), _chip);
        }

        Assert.Empty(device.Complaints);
        Assert.False(usb.IsClaimed);
    }

    [SkippableFact]
    public void Ch347F_IsFoundOnItsOwnInterface()
    {
        using var usb = new StandInLibUsb(new Ch347Device(_chip, isVariantF: true));
        using UsbBus bus = Open(UsbProgrammer.Ch347, usb);
        Assert.Equal("FM25G02BI3", NandProbe.Identify(bus, SpiFlash.Part).Info.Name);
    }

    [SkippableTheory]
    [InlineData(0, 0, 0, "No CH341A (1a86:5512) is plugged in. Check the cable. Its jumper")]
    [InlineData(2, 0, 0, "at 1:2 and 1:3. Name the one")]
    [InlineData(1, -3, 0, "ATTR{idVendor}==\"1a86\", ATTR{idProduct}==\"5512\"")]
    [InlineData(1, 0, -6, "Close that program")]
    [InlineData(1, -4, 0, "plug it in again")]
    public void ProgrammerThatDoesNotOpen_GetsARemedy(int devices, int openError, int claimError, string remedy)
    {
        using var usb = new StandInLibUsb(new Ch341ADevice(_chip)) { Devices = devices, OpenError = openError, ClaimError = claimError };
        Assert.Contains(remedy, Assert.Throws<IOException>(() => Open(UsbProgrammer.Ch341A, usb)).Message);
    }

    [SkippableFact]
    public void OneOfSeveral_IsChosenByItsLocation()
    {
        using var usb = new StandInLibUsb(new Ch341ADevice(_chip)) { Devices = 3 };
        UsbBus.Open(UsbProgrammer.Ch341A, new() { LibraryPath = usb.LibraryPath, Location = (1, 3) }).Dispose();
        Assert.Equal(3, usb.OpenedAddress);
    }

    [Fact]
    public void MissingLibrary_GetsARemedy()
    {
        var options = new UsbOptions { LibraryPath = "no-such-library" };
        Assert.Contains("Correct the path", Assert.Throws<IOException>(() => UsbBus.Open(UsbProgrammer.Ch341A, options)).Message);
        Assert.StartsWith("libusb-1.0 is not installed. ", UsbFailures.NoLibrary(path: null).Message);
    }

    [SkippableTheory]
    [InlineData(UsbProgrammer.Ch341A, true, "was unplugged")]
    [InlineData(UsbProgrammer.Ch347, true, "was unplugged")]
    [InlineData(UsbProgrammer.Ft232H, true, "was unplugged")]
    [InlineData(UsbProgrammer.Ch341A, false, "has not answered for 2 s")]
    public void ProgrammerThatIsUnpluggedOrFreezes_FailsTheWrite_AndNothingArrivesLate(UsbProgrammer programmer, bool unplugs, string cause)
    {
        var device = UsbDevice.Create(programmer, _chip);
        using var usb = new StandInLibUsb(device);
        using (UsbBus bus = UsbBus.Open(programmer, new() { LibraryPath = usb.LibraryPath, Timeout = TimeSpan.FromSeconds(2) }))
        {
            INandChip flash = NandProbe.Identify(bus, SpiFlash.Part);
            flash.UnlockAll();
            (device.IsUnplugged, device.IsFrozen) = (unplugs, !unplugs);

            Assert.Contains(cause, Assert.Throws<IOException>(() => flash.ProgramPage(1, 0, new byte[2048])).Message);
            (device.IsUnplugged, device.IsFrozen) = (false, false);
            Assert.Contains("Open it again", Assert.Throws<IOException>(() => NandProbe.ReadId(bus)).Message);
        }

        Assert.Equal(0, _chip.ProgramCount);
    }

    // It holds the stand-ins, and so the other tests, to the protocols as a program that drives the real devices knows them.
    [SkippableTheory]
    [InlineData(UsbProgrammer.Ch341A, "ch341a_spi")]
    [InlineData(UsbProgrammer.Ft232H, "ft2232_spi:type=232H")]
    [InlineData(UsbProgrammer.Ft2232H, "ft2232_spi:type=2232H")]
    [InlineData(UsbProgrammer.Ft4232H, "ft2232_spi:type=4232H,port=B")]
    public void Flashrom_ReadsTheChipsIdFromTheStandIn(UsbProgrammer programmer, string name)
    {
        string flashrom = Needs.Program("flashrom");
        UsbDevice device =
            name.EndsWith('B') ? new Ft232HDevice(_chip, product: 0x6011, isChannelB: true) : UsbDevice.Create(programmer, _chip);
        using var usb = new StandInLibUsb(device);
        _chip.Delay(20_000_000);

        ProcessResult result = ProcessResult.Run(
            flashrom, ["-V", "-c", "W25Q128.V", "-p", name],
                environment: new Dictionary<string, string> { ["LD_LIBRARY_PATH"] = usb.Folder });

        // It takes the chip for NOR, and so the dummy byte for the maker.
        Assert.True(result.Output.Contains("id1 0xff, id2 0xa1d2", StringComparison.Ordinal), result.Output + result.Error);
        Assert.Empty(device.Complaints);
    }

    private static UsbBus Open(UsbProgrammer programmer, StandInLibUsb usb) =>
        UsbBus.Open(programmer, new() { LibraryPath = usb.LibraryPath, Timeout = TimeSpan.FromSeconds(30) });
}
