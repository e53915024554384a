using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// A range of this process's addresses that leads to a device: a physical address on a microcontroller, or what <c>mmap</c> gave on
/// Linux. The range must be mapped as device memory, uncached, for as long as the window is used.
/// </summary>
public sealed unsafe class MemoryWindow : IMemoryWindow
{
    private readonly byte* _start;
    private readonly int _length;

    /// <summary>Describes the range. Nothing is accessed.</summary>
    /// <param name="address">Its first address, which is a multiple of 4.</param>
    /// <param name="length">Its length in bytes. An access outside it is refused.</param>
    public MemoryWindow(nuint address, [Usage("min=1")] int length)
    {
        if (address == 0 || address % sizeof(uint) != 0)
        {
            throw new ArgumentException("The address must be a multiple of 4, and not null.", nameof(address));
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(length, 1);
        _start = (byte*)address;
        _length = length;
    }

    /// <inheritdoc/>
    public byte Read8(int offset) => Volatile.Read(ref *At(offset, sizeof(byte)));

    /// <inheritdoc/>
    public ushort Read16(int offset) => Volatile.Read(ref *(ushort*)At(offset, sizeof(ushort)));

    /// <inheritdoc/>
    public uint Read32(int offset) => Volatile.Read(ref *(uint*)At(offset, sizeof(uint)));

    /// <inheritdoc/>
    public void Write8(int offset, byte value) => Volatile.Write(ref *At(offset, sizeof(byte)), value);

    /// <inheritdoc/>
    public void Write16(int offset, ushort value) => Volatile.Write(ref *(ushort*)At(offset, sizeof(ushort)), value);

    /// <inheritdoc/>
    public void Write32(int offset, uint value) => Volatile.Write(ref *(uint*)At(offset, sizeof(uint)), value);

    private byte* At(int offset, int bytes)
    {
        if (offset < 0 || offset > _length - bytes || offset % bytes != 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(offset), offset, $"An access of {bytes} bytes must be aligned, and lie within the window's {_length}.");
        }

        return _start + offset;
    }
}
