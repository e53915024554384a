namespace NandGen.Hardware;

/// <summary>A claimed USB interface with one bulk endpoint each way. Transfers are queued, so that many share a round trip.</summary>
/// <remarks>Every failure is an <see cref="IOException"/> that gives the remedy.</remarks>
internal interface IUsbPort : IDisposable
{
    /// <summary>The longest packet of the IN endpoint.</summary>
    int PacketBytes { get; }

    /// <summary>The product number under which the device appears.</summary>
    int ProductId { get; }

    /// <summary>Sends a vendor's control request that carries no data.</summary>
    void Control(byte request, ushort value, ushort index);

    /// <summary>Throws away the replies that an earlier program left unread.</summary>
    void DiscardInput();

    /// <summary>Queues an OUT transfer with a copy of the bytes.</summary>
    void Send(ReadOnlySpan<byte> bytes);

    /// <summary>Queues an IN transfer, which ends at this length or at a short packet.</summary>
    void Expect(int bytes);

    /// <summary>Waits for the oldest IN transfer. Its bytes are valid until the next call of this port.</summary>
    ReadOnlySpan<byte> Receive();

    /// <summary>Waits until the device has taken every OUT transfer.</summary>
    void Drain();
}
