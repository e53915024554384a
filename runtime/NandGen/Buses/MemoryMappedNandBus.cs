using System.Buffers.Binary;
using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// A parallel bus on a memory controller, where two address lines drive CLE and ALE. An access at offset 0 of the window is a data
/// cycle. The controller must be set up already, with the part's bus width and its times within a cycle.
/// </summary>
public sealed class MemoryMappedNandBus : IParallelNandBus
{
    private const int DataOffset = 0;

    private readonly IMemoryWindow _window;
    private readonly int _commandOffset;
    private readonly int _addressOffset;
    private readonly bool _isWide;

    /// <summary>Makes the bus. Nothing is sent.</summary>
    /// <param name="window">The controller's addresses for the chip.</param>
    /// <param name="commandOffset">The offset at which a write raises CLE.</param>
    /// <param name="addressOffset">The offset at which a write raises ALE.</param>
    /// <param name="width">The data lines. With 16, every access has 16 bits, so that a command leaves the upper lines low.</param>
    public MemoryMappedNandBus(
        IMemoryWindow window,
        [Usage("min=1")] int commandOffset,
        [Usage("min=1 apart=commandOffset")] int addressOffset,
        DataWidth width = DataWidth.Byte)
    {
        ArgumentNullException.ThrowIfNull(window);
        ArgumentOutOfRangeException.ThrowIfLessThan(commandOffset, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(addressOffset, 1);
        if (commandOffset == addressOffset)
        {
            throw new ArgumentException("Commands and addresses need different offsets.", nameof(addressOffset));
        }

        _window = window;
        _commandOffset = commandOffset;
        _addressOffset = addressOffset;
        _isWide = width == DataWidth.Word;
    }

    /// <summary>Tells whether R/B# is high, if it is wired. Without it the driver polls the status.</summary>
    public Func<bool>? ReadyPin { get; init; }

    /// <summary>Drives WP#, if it is wired: <see langword="true"/> pulls the pin low.</summary>
    public Action<bool>? WriteProtectPin { get; init; }

    /// <summary>
    /// Lets at least so many nanoseconds pass after the last cycle. By default it waits by the system's clock, which is too little on a
    /// controller that queues writes: there, first wait until the queue is empty.
    /// </summary>
    public Action<int> Wait { get; init; } = nanoseconds => Waiter.Portable.Delay(nanoseconds);

    /// <inheritdoc/>
    public IEccEngine? EccEngine { get; init; }

    /// <inheritdoc/>
    public bool HasReadyPin => ReadyPin is not null;

    /// <inheritdoc/>
    public bool HasWriteProtectPin => WriteProtectPin is not null;

    /// <inheritdoc/>
    public void Command(byte opcode) => WriteByte(_commandOffset, opcode);

    /// <inheritdoc/>
    public void Address(ReadOnlySpan<byte> cycles)
    {
        foreach (byte cycle in cycles)
        {
            WriteByte(_addressOffset, cycle);
        }
    }

    /// <inheritdoc/>
    public void Write(ReadOnlySpan<byte> data, DataWidth width)
    {
        if (width == DataWidth.Byte)
        {
            foreach (byte value in data)
            {
                WriteByte(DataOffset, value);
            }

            return;
        }

        RequireWords(data.Length);
        for (int index = 0; index < data.Length; index += sizeof(ushort))
        {
            _window.Write16(DataOffset, BinaryPrimitives.ReadUInt16LittleEndian(data[index..]));
        }
    }

    /// <inheritdoc/>
    public void Read(Span<byte> data, DataWidth width)
    {
        if (width == DataWidth.Byte)
        {
            for (int index = 0; index < data.Length; index++)
            {
                data[index] = _isWide ? (byte)_window.Read16(DataOffset) : _window.Read8(DataOffset);
            }

            return;
        }

        RequireWords(data.Length);
        for (int index = 0; index < data.Length; index += sizeof(ushort))
        {
            BinaryPrimitives.WriteUInt16LittleEndian(data[index..], _window.Read16(DataOffset));
        }
    }

    /// <inheritdoc/>
    public bool WaitReady(TimeSpan timeout)
    {
        if (ReadyPin is null)
        {
            throw new NotSupportedException($"This bus was given no {nameof(ReadyPin)}.");
        }

        return Waiter.Portable.WaitUntil(ReadyPin, timeout);
    }

    /// <inheritdoc/>
    public void Delay(int nanoseconds) => Wait(nanoseconds);

    /// <inheritdoc/>
    public void SetWriteProtect(bool protect)
    {
        if (WriteProtectPin is null)
        {
            throw new NotSupportedException($"This bus was given no {nameof(WriteProtectPin)}.");
        }

        WriteProtectPin(protect);
    }

    private void WriteByte(int offset, byte value)
    {
        if (_isWide)
        {
            _window.Write16(offset, value);
        }
        else
        {
            _window.Write8(offset, value);
        }
    }

    // A controller of 8 lines would split each word into two cycles, and an x16 chip would give only its low bytes.
    private void RequireWords(int bytes)
    {
        if (!_isWide)
        {
            throw new NotSupportedException("The part has 16 data lines, but this bus was made for 8.");
        }

        CompilerServices.Require.WholeWords(bytes, "data");
    }
}
