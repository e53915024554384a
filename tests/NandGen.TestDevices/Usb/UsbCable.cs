using NandGen.Hardware;

namespace NandGen.TestDevices;

/// <summary>
/// Joins a <see cref="UsbBus"/> to a device without libusb, and counts the exchanges: the times that the host has queued transfers and
/// must wait for them.
/// </summary>
public sealed class UsbCable(UsbDevice device, TimeSpan latency = default) : IUsbPort
{
    private readonly UsbHost _host = new(device);
    private readonly Queue<UsbTransfer> _sending = [];
    private readonly Queue<UsbTransfer> _receiving = [];
    private bool _hasNewTransfers;

    public int Exchanges { get; private set; }

    /// <summary>What the cable and the device have allocated, which is not the bus's doing.</summary>
    public long AllocatedBytes { get; private set; }

    int IUsbPort.PacketBytes => device.Identity.PacketBytes;

    int IUsbPort.ProductId => device.Identity.Product;

    public UsbBus Open(UsbProgrammer programmer, UsbOptions? options = null) => new(programmer, this, options ?? new());

    void IUsbPort.Control(byte request, ushort value, ushort index) => device.Control(request, value, index);

    void IUsbPort.DiscardInput() => device.Replies.Clear();

    void IUsbPort.Send(ReadOnlySpan<byte> bytes) => Submit(_sending, device.Identity.OutEndpoint, bytes.Length, bytes);

    void IUsbPort.Expect(int bytes) => Submit(_receiving, device.Identity.InEndpoint, bytes, default);

    ReadOnlySpan<byte> IUsbPort.Receive() => Finish(_receiving);

    void IUsbPort.Drain()
    {
        while (_sending.Count > 0)
        {
            Finish(_sending);
        }
    }

    public void Dispose()
    {
    }

    private void Submit(Queue<UsbTransfer> queue, int endpoint, int length, ReadOnlySpan<byte> bytes)
    {
        AllocatedBytes -= GC.GetAllocatedBytesForCurrentThread();
        var transfer = new UsbTransfer(0, endpoint, length, bytes.ToArray());
        queue.Enqueue(transfer);
        _host.Submit(transfer);
        _hasNewTransfers = true;
        AllocatedBytes += GC.GetAllocatedBytesForCurrentThread();
    }

    private byte[] Finish(Queue<UsbTransfer> queue)
    {
        AllocatedBytes -= GC.GetAllocatedBytesForCurrentThread();
        if (_hasNewTransfers)
        {
            // The device works on what it is sent in the middle of the round trip.
            (Exchanges, _hasNewTransfers) = (Exchanges + 1, false);
            Latency.Pass(latency / 2);
            while (_host.Reap() is not null)
            {
            }

            Latency.Pass(latency / 2);
        }

        UsbTransfer transfer = queue.Dequeue();
        byte[] moved = transfer.Status == TransferStatus.Completed ? [.. transfer.Moved] : throw new IOException($"{transfer.Status}");
        AllocatedBytes += GC.GetAllocatedBytesForCurrentThread();
        return moved;
    }
}
