namespace NandGen.Hardware;

/// <summary>A product that a programmer appears as, with the interface that carries SPI.</summary>
internal readonly record struct UsbProduct(ushort Vendor, ushort Product, int Interface)
{
    public override string ToString() => $"{Vendor:x4}:{Product:x4}";
}

/// <summary>What is known of a kind of programmer before it is opened.</summary>
internal sealed record UsbModel(string Name, UsbProduct[] Products, byte OutEndpoint, byte InEndpoint, int ChipSelects)
{
    /// <summary>The slowest clock that may be asked for, or nothing if the clock is fixed.</summary>
    public int? SlowestClockHertz { get; init; }

    /// <summary>How many of its channels can carry SPI.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>What to check, beside the cable, when none is found.</summary>
    public string Advice { get; init; } = "";

    public required Func<IUsbPort, UsbOptions, UsbProtocol> CreateProtocol { get; init; }

    public static UsbModel Of(UsbProgrammer programmer, UsbOptions options) => programmer switch
    {
        UsbProgrammer.Ch341A => Ch341A.Model,
        UsbProgrammer.Ch347 => Ch347.Model,
        UsbProgrammer.Ft232H => Mpsse.ModelOf("FT232H", 0x6014, channels: 1, options.Channel),
        UsbProgrammer.Ft2232H => Mpsse.ModelOf("FT2232H", 0x6010, channels: 2, options.Channel),

        // Its channels C and D have no serial engine.
        UsbProgrammer.Ft4232H => Mpsse.ModelOf("FT4232H", 0x6011, channels: 2, options.Channel),
        _ => throw new ArgumentOutOfRangeException(nameof(programmer)),
    };

    /// <summary>What this programmer cannot do of what the options ask, if there is anything.</summary>
    public string? FindFault(UsbOptions options) => options switch
    {
        _ when options.ChipSelect < 0 || options.ChipSelect >= ChipSelects =>
            $"The {Name} has the chip selects 0 to {ChipSelects - 1}, not {options.ChipSelect}.",
        _ when options.Channel < 0 || options.Channel >= Channels =>
            Channels == 1 ? $"The {Name} has one channel. Leave the channel out." : $"The {Name} has SPI on its channels A and B only.",
        { ClockHertz: not null } when SlowestClockHertz is null => $"The {Name} has a fixed clock. Leave the clock out.",
        _ when options.ClockHertz < SlowestClockHertz => $"The slowest clock of the {Name} is {SlowestClockHertz} Hz.",
        { Timeout.TotalMilliseconds: <= 0 or > int.MaxValue } => "The timeout must be above zero.",
        _ => null,
    };
}
