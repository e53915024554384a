namespace NandGen.Hardware;

/// <summary>The USB chips that <see cref="UsbBus"/> can drive.</summary>
public enum UsbProgrammer
{
    /// <summary>WCH's CH341A, with its jumper set for SPI. Many of its boards drive 5 V on the signals.</summary>
    Ch341A,

    /// <summary>WCH's CH347T in mode 1, or its CH347F.</summary>
    Ch347,

    /// <summary>FTDI's FT232H.</summary>
    Ft232H,

    /// <summary>FTDI's FT2232H, on either of its channels. The older FT2232D appears as the same product, and does not work.</summary>
    Ft2232H,

    /// <summary>FTDI's FT4232H, on its channel A or B.</summary>
    Ft4232H,
}
