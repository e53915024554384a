using NandGen.CompilerServices;

namespace NandGen.Hardware;

/// <summary>How to set a serprog programmer up.</summary>
public sealed record SerprogOptions
{
    /// <summary>The serial port's speed. Programmers that are USB devices themselves ignore it.</summary>
    [Usage("min=1")]
    public int BaudRate { get; init; } = 115_200;

    /// <summary>The SPI clock to ask for. Without it the programmer keeps its own.</summary>
    [Usage("min=1")]
    public int? ClockHertz { get; init; }

    /// <summary>Which of the programmer's chip selects to use. Without it the programmer keeps its own.</summary>
    public byte? ChipSelect { get; init; }

    /// <summary>
    /// The most bytes in a frame, for firmware that does not report its limit. Such firmware may not check its buffer either, so the
    /// default is what flashrom sends it: 256 bytes of data and a header.
    /// </summary>
    [Usage("min=1")]
    public int AssumedFrameBytes { get; init; } = 256 + SpiFrame.MaxHeaderBytes;

    /// <summary>How long the programmer may stay silent when it owes an answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);
}
