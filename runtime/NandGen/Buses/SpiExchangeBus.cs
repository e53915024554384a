using NandGen.CompilerServices;

namespace NandGen;

/// <summary>Lowers chip select, sends some bytes while it receives as many, and raises chip select again.</summary>
/// <param name="send">The bytes to send. The function may overwrite them.</param>
/// <param name="receive">Filled with the bytes received; as long as <paramref name="send"/>.</param>
public delegate void SpiExchange(Span<byte> send, Span<byte> receive);

/// <summary>An SPI bus of one lane, made from the one function that nearly every SPI library has. It allocates nothing per frame.</summary>
public sealed class SpiExchangeBus : ISpiNandBus
{
    // An opcode, four address bytes and three dummy bytes.
    private const int MaxHeaderBytes = 8;
    private const int MinTransferBytes = 16;
    private const int MaxUsefulBytes = 1 << 15;

    private readonly SpiExchange _exchange;
    private readonly byte[] _send;
    private readonly byte[] _receive;

    /// <summary>Makes the bus. Nothing is sent.</summary>
    /// <param name="exchange">Runs one frame in SPI mode 0 or 3, highest bit first. It throws if the link fails.</param>
    /// <param name="maxTransferBytes">
    /// The most bytes that it takes at once, at least 16. The driver splits longer transfers. The bus keeps two buffers of this size.
    /// </param>
    public SpiExchangeBus(SpiExchange exchange, [Usage("min=16")] int maxTransferBytes = 4096)
    {
        ArgumentNullException.ThrowIfNull(exchange);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxTransferBytes, MinTransferBytes);
        _exchange = exchange;
        _send = new byte[Math.Min(maxTransferBytes, MaxUsefulBytes)];
        _receive = new byte[_send.Length];
    }

    /// <summary>Lets at least so many nanoseconds pass. By default it waits by the system's clock.</summary>
    public Action<int> Wait { get; init; } = nanoseconds => Waiter.Portable.Delay(nanoseconds);

    /// <summary>Drives WP#, if it is wired: <see langword="true"/> pulls the pin low.</summary>
    public Action<bool>? WriteProtectPin { get; init; }

    /// <inheritdoc/>
    public int MaxLanes => 1;

    /// <inheritdoc/>
    public int MaxDataBytes => _send.Length - MaxHeaderBytes;

    /// <inheritdoc/>
    public bool HasWriteProtectPin => WriteProtectPin is not null;

    /// <inheritdoc/>
    public void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read)
    {
        if (operation.AddressLanes != 1 || operation.DataLanes != 1 || operation.DummyCycles % 8 != 0)
        {
            throw new NotSupportedException($"Command {operation.Opcode:X2}h is not whole bytes on one lane, as an exchange of bytes is.");
        }

        int header = 1 + operation.AddressBytes + (operation.DummyCycles / 8);
        int length = header + write.Length + read.Length;
        if (length > _send.Length)
        {
            throw new ArgumentException($"The frame has {length} bytes, but the exchange takes at most {_send.Length}.");
        }

        Span<byte> send = _send.AsSpan(0, length);
        send.Clear();
        send[0] = operation.Opcode;
        for (int index = 0; index < operation.AddressBytes; index++)
        {
            send[operation.AddressBytes - index] = (byte)(operation.Address >> (8 * index));
        }

        write.CopyTo(send[header..]);

        // Should the function fill nothing in, that must look like an empty bus and not like the last frame's answer.
        Span<byte> receive = _receive.AsSpan(0, length);
        receive.Fill(0xFF);
        _exchange(send, receive);
        receive[(length - read.Length)..].CopyTo(read);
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
}
