namespace Logger;

/// <summary>What the command line, the environment or appsettings.json may say.</summary>
internal sealed class LoggerOptions
{
    /// <summary>A part to simulate, an SPI port, or a partition of Linux.</summary>
    public string Flash { get; set; } = Fudan.Info.Name;

    /// <summary>The readings after which the program ends. With 0 it runs until it is stopped.</summary>
    public int Readings { get; set; } = 10;

    public TimeSpan Interval { get; set; } = TimeSpan.FromMilliseconds(100);
}
