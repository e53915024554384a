namespace NandGen.Hardware;

/// <summary>The system calls that reach Linux's GPIO character devices. Each returns a negative error number if it fails.</summary>
internal interface IGpioKernel
{
    IEnumerable<string> ListChips();

    int Open(string path);

    int Control(int file, uint request, Span<byte> argument);

    void Close(int file);
}

internal sealed class LinuxKernel : IGpioKernel
{
    // A Raspberry Pi 5 has a link named gpiochip4 for programs that knew its header by that number.
    public IEnumerable<string> ListChips() =>
        Directory.GetFiles("/dev", "gpiochip*").Where(path => File.ResolveLinkTarget(path, returnFinalTarget: false) is null).Order();

    public int Open(string path) => SystemCalls.Open(path, isWritable: true);

    public int Control(int file, uint request, Span<byte> argument) => SystemCalls.Control(file, request, argument);

    public void Close(int file) => SystemCalls.Close(file);
}
