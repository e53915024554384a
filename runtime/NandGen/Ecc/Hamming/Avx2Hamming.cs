#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NandGen.Ecc;

/// <summary>Computes what <see cref="HammingParity"/> does for 256 or 512 bytes, with AVX2.</summary>
/// <remarks>
/// A vector holds 32 bytes, so bits 0 to 4 of a byte's index are its lane, and the higher bits choose the vector. The work is one method
/// with plain locals, since the JIT keeps a struct of vectors in memory, which doubles the time.
/// </remarks>
internal static class Avx2Hamming
{
    // The pairs that each value of the four folded bytes gives, 256 entries for each.
    private static readonly uint[] PairsOfFolded = MakeTable();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Compute(ref byte data, int length)
    {
        Vector256<byte> v1 = Vector256.LoadUnsafe(ref data, 32);
        Vector256<byte> v3 = Vector256.LoadUnsafe(ref data, 96);
        Vector256<byte> v5 = Vector256.LoadUnsafe(ref data, 160);
        Vector256<byte> v7 = Vector256.LoadUnsafe(ref data, 224);
        Vector256<byte> v01 = v1 ^ Vector256.LoadUnsafe(ref data, 0);
        Vector256<byte> v23 = v3 ^ Vector256.LoadUnsafe(ref data, 64);
        Vector256<byte> v45 = v5 ^ Vector256.LoadUnsafe(ref data, 128);
        Vector256<byte> v67 = v7 ^ Vector256.LoadUnsafe(ref data, 192);

        // Each sum is of the vectors in which one bit of the index is set.
        Vector256<byte> bit7 = v45 ^ v67;
        Vector256<byte> bit6 = v23 ^ v67;
        Vector256<byte> bit5 = v1 ^ v3 ^ (v5 ^ v7);
        Vector256<byte> all = v01 ^ v23 ^ bit7;
        uint pairs = 0;
        if (length == 512)
        {
            v1 = Vector256.LoadUnsafe(ref data, 288);
            v3 = Vector256.LoadUnsafe(ref data, 352);
            v5 = Vector256.LoadUnsafe(ref data, 416);
            v7 = Vector256.LoadUnsafe(ref data, 480);
            v01 = v1 ^ Vector256.LoadUnsafe(ref data, 256);
            v23 = v3 ^ Vector256.LoadUnsafe(ref data, 320);
            v45 = v5 ^ Vector256.LoadUnsafe(ref data, 384);
            v67 = v7 ^ Vector256.LoadUnsafe(ref data, 448);
            Vector256<byte> v4567 = v45 ^ v67;
            Vector256<byte> bit8 = v01 ^ v23 ^ v4567;
            bit7 ^= v4567;
            bit6 ^= v23 ^ v67;
            bit5 ^= v1 ^ v3 ^ (v5 ^ v7);
            all ^= bit8;
            pairs = ((uint)BitOperations.PopCount(FoldToWord(bit8)) & 1) * (3u << 16);
        }

        // Every lane gives the address the places of its ones. A lane with an odd number of them gives its own index too.
        Vector256<byte> places = PlacesAndParity(all);
        Vector256<byte> shares = Avx2.BlendVariable(places, places ^ LaneIndices(), places);

        // Four vectors are folded at once, each into every fourth byte.
        Vector256<ushort> first = (Avx2.UnpackLow(shares, bit5) ^ Avx2.UnpackHigh(shares, bit5)).AsUInt16();
        Vector256<ushort> second = (Avx2.UnpackLow(bit6, bit7) ^ Avx2.UnpackHigh(bit6, bit7)).AsUInt16();
        ulong word = FoldToWord((Avx2.UnpackLow(first, second) ^ Avx2.UnpackHigh(first, second)).AsByte());
        uint folded = (uint)(word ^ (word >> 32));

        ref uint table = ref MemoryMarshal.GetArrayDataReference(PairsOfFolded);
        pairs ^= Unsafe.Add(ref table, (nuint)(byte)folded) ^ Unsafe.Add(ref table, 256 + (nuint)(byte)(folded >> 8))
            ^ Unsafe.Add(ref table, 512 + (nuint)(byte)(folded >> 16)) ^ Unsafe.Add(ref table, 768 + (nuint)(folded >> 24));
        return pairs ^ (((uint)BitOperations.PopCount((uint)Avx2.MoveMask(places)) & 1) * HammingParity.LowBits);
    }

    // For each byte, the XOR of the places of its ones in bits 0 to 2, and its parity in bit 7. Each nibble is looked up in a table.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> PlacesAndParity(Vector256<byte> bytes)
    {
        Vector256<ulong> ofLow = Vector256.Create(0x8303028201818000UL, 0x0080810182020383UL, 0x8303028201818000UL, 0x0080810182020383UL);
        Vector256<ulong> ofHigh = Vector256.Create(0x8703028601858400UL, 0x0084850186020387UL, 0x8703028601858400UL, 0x0084850186020387UL);
        Vector256<byte> nibble = Vector256.Create((byte)0x0F);
        return Avx2.Shuffle(ofLow.AsByte(), bytes & nibble) ^ Avx2.Shuffle(ofHigh.AsByte(), (bytes.AsUInt16() >>> 4).AsByte() & nibble);
    }

    // Each lane's index in bits 3 to 7. Bit 7 is complemented, which cancels the parity that an odd lane has there.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> LaneIndices() =>
        Vector256.Create(0xB8B0A8A098908880UL, 0xF8F0E8E0D8D0C8C0UL, 0x3830282018100800UL, 0x7870686058504840UL).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong FoldToWord(Vector256<byte> bytes)
    {
        Vector128<ulong> half = (bytes.GetLower() ^ bytes.GetUpper()).AsUInt64();
        return (half ^ Sse2.UnpackHigh(half, half)).ToScalar();
    }

    // The first byte is the address's low eight bits. The parity of each other byte is one more bit.
    private static uint[] MakeTable()
    {
        uint[] table = new uint[4 * 256];
        for (int value = 0; value < 256; value++)
        {
            table[value] = HammingParity.ToPairs(HammingParity.Spread(value), parity: 0);
            int parity = BitOperations.PopCount((uint)value) & 1;
            for (int sum = 1; sum < 4; sum++)
            {
                table[(256 * sum) + value] = HammingParity.ToPairs(HammingParity.Spread(parity << (7 + sum)), parity: 0);
            }
        }

        return table;
    }
}
#endif
