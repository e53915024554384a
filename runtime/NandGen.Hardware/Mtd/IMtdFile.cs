using Microsoft.Win32.SafeHandles;

namespace NandGen.Hardware;

/// <summary>An open MTD character device. A control returns a negative error number if it fails.</summary>
internal interface IMtdFile : IDisposable
{
    int Control(uint request, Span<byte> argument);

    int Control(uint request, nint argument);

    /// <summary>Reads data bytes, and returns their number. It succeeds on a page that cannot be corrected.</summary>
    int Read(Span<byte> data, long offset);

    /// <summary>Whether no other opener holds the device's advisory lock. If so, this one now does.</summary>
    bool TryLock();
}

internal sealed class MtdFile(SafeFileHandle handle) : IMtdFile
{
    private int Descriptor
    {
        get
        {
            ObjectDisposedException.ThrowIf(handle.IsClosed, typeof(MtdDevice));
            return (int)handle.DangerousGetHandle();
        }
    }

    // File.OpenHandle would take a shared lock of its own, and so keep every writer from the exclusive one.
    public static IMtdFile Open(string path, bool isWritable)
    {
        int file = SystemCalls.Open(path, isWritable);
        if (file >= 0)
        {
            return new MtdFile(new SafeFileHandle(file, ownsHandle: true));
        }

        string remedy = file == Errno.AccessDenied ? " Run as root, or let a udev rule give your group the device." : "";
        throw new IOException($"{path} cannot be opened for {(isWritable ? "writing" : "reading")}: {Errno.Describe(file)}.{remedy}");
    }

    public int Control(uint request, Span<byte> argument) => SystemCalls.Control(Descriptor, request, argument);

    public int Control(uint request, nint argument) => SystemCalls.Control(Descriptor, request, argument);

    public int Read(Span<byte> data, long offset) => RandomAccess.Read(handle, data, offset);

    public bool TryLock() => SystemCalls.Lock(Descriptor) == 0;

    public void Dispose() => handle.Dispose();
}
