using System.Buffers.Binary;
using System.IO.Ports;
using NandGen.CompilerServices;
using static System.FormattableString;

namespace NandGen.Hardware;

/// <summary>
/// An SPI NAND bus through a programmer that speaks flashrom's Serial Flasher Protocol, such as a Pico or an STM32 board.
/// </summary>
/// <remarks>Any failure of the link is an <see cref="IOException"/>, after which the bus must be opened again.</remarks>
[Usage("resource stopped-by=IOException")]
public sealed class SerprogBus : ISpiNandBus, IDisposable
{
    private const byte SpiBus = 1 << 3;
    private const int LengthBytes = 3;
    private const int SmallestSerialBuffer = 16;

    private readonly SerprogLink _link;
    private readonly byte[] _commands = new byte[32];
    private readonly BatchingBus _frames;
    private readonly IDisposable? _owned;

    /// <summary>Shakes hands with a programmer over any stream, such as a TCP connection, and switches its pin drivers on.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="options">How to set the programmer up.</param>
    /// <param name="leaveOpen">Whether the stream outlives this bus.</param>
    /// <exception cref="IOException">No programmer answers, or it cannot do what is asked.</exception>
    public SerprogBus([Usage("source destination")] Stream stream, SerprogOptions? options = null, bool leaveOpen = false)
        : this(stream, Checked(options), leaveOpen ? null : stream)
    {
    }

    private SerprogBus(Stream stream, SerprogOptions options, IDisposable? owned)
    {
        ArgumentNullException.ThrowIfNull(stream);

        // A serial port sends without being told, and its Flush would wait for ever on a programmer that has frozen.
        (_link, _owned) = (new SerprogLink(stream, options.Timeout, flushes: owned is not SerialPort), owned);
        try
        {
            ShakeHands();
            Name = QueryName();

            // The limits are those of the bus that has been chosen.
            int maxWriteBytes = QueryLimit(SerprogCommand.QueryMaxWrite, options.AssumedFrameBytes);
            MaxDataBytes = Math.Min(maxWriteBytes - SpiFrame.MaxHeaderBytes, QueryLimit(SerprogCommand.QueryMaxRead, unanswered: 0));
            _frames = new BatchingBus(new SerprogFrames(_link, QuerySerialBuffer()), MaxDataBytes);
            ClockHertz = options.ClockHertz is int hertz ? SetClock(hertz) : null;
            if (options.ChipSelect is byte line && !Try(SerprogCommand.SetChipSelect, [line], []))
            {
                throw Cannot($"use chip select {line}");
            }

            SetIfSupported(SerprogCommand.SetPinDrivers, 1, "switch its pin drivers on");
        }
        catch
        {
            owned?.Dispose();
            throw;
        }
    }

    /// <summary>The programmer's name for itself, or empty. Anything but printable ASCII reads as <c>?</c>.</summary>
    public string Name { get; }

    /// <summary>The clock that the programmer chose, if one was asked for.</summary>
    public int? ClockHertz { get; }

    /// <inheritdoc/>
    public int MaxLanes => 1;

    /// <inheritdoc/>
    public int MaxDataBytes { get; }

    /// <inheritdoc/>
    public bool CanPoll => true;

