using System.Device.Gpio;
using System.Diagnostics;
using NandGen.Simulation;
using NandGen.TestDevices;

namespace NandGen.Hardware.Tests;

/// <summary>
/// GPIO lines with a chip on them. It sees only levels and edges, latches as the chip's pins do, and fails a host that would fight it.
/// </summary>
internal sealed class WiredGpioDriver(ParallelNandSimulator chip, GpioNandPins pins) : GpioDriver
{
    private readonly RealTime _time = new(chip.Delay);
    private readonly Dictionary<int, PinMode> _modes = [];
    private readonly Dictionary<int, PinValue> _levels = [];
    private readonly int[] _data = [.. pins.Data];
    private int? _output;
    private long _strobeFell;

    public IReadOnlyCollection<int> OpenLines => _modes.Keys;

    public double ShortestPulseNanoseconds { get; private set; } = double.MaxValue;

    /// <summary>Stands in for R/B#.</summary>
    public Func<bool>? IsReady { get; set; }

    protected override int PinCount => 64;

    private bool IsSelected => pins.Ce is not int ce || !IsHigh(ce);

    /// <summary>The level that the host last drove. The board pulls every line up.</summary>
    public bool IsHigh(int line) => _levels.GetValueOrDefault(line, PinValue.High) == PinValue.High;

    protected override void OpenPin(int pinNumber)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(pinNumber, PinCount);
        _modes.Add(pinNumber, PinMode.Input);
    }

    protected override void ClosePin(int pinNumber) => _modes.Remove(pinNumber);

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
        Assert.False(mode == PinMode.Output && (pinNumber == pins.ReadyBusy || _output is not null), "The host drives against the chip.");
        _modes[pinNumber] = mode;
    }

    protected override PinValue Read(int pinNumber)
    {
        if (pinNumber == pins.ReadyBusy)
        {
            _time.CatchUp();
            return IsReady?.Invoke() ?? chip.WaitReady(TimeSpan.Zero);
        }

        Assert.True(_output is not null, "The host samples the data while RE# is high.");
        return _output.Value >> Array.IndexOf(_data, pinNumber) & 1;
    }

    protected override void Write(int pinNumber, PinValue value)
    {
        Assert.True(_modes[pinNumber] == PinMode.Output, "The host writes to an input.");
        Assert.True(pinNumber == pins.We || IsHigh(pins.We), "A line changes while WE# is low.");
        bool wasHigh = IsHigh(pinNumber);
        _levels[pinNumber] = value;
        if (wasHigh == IsHigh(pinNumber))
        {
            return;
        }

        if (pinNumber == pins.Wp)
        {
            chip.SetWriteProtect(wasHigh);
        }
        else if (IsSelected && (pinNumber == pins.We || pinNumber == pins.Re))
        {
            _time.CatchUp();
            OnStrobe(pinNumber, fell: wasHigh);
        }
    }

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException("Some commands never pull R/B# low, so the bus must not wait for an edge.");

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    private void OnStrobe(int strobe, bool fell)
    {
        if (fell)
        {
            _output = strobe == pins.Re ? PutOut() : null;
            _strobeFell = Stopwatch.GetTimestamp();
            return;
        }

        ShortestPulseNanoseconds = Math.Min(ShortestPulseNanoseconds, (Stopwatch.GetTimestamp() - _strobeFell) * 1e9 / Stopwatch.Frequency);
        _output = null;
        if (strobe == pins.We)
        {
            Latch();
        }
    }

    private int PutOut()
    {
        Assert.True(Array.TrueForAll(_data, line => _modes[line] != PinMode.Output), "The host drives against the chip.");
        Assert.False(IsHigh(pins.Cle) || IsHigh(pins.Ale), "A latch is enabled during a read.");
        Span<byte> cycle = stackalloc byte[2];
        chip.Read(cycle[..(_data.Length / 8)], _data.Length == 16 ? DataWidth.Word : DataWidth.Byte);
        return cycle[0] | (cycle[1] << 8);
    }

    private void Latch()
    {
        Assert.True(Array.TrueForAll(_data, line => _modes[line] == PinMode.Output), "A data line floats while it is latched.");
        int value = _data.Select((line, bit) => IsHigh(line) ? 1 << bit : 0).Sum();
        switch (IsHigh(pins.Cle), IsHigh(pins.Ale), value)
        {
            case (true, false, <= byte.MaxValue):
                chip.Command((byte)value);
                break;
            case (false, true, <= byte.MaxValue):
                chip.Address([(byte)value]);
                break;
            case (false, false, _):
                chip.Write(new[] { (byte)value, (byte)(value >> 8) }.AsSpan(0, _data.Length / 8),
                    _data.Length == 16 ? DataWidth.Word : DataWidth.Byte);
                break;
            default:
                Assert.Fail("Both latches are enabled, or IO15-8 are not low in a command or address.");
                break;
        }
    }
}
