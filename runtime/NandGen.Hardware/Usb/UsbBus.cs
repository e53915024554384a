using NandGen.CompilerServices;

namespace NandGen.Hardware;

/// <summary>An SPI NAND bus through a CH341A, CH347 or FTDI chip, over libusb-1.0. It has not been tried on a physical device.</summary>
/// <remarks>Any failure of the link is an <see cref="IOException"/>, after which the bus must be opened again.</remarks>
[Usage("resource stopped-by=IOException")]
public sealed class UsbBus : ISpiNandBus, IDisposable
{
    private readonly IUsbPort _port;
    private readonly UsbProtocol _protocol;
    private readonly BatchingBus _frames;

    internal UsbBus(UsbProgrammer programmer, IUsbPort port, UsbOptions options)
    {
        (_port, _protocol) = (port, UsbModel.Of(programmer, options).CreateProtocol(port, options));
        _frames = new BatchingBus(_protocol, MaxDataBytes);
        try
        {
            _protocol.Start();
        }
        catch
        {
            port.Dispose();
            throw;
        }
    }

    /// <summary>The SPI clock, unless the programmer's is fixed.</summary>
    public int? ClockHertz => _protocol.ClockHertz;

    /// <inheritdoc/>
    public int MaxLanes => 1;

    /// <inheritdoc/>
    public int MaxDataBytes => UsbProtocol.MaxDataBytes;

    /// <inheritdoc/>
    public bool CanPoll => true;

    /// <summary>Finds a programmer, claims it, and drives its pins with the chip deselected.</summary>
    /// <param name="programmer">The kind of programmer.</param>
    /// <param name="options">How to find it and set it up.</param>
    /// <returns>The bus.</returns>
    /// <exception cref="ArgumentException">The programmer has no such clock, channel or chip select.</exception>
    /// <exception cref="IOException">libusb or the programmer is missing, forbidden or busy. The message gives the remedy.</exception>
    public static UsbBus Open(UsbProgrammer programmer, UsbOptions? options = null)
    {
        options ??= new UsbOptions();
        var model = UsbModel.Of(programmer, options);
        return model.FindFault(options) is string fault
            ? throw new ArgumentException(fault, nameof(options))
            : new UsbBus(programmer, new LibUsbPort(new LibUsbDevice(model, options), model, options.Timeout), options);
    }

    /// <inheritdoc/>
    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read) => _frames.Execute(operation, write, read);

    /// <inheritdoc/>
    public void Delay(int nanoseconds) => _frames.Delay(nanoseconds);

    /// <inheritdoc/>
    public void BeginBatch() => _frames.BeginBatch();

    /// <inheritdoc/>
    public void EndBatch() => _frames.EndBatch();

    /// <inheritdoc/>
    public byte Poll(in SpiPoll poll) => _frames.Poll(poll);

    /// <summary>Deselects the chip and closes the programmer. A CH341A or an FTDI chip also stops driving its pins.</summary>
    public void Dispose()
    {
        if (_frames.IsClosed)
        {
            return;
        }

        _frames.IsClosed = true;
        try
        {
            _protocol.Stop();
        }
        catch (IOException)
        {
            // A programmer that is gone drives nothing.
        }
        finally
        {
            _port.Dispose();
        }
    }
}
