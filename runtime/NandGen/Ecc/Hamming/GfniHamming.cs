#if NET10_0_OR_GREATER
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NandGen.Ecc;

/// <summary>Computes what <see cref="HammingParity"/> does for 256 or 512 bytes, with AVX-512 and GFNI.</summary>
internal static class GfniHamming
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Compute(ref byte data, bool isLong)
    {
        Vector512<byte> v0 = Vector512.LoadUnsafe(ref data), v1 = Vector512.LoadUnsafe(ref data, 64);
        Vector512<byte> v2 = Vector512.LoadUnsafe(ref data, 128), v3 = Vector512.LoadUnsafe(ref data, 192);
        Vector512<byte> upperHalf = default;
        if (isLong)
        {
            Vector512<byte> v4 = Vector512.LoadUnsafe(ref data, 256), v5 = Vector512.LoadUnsafe(ref data, 320);
            Vector512<byte> v6 = Vector512.LoadUnsafe(ref data, 384), v7 = Vector512.LoadUnsafe(ref data, 448);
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
        return HammingParity.ToPairs(Bmi2.ParallelBitDeposit(address, HammingParity.LowBits), (address >> 12) & 1);
    }
}
#endif
