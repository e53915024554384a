using NandGen.CompilerServices;

namespace NandGen;

/// <summary>
/// A range of a device's addresses, in which each access is one bus cycle of exactly its width, in the order of the calls.
/// <see cref="MemoryWindow"/> is the real one; a test puts a stand-in for the device here.
/// </summary>
public interface IMemoryWindow
{
    /// <summary>Reads a byte.</summary>
    /// <param name="offset">Its offset in the window.</param>
    /// <returns>The value.</returns>
    byte Read8([Usage("min=0")] int offset);

    /// <summary>Reads 16 bits.</summary>
    /// <param name="offset">Their offset in the window, which is even.</param>
    /// <returns>The value.</returns>
    ushort Read16([Usage("min=0")] int offset);

    /// <summary>Reads 32 bits.</summary>
    /// <param name="offset">Their offset in the window, which is a multiple of 4.</param>
    /// <returns>The value.</returns>
    uint Read32([Usage("min=0")] int offset);

    /// <summary>Writes a byte.</summary>
    /// <param name="offset">Its offset in the window.</param>
    /// <param name="value">The value.</param>
    void Write8([Usage("min=0")] int offset, byte value);

    /// <summary>Writes 16 bits.</summary>
    /// <param name="offset">Their offset in the window, which is even.</param>
    /// <param name="value">The value.</param>
    void Write16([Usage("min=0")] int offset, ushort value);

    /// <summary>Writes 32 bits.</summary>
    /// <param name="offset">Their offset in the window, which is a multiple of 4.</param>
    /// <param name="value">The value.</param>
    void Write32([Usage("min=0")] int offset, uint value);
}
