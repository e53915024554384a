using System.Runtime.InteropServices;

namespace NandGen.Ecc.Tests;

/// <summary>Memory between two protected pages: touching a byte outside it ends the process.</summary>
internal sealed unsafe partial class GuardedMemory : IDisposable
{
    private const int NoAccess = 0;
    private const int ReadWrite = 3;

    private static readonly int PageBytes = Environment.SystemPageSize;

    private readonly byte* _start;

    public GuardedMemory()
    {
        Skip.If(OperatingSystem.IsWindows(), "This needs mprotect.");
        _start = (byte*)NativeMemory.AlignedAlloc((nuint)(3 * PageBytes), (nuint)PageBytes);
        ProtectGuards(NoAccess);
    }

    /// <summary>A copy of the bytes that touches the guard before it or the guard after it.</summary>
    public Span<byte> Place(ReadOnlySpan<byte> bytes, bool atEnd)
    {
        var page = new Span<byte>(_start + PageBytes, PageBytes);
        Span<byte> copy = atEnd ? page[^bytes.Length..] : page[..bytes.Length];
        bytes.CopyTo(copy);
        return copy;
    }

    public void Dispose()
    {
        ProtectGuards(ReadWrite);
        NativeMemory.AlignedFree(_start);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(byte* address, nuint length, int access);

    private void ProtectGuards(int access)
    {
        Assert.Equal(0, Protect(_start, (nuint)PageBytes, access));
        Assert.Equal(0, Protect(_start + (2 * PageBytes), (nuint)PageBytes, access));
    }
}
