using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace NandGen.Ecc;

/// <summary>Computes the twelve pairs of parity bits of 128, 256 or 512 bytes, not yet inverted.</summary>
/// <remarks>The pairs' high bits are the XOR of the addresses of all one bits. The low bits differ from them if the ones are odd.</remarks>
internal static unsafe class HammingParity
{
    /// <summary>The low bit of each pair.</summary>
    public const uint LowBits = 0x555555;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Compute(ReadOnlySpan<byte> data)
    {
#if NET
        if (VectorHamming.IsSupported && data.Length >= 256)
        {
            return VectorHamming.Compute(data);
        }
#endif
        return ComputeByWords(data);
    }

    /// <summary>The pair for a bit of an address, which is eight times a byte's index plus a place. The index's pairs come first.</summary>
    public static int PairOf(int addressBit) => addressBit < 3 ? addressBit + 9 : addressBit - 3;

    /// <summary>The pairs of data that has a single one bit, at such an address.</summary>
    public static uint OfOneBit(int address) => ToPairs(Spread(address), parity: 1);

    /// <summary>Moves each bit of such an address to the low bit of its pair.</summary>
    public static uint Spread(int address)
    {
        uint spread = 0;
        for (int bit = 0; bit < 12; bit++)
        {
            spread |= (uint)((address >> bit) & 1) << (2 * PairOf(bit));
        }

        return spread;
    }

    /// <summary>The pairs for an address whose bits have been spread to every second place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint ToPairs(uint spreadAddress, uint parity) => (3 * spreadAddress) ^ (LowBits * parity);

    private static uint ComputeByWords(ReadOnlySpan<byte> data)
    {
        fixed (byte* start = data)
        {
            return ComputeByWords(start, (uint)data.Length / 64);
        }
    }

    private static uint ComputeByWords(byte* data, uint blocks)
    {
        // Each sum is of the words in which one bit of the byte's address is set.
        ulong all = 0, sum3 = 0, sum4 = 0, sum5 = 0;
        uint spread = 0;
        for (uint block = 0; block < blocks; block++, data += 64)
        {
            ulong w3 = Word(data, 3), w5 = Word(data, 5), w7 = Word(data, 7), w1 = Word(data, 1);
            ulong w23 = Word(data, 2) ^ w3, w67 = Word(data, 6) ^ w7;
            ulong w4567 = Word(data, 4) ^ w5 ^ w67;
            ulong whole = Word(data, 0) ^ w1 ^ w23 ^ w4567;
            sum3 ^= w1 ^ w3 ^ w5 ^ w7;
            sum4 ^= w23 ^ w67;
            sum5 ^= w4567;
            all ^= whole;
            spread ^= Parity(whole) * (((block & 1) << 12) | ((block & 2) << 13) | ((block & 4) << 14));
        }

        spread |= Parity(all & 0xFF00FF00FF00FF00) | (Parity(all & 0xFFFF0000FFFF0000) << 2) | (Parity(all >> 32) << 4)
            | (Parity(sum3) << 6) | (Parity(sum4) << 8) | (Parity(sum5) << 10)
            | (Parity(all & 0xAAAAAAAAAAAAAAAA) << 18) | (Parity(all & 0xCCCCCCCCCCCCCCCC) << 20)
            | (Parity(all & 0xF0F0F0F0F0F0F0F0) << 22);
        return ToPairs(spread, Parity(all));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Word(byte* data, int index) =>
        BinaryPrimitives.ReadUInt64LittleEndian(new ReadOnlySpan<byte>(data + (8 * index), 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Parity(ulong word) => (uint)BitOperations.PopCount(word) & 1;
}
