using NandGen.CompilerServices;

namespace NandGen.Hardware;

/// <summary>How to find a USB programmer and set it up.</summary>
public sealed record UsbOptions
{
    /// <summary>The fastest SPI clock to use. The default suits loose wires. A CH341A has one clock, and takes none.</summary>
    [Usage("min=1")]
    public int? ClockHertz { get; init; }

    /// <summary>Which of the programmer's chip selects to use, from 0.</summary>
    [Usage("min=0")]
    public int ChipSelect { get; init; }

    /// <summary>Which channel of an FT2232H or FT4232H to use: 0 for A, and 1 for B.</summary>
    [Usage("min=0")]
    public int Channel { get; init; }

    /// <summary>The numbers that <c>lsusb</c> prints for the programmer. They are needed only if several are plugged in.</summary>
    public (int Bus, int Device)? Location { get; init; }

    /// <summary>How long the programmer may stay silent when it owes an answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>The file of libusb-1.0. By default it is the one that <c>NANDGEN_LIBUSB</c> names, or else the system's.</summary>
    public string? LibraryPath { get; init; }
}
