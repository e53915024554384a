using System.Numerics;
using System.Runtime.InteropServices;

namespace NandGen.Simulation;

internal static class Bytes
{
    /// <summary>What an erased cell holds, and what a bus reads when nothing drives it.</summary>
    public const byte Erased = 0xFF;

    public static bool AreErased(ReadOnlySpan<byte> bytes) => !bytes.ContainsAnyExcept(Erased);

    public static int CountZeroBits(ReadOnlySpan<byte> bytes)
    {
        int zeros = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            zeros += BitOperations.PopCount(~word);
        }

        foreach (byte value in bytes[^(bytes.Length % sizeof(ulong))..])
        {
            zeros += BitOperations.PopCount((byte)~value);
        }

        return zeros;
    }

    /// <summary>Copies what <paramref name="source"/> holds from an offset on, and pads the rest.</summary>
    public static void CopyPadded(ReadOnlySpan<byte> source, long offset, Span<byte> destination, byte padding = Erased)
    {
        source = source[(int)Math.Min(offset, source.Length)..];
        int length = Math.Min(source.Length, destination.Length);
        source[..length].CopyTo(destination);
        destination[length..].Fill(padding);
    }

    /// <summary>Copies into <paramref name="destination"/> from an offset on, and drops what does not fit.</summary>
    public static void CopyClipped(ReadOnlySpan<byte> source, Span<byte> destination, long offset)
    {
        destination = destination[(int)Math.Min(offset, destination.Length)..];
        source[..Math.Min(source.Length, destination.Length)].CopyTo(destination);
    }
}
