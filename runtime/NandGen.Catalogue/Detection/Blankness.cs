using System.Numerics;
using System.Runtime.InteropServices;

namespace NandGen.Detection;

/// <summary>Tells bytes that were written from those that are all ones or all zeros, but for flips.</summary>
internal static class Blankness
{
    private const int LeastBitsWritten = 8;
    private const int LeastBytesWritten = 3;
    private const int BytesPerBitWritten = 32;

    /// <summary>Whether there are more zero bits than flips explain, and more one bits too.</summary>
    public static bool IsWritten(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.ContainsAnyExcept(byte.MaxValue) || !bytes.ContainsAnyExcept((byte)0))
        {
            return false;
        }

        int limit = Math.Max(LeastBitsWritten, bytes.Length / BytesPerBitWritten);
        int ones = 0;
        int zeros = 0;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
        {
            ones += BitOperations.PopCount(word);
            zeros += BitOperations.PopCount(~word);
            if (ones > limit && zeros > limit)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether as little as a few bytes are written. Flips seldom meet in one byte, and a bad-block mark has two.</summary>
    public static bool HasAnythingWritten(ReadOnlySpan<byte> bytes)
    {
        byte blank = 2 * bytes.Count((byte)0) > bytes.Length ? (byte)0 : byte.MaxValue;
        int written = 0;
        while (written < LeastBytesWritten && bytes.IndexOfAnyExcept(blank) is >= 0 and int next)
        {
            written += BitOperations.PopCount((uint)(bytes[next] ^ blank)) > 1 ? 1 : 0;
            bytes = bytes[(next + 1)..];
        }

        return written == LeastBytesWritten;
    }

    /// <summary>Whether bytes are zeros, but for flips.</summary>
    public static bool IsZeroed(ReadOnlySpan<byte> bytes) => 2 * bytes.Count((byte)0) > bytes.Length && !IsWritten(bytes);

    /// <summary>Whether all bytes are the same.</summary>
    public static bool IsUniform(ReadOnlySpan<byte> bytes) => bytes.IsEmpty || !bytes.ContainsAnyExcept(bytes[0]);
}
