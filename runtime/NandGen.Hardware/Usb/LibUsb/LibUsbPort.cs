using System.Diagnostics;
using System.Runtime.InteropServices;
using Transfer = NandGen.Hardware.LibUsbApi.Transfer;

namespace NandGen.Hardware;

/// <summary>Queues transfers with libusb's asynchronous calls, and handles its events on the thread that waits.</summary>
internal sealed unsafe class LibUsbPort(LibUsbDevice device, UsbModel model, TimeSpan timeout) : IUsbPort
{
    private const byte VendorRequestOut = 0x40;
    private const int StaleReplyMilliseconds = 10;
    private const int MaxStaleReplies = 1000;

    private readonly LibUsbApi _api = device.Api;
    private readonly Queue<Slot> _sending = [];
    private readonly Queue<Slot> _receiving = [];
    private readonly Stack<Slot> _free = [];

    public int PacketBytes => device.PacketBytes;

    public int ProductId => device.ProductId;

    public void Control(byte request, ushort value, ushort index) =>
        device.Check(
            _api.ControlTransfer(device.Handle, VendorRequestOut, request, value, index, null, 0, (uint)timeout.TotalMilliseconds));

    public void DiscardInput()
    {
        byte* packet = stackalloc byte[PacketBytes];
        for (int count = 0, length, result = 0; count < MaxStaleReplies && result != (int)LibUsbError.Timeout; count++)
        {
            device.Check(result);
            result = _api.BulkTransfer(device.Handle, model.InEndpoint, packet, PacketBytes, &length, StaleReplyMilliseconds);
        }
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        Slot slot = Prepare(model.OutEndpoint, bytes.Length);
        bytes.CopyTo(new Span<byte>(slot.Transfer->Buffer, bytes.Length));
        Submit(slot, _sending);
    }

    public void Expect(int bytes) => Submit(Prepare(model.InEndpoint, bytes), _receiving);

    public ReadOnlySpan<byte> Receive()
    {
        Transfer* transfer = Finish(_receiving);
        return new ReadOnlySpan<byte>(transfer->Buffer, transfer->ActualLength);
    }

    public void Drain()
    {
        while (_sending.Count > 0)
        {
            Finish(_sending);
        }
    }

    public void Dispose()
    {
        CancelAll();
        while (_free.TryPop(out Slot? slot))
        {
            NativeMemory.Free(slot.Transfer->Buffer);
            _api.FreeTransfer(slot.Transfer);
        }

        device.Dispose();
    }

    [UnmanagedCallersOnly]
    private static void OnEnded(Transfer* transfer) => transfer->UserData = 1;

    private Slot Prepare(byte endpoint, int bytes)
    {
        if (!_free.TryPop(out Slot? slot))
        {
            Transfer* created = _api.AllocTransfer(0);
            slot = created is null ? throw Abandon(device.Failure(LibUsbError.NoMemory)) : new Slot(created);
        }

        // The transfer has no timeout of its own, since that would also count the time that it spends behind the others.
        byte* buffer = slot.Capacity < bytes ? (byte*)NativeMemory.Realloc(slot.Transfer->Buffer, (nuint)bytes) : slot.Transfer->Buffer;
        slot.Capacity = Math.Max(slot.Capacity, bytes);
        *slot.Transfer = new Transfer
        {
            Handle = device.Handle,
            Endpoint = endpoint,
            Type = Transfer.Bulk,
            Length = bytes,
            Callback = &OnEnded,
            Buffer = buffer,
        };
        return slot;
    }

    private void Submit(Slot slot, Queue<Slot> queue)
    {
        int result = _api.SubmitTransfer(slot.Transfer);
        if (result < 0)
        {
            _free.Push(slot);
            throw Abandon(device.Failure((LibUsbError)result));
        }

        queue.Enqueue(slot);
    }

    private Transfer* Finish(Queue<Slot> queue)
    {
        Slot slot = queue.Peek();
        for (long start = Stopwatch.GetTimestamp(); !slot.HasEnded;)
        {
            // The time is taken first, so that a process that was suspended still looks at the events once more.
            bool isLate = Stopwatch.GetElapsedTime(start) > timeout;
            if (HandleEvents() is < 0 and not (int)LibUsbError.Interrupted and var error)
            {
                throw Abandon(device.Failure((LibUsbError)error));
            }

            // A request that failed is the cause of the reply that never comes.
            while (queue != _sending && _sending.TryPeek(out Slot? sent) && sent.HasEnded)
            {
                Retire(_sending);
            }

            if (isLate && !slot.HasEnded)
            {
                throw Abandon(UsbFailures.Silence(model, timeout));
            }
        }

        return Retire(queue);
    }

    private Transfer* Retire(Queue<Slot> queue)
    {
        Slot slot = queue.Dequeue();
        _free.Push(slot);
        Transfer* transfer = slot.Transfer;
        return transfer->Status == Transfer.Completed && (queue == _receiving || transfer->ActualLength == transfer->Length)
            ? transfer
            : throw Abandon(device.Failure(transfer->Status switch
            {
                Transfer.DeviceGone => LibUsbError.NoDevice,
                Transfer.Stalled => LibUsbError.Pipe,
                Transfer.Overflowed => LibUsbError.Overflow,
                _ => LibUsbError.InputOutput,
            }));
    }

    private int HandleEvents()
    {
        var wait = new LibUsbApi.WholeSeconds { Seconds = new CLong(1) };
        return _api.HandleEventsTimeout(device.Context, &wait);
    }

    // What is queued behind a failure must not reach the chip later.
    private IOException Abandon(IOException failure)
    {
        CancelAll();
        return failure;
    }

    private void CancelAll()
    {
        // The newest goes first, so that no transfer moves up into the place of one that was cancelled.
        Slot[] slots = [.. _sending.Reverse(), .. _receiving];
        _sending.Clear();
        _receiving.Clear();
        foreach (Slot slot in slots.Where(slot => !slot.HasEnded))
        {
            _ = _api.CancelTransfer(slot.Transfer);
        }

        for (long start = Stopwatch.GetTimestamp(); !slots.All(slot => slot.HasEnded) && Stopwatch.GetElapsedTime(start) < timeout;)
        {
            HandleEvents();
        }

        // One that libusb still owns is leaked, since it may yet write to it.
        foreach (Slot slot in slots.Where(slot => slot.HasEnded))
        {
            _free.Push(slot);
        }
    }

    private sealed class Slot(Transfer* transfer)
    {
        public Transfer* Transfer { get; } = transfer;

        public int Capacity { get; set; }

        public bool HasEnded => Transfer->UserData != 0;
    }
}
