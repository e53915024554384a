using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace NandGen.TestDevices;

/// <summary>The device's end of a Linux pseudo-terminal. A host opens <see cref="PortName"/> as it would a serial port.</summary>
public sealed class PseudoTerminal : IDisposable
{
    // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC: a child process that held an end would keep the line from hanging up.
    private const int OpenFlags = 0x2 | 0x100 | 0x800 | 0x80000;
    private const short Readable = 1;
    private const short Writable = 4;
    private const int PollMilliseconds = 20;

    private readonly int _device;
    private readonly int _port;

    public PseudoTerminal()
    {
        _device = Checked(posix_openpt(OpenFlags));
        Checked(unlockpt(_device));
        byte[] name = new byte[64];
        Checked(-ptsname_r(_device, name, name.Length));
        PortName = Encoding.ASCII.GetString(name).TrimEnd('\0');

        // With the port held open here, the line stays up, and raw, from one host to the next.
        _port = Checked(open(name, OpenFlags));
        byte[] settings = new byte[256];
        Checked(tcgetattr(_port, settings));
        cfmakeraw(settings);
        Checked(tcsetattr(_port, 0, settings));
    }

    public static bool IsSupported => OperatingSystem.IsLinux();

    public string PortName { get; }

    public byte[] Read(int count, CancellationToken cancellation)
    {
        byte[] bytes = new byte[count];
        for (int done = 0; done < count; done += (int)Math.Max(read(_device, ref bytes[done], count - done), 0))
        {
            WaitFor(Readable, cancellation);
        }

        return bytes;
    }

    public void Write(byte[] bytes, CancellationToken cancellation)
    {
        for (int done = 0; done < bytes.Length; done += (int)Math.Max(write(_device, ref bytes[done], bytes.Length - done), 0))
        {
            WaitFor(Writable, cancellation);
        }
    }

    public void Dispose()
    {
        Checked(close(_port));
        Checked(close(_device));
    }

    private static int Checked(int result) => result >= 0 ? result : throw new Win32Exception();

    private void WaitFor(short condition, CancellationToken cancellation)
    {
        var request = new PollRequest(_device, condition, 0);
        do
        {
            cancellation.ThrowIfCancellationRequested();
        }
        while (poll(ref request, 1, PollMilliseconds) <= 0);
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int posix_openpt(int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlockpt(int file);

    [DllImport("libc", SetLastError = true)]
    private static extern int ptsname_r(int file, byte[] name, nint length);

    [DllImport("libc", SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcgetattr(int file, byte[] settings);

    [DllImport("libc", SetLastError = true)]
    private static extern int tcsetattr(int file, int when, byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw(byte[] settings);

    [DllImport("libc")]
    private static extern int poll(ref PollRequest request, nint count, int milliseconds);

    [DllImport("libc")]
    private static extern nint read(int file, ref byte buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int file, ref byte buffer, nint count);

    [DllImport("libc", SetLastError = true)]
    private static extern int close(int file);

    private readonly record struct PollRequest(int File, short Wanted, short Found);
}
