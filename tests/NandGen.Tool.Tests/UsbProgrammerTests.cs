using NandGen.Hardware;
using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Tool.Tests;

/// <summary>The command with a stand-in for libusb. The tests share one variable, and so must stay in one class.</summary>
public sealed class UsbProgrammerTests : CommandTest
{
    private const string LibraryVariable = "NANDGEN_LIBUSB";

    [SkippableTheory]
    [InlineData(UsbProgrammer.Ch341A, "ch341a", true)]
    [InlineData(UsbProgrammer.Ch347, "CH347,clock=15MHz", false)]
    [InlineData(UsbProgrammer.Ft232H, "ft232h:001:002,clock=10MHz,cs=0", false)]
    [InlineData(UsbProgrammer.Ft2232H, "ft2232h", false)]
    [InlineData(UsbProgrammer.Ft4232H, "ft4232h,channel=B", false)]
    public void File_IsWrittenAndReadBack(UsbProgrammer programmer, string spec, bool warnsOfFiveVolts)
    {
        var chip = new SpiNandSimulator(NandCatalogue.BuiltIn.Find(Spi));
        UsbDevice device =
            spec.EndsWith('B') ? new Ft232HDevice(chip, product: 0x6011, isChannelB: true) : UsbDevice.Create(programmer, chip);
        using StandInLibUsb usb = Plug(device);
        byte[] data = Save("data.bin", RandomBytes(2 * Page));

        Outcome written = Run(0, $"write ~/data.bin -P {spec} --yes");
        Run(0, $"read -P {spec} --length 4096 -o ~/back.bin");

        AssertSame(data, Load("back.bin"));
        AssertSame(data.AsSpan(Page), chip.PeekPage(0, 1).AsSpan(0, Page));
        Assert.Equal(warnsOfFiveVolts, written.Error.Contains("5 V on the signals", StringComparison.Ordinal));
        Assert.DoesNotContain("1.8 V", written.Error);
        Assert.Empty(device.Complaints);
    }

    [SkippableFact]
    public void LowVoltagePart_IsWarnedOf_BeforeTheUserIsAsked()
    {
        var chip = new SpiNandSimulator(NandCatalogue.BuiltIn.Find("MX35UF1GE4AC"));
        using StandInLibUsb usb = Plug(new Ft232HDevice(chip));
        Save("data.bin", RandomBytes(Page));

        Assert.Matches(@"(?s)1\.8 V adapter.*Pass --yes", Run(2, "write ~/data.bin -P ft232h").Error);
        Assert.Equal(0, chip.EraseCount);
    }

    [SkippableTheory]
    [InlineData("ch347", "No CH347 (1a86:55db or 1a86:55de) is plugged in")]
    [InlineData("ch341a:1:9", "plugged in at 1:9")]
    [InlineData("ch341a:first", "ch341a:BUS:DEVICE")]
    [InlineData("ch341a,clock=1MHz", "fixed clock")]
    [InlineData("ch341a,speed=1", "no setting 'speed'")]
    public void ProgrammerThatIsNotThereOrNotSo_IsAWrongCall(string spec, string expected)
    {
        using StandInLibUsb usb = Plug(new Ch341ADevice(new SpiNandSimulator(NandCatalogue.BuiltIn.Find(Spi))));
        Assert.Contains(expected, Run(2, $"probe -P {spec}").Error);
    }

    // The variable is never cleared, so that no later test can reach a real programmer.
    private static StandInLibUsb Plug(UsbDevice device)
    {
        var usb = new StandInLibUsb(device);
        Environment.SetEnvironmentVariable(LibraryVariable, usb.LibraryPath);
        return usb;
    }
}
