using System.Device.Gpio;
using NandGen.CompilerServices;

namespace NandGen.Hardware;

/// <summary>A parallel NAND bus, x8 or x16, that drives each pin through a <see cref="GpioController"/>.</summary>
/// <remarks>CE# is low and WP# is high from the start. Disposing of the bus turns both round before it lets go of the lines.</remarks>
[Usage("resource")]
public sealed class GpioNandBus : IParallelNandBus, IDisposable
{
    // ONFI timing mode 0, which every part meets: tWP and tRP, the longest of the times within a cycle; and tRHZ.
    private const int Mode0EdgeNanoseconds = 50;
    private const int Mode0ReleaseNanoseconds = 200;

    private readonly GpioController _controller;
    private readonly GpioNandPins _pins;
    private readonly int[] _data;
    private readonly bool _leaveOpen;
    private readonly List<int> _opened = [];
    private readonly Func<bool> _isReady;

    // What the host drives on the data lines, or nothing while they are inputs.
    private int? _driven;
    private bool _isDisposed;

    /// <summary>Opens the lines and selects the chip.</summary>
    /// <param name="controller">The controller.</param>
    /// <param name="pins">The wiring.</param>
    /// <param name="leaveOpen">Whether the controller outlives this bus.</param>
    /// <exception cref="ArgumentException">The wiring is impossible.</exception>
    public GpioNandBus(GpioController controller, GpioNandPins pins, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(controller);
        ArgumentNullException.ThrowIfNull(pins);
        if (pins.FindFault() is string fault)
        {
            throw new ArgumentException(fault, nameof(pins));
        }

        (_controller, _pins, _data, _leaveOpen) = (controller, pins, [.. pins.Data], leaveOpen);
        _isReady = () => controller.Read(pins.ReadyBusy!.Value) == PinValue.High;
        try
        {
            OpenLines();
        }
        catch
        {
            CloseLines();
            throw;
        }
    }

    /// <summary>The least time from one edge of a strobe to the next. Raise it for long wires or slow level shifters.</summary>
    public int EdgeNanoseconds { get; init; } = Mode0EdgeNanoseconds;

    /// <inheritdoc/>
    public bool HasReadyPin => _pins.ReadyBusy is not null;

    /// <inheritdoc/>
    public bool HasWriteProtectPin => _pins.Wp is not null;

    /// <inheritdoc/>
    public void Command(byte opcode) => Latch(_pins.Cle, [opcode]);

    /// <inheritdoc/>
    public void Address(ReadOnlySpan<byte> cycles) => Latch(_pins.Ale, cycles);

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        int cycleBytes = BytesInCycle(width, data.Length);
        for (int index = 0; index < data.Length; index += cycleBytes)
        {
            // IO15-8 stay low in the byte cycles of an x16 part, as its datasheet asks.
            Drive(cycleBytes == 1 ? data[index] : data[index] | (data[index + 1] << 8));
            Set(_pins.We, PinValue.Low);
            Set(_pins.We, PinValue.High);
        }
    }

    /// <inheritdoc/>
    public void Read(Span<byte> data, DataWidth width)
    {
        int cycleBytes = BytesInCycle(width, data.Length);
        ReleaseData();
        for (int index = 0; index < data.Length; index += cycleBytes)
        {
            Set(_pins.Re, PinValue.Low);
            data.Slice(index, cycleBytes).Clear();
            for (int bit = 0; bit < 8 * cycleBytes; bit++)
            {
                data[index + (bit / 8)] |= (byte)(_controller.Read(_data[bit]) == PinValue.High ? 1 << (bit % 8) : 0);
            }

            Set(_pins.Re, PinValue.High);
        }
    }

    /// <inheritdoc/>
    public bool WaitReady(TimeSpan timeout) =>
        HasReadyPin ? Clock.WaitUntil(_isReady, timeout) : throw new NotSupportedException("R/B# is not wired.");

    /// <inheritdoc/>
    public void Delay(int nanoseconds) => Clock.Delay(nanoseconds);

    /// <inheritdoc/>
    public void SetWriteProtect(bool protect) =>
        Set(_pins.Wp ?? throw new NotSupportedException("WP# is not wired."), protect ? PinValue.Low : PinValue.High);

    /// <summary>Protects and deselects the chip, and closes the lines.</summary>
    public void Dispose()
    {
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = true;
        try
        {
            ReleaseData();
            Set(_pins.Wp, PinValue.Low);
            Set(_pins.Ce, PinValue.High);
        }
        finally
        {
            CloseLines();
        }
    }

    private void OpenLines()
    {
        // Not every driver can turn a line into an output without a glitch, so the chip is deselected until all are set.
        OpenOutput(_pins.Ce, PinValue.High);
        OpenOutput(_pins.Cle, PinValue.Low);
        OpenOutput(_pins.Ale, PinValue.Low);
        OpenOutput(_pins.We, PinValue.High);
        OpenOutput(_pins.Re, PinValue.High);
        OpenOutput(_pins.Wp, PinValue.High);
        foreach (int line in _pins.ReadyBusy is int ready ? [.. _data, ready] : _data)
        {
            _controller.OpenPin(line);
            _opened.Add(line);
            MakeInput(line);
        }

        Set(_pins.Ce, PinValue.Low);
    }

    private void OpenOutput(int? line, PinValue level)
    {
        if (line is int number)
        {
            _controller.OpenPin(number, PinMode.Output, level);
            _opened.Add(number);
        }
    }

    private void CloseLines()
    {
        _opened.ForEach(_controller.ClosePin);
        if (!_leaveOpen)
        {
            _controller.Dispose();
        }
    }

    // R/B# is open-drain, and pulled-up data lines read as FFh when no chip is there.
    private void MakeInput(int line) =>
        _controller.SetPinMode(line, _controller.IsPinModeSupported(line, PinMode.InputPullUp) ? PinMode.InputPullUp : PinMode.Input);

    private void Set(int? line, PinValue level)
    {
        if (line is int number)
        {
            _controller.Write(number, level);
            Clock.Delay(EdgeNanoseconds);
        }
    }

    private void Latch(int enable, ReadOnlySpan<byte> cycles)
    {
        Set(enable, PinValue.High);
        Write(cycles, DataWidth.Byte);
        Set(enable, PinValue.Low);
    }

    private void Drive(int value)
    {
        if (_driven is null)
        {
            // The chip may still be driving the last byte that was read.
            Clock.Delay(Math.Max(Mode0ReleaseNanoseconds, EdgeNanoseconds));
            Array.ForEach(_data, line => _controller.SetPinMode(line, PinMode.Output));
        }

        // Each write can be a system call, so only the lines that change get one.
        int changed = (_driven ?? ~value) ^ value;
        for (int bit = 0; bit < _data.Length; bit++)
        {
            if ((changed >> bit & 1) != 0)
            {
                _controller.Write(_data[bit], value >> bit & 1);
            }
        }

        _driven = value;
    }

    private void ReleaseData()
    {
        if (_driven is not null)
        {
            _driven = null;
            Array.ForEach(_data, MakeInput);
        }
    }

    private int BytesInCycle(DataWidth width, int bytes)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (width == DataWidth.Byte)
        {
            return 1;
        }

        if (_data.Length < 16)
        {
            throw new NotSupportedException("The part is x16, but only 8 data lines are wired.");
        }

        return bytes % 2 == 0 ? 2 : throw new ArgumentException($"{bytes} bytes are no whole number of words.");
    }
}
