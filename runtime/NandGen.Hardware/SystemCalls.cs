using System.Runtime.InteropServices;

namespace NandGen.Hardware;

/// <summary>The calls of Linux's C library that .NET does not offer. Each returns a negative error number if it fails.</summary>
internal static partial class SystemCalls
{
    private const int ReadWrite = 0x2;
    private const int CloseOnExec = 0x80000;
    private const int ExclusiveAndAtOnce = 0x2 | 0x4;

    public static int Open(string path, bool isWritable) => Result(OpenFile(path, isWritable ? ReadWrite | CloseOnExec : CloseOnExec));

    public static int Control(int file, uint request, Span<byte> argument) => Result(Ioctl(file, request, argument));

    public static int Control(int file, uint request, nint argument) => Result(Ioctl(file, request, argument));

    /// <summary>Takes the file's advisory lock, which ends when the file is closed.</summary>
    public static int Lock(int file) => Result(Flock(file, ExclusiveAndAtOnce));

    public static void Close(int file) => _ = CloseFile(file);

    private static int Result(int returned) => returned >= 0 ? returned : -Marshal.GetLastPInvokeError();

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenFile(string path, int flags);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(int file, nuint request, Span<byte> argument);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(int file, nuint request, nint argument);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    private static partial int Flock(int file, int operation);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int CloseFile(int file);
}
