namespace NandGen;

/// <summary>The frames of an SPI NAND bus. Implement this to reach a chip through new hardware.</summary>
public interface ISpiNandBus
{
    /// <summary>The most data lanes that the bus can drive: 1, 2 or 4.</summary>
    int MaxLanes { get; }

    /// <summary>The most data bytes in one operation. The driver splits longer transfers.</summary>
    int MaxDataBytes { get; }

    /// <summary>Whether <see cref="SetWriteProtect"/> can drive WP#.</summary>
    bool HasWriteProtectPin => false;

    /// <summary>Runs one operation within one chip select.</summary>
    /// <param name="operation">The opcode, address and dummy phases, and the lanes of the data phase.</param>
    /// <param name="write">The data to send, or empty.</param>
    /// <param name="read">Filled with the data received, or empty. A driver never passes both.</param>
    void Execute(in SpiOperation operation, ReadOnlySpan<byte> write, Span<byte> read);

    /// <summary>Lets at least this much time pass before the next operation.</summary>
    /// <param name="nanoseconds">The least time to wait.</param>
    void Delay(int nanoseconds);

    /// <summary>Drives WP#.</summary>
    /// <param name="protect"><see langword="true"/> pulls the pin low.</param>
    /// <exception cref="NotSupportedException">The bus has no WP# pin.</exception>
    void SetWriteProtect(bool protect) => throw new NotSupportedException($"{GetType().Name} cannot drive WP#.");
}