    /// <summary>Opens a serial port, shakes hands with the programmer on it, and switches its pin drivers on.</summary>
    /// <param name="portName">The port, such as <c>/dev/ttyACM0</c> or <c>COM3</c>.</param>
    /// <param name="options">How to set the programmer up.</param>
    /// <returns>The bus.</returns>
    /// <exception cref="IOException">The port does not open, no programmer answers, or it cannot do what is asked.</exception>
    public static SerprogBus Open(string portName, SerprogOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(portName);
        options = Checked(options);
        var port = new SerialPort(portName, options.BaudRate) { WriteTimeout = (int)Math.Ceiling(options.Timeout.TotalMilliseconds) };
        try
        {
            port.Open();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            string cause = OperatingSystem.IsWindows() || Path.Exists(portName) ? failure.GetBaseException().Message : "It does not exist.";
            throw new IOException($"{portName} does not open as a serial port: {cause}", failure);
        }

        try
        {
            // USB programmers take DTR to mean that a host is listening.
            port.DtrEnable = true;
        }
        catch (IOException)
        {
            // Virtual ports have no such line.
        }

        return new SerprogBus(port.BaseStream, options, port);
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

    /// <summary>Switches the pin drivers off, which hands the chip back to its board, and closes the port.</summary>
    public void Dispose()
    {
        try
        {
            if (!_frames.IsClosed && _link.IsInStep)
            {
                Try(SerprogCommand.SetPinDrivers, [0], []);
            }
        }
        catch (IOException)
        {
            // A programmer that is gone drives nothing.
        }
        finally
        {
            _frames.IsClosed = true;
            _owned?.Dispose();
        }
    }

    private static SerprogOptions Checked(SerprogOptions? options) => options switch
    {
        null => new SerprogOptions(),
        { AssumedFrameBytes: < SpiFrame.MinFrameBytes } =>
            throw new ArgumentException($"A frame must hold at least {SpiFrame.MinFrameBytes} bytes.", nameof(options)),
        { BaudRate: > 0, ClockHertz: null or > 0, Timeout.TotalMilliseconds: > 0 and <= int.MaxValue } => options,
        _ => throw new ArgumentException("The baud rate, the clock and the timeout must be above zero.", nameof(options)),
    };

    private static IOException Cannot(string what) => new($"The serprog programmer cannot {what}.");

    private void ShakeHands()
    {
        _link.Synchronize();
        Span<byte> version = stackalloc byte[sizeof(ushort)];
        if (!_link.TryExchange([(byte)SerprogCommand.QueryVersion], version) || version is not [1, 0]
            || !_link.TryExchange([(byte)SerprogCommand.QueryCommands], _commands))
        {
            throw Cannot("speak version 1 of the protocol");
        }

        Span<byte> buses = stackalloc byte[1];
        if (!Supports(SerprogCommand.SpiOperation) || (Try(SerprogCommand.QueryBuses, [], buses) && (buses[0] & SpiBus) == 0))
        {
            throw Cannot("drive an SPI bus");
        }

        SetIfSupported(SerprogCommand.SetBus, SpiBus, "drive an SPI bus");
    }

    private string QueryName()
    {
        byte[] name = new byte[16];
        Try(SerprogCommand.QueryName, [], name);
        return string.Concat(name.TakeWhile(value => value != 0).Select(value => value is >= 0x20 and < 0x7F ? (char)value : '?'));
    }

    private int QuerySerialBuffer()
    {
        Span<byte> answer = stackalloc byte[sizeof(ushort)];
        return Try(SerprogCommand.QuerySerialBuffer, [], answer) ? BinaryPrimitives.ReadUInt16LittleEndian(answer) : SmallestSerialBuffer;
    }

    private int QueryLimit(SerprogCommand query, int unanswered)
    {
        // Zero stands for 2^24.
        Span<byte> answer = stackalloc byte[sizeof(int)];
        int limit = Try(query, [], answer[..LengthBytes]) ? BinaryPrimitives.ReadInt32LittleEndian(answer) : unanswered;
        return limit switch
        {
            0 or > SpiFrame.MaxFrameBytes => SpiFrame.MaxFrameBytes,
            < SpiFrame.MinFrameBytes =>
                throw Cannot(Invariant($"move more than {limit} bytes in a frame, and {SpiFrame.MinFrameBytes} are needed")),
            _ => limit,
        };
    }

    private int SetClock(int hertz)
    {
        Span<byte> clock = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(clock, hertz);
        return Try(SerprogCommand.SetClock, clock, clock)
            ? BinaryPrimitives.ReadInt32LittleEndian(clock)
            : throw Cannot("set its SPI clock");
    }

    private void SetIfSupported(SerprogCommand command, byte value, string what)
    {
        if (Supports(command) && !Try(command, [value], []))
        {
            throw Cannot(what);
        }
    }

    private bool Supports(SerprogCommand command) => (_commands[(int)command / 8] >> ((int)command % 8) & 1) != 0;

    private bool Try(SerprogCommand command, ReadOnlySpan<byte> parameters, Span<byte> answer) =>
        Supports(command) && _link.TryExchange([(byte)command, .. parameters], answer);
}
