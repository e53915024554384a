using System.Device.Gpio;
using NandGen.Simulation;

namespace NandGen.Hardware.Tests;

public class GpioNandBusTests
{
    // In no order, so that a bus that took line numbers for bit numbers would fail.
    private static readonly int[] DataLines = [23, 8, 25, 7, 10, 9, 11, 24, 40, 33, 38, 35, 36, 37, 34, 39];

    private static readonly GpioNandPins Required = new() { Data = DataLines[..8], Cle = 17, Ale = 27, We = 22, Re = 18 };
    private static readonly GpioNandPins Full = Required with { Ce = 4, ReadyBusy = 5, Wp = 6 };

    [Theory]
    [InlineData(8, true)]
    [InlineData(8, false)]
    [InlineData(16, true)]
    [InlineData(16, false)]
    public void Chip_IsIdentified_AndStoresAPage(int width, bool hasOptionalPins)
    {
        var chip = new ParallelNandSimulator(width == 8 ? ByteFlash.Info : WordFlash.Info);
        using GpioNandBus bus = Wire(chip, (hasOptionalPins ? Full : Required) with { Data = DataLines[..width] }, out _);

        INandChip flash = NandProbe.Identify(bus, ByteFlash.Part, WordFlash.Part);

        Assert.Equal((hasOptionalPins, hasOptionalPins), (bus.HasReadyPin, bus.HasWriteProtectPin));
        Assert.Equal(width == 8 ? "MX30UF2G18AB" : "MX30UF2G16AB", flash.ReadParameterPage().Model);
        Chips.AssertRoundTrip(flash, chip);
    }

    [Fact]
    public void WriteProtectPin_ReachesTheChip()
    {
        using GpioNandBus bus = Wire(Full, out _);
        INandChip flash = NandProbe.Identify(bus, ByteFlash.Part);

        bus.SetWriteProtect(true);
        Assert.Throws<NandProtectedException>(() => flash.EraseBlock(1));
        bus.SetWriteProtect(false);
        flash.EraseBlock(1);
    }

    [Fact]
    public void PinsThatAreNotWired_AreNotPretended()
    {
        using GpioNandBus bus = Wire(Required, out _);
        Assert.Throws<NotSupportedException>(() => bus.SetWriteProtect(true));
        Assert.Throws<NotSupportedException>(() => bus.WaitReady(TimeSpan.Zero));
        Assert.Contains("only 8 data lines", Assert.Throws<NotSupportedException>(() => bus.Read(new byte[2], DataWidth.Word)).Message);
    }

    [Fact]
    public void WaitReady_SamplesOnceMoreAfterItsDeadline()
    {
        using GpioNandBus bus = Wire(Full, out WiredGpioDriver lines);
        lines.IsReady = () =>
        {
            // The thread loses the processor just after it saw a busy chip.
            lines.IsReady = () => true;
            Thread.Sleep(400);
            return false;
        };
        Assert.True(bus.WaitReady(TimeSpan.FromMilliseconds(300)));

        lines.IsReady = () => false;
        Assert.False(bus.WaitReady(TimeSpan.FromMilliseconds(10)));
    }

    [Fact]
    public void Strobes_AreAsLongAsAsked()
    {
        using var lines = new WiredGpioDriver(new ParallelNandSimulator(ByteFlash.Info), Full);
        using var bus = new GpioNandBus(new GpioController(lines), Full) { EdgeNanoseconds = 300_000 };

        Assert.StartsWith("C2 AA 90 15 06", NandProbe.ReadId(bus).ToString());
        Assert.InRange(lines.ShortestPulseNanoseconds, 300_000, 1e12);
    }

    [Fact]
    public void Dispose_ProtectsAndDeselectsTheChip_AndClosesEveryLine()
    {
        GpioNandBus bus = Wire(Full, out WiredGpioDriver lines);
        bus.Dispose();
        bus.Dispose();

        Assert.Equal((false, true), (lines.IsHigh(Full.Wp!.Value), lines.IsHigh(Full.Ce!.Value)));
        Assert.Empty(lines.OpenLines);
    }

    [Fact]
    public void LineThatDoesNotOpen_LeavesNoneOpen()
    {
        using var lines = new WiredGpioDriver(new ParallelNandSimulator(ByteFlash.Info), Full);
        Assert.Throws<ArgumentOutOfRangeException>(
            () => new GpioNandBus(new GpioController(lines), Full with { ReadyBusy = 99 }, leaveOpen: true));
        Assert.Empty(lines.OpenLines);
    }

    [Fact]
    public void ImpossibleWiring_IsNamed()
    {
        Assert.StartsWith("IO2 and WP# share line 25.", Refusal(Full with { Wp = 25 }));
        Assert.StartsWith("A chip has 8 or 16 data lines, not 7.", Refusal(Full with { Data = DataLines[..7] }));
        Assert.StartsWith("CLE is on line -1", Refusal(Full with { Cle = -1 }));

        static string Refusal(GpioNandPins pins) => Assert.Throws<ArgumentException>(() => Wire(pins, out _)).Message;
    }

    private static GpioNandBus Wire(GpioNandPins pins, out WiredGpioDriver lines) => Wire(new(ByteFlash.Info), pins, out lines);

    private static GpioNandBus Wire(ParallelNandSimulator chip, GpioNandPins pins, out WiredGpioDriver lines) =>
        new(new GpioController(lines = new WiredGpioDriver(chip, pins)), pins, leaveOpen: true);
}
