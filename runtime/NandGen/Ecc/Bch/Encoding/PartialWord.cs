using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Reads and writes the first 1 to 8 bytes of a little-endian word, by accesses that overlap and touch no other byte.</summary>
internal static unsafe class PartialWord
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(byte* source, int count) => count >= 4
        ? Unsafe.ReadUnaligned<uint>(source) | ((ulong)Unsafe.ReadUnaligned<uint>(source + count - 4) << (8 * (count - 4)))
        : source[0] | ((ulong)source[count / 2] << (8 * (count / 2))) | ((ulong)source[count - 1] << (8 * (count - 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(byte* destination, int count, ulong word)
    {
        if (count >= 4)
        {
            Unsafe.WriteUnaligned(destination, (uint)word);
            Unsafe.WriteUnaligned(destination + count - 4, (uint)(word >> (8 * (count - 4))));
        }
        else
        {
            destination[0] = (byte)word;
            destination[count / 2] = (byte)(word >> (8 * (count / 2)));
            destination[count - 1] = (byte)(word >> (8 * (count - 1)));
        }
    }
}
