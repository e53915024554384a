namespace NandGen.Simulation;

/// <summary>Charges an SPI bus's clocks to the chip, and holds the host to the clock's limit and the time between frames.</summary>
internal sealed class SpiClock(Chip chip)
{
    private const int DefaultHertz = 50_000_000;

    private readonly int _hertz = chip.Options.ClockHertz ?? chip.Info.Spi?.MaxClockHertz ?? DefaultHertz;
    private readonly BusDelay _deselected = chip.Times.Delay("tSHSL");
    private readonly BusGate _afterFrame = new(chip);

    public void BeginFrame()
    {
        _afterFrame.Pass("A frame");
        if (_hertz > chip.Info.Spi?.MaxClockHertz)
        {
            chip.Rules.Breach(Rule.SpiClock, $"The clock runs at {_hertz} Hz, but the part allows {chip.Info.Spi.MaxClockHertz}.");
        }
    }

    public void Run(long clocks) => chip.Pass((long)(clocks * ((double)Picoseconds.PerSecond / _hertz)));

    public void EndFrame() => _afterFrame.Shut(_deselected);

    /// <summary>For a host that drives CS# itself, and whose pace the simulator cannot know.</summary>
    public void WaitBetweenFrames() => chip.Pass(_deselected.Length);
}
