using System.Device.Gpio;
using System.Device.Spi;
using System.Globalization;
using NandGen.CompilerServices;

namespace NandGen.Hardware;

/// <summary>An SPI NAND bus over a <see cref="SpiDevice"/>: Linux's spidev, or the FTDI bindings of Iot.Device.Bindings.</summary>
[Usage("resource")]
public sealed class SpiDeviceBus : ISpiNandBus, IDisposable
{
    /// <summary>The longest transfer that spidev takes unless its <c>bufsiz</c> was changed.</summary>
    public const int DefaultTransferBytes = 4096;

    private const string SpidevPrefix = "/dev/spidev";
    private const string SpidevLimitFile = "/sys/module/spidev/parameters/bufsiz";

    private readonly SpiDevice _device;
    private readonly bool _leaveOpen;
    private readonly byte[] _sent;
    private readonly byte[] _received;
    private readonly PacedPoll _poll = new();

    /// <summary>Wraps a device.</summary>
    /// <param name="device">The device: mode 0 or 3, 8 bits a word, high bit first, chip select active low.</param>
    /// <param name="maxTransferBytes">The longest transfer that it takes, header included, which a device does not tell.</param>
    /// <param name="leaveOpen">Whether the device outlives this bus.</param>
    public SpiDeviceBus(SpiDevice device, [Usage("min=1")] int maxTransferBytes = DefaultTransferBytes, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(device);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxTransferBytes, SpiFrame.MinFrameBytes);
        SpiConnectionSettings settings = device.ConnectionSettings;
        if (settings is not { Mode: SpiMode.Mode0 or SpiMode.Mode3, DataBitLength: 8, DataFlow: DataFlow.MsbFirst }
            || settings.ChipSelectLineActiveState != PinValue.Low)
        {
            throw new ArgumentException(
                "SPI NAND needs mode 0 or 3, 8 bits a word, high bit first, and chip select active low.", nameof(device));
        }

        int frameBytes = Math.Min(maxTransferBytes, SpiFrame.MaxFrameBytes);
        (_device, _leaveOpen, _sent, _received) = (device, leaveOpen, new byte[frameBytes], new byte[frameBytes]);
    }

    /// <inheritdoc/>
    public int MaxLanes => 1;

    /// <inheritdoc/>
    public int MaxDataBytes => _sent.Length - SpiFrame.MaxHeaderBytes;

    /// <inheritdoc/>
    public bool CanPoll => true;

    /// <summary>Opens a spidev device in mode 0, with the transfer limit that the kernel has.</summary>
    /// <param name="path">The device, such as <c>/dev/spidev0.0</c>.</param>
    /// <param name="clockHertz">The clock. The default suits loose wires.</param>
    /// <returns>The bus.</returns>
    /// <exception cref="ArgumentException">The path is not of that form.</exception>
    /// <exception cref="FileNotFoundException">There is no such device.</exception>
    public static SpiDeviceBus OpenSpidev(string path, [Usage("min=1")] int clockHertz = 8_000_000)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(clockHertz);
        string device = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path : path;
        if (!device.StartsWith(SpidevPrefix, StringComparison.Ordinal)
            || device[SpidevPrefix.Length..].Split('.').Select(ParseNumber).ToArray() is not [int bus, int chipSelect])
        {
            throw new ArgumentException($"'{path}' is no spidev device, which is named like {SpidevPrefix}0.0.", nameof(path));
        }

        // SpiDevice opens its file only at the first transfer.
        if (!File.Exists(device))
        {
            throw new FileNotFoundException($"{path} does not exist. Enable SPI: on a Raspberry Pi, with dtparam=spi=on.", path);
        }

        int? limit = File.Exists(SpidevLimitFile) ? ParseNumber(File.ReadAllText(SpidevLimitFile).Trim()) : null;
        var settings = new SpiConnectionSettings(bus, chipSelect) { ClockFrequency = clockHertz, Mode = SpiMode.Mode0 };
        return new SpiDeviceBus(SpiDevice.Create(settings), limit ?? DefaultTransferBytes);
    }

    /// <inheritdoc/>
    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        int sentBytes = SpiFrame.Encode(operation, write, read.Length, MaxDataBytes, _sent);
        if (read.IsEmpty)
        {
            _device.Write(_sent.AsSpan(0, sentBytes));
            return;
        }

        // Each call of the device is a chip-select frame of its own, so the command and its answer must share one padded transfer.
        int frameBytes = sentBytes + read.Length;
        _sent.AsSpan(sentBytes..frameBytes).Clear();
        _device.TransferFullDuplex(_sent.AsSpan(0, frameBytes), _received.AsSpan(0, frameBytes));
        _received.AsSpan(sentBytes..frameBytes).CopyTo(read);
    }

    /// <inheritdoc/>
    public void Delay(int nanoseconds) => Clock.Delay(nanoseconds);

    /// <inheritdoc/>
    public byte Poll(in SpiPoll poll) => _poll.Run(this, poll, readsAtOnce: false);

    /// <summary>Closes the device, unless it was to be left open.</summary>
    public void Dispose()
    {
        if (!_leaveOpen)
        {
            _device.Dispose();
        }
    }

    private static int? ParseNumber(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;
}
