using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
#if NET10_0_OR_GREATER
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace NandGen.Ecc;

/// <summary>Computes the twelve pairs of parity bits of 256 or 512 bytes, not yet inverted.</summary>
/// <remarks>The pairs' high bits are the XOR of the addresses of all one bits. The low bits differ from them if the ones are odd.</remarks>
internal static unsafe class HammingParity
{
    /// <summary>The low bit of each pair.</summary>
    public const uint LowBits = 0x555555;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Compute(ReadOnlySpan<byte> data)
    {
        fixed (byte* start = data)
        {
#if NET10_0_OR_GREATER
            if (Gfni512.IsSupported && Bmi2.IsSupported)
            {
                return ComputeByVectors(start, data.Length == 512);
            }
#endif
            return ComputeByWords(start, data.Length == 512);
        }
    }

#if NET10_0_OR_GREATER
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ComputeByVectors(byte* data, bool isLong)
    {
        Vector512<byte> v0 = Vector512.Load(data), v1 = Vector512.Load(data + 64);
        Vector512<byte> v2 = Vector512.Load(data + 128), v3 = Vector512.Load(data + 192);
        Vector512<byte> upperHalf = default;
        if (isLong)
        {
            Vector512<byte> v4 = Vector512.Load(data + 256), v5 = Vector512.Load(data + 320);
            Vector512<byte> v6 = Vector512.Load(data + 384), v7 = Vector512.Load(data + 448);
            upperHalf = Gfni512.Map(v4 ^ v5 ^ v6 ^ v7, Vector512.Create(0xFFUL << 56));
            (v0, v1, v2, v3) = (v0 ^ v4, v1 ^ v5, v2 ^ v6, v3 ^ v7);
        }

        // Each byte lane's share of the address: its low byte, then its high nibble with the lane's own parity above it.
        Vector512<byte> odd = v1 ^ v3;
        Vector512<byte> all = v0 ^ v2 ^ odd;
        Vector512<byte> low = (Gfni512.Map(all, Vector512<ulong>.AllBitsSet) & Vector512<byte>.Indices)
            ^ Gfni512.Map(odd, Vector512.Create(0xFF00UL)) ^ Gfni512.Map(v2 ^ v3, Vector512.Create(0x00FFUL));
        Vector512<byte> high = upperHalf ^ Gfni512.Map(all, Vector512.Create(0x00AACCF0FF000000UL));

        Vector512<ulong> sum512 = (Avx512BW.UnpackLow(low, high) ^ Avx512BW.UnpackHigh(low, high)).AsUInt64();
        Vector256<ulong> sum256 = sum512.GetLower() ^ sum512.GetUpper();
        Vector128<ulong> sum128 = sum256.GetLower() ^ sum256.GetUpper();
        ulong sum = (sum128 ^ Sse2.UnpackHigh(sum128, sum128)).ToScalar();
        sum ^= sum >> 32;
        uint address = (uint)(sum ^ (sum >> 16));
        return ToPairs(Bmi2.ParallelBitDeposit(address, LowBits), (address >> 12) & 1);
    }
#endif

    private static uint ComputeByWords(byte* data, bool isLong)
    {
        // Each sum is of the words in which one bit of the byte's address is set.
        ulong all = 0, sum3 = 0, sum4 = 0, sum5 = 0;
        uint spread = 0;
        for (uint block = 0; block < (isLong ? 8 : 4); block++, data += 64)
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

    /// <summary>The pairs for an address whose bits have been spread to every second place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint ToPairs(uint spreadAddress, uint parity) => (3 * spreadAddress) ^ (LowBits * parity);
}
