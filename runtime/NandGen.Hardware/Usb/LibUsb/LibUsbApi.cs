using System.Runtime.InteropServices;

namespace NandGen.Hardware;

/// <summary>The functions of libusb-1.0 that are used. They are bound by hand, since the library's file can be chosen.</summary>
internal sealed unsafe class LibUsbApi
{
    public readonly delegate* unmanaged<nint*, int> Init;
    public readonly delegate* unmanaged<nint, void> Exit;
    public readonly delegate* unmanaged<nint, nint**, nint> GetDeviceList;
    public readonly delegate* unmanaged<nint*, int, void> FreeDeviceList;
    public readonly delegate* unmanaged<nint, DeviceDescriptor*, int> GetDeviceDescriptor;
    public readonly delegate* unmanaged<nint, byte> GetBusNumber;
    public readonly delegate* unmanaged<nint, byte> GetDeviceAddress;
    public readonly delegate* unmanaged<nint, byte, int> GetMaxPacketSize;
    public readonly delegate* unmanaged<nint, nint*, int> Open;
    public readonly delegate* unmanaged<nint, void> Close;
    public readonly delegate* unmanaged<nint, int, int> SetAutoDetachKernelDriver;
    public readonly delegate* unmanaged<nint, int, int> ClaimInterface;
    public readonly delegate* unmanaged<nint, int, int> ReleaseInterface;
    public readonly delegate* unmanaged<nint, byte, byte, ushort, ushort, byte*, ushort, uint, int> ControlTransfer;
    public readonly delegate* unmanaged<nint, byte, byte*, int, int*, uint, int> BulkTransfer;
    public readonly delegate* unmanaged<int, Transfer*> AllocTransfer;
    public readonly delegate* unmanaged<Transfer*, void> FreeTransfer;
    public readonly delegate* unmanaged<Transfer*, int> SubmitTransfer;
    public readonly delegate* unmanaged<Transfer*, int> CancelTransfer;
    public readonly delegate* unmanaged<nint, WholeSeconds*, int> HandleEventsTimeout;

    private static readonly string[] SystemNames =
        OperatingSystem.IsWindows() ? ["libusb-1.0.dll"]
        : OperatingSystem.IsMacOS() ? ["libusb-1.0.0.dylib", "/opt/homebrew/lib/libusb-1.0.0.dylib", "/usr/local/lib/libusb-1.0.0.dylib"]
        : ["libusb-1.0.so.0", "libusb-1.0.so"];

    public LibUsbApi(string? path)
    {
        path ??= Environment.GetEnvironmentVariable("NANDGEN_LIBUSB") is { Length: > 0 } named ? named : null;
        nint library = 0;
        if (!(path is null ? SystemNames : [path]).Any(name => NativeLibrary.TryLoad(name, out library)))
        {
            throw UsbFailures.NoLibrary(path);
        }

        Init = (delegate* unmanaged<nint*, int>)Find("init");
        Exit = (delegate* unmanaged<nint, void>)Find("exit");
        GetDeviceList = (delegate* unmanaged<nint, nint**, nint>)Find("get_device_list");
        FreeDeviceList = (delegate* unmanaged<nint*, int, void>)Find("free_device_list");
        GetDeviceDescriptor = (delegate* unmanaged<nint, DeviceDescriptor*, int>)Find("get_device_descriptor");
        GetBusNumber = (delegate* unmanaged<nint, byte>)Find("get_bus_number");
        GetDeviceAddress = (delegate* unmanaged<nint, byte>)Find("get_device_address");
        GetMaxPacketSize = (delegate* unmanaged<nint, byte, int>)Find("get_max_packet_size");
        Open = (delegate* unmanaged<nint, nint*, int>)Find("open");
        Close = (delegate* unmanaged<nint, void>)Find("close");
        SetAutoDetachKernelDriver = (delegate* unmanaged<nint, int, int>)Find("set_auto_detach_kernel_driver");
        ClaimInterface = (delegate* unmanaged<nint, int, int>)Find("claim_interface");
        ReleaseInterface = (delegate* unmanaged<nint, int, int>)Find("release_interface");
        ControlTransfer = (delegate* unmanaged<nint, byte, byte, ushort, ushort, byte*, ushort, uint, int>)Find("control_transfer");
        BulkTransfer = (delegate* unmanaged<nint, byte, byte*, int, int*, uint, int>)Find("bulk_transfer");
        AllocTransfer = (delegate* unmanaged<int, Transfer*>)Find("alloc_transfer");
        FreeTransfer = (delegate* unmanaged<Transfer*, void>)Find("free_transfer");
        SubmitTransfer = (delegate* unmanaged<Transfer*, int>)Find("submit_transfer");
        CancelTransfer = (delegate* unmanaged<Transfer*, int>)Find("cancel_transfer");
        HandleEventsTimeout = (delegate* unmanaged<nint, WholeSeconds*, int>)Find("handle_events_timeout");

        nint Find(string name) =>
            NativeLibrary.TryGetExport(library, $"libusb_{name}", out nint address) ? address : throw UsbFailures.NoLibrary(path);
    }

    [StructLayout(LayoutKind.Explicit, Size = 18)]
    public struct DeviceDescriptor
    {
        [FieldOffset(8)]
        public ushort Vendor;

        [FieldOffset(10)]
        public ushort Product;
    }

    /// <summary>
    /// C's <c>timeval</c>. On 32-bit systems it has 8 bytes or 16, as libusb was built with 32-bit or 64-bit time, and nothing tells which.
    /// Whole seconds followed by zeros mean the same in both.
    /// </summary>
    [StructLayout(LayoutKind.Explicit, Size = 16)]
    public struct WholeSeconds
    {
        [FieldOffset(0)]
        public CLong Seconds;

        // It also gives the structure the alignment of a 64-bit time.
        [FieldOffset(8)]
        public long Zeros;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Transfer
    {
        public const byte Bulk = 2;
        public const int Completed = 0;
        public const int Stalled = 4;
        public const int DeviceGone = 5;
        public const int Overflowed = 6;

        public nint Handle;
        public byte Flags;
        public byte Endpoint;
        public byte Type;
        public uint Timeout;
        public int Status;
        public int Length;
        public int ActualLength;
        public delegate* unmanaged<Transfer*, void> Callback;
        public nint UserData;
        public byte* Buffer;
        public int IsochronousPackets;
    }
}

/// <summary>What a function of libusb returns when it fails.</summary>
internal enum LibUsbError
{
    InputOutput = -1,
    InvalidParameter = -2,
    Access = -3,
    NoDevice = -4,
    NotFound = -5,
    Busy = -6,
    Timeout = -7,
    Overflow = -8,
    Pipe = -9,
    Interrupted = -10,
    NoMemory = -11,
    NotSupported = -12,
    Other = -99,
}
