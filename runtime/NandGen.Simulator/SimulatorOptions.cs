using NandGen.CompilerServices;
using NandGen.Description;

namespace NandGen.Simulation;

/// <summary>How a simulated chip is wired, and where it keeps its pages.</summary>
public sealed record SimulatorOptions
{
    /// <summary>The seed of every random fault, and of the unique ID.</summary>
    public int Seed { get; init; }

    /// <summary>The file that holds the pages, or <see langword="null"/> to keep them in memory. The caller disposes of it.</summary>
    public NandImageFile? Image { get; init; }

    /// <summary>Whether every busy period lasts the datasheet's maximum rather than its typical time.</summary>
    public bool UsesWorstCaseTimes { get; init; }

    /// <summary>Whether R/B# is wired, on a parallel part.</summary>
    public bool HasReadyPin { get; init; } = true;

    /// <summary>Whether the host can drive WP#.</summary>
    public bool HasWriteProtectPin { get; init; } = true;

    /// <summary>Whether WP# is low at first.</summary>
    public bool IsWriteProtected { get; init; }

    /// <summary>Whether the pin of <see cref="ProtectionInfo.NeedsEnablePin"/> is high, so that every block starts locked.</summary>
    public bool IsProtectionPinHigh { get; init; }

    /// <summary>The most lanes that the SPI bus drives: 1, 2 or 4.</summary>
    [Usage("one-of=1,2,4")]
    public int MaxLanes { get; init; } = 4;

    /// <summary>The most data bytes in one SPI operation.</summary>
    [Usage("min=1")]
    public int MaxDataBytes { get; init; } = int.MaxValue;

    /// <summary>The SPI clock. By default it is the part's fastest, or 50 MHz if the definition gives none.</summary>
    [Usage("min=1")]
    public int? ClockHertz { get; init; }

    /// <summary>
    /// Whether errors join <see cref="NandSimulator.Warnings"/> and throw nothing, for a host that exceptions cannot pass through.
    /// </summary>
    public bool CollectsErrors { get; init; }

    /// <summary>
    /// Whether guesses count as facts, and it is an error to lean on what a chip ignores. This is for a host that should suit every
    /// reading of the sources. The default is the <see cref="AppContext"/> switch <c>NandGen.Simulation.IsStrict</c>.
    /// </summary>
    public bool IsStrict { get; init; } = AppContext.TryGetSwitch("NandGen.Simulation.IsStrict", out bool isOn) && isOn;

    /// <summary>Whether each power-up is taken to be long past, as behind a boot loader: no delay and no reset is owed.</summary>
    public bool StartsWarm { get; init; }

    /// <summary>The time that the host takes before each SPI frame, and before each call of a parallel bus.</summary>
    [Usage("min=0")]
    public int GapNanoseconds { get; init; }

    /// <summary>The chip's order code, or its ending, where <see cref="ChipInfo.OrderCodes"/> power up differently.</summary>
    public string? OrderCode { get; init; }

    /// <summary>Values that feature registers have at power-up in place of the definition's, by their addresses.</summary>
    public IReadOnlyDictionary<byte, byte>? PowerUpFeatures { get; init; }
}
