#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace NandGen.Ecc;

/// <summary>Chooses the vector code that computes what <see cref="HammingParity"/> does for 256 or 512 bytes.</summary>
internal static class VectorHamming
{
    public static bool IsSupported => Avx2.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Compute(ReadOnlySpan<byte> data)
    {
#if NET10_0_OR_GREATER
        // The instruction sets are asked directly, so that the JIT drops this branch before it spends its budget for inlining on it.
        if (Gfni.V512.IsSupported && Avx512BW.IsSupported && Bmi2.IsSupported)
        {
            return GfniHamming.Compute(ref MemoryMarshal.GetReference(data), isLong: data.Length == 512);
        }
#endif
        return Avx2Hamming.Compute(ref MemoryMarshal.GetReference(data), data.Length);
    }
}
#endif
